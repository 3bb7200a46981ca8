package driver

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/funclint/funclint/internal/engine/disk"
	"github.com/funclint/funclint/internal/engine/fixer"
	"github.com/funclint/funclint/internal/report/finding"
	"github.com/funclint/funclint/internal/rule"
)

// fix fixes each part of the target and records the result in o.
func (w *work) fix(parts []*fixer.Analysis, o *Outcome) {
	var files []disk.File
	var after Found
	var applied []fixer.Applied
	content := map[string][]byte{}
	maps.Copy(content, w.graph.Request.Overlay)
	for _, a := range parts {
		old := a.Content
		f := &fixer.Fixer{Target: w.target, Analyse: w.analyse, Wanted: w.wanted, Ask: w.ask, Elsewhere: w.elsewhere}
		last, err := f.Run(a)
		if o.Errors = append(o.Errors, f.Bugs...); err != nil {
			o.Errors = append(o.Errors, errors.Join(err, fmt.Errorf("%s was not fixed", a.Path)))
			return
		}
		o.Withheld = append(o.Withheld, f.Withheld...)
		for _, report := range last.Result.Reports {
			if why := w.forbidden(last, report); why != nil && w.keeps(finding.New(last.Unit.Package, report), last.Content) {
				o.Forbidden = append(o.Forbidden, why.Error())
			}
		}
		after.addAnalysis(last)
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

func (w *work) wanted(a *fixer.Analysis, report rule.Report) bool {
	return w.forbidden(a, report) == nil && (w.keepsAll() || w.keeps(finding.New(a.Unit.Package, report), a.Content))
}

// forbidden says why the fix of report may not be written, if it may not.
func (w *work) forbidden(a *fixer.Analysis, report rule.Report) error {
	for _, c := range report.Change {
		name := c.File.Name
		if !w.target.Covers(name) {
			return fmt.Errorf("%s would change too, and was not named", name)
		}
		if err := w.writable.get(name, func() error { return w.Fix(a.Package, name) }); err != nil {
			return err
		}
	}
	return nil
}
