package ruletest

import (
	"go/token"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"golang.org/x/tools/go/analysis/analysistest"

	"github.com/funclint/funclint/internal/rule"
)

var declinedComment = regexp.MustCompile("// declined `(.*)`$")

// Declines checks the reasons that set gives for leaving code alone in a module
// in testdata/src, so that a trap cannot pass for the wrong reason. Each line that
// ends in a comment such as
//
//	// declined `a func is not comparable`
//
// must have a near miss whose reason matches the pattern.
func Declines(t *testing.T, set *rule.Set, module string) {
	t.Helper()
	dir := Copy(t, filepath.Join(Root(), "testdata", "src", module))
	settings, _ := os.ReadFile(filepath.Join(dir, "funclint.toml")) // A module need not have one.
	WriteFile(t, filepath.Join(dir, "funclint.toml"), "why = true\n"+string(settings))
	checked := 0
	for _, result := range analysistest.Run(quiet{}, dir, rule.NewAnalyzer(set), "./...") {
		must(t, result.Err)
		lineOf := func(pos token.Pos) token.Position {
			at := result.Pass.Fset.Position(pos)
			return token.Position{Filename: at.Filename, Line: at.Line}
		}
		reasons := map[token.Position][]string{}
		for _, declined := range result.Result.(*rule.Result).Declined {
			reasons[lineOf(declined.Pos)] = append(reasons[lineOf(declined.Pos)], declined.Message)
		}
		for _, file := range result.Pass.Files {
			for _, group := range file.Comments {
				last := group.List[len(group.List)-1]
				if match := declinedComment.FindStringSubmatch(last.Text); match != nil {
					checked++
					if got := reasons[lineOf(last.Pos())]; !slices.ContainsFunc(got, regexp.MustCompile(match[1]).MatchString) {
						t.Errorf("%s: declined for %q, want %q", lineOf(last.Pos()), got, match[1])
					}
				}
			}
		}
	}
	if checked == 0 {
		t.Error("the module has no `// declined` comment")
	}
}
