package suite

import (
	"fmt"
	"reflect"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/funclint/funclint/internal/rule"
	"github.com/funclint/funclint/internal/rule/config"
)

// All returns every analyzer's rules: those of [Sets], then the one about ignore comments.
func All() rule.Sets { return append(Sets(), directives) }

// Run applies every rule to u, for a host that has no use for separate analyzers.
func Run(u *rule.Unit) (*rule.Result, error) {
	result, err := u.RunAll(Sets())
	if err != nil {
		return nil, err
	}
	result.Reports = append(result.Reports, unused(u, Sets())...)
	return result, nil
}

// A prepared package is the result of the analyzer that the others need.
type prepared struct {
	unit *rule.Unit // nil if the settings are wrong
	err  error
}

// Analyzers returns the suite for an analysis driver. It calls options each time
// it starts on a package, so that they may come from flags not yet parsed.
//
// Editors do not show an analyzer's error. So wrong settings and malformed
// ignore comments are reported as diagnostics, by the last analyzer.
func Analyzers(options func() config.Options, present rule.Presenter) []*analysis.Analyzer {
	setup := &analysis.Analyzer{
		Name:       "funclintsetup",
		Doc:        "read funclint.toml and the ignore comments of a package",
		URL:        rule.Home,
		Requires:   rule.Needs(),
		ResultType: reflect.TypeFor[*prepared](),
		Run: func(pass *analysis.Pass) (any, error) {
			unit, err := rule.UnitOf(pass, options(), All().CheckName)
			return &prepared{unit, err}, nil
		},
	}
	var analyzers []*analysis.Analyzer
	for _, set := range Sets() {
		analyzers = append(analyzers, set.Analyzer(setup, present, func(pass *analysis.Pass) (*rule.Unit, error) {
			return pass.ResultOf[setup].(*prepared).unit, nil
		}))
	}
	return append(analyzers, &analysis.Analyzer{
		Name:     directives.Name,
		Doc:      directives.Doc(),
		URL:      rule.URL(directives.Name),
		Requires: append(slices.Clone(analyzers), setup),
		Run: func(pass *analysis.Pass) (any, error) {
			p := pass.ResultOf[setup].(*prepared)
			ReportFaults(pass, p.unit, p.err)
			if p.unit != nil {
				for _, report := range unused(p.unit, Sets()) {
					pass.Report(report.Diagnostic(p.unit.Package))
				}
			}
			return nil, nil
		},
	})
}

// FaultCategory marks the diagnostics of [ReportFaults].
const FaultCategory = "error"

// ReportFaults reports, as diagnostics, the error from [rule.UnitOf] or else the unit's malformed comments.
func ReportFaults(pass *analysis.Pass, u *rule.Unit, err error) {
	if err != nil {
		for _, file := range pass.Files[:min(1, len(pass.Files))] {
			pass.Report(analysis.Diagnostic{Pos: file.Package, End: file.Name.End(), Category: FaultCategory, Message: fmt.Sprintf("funclint did not run: %v", err)})
		}
		return
	}
	for _, fault := range u.Faults {
		pass.Report(analysis.Diagnostic{Pos: fault.Pos, Category: FaultCategory, Message: fault.Message})
	}
}
