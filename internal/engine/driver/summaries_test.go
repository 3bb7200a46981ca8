package driver_test

import (
	"go/ast"
	"path/filepath"
	"slices"
	"testing"

	"golang.org/x/tools/go/analysis/analysistest"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/dev/ruletest"
	"github.com/funclint/funclint/internal/engine/cache"
	"github.com/funclint/funclint/internal/engine/driver"
	"github.com/funclint/funclint/internal/engine/load"
	"github.com/funclint/funclint/internal/rule"
)

// probe reports each use of a name from a package that has a summary.
var probe = &rule.Set{Name: "probe", Summary: "probe", Hazards: true, Rules: []*rule.Rule{{
	Name:  "summary",
	Nodes: []ast.Node{(*ast.SelectorExpr)(nil)},
	Check: func(c *rule.Context, at inspector.Cursor) {
		name := at.Node().(*ast.SelectorExpr).Sel
		if s := c.Imported(c.Info.Uses[name].Pkg()); s != nil {
			c.Report(rule.Finding{At: name, Message: s.Path})
		}
	},
}}}

func TestSummariesOfOwnPackagesOnly(t *testing.T) {
	dir := module(t, map[string]string{
		"go.mod":        "module example.com/m\n\ngo 1.24\n\nrequire example.com/dep v1.0.0\n\nreplace example.com/dep => ./dep\n",
		"dep/go.mod":    "module example.com/dep\n",
		"dep/p.go":      "package dep\n\nfunc F() {}\n",
		"far/p.go":      "package far\n\ntype T struct{}\n\nfunc (T) M() {}\n",
		"near/p.go":     "package near\n\nimport \"example.com/m/far\"\n\nfunc Get() (t []far.T) { return }\n",
		"top/p_test.go": "package top_test\n\nimport \"example.com/m/top\"\n\nvar _ = top.F // want `m/top`\n",
		"top/p.go": `package top

import (
	"errors"

	"example.com/dep"
	"example.com/m/near"
)

func F() {
	dep.F()
	_ = errors.New
	t := near.Get() // want "m/near"
	t[0].M()        // want "m/far"
}
`,
	})
	for _, result := range analysistest.Run(t, dir, rule.NewAnalyzer(probe), "./top") {
		must(t, result.Err)
	}

	c, err := cache.Open(t.TempDir())
	must(t, err)
	for _, step := range []struct {
		name, far string
		cached    bool
		want      []string
	}{
		{"first run", "", false, []string{"near", "far", "top"}},
		{"nothing", "", true, []string{"near", "far", "top"}},
		{"a comment", "// M does nothing.\nfunc (T) M() {}\n", true, []string{"near", "far", "top"}},
		{"a body that does not compile", "func (T) M() { oops }\n", false, []string{"near", "top"}},
	} {
		if step.far != "" {
			ruletest.WriteFile(t, filepath.Join(dir, "far", "p.go"), "package far\n\ntype T struct{}\n\n"+step.far)
		}
		graph, err := load.Load(t.Context(), load.Request{Dir: dir, Patterns: []string{"./top"}, Tests: true})
		must(t, err)
		outcomes, err := driver.Run(t.Context(), graph, driver.Job{
			CheckName: probe.CheckOwnName, Cache: c,
			Rules: func(u *rule.Unit) (*rule.Result, error) { return u.Run(probe) },
		})
		must(t, err)
		var got []string
		for _, f := range outcomes[0].Before.Findings {
			got = append(got, filepath.Base(f.Message))
		}
		if o := outcomes[0]; !slices.Equal(got, step.want) || o.Cached != step.cached || o.Errors != nil {
			t.Errorf("%s: summaries of %q, cached %t, errors %v; want %q, %t", step.name, got, o.Cached, o.Errors, step.want, step.cached)
		}
	}
}
