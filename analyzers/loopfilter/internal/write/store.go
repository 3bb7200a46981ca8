package write

import (
	"errors"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/effect"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// Store returns the statement that gives t the value of c, and what it
// replaces: the loop, the statement that set t, and one after it that only returns t or stores it in a field.
func (w *Writer) Store(t *loop.Target, c Call) (match.Span, string) {
	s, op := w.span(t), w.takeOver(t)
	if result := w.returnsNext(t); result != nil && (op == " := " || t.Local.Kind() == types.ResultVar) {
		s.Last = w.loop.Sibling(w.Absorbs + 1)
		return s, LayOut(w.loop.Loop, w.inPlaceOf(t, c, result).Within("return ", ""))
	}
	if field := w.storesNext(t); field != nil && op == " := " {
		s.Last = w.loop.Sibling(w.Absorbs + 1)
		return s, w.Assign(field, " = ", w.inPlaceOf(t, c, w.loop.Info.TypeOf(field)))
	}
	return s, w.Assign(t.Expr, op, w.convert(c, t.Typ, op == " = "))
}

// span returns the loop with the statements beside it that set targets, or that it absorbs.
func (w *Writer) span(targets ...*loop.Target) match.Span {
	s := match.Span{First: w.loop.At.Node(), Last: w.last()}
	var above []ast.Stmt
	if form := w.loop.Form; form != nil {
		above, targets = append(above, form.Counter), form.Targets()
	}
	for _, t := range targets {
		above = append(above, t.Setter)
		if t.Distant != nil {
			w.Deleted = append(w.Deleted, t.Distant)
		}
	}
	for _, stmt := range above {
		if stmt != nil && stmt.Pos() < s.First.Pos() {
			s.First = stmt
		}
	}
	return s
}

// takeOver returns the operator by which the new statement gives t its value.
func (w *Writer) takeOver(t *loop.Target) string {
	if t.Local != nil && t.Local.Kind() != types.ResultVar && !w.isReadAfter(t.Local) {
		w.Fix.Fail(errors.New("the result is not used: " + t.Local.Name()))
	}
	if t.Setter != nil && t.Local != nil && syntax.Contains(t.Setter, t.Local.Pos()) || t.Distant != nil {
		return " := "
	}
	return " = "
}

// storeAll is like [Writer.Store], for a call with several results. Those past the targets are dropped.
func (w *Writer) storeAll(targets []*loop.Target, results []types.Type, c Call) (match.Span, string) {
	s, op := w.span(targets...), w.takeOver(targets[0])
	next := w.loop.Sibling(1)
	returned := match.Returned(next)
	returns := len(returned) == len(results) && len(targets) == len(results)
	names := slices.Repeat([]string{"_"}, len(results))
	for i, t := range targets {
		if w.takeOver(t) != op || !types.Identical(results[i], t.Typ) && (op == " := " || !types.AssignableTo(results[i], t.Typ)) {
			w.Fix.Fail(readable.Fault("one assignment cannot set " + match.Short(t.Expr) + " as the loop does"))
		}
		w.checkAssignable(t.Expr)
		names[i] = w.loop.Text(t.Expr)
		returns = returns && w.handsOn(t, next, returned[i]) && types.Identical(results[i], t.Typ) && (op == " := " || t.Local.Kind() == types.ResultVar)
	}
	if returns {
		s.Last = next
		return s, LayOut(w.loop.Loop, c.Within("return ", ""))
	}
	return s, LayOut(w.loop.Loop, c.Within(strings.Join(names, ", ")+op, ""))
}

// Assign writes lhs = c or lhs := c.
func (w *Writer) Assign(lhs ast.Expr, op string, c Call) string {
	w.checkAssignable(lhs)
	return LayOut(w.loop.Loop, c.Within(w.text(lhs)+op, ""))
}

// checkAssignable is the guard that every assignment of a result passes.
func (w *Writer) checkAssignable(lhs ast.Expr) {
	if index, ok := match.As[*ast.IndexExpr](lhs); ok && !w.loop.SourceOf(index.X).Indexed() {
		w.Fix.Fail(errors.New("the result is a map entry, which a loop with nothing to do does not create: " + match.Short(lhs)))
	}
	w.typed = append(w.typed, lhs)
}

// convert gives c the type t, unless it has it or is about to be assigned to a t.
func (w *Writer) convert(c Call, t types.Type, assigned bool) Call {
	if types.Identical(c.typ, t) || assigned && types.AssignableTo(c.typ, t) {
		return c
	}
	return c.Within(w.TypeName(t)+"(", ")")
}

// inPlaceOf makes c fit to stand where t was handed on as a want. An interface must still get t's type.
func (w *Writer) inPlaceOf(t *loop.Target, c Call, want types.Type) Call {
	w.typed = append(w.typed, t.Expr)
	return w.convert(c, t.Typ, !types.IsInterface(want) && types.AssignableTo(c.typ, want))
}

// returnsNext returns the function's result type if the statement after the
// loop returns the target and nothing else can look at that.
func (w *Writer) returnsNext(t *loop.Target) types.Type {
	next := w.loop.Sibling(w.Absorbs + 1)
	if results := match.Returned(next); len(results) != 1 || !w.handsOn(t, next, results[0]) {
		return nil
	}
	return w.loop.Results().At(0).Type()
}

// storesNext returns x.f if the statement after the loop is x.f = t, and nothing else can look at t.
// Go does not say whether x is read before the call or after it, so the call must not be able to change x.
func (w *Writer) storesNext(t *loop.Target) ast.Expr {
	next := w.loop.Sibling(w.Absorbs + 1)
	lhs, value, _ := match.Assignment(next, token.ASSIGN)
	field, ok := lhs.(*ast.SelectorExpr)
	if !ok || !w.handsOn(t, next, value) {
		return nil
	}
	holder, selection := w.loop.Variable(field.X), w.loop.Info.Selections[field]
	if holder == nil || selection == nil || len(selection.Index()) > 1 || holder == t.Local ||
		!w.loop.Vars.Constant(holder) && !w.loop.Effects.Private(effect.Variable(holder), next.End()) {
		return nil
	}
	return field
}

// handsOn reports whether value, in the statement next, is t and the last that is seen of it.
func (w *Writer) handsOn(t *loop.Target, next ast.Stmt, value ast.Expr) bool {
	return t.Local != nil && w.loop.Is(value, t.Local) && len(w.loop.Comments(w.last().End(), next.End())) == 0 &&
		w.loop.Effects.Private(effect.Variable(t.Local), next.End()) && !w.loop.Vars.JumpsAround(next.Pos()) &&
		(t.Local.Kind() == types.ResultVar || !w.loop.UsedAfter(t.Local, next.End()))
}

// last returns the last statement that the call stands for.
func (w *Writer) last() ast.Stmt {
	if w.Absorbs == 0 {
		return w.loop.Stmt
	}
	return w.loop.Sibling(w.Absorbs)
}

// isReadAfter reports whether v has a use after the loop that counts for the
// compiler, and that no other rewrite can take away.
func (w *Writer) isReadAfter(v *types.Var) bool {
	for _, use := range slices.Backward(w.loop.Uses(v)) {
		if use.Node().Pos() < w.last().End() {
			break
		}
		if !updatesItself(w.loop.Pass, use, v) {
			return true
		}
	}
	return false
}

func updatesItself(p *loop.Pass, use inspector.Cursor, v *types.Var) bool {
	for at := range use.Enclosing((*ast.AssignStmt)(nil), (*ast.IncDecStmt)(nil), (*ast.BlockStmt)(nil)) {
		switch stmt := at.Node().(type) {
		case *ast.AssignStmt:
			return slices.ContainsFunc(stmt.Lhs, func(lhs ast.Expr) bool { return p.Root(lhs) == v })
		case *ast.IncDecStmt:
			return p.Root(stmt.X) == v
		}
		break
	}
	return false
}
