package load

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// A Module is what the go command says of a package's module.
type Module struct {
	Path, Version, Dir, GoVersion string
	Main                          bool
	Replace                       *Module
}

// listed is what `go list` says of a package.
type listed struct {
	ImportPath, Name, Dir string
	Standard, DepOnly     bool
	Module                *Module
	Error                 *listError

	GoFiles, CgoFiles, TestGoFiles, XTestGoFiles []string
	CFiles, CXXFiles, HFiles                     []string
	CompiledGoFiles                              []string

	Imports, TestImports, XTestImports []string
	ImportMap                          map[string]string
}

type listError struct {
	Pos, Err    string
	ImportStack []string
}

// The fields that are asked for. The go command works out no others.
const (
	placeFields = "ImportPath,Name,Dir,Error,GoFiles,CgoFiles,TestGoFiles,XTestGoFiles"
	graphFields = placeFields + ",Standard,DepOnly,Module,CFiles,CXXFiles,HFiles,Imports,TestImports,XTestImports,ImportMap"
)

// isEmpty reports whether the go command has found no file for a pattern or an import.
func (l *listed) isEmpty() bool {
	return len(l.GoFiles)+len(l.CgoFiles)+len(l.TestGoFiles)+len(l.XTestGoFiles) == 0
}

func (l *listed) paths(lists ...[]string) []string {
	names := slices.Concat(lists...)
	for i, name := range names {
		names[i] = absolute(l.Dir, name)
	}
	return names
}

// A lister runs `go list`. It never passes -test, which would double the time:
// the go command then parses every test file in full, to write a main function.
type lister struct {
	ctx   context.Context
	dir   string
	env   []string
	flags []string
}

// maxCommandLine is well within what Windows allows.
const maxCommandLine = 24_000

// list returns the packages of patterns. With many patterns it may return some twice.
func (l lister) list(flags, patterns []string) ([]*listed, error) {
	if len(patterns) > 1 && len(strings.Join(patterns, " ")) > maxCommandLine && filepath.Ext(patterns[0]) != ".go" {
		first, err := l.list(flags, patterns[:len(patterns)/2])
		if err != nil {
			return nil, err
		}
		rest, err := l.list(flags, patterns[len(patterns)/2:])
		return append(first, rest...), err
	}
	args := slices.Concat([]string{"list", "-e", "-pgo=off", "-buildvcs=false"}, l.flags, flags, []string{"--"}, patterns)
	cmd := exec.CommandContext(l.ctx, "go", args...)
	cmd.Dir = l.dir
	cmd.Env = append(cmd.Environ(), l.env...)
	out, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && len(exit.Stderr) > 0 {
		return nil, errors.New(string(bytes.TrimSpace(exit.Stderr)))
	} else if err != nil {
		return nil, fmt.Errorf("go list: %w", err)
	}
	var all []*listed
	for decoder := json.NewDecoder(bytes.NewReader(out)); decoder.More(); {
		all = append(all, new(listed))
		if err := decoder.Decode(all[len(all)-1]); err != nil {
			return nil, fmt.Errorf("go list: %w", err)
		}
	}
	return all, nil
}

// withImports returns the packages of patterns and all that they import, dependencies first.
func (g *Graph) withImports(patterns ...string) ([]*listed, error) {
	if g.driven {
		return g.askDriver(0, patterns)
	}
	return g.lister.withImports(patterns...)
}

func (l lister) withImports(patterns ...string) ([]*listed, error) {
	return l.list([]string{"-deps", "-json=" + graphFields}, patterns)
}

// fault returns the package's error, if any. Its position is given in full,
// since the go command may have run in another folder than the user's.
func (l lister) fault(p *listed) error {
	switch e := p.Error; {
	case e == nil:
		return nil
	case e.Err == errImportCycle.Error():
		return fmt.Errorf("%w: %s", errImportCycle, strings.Join(e.ImportStack, " imports "))
	case e.Pos == "":
		return errors.New(strings.TrimSpace(e.Err))
	default:
		return fmt.Errorf("%s: %s", absolute(l.dir, e.Pos), strings.TrimSpace(e.Err))
	}
}
