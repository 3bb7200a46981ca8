package loopfilter

import (
	"errors"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/effect"
	"github.com/funclint/funclint/internal/flow"
)

// store returns the statement that gives t the value of c, and what it replaces.
// If afresh, c does not build on the target's old value, and so the statement
// that set that can go.
func (w *writer) store(t *target, c call, afresh bool) (span, string) {
	s, op := w.span(), " = "
	if afresh && t.setter != nil {
		s.first = t.setter
		if declares(t.setter) {
			op = " := "
		}
	}
	if afresh && t.local != nil && t.local.Kind() != types.ResultVar && !w.isReadAfter(t.local) {
		w.fix.Fail(errors.New("the result is not used: " + t.local.Name()))
	}
	if result := w.returnsNext(t); result != nil && (op == " := " || !afresh || t.local.Kind() == types.ResultVar) {
		s.last = w.sibling(1)
		return s, w.layOut(w.convert(c, t.typ, types.Identical(result, t.typ)).within("return ", ""))
	}
	return s, w.layOut(w.convert(c, t.typ, op == " = ").within(w.Text(t.expr)+op, ""))
}

// convert gives c the type t, unless it has it or is about to be assigned to a t.
func (w *writer) convert(c call, t types.Type, assigned bool) call {
	_, named := types.Unalias(t).(*types.Named)
	if c.typ == nil && assigned && !named || c.typ != nil && (types.Identical(c.typ, t) || assigned && types.AssignableTo(c.typ, t)) {
		return c
	}
	return c.within(w.typeName(t)+"(", ")")
}

// returnsNext returns the function's result type if the statement after the
// loop returns the target and nothing else can look at that.
func (l *loop) returnsNext(t *target) types.Type {
	next := l.sibling(1)
	results := returned(next)
	if len(results) != 1 || !l.is(results[0], t.local) || len(l.Comments(l.stmt.End(), next.End())) > 0 ||
		!l.effects.Private(effect.Variable(t.local), next.End()) || l.vars.Jumps(next.Pos()) {
		return nil
	}
	if t.setter != nil && declares(t.setter) && l.usedAfter(t.local, next.End()) {
		return nil
	}
	return l.results().At(0).Type()
}

// results returns the results of the function that holds the loop.
func (l *loop) results() *types.Tuple {
	return flow.SignatureOf(l.Info, flow.EnclosingFunc(l.at)).Results()
}

// isReadAfter reports whether v has a use after the loop that counts for the
// compiler, and that no other rewrite can take away.
func (l *loop) isReadAfter(v *types.Var) bool {
	for _, use := range slices.Backward(l.Uses(v)) {
		if use.Node().Pos() < l.stmt.End() {
			break
		}
		if !l.updatesItself(use, v) {
			return true
		}
	}
	return false
}

func (p *pass) updatesItself(use inspector.Cursor, v *types.Var) bool {
	for at := range use.Enclosing((*ast.AssignStmt)(nil), (*ast.IncDecStmt)(nil), (*ast.BlockStmt)(nil)) {
		switch stmt := at.Node().(type) {
		case *ast.AssignStmt:
			return slices.ContainsFunc(stmt.Lhs, func(lhs ast.Expr) bool { return p.root(lhs) == v })
		case *ast.IncDecStmt:
			return p.root(stmt.X) == v
		}
		break
	}
	return false
}
