package ruletest

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis/analysistest"

	"github.com/funclint/funclint/internal/rule"
)

// Fix applies the fixes of set to the module in dir.
func Fix(t *testing.T, set *rule.Set, dir string) {
	t.Helper()
	for path, fixed := range mergeFixes(analysistest.Run(quiet{}, dir, rule.NewAnalyzer(set), "./...")) {
		WriteFile(t, path, string(fixed))
	}
}

// Findings returns what set reports in the module in dir, as dir/file.go:line:column: message (analyzer/rule).
func Findings(t *testing.T, set *rule.Set, dir string) []string {
	t.Helper()
	var found []string
	for _, result := range analysistest.Run(quiet{}, dir, rule.NewAnalyzer(set), "./...") {
		must(t, result.Err)
		for _, d := range result.Diagnostics {
			line := fmt.Sprintf("%s: %s", result.Pass.Fset.Position(d.Pos), d.Message)
			found = append(found, filepath.ToSlash(strings.TrimPrefix(line, dir+string(filepath.Separator))))
		}
	}
	return found
}
