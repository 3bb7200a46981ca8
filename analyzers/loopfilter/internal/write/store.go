package write

import (
	"errors"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/internal/proof/effect"
	"github.com/funclint/funclint/internal/proof/match"
)

// Store returns the statement that gives t the value of c, and what it
// replaces: the loop, the statement that set t, and one after it that only returns t or stores it in a field.
func (w *Writer) Store(t *loop.Target, c Call) (match.Span, string) {
	s, op := match.Span{First: w.At.Node(), Last: w.last()}, " = "
	if t.Setter != nil {
		s.First = t.Setter
	}
	if w.Deleted = t.Distant; t.Setter != nil && match.Declares(t.Setter) || w.Deleted != nil {
		op = " := "
	}
	if t.Local != nil && t.Local.Kind() != types.ResultVar && !w.isReadAfter(t.Local) {
		w.Fix.Fail(errors.New("the result is not used: " + t.Local.Name()))
	}
	if result := w.returnsNext(t); result != nil && (op == " := " || t.Local.Kind() == types.ResultVar) {
		s.Last = w.Sibling(w.Absorbs + 1)
		return s, LayOut(w.Loop, w.inPlaceOf(t, c, result).Within("return ", ""))
	}
	if field := w.storesNext(t); field != nil && op == " := " {
		s.Last = w.Sibling(w.Absorbs + 1)
		return s, w.Assign(field, " = ", w.inPlaceOf(t, c, w.Info.TypeOf(field)))
	}
	return s, w.Assign(t.Expr, op, w.convert(c, t.Typ, op == " = "))
}

// Assign writes lhs = c or lhs := c. Every rewrite that assigns comes through here.
func (w *Writer) Assign(lhs ast.Expr, op string, c Call) string {
	if index, ok := match.As[*ast.IndexExpr](lhs); ok && !w.SourceOf(index.X).Indexed() {
		w.Fix.Fail(errors.New("the result is a map entry, which a loop with nothing to do does not create: " + match.Short(lhs)))
	}
	w.typed = append(w.typed, lhs)
	return LayOut(w.Loop, c.Within(w.Text(lhs)+op, ""))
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
	next := w.Sibling(w.Absorbs + 1)
	if results := match.Returned(next); len(results) != 1 || !w.handsOn(t, next, results[0]) {
		return nil
	}
	return w.Results().At(0).Type()
}

// storesNext returns x.f if the statement after the loop is x.f = t, and nothing else can look at t.
// Go does not say whether x is read before the call or after it, so the call must not be able to change x.
func (w *Writer) storesNext(t *loop.Target) ast.Expr {
	next := w.Sibling(w.Absorbs + 1)
	lhs, value, _ := match.Assignment(next, token.ASSIGN)
	field, ok := lhs.(*ast.SelectorExpr)
	if !ok || !w.handsOn(t, next, value) {
		return nil
	}
	holder, selection := w.Variable(field.X), w.Info.Selections[field]
	if holder == nil || selection == nil || len(selection.Index()) > 1 || holder == t.Local ||
		!w.Effects.Constant(holder) && !w.Effects.Private(effect.Variable(holder), next.End()) {
		return nil
	}
	return field
}

// handsOn reports whether value, in the statement next, is t and the last that is seen of it.
func (w *Writer) handsOn(t *loop.Target, next ast.Stmt, value ast.Expr) bool {
	return t.Local != nil && w.Is(value, t.Local) && len(w.Comments(w.last().End(), next.End())) == 0 &&
		w.Effects.Private(effect.Variable(t.Local), next.End()) && !w.Vars.Jumps(next.Pos()) &&
		(t.Local.Kind() == types.ResultVar || !w.UsedAfter(t.Local, next.End()))
}

// last returns the last statement that the call stands for.
func (w *Writer) last() ast.Stmt {
	if w.Absorbs == 0 {
		return w.Stmt
	}
	return w.Sibling(w.Absorbs)
}

// isReadAfter reports whether v has a use after the loop that counts for the
// compiler, and that no other rewrite can take away.
func (w *Writer) isReadAfter(v *types.Var) bool {
	for _, use := range slices.Backward(w.Uses(v)) {
		if use.Node().Pos() < w.last().End() {
			break
		}
		if !updatesItself(w.Pass, use, v) {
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

// Finish is like [Writer.Store], and also takes in the counter that storing needed.
func Finish(b *loop.Building, w *Writer, c Call) (match.Span, string) {
	s, text := w.Store(b.Target, c)
	if b.Counter != nil && b.Counter.Pos() < s.First.Pos() {
		s.First = b.Counter
	}
	return s, text
}
