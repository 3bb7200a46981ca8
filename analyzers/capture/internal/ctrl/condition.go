package ctrl

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/syntax"
)

// A Condition is a test whose outcome is known wherever some code runs.
type Condition struct {
	Test  ast.Expr // never a negation
	Holds bool
	Stmt  inspector.Cursor // the if or switch statement
}

// Conditions returns what must be so for the code at to run, within its function.
// Both of these give ok for work:
//
//	if ok { work() }
//
//	if !ok { return }
//	work()
func Conditions(at inspector.Cursor) (all []Condition) {
	for ; !isFunction(at.Node()) || IsCalledInPlace(at); at = at.Parent() {
		switch kind, outer := at.ParentEdgeKind(), at.Parent(); kind {
		case edge.IfStmt_Body, edge.IfStmt_Else:
			all = split(all, Condition{outer.Node().(*ast.IfStmt).Cond, kind == edge.IfStmt_Body, outer})
		case edge.CaseClause_Body:
			all = append(earlyExits(all, at), ofCase(outer)...)
		case edge.BlockStmt_List, edge.CommClause_Body:
			all = earlyExits(all, at)
		}
	}
	return all
}

func isFunction(n ast.Node) bool {
	switch n.(type) {
	case *ast.FuncLit, *ast.FuncDecl, *ast.File:
		return true
	}
	return false
}

// IsCalledInPlace reports whether at is the func of the statement func() { ... }().
func IsCalledInPlace(at inspector.Cursor) bool {
	return at.ParentEdgeKind() == edge.CallExpr_Fun && at.Parent().ParentEdgeKind() == edge.ExprStmt_X
}

// Function returns the function that at is part of, which is never a literal that is called in place.
func Function(at inspector.Cursor) inspector.Cursor {
	fn := syntax.EnclosingFunc(at)
	for fn.Valid() && IsCalledInPlace(fn) {
		fn = syntax.EnclosingFunc(fn)
	}
	return fn
}

func earlyExits(all []Condition, stmt inspector.Cursor) []Condition {
	for before, ok := stmt.PrevSibling(); ok; before, ok = before.PrevSibling() {
		if guard, ok := before.Node().(*ast.IfStmt); ok && Leaves(guard.Body) {
			all = split(all, Condition{guard.Cond, false, before})
		}
	}
	return all
}

// ofCase returns the condition of a case that has one expression. That of switch x { case 1: } is x == 1.
func ofCase(clause inspector.Cursor) []Condition {
	stmt, list := clause.Parent().Parent(), clause.Node().(*ast.CaseClause).List
	choice, ok := stmt.Node().(*ast.SwitchStmt)
	switch {
	case !ok || len(list) != 1:
		return nil
	case choice.Tag == nil:
		return split(nil, Condition{list[0], true, stmt})
	}
	return []Condition{{&ast.BinaryExpr{X: choice.Tag, Op: token.EQL, Y: list[0]}, true, stmt}}
}

// split adds to all the parts of c whose outcome follows from that of c.
func split(all []Condition, c Condition) []Condition {
	switch test := c.Test.(type) {
	case *ast.ParenExpr:
		return split(all, Condition{test.X, c.Holds, c.Stmt})
	case *ast.UnaryExpr:
		if test.Op == token.NOT {
			return split(all, Condition{test.X, !c.Holds, c.Stmt})
		}
	case *ast.BinaryExpr:
		if test.Op == token.LAND && c.Holds || test.Op == token.LOR && !c.Holds {
			return split(split(all, Condition{test.X, c.Holds, c.Stmt}), Condition{test.Y, c.Holds, c.Stmt})
		}
	}
	return append(all, c)
}

// Compares returns the operands of c, if it says that they are equal or that they differ, as asked.
func (c Condition) Compares(equal bool) (x, y ast.Expr, ok bool) {
	test, ok := c.Test.(*ast.BinaryExpr)
	if !ok || test.Op != token.EQL && test.Op != token.NEQ {
		return nil, nil, false
	}
	return test.X, test.Y, (test.Op == token.EQL) == (c.Holds == equal)
}

// Leaves reports whether block ends in a return, break, continue or goto.
func Leaves(block *ast.BlockStmt) bool {
	if len(block.List) > 0 {
		switch block.List[len(block.List)-1].(type) {
		case *ast.ReturnStmt, *ast.BranchStmt:
			return true
		}
	}
	return false
}

// IsTested reports whether the expression at is part of the condition of an if, for or switch statement.
func IsTested(at inspector.Cursor) bool {
	for {
		if _, ok := at.Parent().Node().(ast.Expr); !ok {
			kind := at.ParentEdgeKind()
			return kind == edge.IfStmt_Cond || kind == edge.ForStmt_Cond || kind == edge.SwitchStmt_Tag || kind == edge.CaseClause_List
		}
		at = at.Parent()
	}
}

// WhenSet returns when the code goes on that knows the value of at to be true, or
// not nil, if at decides an if statement: in the body of if at, and after if !at.
func WhenSet(at inspector.Cursor) (Time, bool) {
	for set := true; ; at = at.Parent() {
		switch outer := at.Parent().Node().(type) {
		case *ast.ParenExpr:
		case *ast.UnaryExpr:
			set = !set
		case *ast.BinaryExpr:
			if outer.Op == token.EQL || outer.Op == token.NEQ {
				set = set == ((outer.Op == token.NEQ) == (types.ExprString(outer.Y) == "nil"))
			}
		case *ast.IfStmt:
			if set {
				return At(outer.Body.Lbrace, Synchronise), true
			}
			return End(outer, Synchronise), outer.Else == nil
		default:
			return 0, false
		}
	}
}
