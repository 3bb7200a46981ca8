// Package siblings finds the closures that should keep one shape.
package siblings

import (
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/rule"
)

// Of returns the closures that a reader sees in one row with the closure at: the
// next operands of its call or literal, those in the next rows of its table, or those of
// the next assignments. It returns none if one of these is a plain func value already.
func Of(c *rule.Context, at inspector.Cursor) []ast.Node {
	if at.ParentEdgeKind() == edge.KeyValueExpr_Value {
		at = at.Parent()
	}
	var groups []inspector.Cursor // the nodes whose neighbours count
	switch at.ParentEdgeKind() {
	case edge.CallExpr_Args:
		groups = []inspector.Cursor{at}
	case edge.CompositeLit_Elts:
		groups = []inspector.Cursor{at}
		row := at.Parent()
		for row.ParentEdgeKind() == edge.UnaryExpr_X || row.ParentEdgeKind() == edge.KeyValueExpr_Value {
			row = row.Parent()
		}
		if row.ParentEdgeKind() == edge.CompositeLit_Elts {
			groups = append(groups, row)
		}
	case edge.AssignStmt_Rhs, edge.ValueSpec_Values:
		groups = []inspector.Cursor{at.Parent()}
	}
	var siblings []ast.Node
	for _, member := range groups {
		for _, step := range []func(inspector.Cursor) (inspector.Cursor, bool){inspector.Cursor.PrevSibling, inspector.Cursor.NextSibling} {
			next, ok := step(member)
			if !ok || next.ParentEdgeKind() != member.ParentEdgeKind() {
				continue
			}
			for _, value := range funcsIn(c, next.Node()) {
				if _, isClosure := value.(*ast.FuncLit); !isClosure {
					return nil
				}
				siblings = append(siblings, value)
			}
		}
	}
	return siblings
}

// maxColumns is how far into a row a reader compares. It keeps the work for each closure bounded.
const maxColumns = 32

// funcsIn returns the func values that n is, assigns or lists.
func funcsIn(c *rule.Context, n ast.Node) (funcs []ast.Node) {
	var parts []ast.Expr
	switch n := n.(type) {
	case *ast.AssignStmt:
		parts = n.Rhs
	case *ast.ValueSpec:
		parts = n.Values
	case *ast.CompositeLit:
		parts = n.Elts
	case *ast.KeyValueExpr:
		parts = []ast.Expr{n.Value}
	case *ast.UnaryExpr:
		parts = []ast.Expr{n.X}
	case *ast.FuncLit, *ast.Ident, *ast.SelectorExpr:
		if tv := c.Info.Types[n.(ast.Expr)]; tv.IsValue() && !tv.IsNil() && isFunc(tv.Type) {
			return []ast.Node{n}
		}
	}
	for _, part := range parts[:min(len(parts), maxColumns)] {
		funcs = append(funcs, funcsIn(c, part)...)
	}
	return funcs
}

func isFunc(t types.Type) bool {
	_, ok := t.Underlying().(*types.Signature)
	return ok
}
