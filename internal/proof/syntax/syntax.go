// Package syntax answers the small questions about a syntax tree that need no types.
package syntax

import (
	"go/ast"
	"go/token"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
)

// Outer returns the expression at with all the parentheses around it.
func Outer(at inspector.Cursor) inspector.Cursor {
	for at.ParentEdgeKind() == edge.ParenExpr_X {
		at = at.Parent()
	}
	return at
}

// Inner returns the expression at without its parentheses.
func Inner(at inspector.Cursor) inspector.Cursor {
	for {
		if _, ok := at.Node().(*ast.ParenExpr); !ok {
			return at
		}
		at = at.ChildAt(edge.ParenExpr_X, -1)
	}
}

// EnclosingFunc returns the innermost function declaration or literal around at,
// or the zero Cursor in a package-level initialiser.
func EnclosingFunc(at inspector.Cursor) inspector.Cursor {
	for fn := range at.Parent().Enclosing((*ast.FuncDecl)(nil), (*ast.FuncLit)(nil)) {
		return fn
	}
	return inspector.Cursor{}
}

// Contains reports whether pos lies within n.
func Contains(n ast.Node, pos token.Pos) bool { return n.Pos() <= pos && pos < n.End() }

// Converse returns the operator that says of y and x what op says of x and y.
func Converse(op token.Token) token.Token {
	switch op {
	case token.LSS:
		return token.GTR
	case token.GTR:
		return token.LSS
	case token.LEQ:
		return token.GEQ
	case token.GEQ:
		return token.LEQ
	}
	return op
}

// Uninstantiated returns the function or method fun without its type arguments.
func Uninstantiated(fun ast.Expr) ast.Expr {
	switch e := ast.Unparen(fun).(type) {
	case *ast.IndexExpr:
		return ast.Unparen(e.X)
	case *ast.IndexListExpr:
		return ast.Unparen(e.X)
	default:
		return e
	}
}

// Statement returns the statement of a block or case in which at lies.
func Statement(at inspector.Cursor) (inspector.Cursor, bool) {
	for ; at.Valid(); at = at.Parent() {
		switch at.ParentEdgeKind() {
		case edge.BlockStmt_List, edge.CaseClause_Body, edge.CommClause_Body:
			return at, true
		case edge.FuncDecl_Type, edge.FuncLit_Type:
			return at, false
		}
	}
	return at, false
}

// CalledName returns the last name in the function of call, or "".
func CalledName(call *ast.CallExpr) string {
	switch fun := ast.Unparen(call.Fun).(type) {
	case *ast.Ident:
		return fun.Name
	case *ast.SelectorExpr:
		return fun.Sel.Name
	}
	return ""
}

// EndsInReturn reports whether the last of list is a return statement.
func EndsInReturn(list []ast.Stmt) bool {
	if len(list) == 0 {
		return false
	}
	_, ok := list[len(list)-1].(*ast.ReturnStmt)
	return ok
}
