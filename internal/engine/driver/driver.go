// Package driver runs the rules over the packages that the user names, through
// the cache, and works out the fixed files. It writes none of them.
package driver

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"go/types"
	"maps"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/engine/cache"
	"github.com/funclint/funclint/internal/engine/disk"
	"github.com/funclint/funclint/internal/engine/fixer"
	"github.com/funclint/funclint/internal/engine/load"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/report/finding"
	"github.com/funclint/funclint/internal/rule"
	"github.com/funclint/funclint/internal/rule/config"
)

// A Job says what to do with the packages of a graph.
type Job struct {
	Options   config.Options
	CheckName config.NameCheck
	Rules     func(*rule.Unit) (*rule.Result, error)

	// Fix, if not nil, asks for fixes, to the files for which it returns true.
	Fix func(p *load.Package, filename string) bool
	// Keep, if not nil, chooses among findings. content has the files that are not as on disk.
	Keep func(f finding.Finding, content map[string][]byte) bool

	Cache  *cache.Cache // or nil
	Binary string       // identifies the program, for the cache

	Progress func(done, total int) // or nil
}

// Found is what the rules have to say about a target. It is what the cache holds.
type Found struct {
	Findings []finding.Finding `json:",omitempty"`
	Declined []finding.Finding `json:",omitempty"`
	Notes    []string          `json:",omitempty"`
}

// An Outcome is the result of a job for one target.
type Outcome struct {
	Dir    string
	Cached bool
	Before Found
	Errors []error

	// The rest is set if the job asked for fixes and there were some.
	Files   []disk.File
	Applied []fixer.Applied
	After   Found // what remains once Files are written
}

// Run does the job and returns an outcome for each target of g.
func Run(ctx context.Context, g *load.Graph, job Job) ([]*Outcome, error) {
	r := &runner{Job: job, settings: config.NewLoader(job.Options, job.CheckName)}
	if job.Cache != nil {
		r.keys = newKeys(job.Cache, job.Binary, g.Env)
	}
	r.summaries.keys = r.keys
	outcomes := make([]*Outcome, len(g.Targets))
	var next, done atomic.Int64
	var wg sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		wg.Go(func() {
			for i := next.Add(1) - 1; i < int64(len(outcomes)) && ctx.Err() == nil; i = next.Add(1) - 1 {
				outcomes[i] = r.target(g.Targets[i])
				if job.Progress != nil {
					job.Progress(int(done.Add(1)), len(outcomes))
				}
			}
		})
	}
	wg.Wait()
	return outcomes, ctx.Err()
}

type runner struct {
	Job
	settings  *config.Loader
	keys      *keys // nil without a cache
	summaries summaries
}

func (r *runner) target(t *load.Target) *Outcome {
	defer t.Release()
	o := &Outcome{Dir: t.Parts()[0].Dir}
	settings, err := r.settings.For(o.Dir)
	var fingerprint string
	if err == nil {
		fingerprint, err = settings.Fingerprint(o.Dir)
	}
	if err != nil {
		o.Errors = append(o.Errors, err)
		return o
	}
	var key cache.Key
	if r.keys != nil {
		key = r.keys.target(t, fingerprint)
	}
	w := &work{runner: r, target: t, settings: settings, read: r.summaries.newReader(t.Parts()[len(t.Parts())-1])}
	if found, ok := w.lookUp(key); ok {
		if found = r.kept(found, nil); r.Fix == nil || !slices.ContainsFunc(found.Findings, finding.Finding.HasFix) {
			o.Before, o.Cached = found, true
			return o
		}
	}

	var parts []*fixer.Analysis
	cacheable := r.keys != nil
	for _, p := range t.Parts() {
		a, err := w.first(p)
		if err != nil {
			o.Errors = append(o.Errors, err)
			if a == nil {
				break // The external tests would only repeat the error.
			}
		}
		o.Before.add(a)
		cacheable = cacheable && r.keys.unchanged(a.Content)
		if r.Fix == nil {
			a.Release()
		} else {
			parts = append(parts, a)
		}
	}
	if cacheable && len(o.Errors) == 0 {
		if encoded, err := json.Marshal(o.Before); err == nil {
			w.read.put(key, encoded)
		}
	}
	o.Before = r.kept(o.Before, nil)
	if r.Fix != nil && len(o.Errors) == 0 {
		w.fix(parts, o)
	}
	return o
}

// work is what the runner does for one target.
type work struct {
	*runner
	target   *load.Target
	settings *config.Settings
	read     *reader
}

func (w *work) lookUp(key cache.Key) (found Found, ok bool) {
	if w.keys == nil {
		return Found{}, false
	}
	encoded, ok := w.summaries.get(key, w.read.from)
	return found, ok && json.Unmarshal(encoded, &found) == nil
}

// first analyses p as it is on disk. It may return both an analysis and an error.
func (w *work) first(p *load.Package) (*fixer.Analysis, error) {
	t := w.target
	check := sync.OnceValues(func() (*load.Checked, error) { return p.Check(nil) })
	if p != t.External && t.Plain != nil && t.Plain.Imported {
		w.summaries.of(t.Plain, check)
	}
	checked, err := check()
	if err != nil {
		return nil, err
	}
	if p == t.Internal && t.Plain != nil && checked.NeedsTestFiles() {
		plain, err := t.Plain.Check(nil)
		if err != nil {
			checked.Release()
			return nil, err
		}
		plain.Release()
	}
	a, err := w.analyse(checked)
	if err != nil {
		checked.Release()
		return nil, err
	}
	return a, a.Unit.FaultError()
}

func (w *work) analyse(checked *load.Checked) (*fixer.Analysis, error) {
	pkg := source.NewPackage(checked.Pass(), inspector.New(checked.Syntax))
	pkg.Imported = func(imported *types.Package) *summary.Package {
		if imported == checked.Types {
			return nil
		}
		return w.read.lookUp(imported)
	}
	unit, err := rule.NewUnit(pkg, w.settings, w.CheckName)
	if err != nil {
		return nil, err
	}
	result, err := w.Rules(unit)
	if err = errors.Join(err, w.read.err); err != nil {
		return nil, err
	}
	return &fixer.Analysis{Checked: checked, Unit: unit, Result: result}, nil
}

func (found *Found) add(a *fixer.Analysis) {
	for _, report := range a.Result.Reports {
		found.Findings = append(found.Findings, finding.New(a.Unit.Package, report))
	}
	for _, report := range a.Result.Declined {
		found.Declined = append(found.Declined, finding.New(a.Unit.Package, report))
	}
	for _, note := range a.Unit.Skipped {
		found.Notes = append(found.Notes, fmt.Sprintf("%s: %s", a.Unit.Position(note.Pos), note.Message))
	}
}

func (r *runner) kept(found Found, content map[string][]byte) Found {
	if r.Keep != nil {
		drop := func(f finding.Finding) bool { return !r.Keep(f, content) }
		found.Findings, found.Declined = slices.DeleteFunc(found.Findings, drop), slices.DeleteFunc(found.Declined, drop)
	}
	return found
}

// fix fixes each part of t and records the result in o.
func (w *work) fix(parts []*fixer.Analysis, o *Outcome) {
	var files []disk.File
	var after Found
	var applied []fixer.Applied
	content := map[string][]byte{}
	for _, a := range parts {
		old := a.Content
		f := &fixer.Fixer{Target: w.target, Analyse: w.analyse, Wanted: w.wanted}
		last, err := f.Run(a)
		if o.Errors = append(o.Errors, f.Bugs...); err != nil {
			o.Errors = append(o.Errors, errors.Join(err, fmt.Errorf("%s was not fixed", a.Path)))
			return
		}
		after.add(last)
		last.Release()
		maps.Copy(content, f.Overlay)
		for _, name := range slices.Sorted(maps.Keys(f.Overlay)) {
			files = append(files, disk.File{Name: name, Old: old[name], New: f.Overlay[name]})
		}
		applied = append(applied, f.Applied...)
	}
	if len(files) > 0 {
		o.Files, o.Applied, o.After = files, applied, w.kept(after, content)
	}
}

func (r *runner) wanted(a *fixer.Analysis, report rule.Report) bool {
	if slices.ContainsFunc(report.Change, func(c edit.FileChange) bool { return !r.Fix(a.Package, c.File.Name) }) {
		return false
	}
	return r.Keep == nil || r.Keep(finding.New(a.Unit.Package, report), a.Content)
}
