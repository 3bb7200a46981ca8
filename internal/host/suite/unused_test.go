package suite

import (
	"path/filepath"
	"testing"

	"golang.org/x/tools/go/analysis/analysistest"

	"github.com/funclint/funclint/internal/dev/ruletest"
	"github.com/funclint/funclint/internal/rule"
	"github.com/funclint/funclint/internal/rule/config"
)

func TestUnusedExample(t *testing.T) {
	analyzers := Analyzers(func() config.Options { return config.Options{} }, rule.Report.Diagnostic)
	const declined = `//funclint:ignore loopfilter,singlemethod/new-adapter,comparator,all once reported
func show(prices []int) {
	for _, price := range prices { //funclint:ignore loopfilter/filter,capture once reported
		println(price)
	}
}`
	for code, want := range map[string]int{unusedRule.Before: 1, unusedRule.After: 0, declined: 0} {
		dir := t.TempDir()
		ruletest.WriteFile(t, filepath.Join(dir, "go.mod"), "module example.com/m\n\ngo 1.24\n")
		ruletest.WriteFile(t, filepath.Join(dir, "p.go"), "package p\n\n"+code+"\n")
		if got := analysistest.Run(resultsOnly{}, dir, analyzers[len(analyzers)-1], ".")[0].Diagnostics; len(got) != want {
			t.Errorf("got %v, want %d findings in\n%s", got, want, code)
		}
	}
}

// resultsOnly lets analysistest run on code that has no "want" comments.
type resultsOnly struct{}

func (resultsOnly) Errorf(string, ...any) {}
