// Package ruletest tests rules on fixture modules: what they report, the text
// that their fixes write, and what the programs do before and after.
package ruletest

import (
	"flag"
	"go/format"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/analysistest"

	"github.com/funclint/funclint/internal/rule"
	"github.com/funclint/funclint/internal/rule/config"
)

var update = flag.Bool("update", false, "rewrite the .golden files of fixtures")

// Run tests set on each of the named modules in testdata/src. The findings must
// match the `// want` comments and the fixed files their .golden files. Then each
// module must pass [SameBehaviour].
func Run(t *testing.T, set *rule.Set, modules ...string) {
	t.Helper()
	for _, module := range modules {
		t.Run(module, func(t *testing.T) {
			fixture := filepath.Join(Root(), "testdata", "src", module)
			if *update {
				updateGoldens(t, set, fixture)
			}
			dir := Copy(t, fixture)
			checkTitles(t, analysistest.RunWithSuggestedFixes(t, dir, rule.NewAnalyzer(set), "./..."))
			checkEachFixAlone(t, set, dir)
			SameBehaviour(t, set, dir)
		})
	}
}

// checkTitles checks that the message of each finding with a fix ends in the advice that [rule.FixTitle] needs.
func checkTitles(t *testing.T, results []*analysistest.Result) {
	t.Helper()
	for _, result := range results {
		for _, d := range result.Diagnostics {
			if len(d.SuggestedFixes) > 0 && strings.HasPrefix(d.SuggestedFixes[0].Message, rule.UntitledFix) {
				t.Errorf("%s: the message does not end with what the fix does: %s", result.Pass.Fset.Position(d.Pos), d.Message)
			}
		}
	}
}

// Root returns the folder of funclint's own module.
func Root() string {
	_, self, _, _ := runtime.Caller(0)
	if filepath.IsAbs(self) {
		return filepath.Join(filepath.Dir(self), "..", "..", "..")
	}
	gomod, _ := config.FindUp(".", "go.mod") // Built with -trimpath: tests start in their package's folder.
	return filepath.Dir(gomod)
}

// Copy copies a fixture module to a temporary folder, and adds seq to it if its
// funclint.toml names a pipeline in internal/seq.
func Copy(t testing.TB, fixture string) string {
	t.Helper()
	dir, err := filepath.EvalSymlinks(t.TempDir())
	must(t, err)
	must(t, os.CopyFS(dir, os.DirFS(fixture)))
	AddPipeline(t, dir)
	return dir
}

// AddPipeline copies seq into the module in dir if its funclint.toml asks for internal/seq.
func AddPipeline(t testing.TB, dir string) {
	t.Helper()
	settings, err := config.Load(dir, config.Options{}, func(string) error { return nil })
	must(t, err)
	if strings.HasSuffix(settings.Pipeline, "/internal/seq") {
		source, err := os.ReadFile(filepath.Join(Root(), "seq", "seq.go"))
		must(t, err)
		WriteFile(t, filepath.Join(dir, "internal", "seq", "seq.go"), string(source))
	}
}

// WriteFile writes a file and the folders above it.
func WriteFile(t testing.TB, path, content string) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o777))
	must(t, os.WriteFile(path, []byte(content), 0o666))
}

func updateGoldens(t *testing.T, set *rule.Set, fixture string) {
	dir := Copy(t, fixture)
	must(t, filepath.WalkDir(fixture, func(path string, _ fs.DirEntry, err error) error {
		if err == nil && strings.HasSuffix(path, ".go.golden") {
			err = os.Remove(path)
		}
		return err
	}))
	for path, fixed := range mergeFixes(analysistest.Run(quiet{}, dir, rule.NewAnalyzer(set), "./...")) {
		if formatted, err := format.Source(fixed); err == nil {
			fixed = formatted
		}
		WriteFile(t, filepath.Join(fixture, strings.TrimPrefix(path, dir))+".golden", string(fixed))
	}
}

// quiet lets analysistest run for its results alone.
type quiet struct{}

func (quiet) Errorf(string, ...any) {}

func fixesOf(d analysis.Diagnostic) []analysis.TextEdit {
	if len(d.SuggestedFixes) == 0 {
		return nil
	}
	return d.SuggestedFixes[0].TextEdits
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
