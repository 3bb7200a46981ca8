package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/engine/driver"
	"github.com/funclint/funclint/internal/engine/load"
	"github.com/funclint/funclint/internal/report/finding"
	"github.com/funclint/funclint/internal/report/output"
	"github.com/funclint/funclint/internal/rule"
	"github.com/funclint/funclint/internal/rule/config"
)

// coverage is what a run has looked at.
type coverage struct {
	packages, files int
	command         bool // one of the packages is a main package
}

func (c *coverage) add(g *load.Graph) {
	for _, t := range g.Targets {
		c.packages++
		for _, p := range t.Parts() {
			c.files += len(slices.DeleteFunc(slices.Clone(p.Files), func(name string) bool { return !t.Covers(name) }))
			c.command = c.command || p.Name == "main"
		}
	}
}

// summarise tells a person what was done, and what to try next.
func (r *lintRun) summarise(left driver.Found, fixes, files int) {
	if !isTerminal(r.stderr) {
		return
	}
	if r.unvisited > 0 {
		r.note(fmt.Sprintf("./... leaves out %s of go.work; `funclint work` covers all of them.\n", count(r.unvisited, "other module", "other modules")))
	}
	findings := count(len(left.Findings), "finding", "findings")
	fixable := len(left.Findings) - len(slices.DeleteFunc(slices.Clone(left.Findings), finding.Finding.HasFix))
	var sentences []string
	more := "more "
	switch {
	case fixes > 0:
		sentences = append(sentences, fmt.Sprintf("Applied %s to %s; %s left.", count(fixes, "fix", "fixes"), count(files, "file", "files"), findings))
	case fixable > 0 && !r.fix:
		sentences = append(sentences, fmt.Sprintf("%s; -fix mends %d.", findings, fixable))
	default:
		if more = ""; len(left.Findings) == 0 && !r.failed.Load() {
			sentences = append(sentences, r.allClear())
		}
	}
	if n := len(finding.Sort(left.AfterInit)); n > 0 {
		sentences = append(sentences, fmt.Sprintf("After `funclint init`, -fix would mend %s.", count(n, more+"loop", more+"loops")))
	}
	if len(left.Findings) == 0 && !r.failed.Load() {
		sentences = append(sentences, r.whatElse(left)...)
	}
	if len(sentences) > 0 {
		r.note(strings.Join(sentences, " ") + "\n")
	}
}

func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}

// allClear says what a run with no findings has covered.
func (r *lintRun) allClear() string {
	covered := fmt.Sprintf("%s (%s)", count(r.covered.packages, "package", "packages"), count(r.covered.files, "file", "files"))
	if rev := r.settings.NewFromRev; rev != "" {
		return fmt.Sprintf("No findings in what has changed since %s, in %s.", output.Printable(rev), covered)
	}
	return "No findings in " + covered + "."
}

// whatElse names the settings under which there would be more to look at, as far as this run shows that.
func (r *lintRun) whatElse(left driver.Found) (sentences []string) {
	if n := len(finding.Sort(left.InOtherStyle)); n > 0 && r.settings.Style == config.Plain {
		sentences = append(sentences, fmt.Sprintf("-style functional would look at %s.", count(n, "more loop", "more loops")))
	}
	public := slices.DeleteFunc(left.Leads, func(lead rule.Lead) bool { return !lead.Public || lead.Role == rule.Interface })
	if len(public) > 0 && r.covered.command && !r.settings.Application {
		sentences = append(sentences, fmt.Sprintf("If nothing imports this module, -application would look at %s with one method.", count(len(public), "exported type", "exported types")))
	}
	return sentences
}
