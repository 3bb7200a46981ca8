package singlemethod_test

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/funclint/funclint/analyzers/singlemethod"
	"github.com/funclint/funclint/internal/dev/ruletest"
)

func TestFixtures(t *testing.T) {
	ruletest.Run(t, singlemethod.Rules, "singlemethod", "singlemethod_default", "singlemethod_kept", "singlemethod_unsafe")
}

func TestDeclines(t *testing.T) {
	ruletest.Declines(t, singlemethod.Rules, "singlemethod_default")
	ruletest.Declines(t, singlemethod.Rules, "singlemethod_kept")
}

func TestExamples(t *testing.T) { ruletest.Examples(t, singlemethod.Rules) }

// The pass without the test files must hold back, and the one with them do it all.
func TestRewritesTestFilesToo(t *testing.T) {
	dir := ruletest.Copy(t, filepath.Join(ruletest.Root(), "testdata", "src", "singlemethod_tests"))
	if found := ruletest.Findings(t, singlemethod.Rules, dir); len(found) != 1 {
		t.Errorf("want one finding, got %q", found)
	}
	ruletest.SameBehaviour(t, singlemethod.Rules, dir)
	for _, name := range []string{"p.go", "p_test.go"} {
		if fixed := read(t, filepath.Join(dir, "p", name)); regexp.MustCompile(`struct|interface`).MatchString(fixed) {
			t.Errorf("%s still declares a type:\n%s", name, fixed)
		}
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}
