package ruletest

import (
	"cmp"
	"go/format"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/funclint/funclint/internal/rule"
)

// Examples runs the documented example of each rule of set, with only that rule
// on. Before must be reported and After must not, and where the rule has a fix,
// that must turn the one into the other.
func Examples(t *testing.T, set *rule.Set) {
	t.Helper()
	for _, r := range set.Rules {
		t.Run(r.Name, func(t *testing.T) {
			if r.Summary == "" || r.Why == "" || r.Safety == "" {
				t.Error("the rule lacks its Summary, Why or Safety")
			}
			dir := exampleModule(t, set, r)
			want, err := os.ReadFile(filepath.Join(dir, "after", "p.go"))
			must(t, err)
			found := Findings(t, set, dir)
			if len(found) == 0 || slices.ContainsFunc(found, func(f string) bool { return !strings.HasPrefix(f, "before/") }) {
				t.Fatalf("want findings in Before and none in After, got %q", found)
			}
			if r.Fix == rule.NoFix {
				return
			}
			Fix(t, set, dir)
			got, err := os.ReadFile(filepath.Join(dir, "before", "p.go"))
			must(t, err)
			if string(got) != string(want) {
				t.Errorf("the fix gives\n%s\nbut After is\n%s", got, want)
			}
		})
	}
}

// exampleModule writes the module example.com/m, with packages before and after.
func exampleModule(t *testing.T, set *rule.Set, r *rule.Rule) string {
	dir, err := filepath.EvalSymlinks(t.TempDir())
	must(t, err)
	WriteFile(t, filepath.Join(dir, "go.mod"), "module example.com/m\n\ngo "+cmp.Or(r.Example.Go, "1.26")+"\n")
	settings := "disable = ['all']\nenable = ['" + set.ID(r) + "']\n"
	if r.Fix == rule.UnsafeFix {
		settings += "unsafe-fixes = true\n"
	}
	if r.Example.Functional {
		settings += "style = 'functional'\n"
	}
	if r.Example.Pipeline {
		settings += "pipeline = 'example.com/m/internal/seq'\n"
	}
	WriteFile(t, filepath.Join(dir, "funclint.toml"), settings)
	AddPipeline(t, dir)
	for pkg, code := range map[string]string{"before": r.Before, "after": r.After} {
		formatted, err := format.Source([]byte("package p\n\n" + code + "\n"))
		must(t, err)
		WriteFile(t, filepath.Join(dir, pkg, "p.go"), string(formatted))
	}
	return dir
}
