package loopfilter_test

import (
	"flag"
	"fmt"
	"go/format"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/funclint/funclint/analyzers/loopfilter"
	"github.com/funclint/funclint/internal/dev/ruletest"
)

var (
	seed      = flag.Uint64("seed", 1, "seed of the generated loops")
	functions = flag.Int("loops", 130, "loops to generate for each element type and setting")
)

// TestGeneratedLoops fixes random loops and checks that they print what they did before.
func TestGeneratedLoops(t *testing.T) {
	for i, test := range []struct {
		fixture string // supplies the module and its settings
		rules   string // that the default seed must exercise
	}{
		{"loopfilterseq", "contains count filter find in-place index map sum"},
		{"loopfilterfunctional", "all count distinct filter find group map partition set sum to-map"},
		{"loopfilterlo", "all count filter find group map sum to-map"},
		{"loopfilterrange", "range-pipeline"},
	} {
		t.Run(test.fixture, func(t *testing.T) {
			t.Parallel()
			dir := emptyModule(t, test.fixture)
			random := rand.New(rand.NewPCG(*seed, uint64(i)))
			for _, elem := range elementTypes {
				ruletest.WriteFile(t, filepath.Join(dir, elem.name, "p.go"), program(t, generator{random, elem}))
			}
			found := ruletest.Findings(t, loopfilter.Rules, dir)
			for name := range strings.FieldsSeq(test.rules) {
				if *seed == 1 && !slices.ContainsFunc(found, isSafeFixOf(name)) {
					t.Errorf("no generated loop has a safe fix from %s", name)
				}
			}
			t.Logf("%d findings in %d loops", len(found), *functions*len(elementTypes))
			ruletest.SameBehaviour(t, loopfilter.Rules, dir)
		})
	}
}

func isSafeFixOf(rule string) func(finding string) bool {
	return func(f string) bool { return strings.HasSuffix(f, "/"+rule+")") && !strings.Contains(f, "unsafe fix") }
}

func preludeFor(e elementType) string {
	return strings.NewReplacer("TYPE", e.typ, "BUILD", e.build, "KEYOF", fmt.Sprintf(e.key, "e")).Replace(prelude)
}

// emptyModule returns a copy of a fixture with no packages but its pipeline.
func emptyModule(t *testing.T, fixture string) string {
	dir := ruletest.Copy(t, filepath.Join(ruletest.Root(), "testdata", "src", fixture))
	entries, err := os.ReadDir(dir)
	if err != nil {
		t.Fatal(err)
	}
	for _, e := range entries {
		if e.IsDir() && e.Name() != "internal" && e.Name() != "lo" {
			if err := os.RemoveAll(filepath.Join(dir, e.Name())); err != nil {
				t.Fatal(err)
			}
		}
	}
	return dir
}

func program(t *testing.T, g generator) string {
	var declarations, run strings.Builder
	for i := range *functions {
		name := fmt.Sprint("loop", i)
		declaration, use := g.function(name)
		declarations.WriteString(declaration)
		fmt.Fprintf(&run, "try(%q, %s)\n", name, use)
	}
	source, err := format.Source(fmt.Appendf(nil, "package p\n%s\n%sfunc Run() {\n%s}\n", preludeFor(g.elementType), &declarations, &run))
	if err != nil {
		t.Fatal(err)
	}
	return string(source)
}
