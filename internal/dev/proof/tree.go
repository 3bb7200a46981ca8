package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"os"
	"path/filepath"
	"slices"

	"github.com/funclint/funclint/internal/engine/disk"
	"github.com/funclint/funclint/internal/engine/driver"
	"github.com/funclint/funclint/internal/engine/load"
	"github.com/funclint/funclint/internal/host/scaffold"
	"github.com/funclint/funclint/internal/host/suite"
	"github.com/funclint/funclint/internal/rule/config"
)

// A tree is the copy that is fixed, and what has been learnt about it.
type tree struct {
	options
	dir      string // where the go command runs
	graph    *load.Graph
	outcomes []*driver.Outcome
	fixed    bool // the files on disk are the fixed ones

	alone, tests int // how many of each were checked
	faults       []fault
	notes        []string
}

// A fault is a broken promise, and the rules that may have broken it.
type fault struct {
	rules []string
	text  string
}

func (t *tree) blame(o *driver.Outcome, format string, args ...any) {
	var rules []string
	for _, fix := range o.Applied {
		rules = append(rules, fix.Rule)
	}
	slices.Sort(rules)
	t.faults = append(t.faults, fault{slices.Compact(rules), fmt.Sprintf(format, args...)})
}

// prepare makes the copy. For the Go tree it also makes the copy's go command the one in use.
func prepare(ctx context.Context, o options) (*tree, error) {
	root, err := filepath.Abs(filepath.Join(o.work, "copy"))
	if err != nil {
		return nil, err
	}
	t := &tree{options: o, dir: root}
	patterns := []string{"./..."}
	if o.source == "" {
		env, err := load.ReadEnv(ctx, ".")
		if err != nil {
			return nil, err
		}
		t.source, t.dir, patterns = env.GOROOT, filepath.Join(root, "src"), []string{"std", "cmd"}
		path := filepath.Join(root, "bin") + string(os.PathListSeparator) + os.Getenv("PATH")
		if err := errors.Join(os.Setenv("GOROOT", root), os.Setenv("PATH", path), os.Setenv("GOTOOLCHAIN", "local")); err != nil {
			return nil, err
		}
	} else if _, err := os.Stat(filepath.Join(o.source, "go.mod")); err != nil {
		return nil, fmt.Errorf("%s is not a module: %w", o.source, err)
	}
	if len(t.patterns) == 0 {
		t.patterns = patterns
	}
	if _, err := os.Stat(root); errors.Is(err, fs.ErrNotExist) {
		log.Printf("copying %s", t.source)
		if err := os.CopyFS(root, os.DirFS(t.source)); err != nil {
			return nil, err
		}
	}
	if o.init {
		if _, err := scaffold.Init(t.dir, config.Style(o.style), suite.All().CheckName); err != nil {
			return nil, err
		}
		if err := scaffold.AddAll(t.dir); err != nil {
			return nil, err
		}
	}
	return t, nil
}

// lint works out the fixes, as the command does.
func (t *tree) lint(ctx context.Context) (err error) {
	log.Print("finding and fixing")
	request := load.Request{Dir: t.dir, Patterns: t.patterns, Tests: true}
	if t.graph, err = load.Load(ctx, request); err != nil {
		return err
	}
	values := []config.Value{{Key: "unsafe-fixes", Data: t.unsafe}, {Key: "application", Data: t.application}}
	if t.only != "" {
		values = append(values, config.Value{Key: "disable", Data: config.All})
		for _, name := range config.SplitNames(t.only) {
			values = append(values, config.Value{Key: "enable", Data: name})
		}
	}
	if t.style != "" {
		values = append(values, config.Value{Key: "style", Data: t.style})
	}
	if config.Within(t.graph.Env.GOROOT, t.dir) {
		// go/types is generated from this package, and a test compares the two.
		values = append(values, config.Value{Key: "exclude", Data: "cmd/compile/internal/types2"})
	}
	t.outcomes, err = driver.Run(ctx, t.graph, driver.Job{
		Options:   config.Options{Values: values, Dir: t.dir},
		CheckName: suite.All().CheckName,
		Rules:     suite.Run,
		Across:    suite.Sets(),
		Fix:       driver.Writable(t.graph),

		OtherBuilds: true,
	})
	if err != nil {
		return err
	}
	for _, o := range t.outcomes {
		t.notes = slices.Concat(t.notes, o.Withheld, o.Unchecked)
		for _, err := range o.Errors {
			t.faults = append(t.faults, fault{text: err.Error()})
		}
	}
	return errors.Join(t.graph.Unmatched...)
}

// check looks for faults in the fixes, and leaves the copy as it found it.
func (t *tree) check(ctx context.Context) error {
	t.checkAlone()
	t.checkComments()
	return errors.Join(t.checkBehaviour(ctx), t.setFixed(false))
}

// setFixed puts the fixed files in place, or the original ones back.
func (t *tree) setFixed(fixed bool) error {
	if fixed == t.fixed {
		return nil
	}
	t.fixed = fixed
	for _, o := range t.outcomes {
		files := slices.Clone(o.Files)
		for i, file := range files {
			if !fixed {
				files[i] = disk.File{Name: file.Name, Old: file.New, New: file.Old}
			}
		}
		if err := disk.Replace(o.Dir, files); err != nil {
			return err
		}
	}
	return nil
}
