package flow_test

import (
	"fmt"
	"go/ast"
	"go/types"
	"testing"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/dev/ruletest"
	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/rule"
)

// probes reports the package's answers at the places that the fixture marks.
var probes = &rule.Set{Name: "flow", Summary: "answers for tests", Rules: []*rule.Rule{
	{Name: "variable", Nodes: []ast.Node{(*ast.CallExpr)(nil)}, Check: variable},
}}

// variable answers each call settled(v) and notNil(v).
func variable(c *rule.Context, at inspector.Cursor) {
	call := at.Node().(*ast.CallExpr)
	switch types.ExprString(call.Fun) {
	case "settled":
		v := c.Info.Uses[call.Args[0].(*ast.Ident)].(*types.Var)
		c.Report(rule.Finding{At: call, Message: fmt.Sprint(place.For(c).Settled(v, call.Pos()))})
	case "notNil":
		c.Report(rule.Finding{At: call, Message: fmt.Sprint(flow.NotNil(c, call.Args[0]))})
	}
}

func TestAnswers(t *testing.T) { ruletest.Run(t, probes, "flow") }
