package comparator_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/funclint/funclint/analyzers/comparator"
	"github.com/funclint/funclint/internal/dev/ruletest"
)

const sharedHelper = `package p

import (
	"fmt"
	"sort"
)

type row struct{ key, id int }

type large struct {
	row
	rest [20]int
}

func keyLess(x, y row) bool { return x.key < y.key }

func Run() {
	s, l := []row{{2, 0}, {1, 1}, {2, 2}}, []large{{row: row{2, 0}}, {row: row{1, 1}}}
	sort.Slice(s, func(i, j int) bool { return keyLess(s[i], s[j]) })
	fmt.Println(s)
	sort.Slice(s, func(i, j int) bool { return keyLess(s[j], s[i]) })
	sort.Slice(l, func(i, j int) bool { return keyLess(l[i].row, l[j].row) })
	fmt.Println(s, l)
}
`

// TestSharedHelper has fixes that overlap, which a golden file cannot show.
func TestSharedHelper(t *testing.T) {
	dir := newModule(t, sharedHelper)
	ruletest.SameBehaviour(t, comparator.Rules, dir)
	fixed, err := os.ReadFile(filepath.Join(dir, "p", "p.go"))
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		"func compareKey(x, y row) int { return cmp.Compare(x.key, y.key) }",
		"slices.SortFunc(s, compareKey)",
		"slices.SortFunc(s, func(a, b row) int { return compareKey(b, a) })",
		"sort.Slice(l, func(i, j int) bool { return compareKey(l[i].row, l[j].row) < 0 })",
	} {
		if !strings.Contains(string(fixed), want) {
			t.Errorf("the fixed file lacks %s:\n%s", want, fixed)
		}
	}
}

// newModule returns the folder of a module whose package p has the given source.
func newModule(t *testing.T, source string) string {
	t.Helper()
	dir, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	ruletest.WriteFile(t, filepath.Join(dir, "go.mod"), "module generated\n\ngo 1.26\n")
	ruletest.WriteFile(t, filepath.Join(dir, "p", "p.go"), source)
	return dir
}
