package comparator_test

import (
	"testing"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/analysistest"

	"github.com/funclint/funclint/analyzers/comparator"
	"github.com/funclint/funclint/internal/dev/ruletest"
	"github.com/funclint/funclint/internal/rule"
	"github.com/funclint/funclint/internal/rule/config"
)

func TestFixtures(t *testing.T) {
	ruletest.Run(t, comparator.Rules, "comparator", "comparatorold", "comparatorunsafe")
}

func TestExamples(t *testing.T) { ruletest.Examples(t, comparator.Rules) }

func TestDeclines(t *testing.T) { ruletest.Declines(t, comparator.Rules, "comparator") }

func TestLeavesThePlainSortToModernize(t *testing.T) {
	dir := newModule(t, `package p

import "sort"

func F(s []int) {
	sort.Slice(s, func(i, j int) bool { return s[i] < s[j] })
	sort.Slice(s, func(i, j int) bool { return s[i] > s[j] }) // want "SortFunc"
}
`)
	analysistest.Run(t, dir, &analysis.Analyzer{
		Name: "beside", Doc: "comparator in a host that has modernize", Requires: rule.Needs(),
		Run: func(pass *analysis.Pass) (any, error) {
			unit, err := rule.UnitOf(pass, config.Options{BesideModernize: true}, comparator.Rules.CheckOwnName)
			if err != nil {
				return nil, err
			}
			result, err := unit.Run(comparator.Rules)
			for _, report := range result.Reports {
				pass.Report(report.Diagnostic(unit.Package))
			}
			return nil, err
		},
	}, "./...")
}
