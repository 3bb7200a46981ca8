package ruletest

import (
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"github.com/funclint/funclint/internal/engine/disk"
	"github.com/funclint/funclint/internal/engine/driver"
	"github.com/funclint/funclint/internal/engine/load"
	"github.com/funclint/funclint/internal/report/finding"
	"github.com/funclint/funclint/internal/report/output"
	"github.com/funclint/funclint/internal/rule"
)

// Fix does to the module in dir what `funclint -fix` does, with only the rules
// of set. A fix that the type check has to withhold fails the test.
func Fix(t *testing.T, set *rule.Set, dir string) {
	t.Helper()
	for _, o := range drive(t, set, loadAll(t, dir), func(*load.Package, string) error { return nil }) {
		must(t, disk.Replace(o.Dir, o.Files))
	}
}

// Findings returns what set reports in the module in dir, as dir/file.go:line:column: message (analyzer/rule).
func Findings(t *testing.T, set *rule.Set, dir string) []string {
	t.Helper()
	var all []finding.Finding
	for _, o := range drive(t, set, loadAll(t, dir), nil) {
		all = append(all, o.Before.Findings...)
	}
	var lines []string
	for line := range strings.Lines(output.Printer{Dir: dir}.Render("text", finding.Sort(all))) {
		place, message, _ := strings.Cut(strings.TrimSuffix(line, "\n"), " ")
		lines = append(lines, filepath.ToSlash(place)+" "+message)
	}
	return lines
}

func checkEachFixAlone(t *testing.T, set *rule.Set, dir string) {
	t.Helper()
	graph := loadAll(t, dir)
	for _, o := range drive(t, set, graph, nil) {
		for _, f := range o.Before.Findings {
			if err := driver.CheckAlone(graph, f); err != nil {
				t.Errorf("%s:%d: the fix alone does not compile: %v", f.File, f.Start.Line, err)
			}
		}
	}
}

func loadAll(t *testing.T, dir string) *load.Graph {
	t.Helper()
	graph, err := load.Load(t.Context(), load.Request{Dir: dir, Patterns: []string{"./..."}, Tests: true})
	must(t, err)
	return graph
}

func drive(t *testing.T, set *rule.Set, graph *load.Graph, fix func(*load.Package, string) error) []*driver.Outcome {
	t.Helper()
	outcomes, err := driver.Run(t.Context(), graph, driver.Job{
		CheckName: set.CheckOwnName,
		Rules:     func(u *rule.Unit) (*rule.Result, error) { return u.Run(set) },
		Across:    rule.Sets{set},
		Fix:       fix,
	})
	must(t, err)
	for _, o := range outcomes {
		must(t, errors.Join(o.Errors...))
	}
	return outcomes
}
