package vettool

import (
	"flag"
	"maps"
	"slices"
	"sync/atomic"

	"golang.org/x/tools/go/analysis"

	"github.com/funclint/funclint/internal/host/suite"
	"github.com/funclint/funclint/internal/rule"
	"github.com/funclint/funclint/internal/rule/config"
)

// fixAsOne makes whichever of analyzers runs first offer one fix for them all.
// If two fixes conflict, the go command applies none in the package, however
// often it is run; so those that fit together are chosen here.
func fixAsOne(analyzers []*analysis.Analyzer, options *config.Options) {
	var started atomic.Bool
	for _, a := range analyzers {
		a.Requires, a.ResultType = rule.Needs(), nil
		a.Run = func(pass *analysis.Pass) (any, error) {
			if started.Swap(true) {
				return nil, nil
			}
			return nil, reportPlan(pass, *options)
		}
	}
}

func reportPlan(pass *analysis.Pass, options config.Options) error {
	unit, err := rule.UnitOf(pass, options, suite.All().CheckName)
	if err != nil {
		return err
	}
	if err := unit.FaultError(); err != nil {
		return err
	}
	result, err := unit.RunAll(selected(suite.Sets()))
	if err != nil {
		return err
	}
	reports := result.Compatible(func(rule.Report) bool { return true })
	if len(reports) == 0 {
		return nil
	}
	fix := analysis.SuggestedFix{Message: "Apply funclint's fixes"}
	for file, edits := range rule.Edits(unit.Package, reports) {
		fix.TextEdits = append(fix.TextEdits, rule.TextEdits(file, edits)...)
	}
	pass.Report(analysis.Diagnostic{Pos: reports[0].Pos, Message: fix.Message, SuggestedFixes: []analysis.SuggestedFix{fix}})
	return nil
}

// selected applies the driver's own flags, such as -capture and -methodref=false.
func selected(sets rule.Sets) rule.Sets {
	said := map[string]bool{}
	flag.Visit(func(f *flag.Flag) {
		if suite.All().CheckName(f.Name) == nil {
			said[f.Name] = f.Value.String() == "true"
		}
	})
	only := slices.Contains(slices.Collect(maps.Values(said)), true)
	return slices.DeleteFunc(sets, func(set *rule.Set) bool {
		on, named := said[set.Name]
		return !on && (named || only)
	})
}
