package driver

import (
	"encoding/json"
	"errors"
	"fmt"
	"go/types"
	"slices"
	"sync"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/engine/cache"
	"github.com/funclint/funclint/internal/engine/fixer"
	"github.com/funclint/funclint/internal/engine/load"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/report/finding"
	"github.com/funclint/funclint/internal/rule"
	"github.com/funclint/funclint/internal/rule/config"
)

// work is what the runner does for one target.
type work struct {
	*runner
	target   *load.Target
	settings *config.Settings
	read     *reader

	fixing    bool
	ask       func(fixer.Proposal) fixer.Answer
	elsewhere func(overlay map[string][]byte) error
}

func (r *runner) newWork(t *load.Target) *work {
	return &work{runner: r, target: t, read: r.summaries.newReader()}
}

func (w *work) run() *Outcome {
	defer w.target.Release()
	o := &Outcome{Dir: w.target.Dir()}
	key, err := w.prepare()
	if err != nil {
		o.Errors = append(o.Errors, err)
		return o
	}
	if found, ok := w.lookUp(key); ok {
		if found = w.kept(found, w.graph.Request.Overlay); !w.fixing || !slices.ContainsFunc(found.Findings, finding.Finding.HasFix) {
			o.Before, o.Cached = found, true
			return o
		}
	}

	var parts []*fixer.Analysis
	cacheable, untested := w.keys != nil, false
	for _, p := range w.target.Parts() {
		if !w.settings.Test && (p == w.target.External || w.target.Plain == nil) {
			o.Before.addFactsOf(w, p)
			continue
		}
		a, err := w.first(p)
		if a == nil && !w.settings.Test && p == w.target.Internal {
			// To the rules the tests are now files of another build, whose names no fix may touch.
			without := *w.target
			without.Internal, w.target, untested, o.Before.Partial = nil, &without, true, true
			a, err = w.first(without.Plain)
		}
		if err != nil {
			o.Errors = append(o.Errors, err)
			if a == nil {
				break // The external tests would only repeat the error.
			}
		}
		o.Before.addAnalysis(a)
		cacheable = cacheable && w.keys.unchanged(a.Content)
		if w.fixing {
			parts = append(parts, a)
		} else {
			a.Release()
		}
	}
	if cacheable && len(o.Errors) == 0 {
		if encoded, err := json.Marshal(o.Before); err == nil {
			w.read.put(key, encoded)
		}
	}
	o.Before = w.kept(o.Before, w.graph.Request.Overlay)
	if w.fixing && len(o.Errors) == 0 {
		w.fix(parts, o)
	}
	if untested && len(o.Before.Findings) > 0 && w.fixing {
		o.Unchecked = append(o.Unchecked, fmt.Sprintf("the tests of %s do not compile, so fixes that could reach them are held back", w.target.Path))
	}
	return o
}

// prepare reads the target's settings, so that wrong ones cost no type-checking, and returns its key.
func (w *work) prepare() (key cache.Key, err error) {
	dir := w.target.Dir()
	if w.settings, err = w.runner.settings.For(dir); err != nil {
		return key, err
	}
	scope := settingsIn{w.settings, dir}
	if module := w.target.Parts()[0].Module; module != nil && module.Main {
		scope.dir = module.Dir
	}
	fingerprint := w.fingerprints.get(scope, func() (f fingerprint) {
		f.text, f.err = w.settings.Fingerprint(scope.dir)
		return f
	})
	if fingerprint.err == nil && w.keys != nil {
		key = w.keys.target(w.target, fingerprint.text)
	}
	return key, fingerprint.err
}

func (w *work) lookUp(key cache.Key) (found Found, ok bool) {
	if w.keys == nil {
		return Found{}, false
	}
	encoded, ok := w.summaries.get(key)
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
		if err := t.Plain.Verify(nil); err != nil {
			checked.Release()
			return nil, err
		}
	}
	a, err := w.analyse(checked)
	if err != nil {
		checked.Release()
		return nil, err
	}
	return a, a.Unit.FaultError()
}

// unit prepares a package of the target for the rules.
func (w *work) unit(checked *load.Checked) (*rule.Unit, error) {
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
	if unit.View = rule.NoModule; w.Across != nil && checked.InMainModule() && !checked.IsOfFiles() {
		unit.View = rule.FirstPass
	}
	return unit, nil
}

func (w *work) analyse(checked *load.Checked) (*fixer.Analysis, error) {
	unit, err := w.unit(checked)
	if err != nil {
		return nil, err
	}
	result, err := w.Rules(unit)
	if err = errors.Join(err, w.read.err); err != nil {
		return nil, err
	}
	return &fixer.Analysis{Checked: checked, Unit: unit, Result: result}, nil
}

// addFactsOf adds the facts of tests that the rules are not to look at, and that no fix may break all the same.
func (found *Found) addFactsOf(w *work, tests *load.Package) {
	checked, err := tests.Check(nil)
	if err == nil {
		defer checked.Release()
		var u *rule.Unit
		if u, err = w.unit(checked); err == nil {
			found.Facts = append(found.Facts, u.Facts()...)
		}
	}
	found.Partial = found.Partial || err != nil
}

func (found *Found) addAnalysis(a *fixer.Analysis) {
	if a.Unit.View == rule.FirstPass {
		found.Facts, found.Leads = append(found.Facts, a.Unit.Facts()...), append(found.Leads, a.Result.Leads...)
	}
	for _, report := range a.Result.Reports {
		found.Findings = append(found.Findings, finding.New(a.Unit.Package, report))
	}
	for _, report := range a.Result.Declined {
		found.Declined = append(found.Declined, finding.New(a.Unit.Package, report))
	}
	for _, report := range a.Result.AfterInit {
		report.Change = nil // They are only counted.
		found.AfterInit = append(found.AfterInit, finding.New(a.Unit.Package, report))
	}
	for _, report := range a.Result.InOtherStyle {
		found.InOtherStyle = append(found.InOtherStyle, finding.New(a.Unit.Package, report))
	}
	for _, note := range a.Unit.Skipped {
		found.Notes = append(found.Notes, fmt.Sprintf("%s: %s", a.Unit.Position(note.Pos), note.Message))
	}
}

func (w *work) keepsAll() bool { return w.Keep == nil && w.target.Named == nil }

func (w *work) keeps(f finding.Finding, content map[string][]byte) bool {
	return w.target.Covers(f.File) && (w.Keep == nil || w.Keep(f, content))
}

func (w *work) kept(found Found, content map[string][]byte) Found {
	for _, list := range []*[]finding.Finding{&found.Findings, &found.Declined, &found.AfterInit, &found.InOtherStyle} {
		*list = slices.DeleteFunc(*list, func(f finding.Finding) bool { return !w.keeps(f, content) })
	}
	return found
}
