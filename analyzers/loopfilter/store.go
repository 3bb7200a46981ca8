package loopfilter

import (
	"errors"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/effect"
	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// store returns the statement that gives t the value of c, and what it
// replaces: the loop, the statement that set t, and a return of t after it.
func (w *writer) store(t *target, c call) (span, string) {
	s, op := span{w.at.Node(), w.last()}, " = "
	if t.setter != nil {
		s.first = t.setter
	}
	if w.deleted = t.distant; t.setter != nil && declares(t.setter) || w.deleted != nil {
		op = " := "
	}
	if t.local != nil && t.local.Kind() != types.ResultVar && !w.isReadAfter(t.local) {
		w.fix.Fail(errors.New("the result is not used: " + t.local.Name()))
	}
	if result := w.returnsNext(t); result != nil && (op == " := " || t.local.Kind() == types.ResultVar) {
		w.typed = append(w.typed, t.expr)
		s.last = w.sibling(w.absorbs + 1)
		return s, w.layOut(w.convert(c, t.typ, types.Identical(result, t.typ)).within("return ", ""))
	}
	return s, w.assign(t.expr, op, w.convert(c, t.typ, op == " = "))
}

// assign writes lhs = c or lhs := c. Every rewrite that assigns comes through here.
func (w *writer) assign(lhs ast.Expr, op string, c call) string {
	if index, ok := as[*ast.IndexExpr](lhs); ok && !w.sourceOf(index.X).indexed() {
		w.fix.Fail(errors.New("the result is a map entry, which a loop with nothing to do does not create: " + short(lhs)))
	}
	w.typed = append(w.typed, lhs)
	return w.layOut(c.within(w.Text(lhs)+op, ""))
}

// convert gives c the type t, unless it has it or is about to be assigned to a t.
func (w *writer) convert(c call, t types.Type, assigned bool) call {
	if types.Identical(c.typ, t) || assigned && types.AssignableTo(c.typ, t) {
		return c
	}
	return c.within(w.typeName(t)+"(", ")")
}

// returnsNext returns the function's result type if the statement after the
// loop returns the target and nothing else can look at that.
func (w *writer) returnsNext(t *target) types.Type {
	next := w.sibling(w.absorbs + 1)
	results := returned(next)
	if len(results) != 1 || t.local == nil || !w.is(results[0], t.local) {
		return nil
	}
	if len(w.Comments(w.last().End(), next.End())) > 0 ||
		!w.effects.Private(effect.Variable(t.local), next.End()) || w.vars.Jumps(next.Pos()) {
		return nil
	}
	if t.local.Kind() != types.ResultVar && w.usedAfter(t.local, next.End()) {
		return nil
	}
	return w.results().At(0).Type()
}

// last returns the last statement that the call stands for.
func (w *writer) last() ast.Stmt {
	if w.absorbs == 0 {
		return w.stmt
	}
	return w.sibling(w.absorbs)
}

// results returns the results of the function that holds the loop.
func (l *loop) results() *types.Tuple {
	return flow.SignatureOf(l.Info, syntax.EnclosingFunc(l.at)).Results()
}

// isReadAfter reports whether v has a use after the loop that counts for the
// compiler, and that no other rewrite can take away.
func (w *writer) isReadAfter(v *types.Var) bool {
	for _, use := range slices.Backward(w.Uses(v)) {
		if use.Node().Pos() < w.last().End() {
			break
		}
		if !w.updatesItself(use, v) {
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
