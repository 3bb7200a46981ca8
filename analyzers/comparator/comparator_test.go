package comparator_test

import (
	"bytes"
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

func TestOneFixRewritesCopies(t *testing.T) {
	dir := newModule(t, `package p

import "sort"

func F(s, t []int) {
	sort.Slice(s, func(i, j int) bool { return s[i] > s[j] }) // want "of s"
	sort.Slice(t, func(i, j int) bool { return t[i] > t[j] }) // want "of t"
}
`)
	for _, found := range analysistest.Run(t, dir, rule.NewAnalyzer(comparator.Rules), "./...")[0].Diagnostics {
		var text []byte
		for _, edit := range found.SuggestedFixes[0].TextEdits {
			text = append(text, edit.NewText...)
		}
		if n := bytes.Count(text, []byte("slices.SortFunc")); n != 2 {
			t.Errorf("%s: the fix rewrites %d sorts, want 2", found.Message, n)
		}
	}
}
