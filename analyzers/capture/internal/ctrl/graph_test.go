package ctrl_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"strings"
	"testing"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
)

func TestSearch(t *testing.T) {
	for _, test := range []struct {
		body           string
		reaches, never bool
	}{
		{"from(); goal()", true, false},
		{"goal(); from()", false, true},
		{"from(); stop(); goal()", false, true},
		{"from(); if b { stop() }; goal()", true, false},
		{"from(); if b { stop() } else { return }; goal()", false, true},
		{"from(); panic(0); goal()", false, true},
		{"for b { goal(); from() }", true, false},
		{"for b { goal(); from(); break }", false, true},
		{"again: goal(); from(); goto again", true, false},
		{"return; from(); goal()", false, true},
		{"from(); " + strings.Repeat("b = !b; ", 1000) + "goal()", false, false}, // too far to tell
	} {
		graph, calls := build(t, test.body)
		from, goal, stop := calls["from"], ctrl.Moment(calls["goal"]), ctrl.Moment(calls["stop"])
		if reaches, never := graph.Reaches(from, goal, stop), graph.Never(from, goal, stop); reaches != test.reaches || never != test.never {
			t.Errorf("%.60s: Reaches, Never = %v, %v; want %v, %v", test.body, reaches, never, test.reaches, test.never)
		}
	}
}

// build returns the graph of body and the time of the call of each function.
func build(t *testing.T, body string) (*ctrl.Graph, map[string]ctrl.Time) {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "p.go", "package p; func f(b bool, from, goal, stop func()) {"+body+"}", 0)
	if err != nil {
		t.Fatal(err)
	}
	calls := map[string]ctrl.Time{}
	for n := range ast.Preorder(file) {
		if call, ok := n.(*ast.CallExpr); ok {
			calls[types.ExprString(call.Fun)] = ctrl.End(call, ctrl.Run)
		}
	}
	return ctrl.New(file.Decls[0].(*ast.FuncDecl).Body, func(call *ast.CallExpr) bool { return types.ExprString(call.Fun) != "panic" }), calls
}
