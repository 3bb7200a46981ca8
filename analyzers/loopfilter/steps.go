package loopfilter

import (
	"fmt"
	"go/ast"
	"go/token"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// onlyComputes checks that n does no more than build temporaries, and that
// control can leave it only at its end.
func (l *loop) onlyComputes(root ast.Node) (err error) {
	ast.Inspect(root, func(n ast.Node) bool {
		if _, isLiteral := n.(*ast.FuncLit); isLiteral || err != nil {
			return false
		}
		if what := l.sideJob(root, n); what != "" {
			err = fmt.Errorf("the loop does other work too: %s at line %d", what, l.Line(n.Pos()))
		}
		return true
	})
	return err
}

// sideJob names what n, a node within root, does besides computing.
func (l *loop) sideJob(root, n ast.Node) string {
	switch n := n.(type) {
	case *ast.ReturnStmt:
		return "a return"
	case *ast.DeferStmt, *ast.GoStmt, *ast.SendStmt, *ast.SelectStmt, *ast.LabeledStmt:
		return "a statement"
	case *ast.BranchStmt:
		if at, _ := l.at.FindNode(n); n.Label != nil || !syntax.Contains(root, branchTarget(at, n.Tok).Pos()) {
			return "a " + n.Tok.String()
		}
	case *ast.AssignStmt:
		if n.Tok != token.DEFINE && slices.ContainsFunc(n.Lhs, func(e ast.Expr) bool { return !l.isTemporary(e) }) {
			return "an assignment"
		}
	case *ast.IncDecStmt:
		if !l.isTemporary(n.X) {
			return "an assignment"
		}
	case *ast.RangeStmt:
		if n.Tok == token.ASSIGN {
			return "an assignment"
		}
	case *ast.ExprStmt:
		if !l.worksOnTemporary(n.X) {
			return "a call"
		}
	case *ast.CallExpr:
		if _, ok := l.builtin(n, "recover"); ok {
			return "a recover"
		}
	}
	return ""
}

// branchTarget returns the statement to which an unlabelled break or continue, as tok says, would belong there.
func branchTarget(branch inspector.Cursor, tok token.Token) ast.Node {
	kinds := []ast.Node{(*ast.ForStmt)(nil), (*ast.RangeStmt)(nil)}
	if tok != token.CONTINUE {
		kinds = append(kinds, (*ast.SwitchStmt)(nil), (*ast.TypeSwitchStmt)(nil), (*ast.SelectStmt)(nil))
	}
	for target := range branch.Enclosing(kinds...) {
		return target.Node()
	}
	return branch.Node()
}

// isTemporary reports whether e is blank, belongs to a variable of the loop's
// body, or lies in the loop's own copy of the element.
func (l *loop) isTemporary(e ast.Expr) bool {
	if id, ok := e.(*ast.Ident); ok && id.Name == "_" {
		return true
	}
	if v := l.root(e); v != l.value {
		return v != nil && syntax.Contains(l.body, v.Pos())
	}
	for e != nil && !l.is(e, l.value) {
		e = place.Whole(l.Info, e)
	}
	return e != nil
}

// worksOnTemporary reports whether e is a call such as tmp.Sort() or copy(tmp[:], b).
func (l *loop) worksOnTemporary(e ast.Expr) bool {
	call, ok := as[*ast.CallExpr](e)
	if !ok {
		return false
	}
	var subject ast.Expr
	if sel, ok := as[*ast.SelectorExpr](call.Fun); ok && l.Info.Selections[sel] != nil {
		subject = sel.X
	} else if _, isPanic := l.builtin(call, "panic"); len(call.Args) > 0 && !isPanic {
		subject = call.Args[0]
	}
	v := l.root(subject)
	return v != nil && v != l.value && syntax.Contains(l.body, v.Pos())
}
