package loopfilter_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/funclint/funclint/analyzers/loopfilter"
	"github.com/funclint/funclint/internal/dev/ruletest"
)

func TestStandardFixes(t *testing.T) {
	t.Parallel()
	ruletest.Run(t, loopfilter.Rules, "loopfilter", "loopfilterold")
}

func TestPipelineFixes(t *testing.T) {
	t.Parallel()
	ruletest.Run(t, loopfilter.Rules, "loopfilterseq", "loopfilterlo", "loopfilterown", "loopfilterrange")
}

func TestFunctionalFixes(t *testing.T) {
	t.Parallel()
	ruletest.Run(t, loopfilter.Rules, "loopfilterfunctional", "loopfilter119")
}

func TestDeclines(t *testing.T) {
	t.Parallel()
	for _, module := range []string{"loopfilter", "loopfilterseq", "loopfilterlo", "loopfilterown", "loopfilterrange", "loopfilterold", "loopfilterfunctional", "loopfilter119"} {
		ruletest.Declines(t, loopfilter.Rules, module)
	}
}

func TestUnsafeFixesCompile(t *testing.T) {
	t.Parallel()
	for _, module := range []string{"loopfilter", "loopfilterseq", "loopfilterlo"} {
		dir := ruletest.Copy(t, filepath.Join(ruletest.Root(), "testdata", "src", module))
		file := filepath.Join(dir, "funclint.toml")
		settings, _ := os.ReadFile(file) // A module need not have one.
		ruletest.WriteFile(t, file, "unsafe-fixes = true\n"+string(settings))
		ruletest.Fix(t, loopfilter.Rules, dir) // It fails on a fix that does not type-check.
		for _, finding := range ruletest.Findings(t, loopfilter.Rules, dir) {
			if strings.Contains(finding, "unsafe fix") {
				t.Errorf("%s: not applied: %s", module, finding)
			}
		}
	}
}

func TestExamples(t *testing.T) { ruletest.Examples(t, loopfilter.Rules) }
