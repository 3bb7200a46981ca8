package singlemethod_test

import (
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/funclint/funclint/analyzers/singlemethod"
	"github.com/funclint/funclint/internal/dev/ruletest"
)

// everyShape turns on the rules that do not ask how the result reads, so that a proof is all that can keep a type.
const everyShape = "enable = ['singlemethod/new-adapter', 'singlemethod/any-adapter']\n"

var expectation = regexp.MustCompile(`(?m)^// (gone|stays): (.*)$`)

// trapModule writes out the traps. Each has a package to itself, so that what one
// does with a type cannot hold back the fix of another.
func trapModule(t *testing.T) (dir string, traps []txtar.File) {
	t.Helper()
	archive, err := txtar.ParseFile(filepath.Join(ruletest.Root(), "testdata", "src", "singlemethod_traps", "traps.txtar"))
	if err != nil {
		t.Fatal(err)
	}
	dir, shared, traps := ruletest.Copy(t, t.TempDir()), archive.Files[0], archive.Files[1:]
	ruletest.WriteFile(t, filepath.Join(dir, "go.mod"), "module example.com/traps\n\ngo 1.24\n")
	ruletest.WriteFile(t, filepath.Join(dir, "funclint.toml"), everyShape)
	for _, trap := range traps {
		ruletest.WriteFile(t, filepath.Join(dir, trap.Name), string(trap.Data))
		ruletest.WriteFile(t, filepath.Join(dir, path.Dir(trap.Name), shared.Name), string(shared.Data))
	}
	return dir, traps
}

func TestTraps(t *testing.T) {
	dir, traps := trapModule(t)
	ruletest.SameBehaviour(t, singlemethod.Rules, dir)
	for _, trap := range traps {
		fixed := read(t, filepath.Join(dir, trap.Name))
		for _, want := range expectation.FindAllStringSubmatch(string(trap.Data), -1) {
			for name := range strings.FieldsSeq(want[2]) {
				declared := regexp.MustCompile(`type ` + name + `(\[.*\])? (struct|interface)`).MatchString(fixed)
				if declared != (want[1] == "stays") {
					t.Errorf("%s: want %s: %s, got\n%s", trap.Name, want[1], name, fixed)
				}
			}
		}
	}
}

// Without -why the checks run in another order, and some not at all.
func TestWhyChangesNoFinding(t *testing.T) {
	traps, _ := trapModule(t)
	fixture := func(name string) string {
		return ruletest.Copy(t, filepath.Join(ruletest.Root(), "testdata", "src", name))
	}
	for _, dir := range []string{traps, fixture("singlemethod"), fixture("singlemethod_kept")} {
		want := ruletest.Findings(t, singlemethod.Rules, dir)
		ruletest.WriteFile(t, filepath.Join(dir, "funclint.toml"), "why = true\n"+everyShape)
		got := slices.DeleteFunc(ruletest.Findings(t, singlemethod.Rules, dir), func(line string) bool { return strings.Contains(line, " declined: ") })
		if !slices.Equal(got, want) {
			t.Errorf("with -why:\n%s\nwithout:\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
		}
	}
}
