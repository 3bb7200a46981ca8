package loop

import (
	"fmt"
	"go/ast"
	"go/token"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/rule"
)

// onlyComputes checks that n does no more than build temporaries, and that
// control can leave it only at its end.
func (l *Loop) onlyComputes(root ast.Node) (err error) {
	ast.Inspect(root, func(n ast.Node) bool {
		if _, isLiteral := n.(*ast.FuncLit); isLiteral || err != nil {
			return false
		}
		if what := l.sideJob(root, n); what != "" {
			err = rule.NotTheSmell(fmt.Errorf("the loop does other work too: %s at line %d", what, l.Line(n.Pos())))
		}
		return true
	})
	return err
}

// sideJob names what n, a node within root, does besides computing.
func (l *Loop) sideJob(root, n ast.Node) string {
	switch n := n.(type) {
	case *ast.ReturnStmt:
		return "a return"
	case *ast.DeferStmt, *ast.GoStmt, *ast.SendStmt, *ast.SelectStmt, *ast.LabeledStmt:
		return "a statement"
	case *ast.BranchStmt:
		if at, _ := l.At.FindNode(n); n.Label != nil || !syntax.Contains(root, BranchTarget(at, n.Tok).Pos()) {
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
		if _, ok := l.Builtin(n, "recover"); ok {
			return "a recover"
		}
	}
	return ""
}

// BranchTarget returns the statement to which an unlabelled break or continue, as tok says, would belong there.
func BranchTarget(branch inspector.Cursor, tok token.Token) ast.Node {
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
func (l *Loop) isTemporary(e ast.Expr) bool {
	if id, ok := e.(*ast.Ident); ok && id.Name == "_" {
		return true
	}
	if v := l.Root(e); v != l.Value {
		return v != nil && syntax.Contains(l.Body, v.Pos())
	}
	for e != nil && !l.Is(e, l.Value) {
		e = place.Whole(l.Info, e)
	}
	return e != nil
}

// worksOnTemporary reports whether e is a call such as tmp.Sort() or copy(tmp[:], b).
func (l *Loop) worksOnTemporary(e ast.Expr) bool {
	call, ok := match.As[*ast.CallExpr](e)
	if !ok {
		return false
	}
	var subject ast.Expr
	if sel, ok := match.As[*ast.SelectorExpr](call.Fun); ok && l.Info.Selections[sel] != nil {
		subject = sel.X
	} else if _, isPanic := l.Builtin(call, "panic"); len(call.Args) > 0 && !isPanic {
		subject = call.Args[0]
	}
	v := l.Root(subject)
	return v != nil && v != l.Value && syntax.Contains(l.Body, v.Pos())
}
