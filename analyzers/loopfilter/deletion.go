package loopfilter

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"

	"github.com/funclint/funclint/internal/proof/effect"
	"github.com/funclint/funclint/internal/rule"
)

// deletesCurrent reports whether the tail cuts the current element out of the
// source and stays on course, and whether it zeroes the place that falls free.
func (l *loop) deletesCurrent() (zeroes, ok bool) {
	counted, ok := l.stmt.(*ast.ForStmt)
	onCourse := l.order == backwards && len(l.tail) == 1 || l.order == forwards && len(l.tail) == 2 && l.decrements(l.sink(), l.key)
	lhs, rhs, _ := assignment(l.tail[0], token.ASSIGN)
	if !ok || len(counted.Init.(*ast.AssignStmt).Lhs) > 1 || !onCourse || !l.same(lhs, l.from) {
		return false, false
	}
	isIndex := func(e ast.Expr) bool { return l.is(e, l.key) }
	isNext := func(e ast.Expr) bool {
		next, ok := as[*ast.BinaryExpr](e)
		return ok && next.Op == token.ADD && isIndex(next.X) && l.isInt(next.Y, 1)
	}
	if call, name := l.calleeName(rhs); name == "slices.Delete" && len(call.Args) == 3 {
		return true, l.same(call.Args[0], l.from) && isIndex(call.Args[1]) && isNext(call.Args[2])
	}
	call, ok := l.builtin(rhs, "append")
	return false, ok && call.Ellipsis.IsValid() && l.isPrefix(call.Args[0], isIndex) && l.isSuffix(call.Args[1], isNext)
}

// deleteInPlace rewrites a loop that shifts the rest of the source for each
// element that it drops. The call goes through other states on the way.
func (l *loop) deleteInPlace(zeroes bool) (*rule.Finding, error) {
	f, err := l.lift()
	if err != nil {
		return nil, err
	}
	place := l.effects.PlaceOf(l.from)
	owned := f.tailUnseen(l.stmt, l.from) && l.effects.Private(effect.Variable(l.variable(l.from)), l.stmt.End())
	switch {
	case l.effects.MayRead(f.does, place), !owned && (l.effects.MayRead(f.does, l.elements()) || f.mayWriteElements()):
		return nil, fmt.Errorf("the loop may see its own result: %s%s", short(l.from), f.culprit())
	case f.does.Panics && (!owned || l.survivesPanic(&target{expr: l.from})):
		return nil, fmt.Errorf("a panic would leave the source in another state: %s", short(l.from))
	case l.order == backwards && !f.does.ReadOnly():
		return nil, errors.New("the condition may have effects, and the call tests in the other order")
	}
	if err := f.needsOnlyElement(); err != nil {
		return nil, err
	}
	risk := ""
	if (!zeroes || !l.AtLeast(l.stmt.Pos(), "go1.22")) && !owned {
		risk = tailRisk(l.from)
	}
	w := f.writer(passElement)
	c := newCall(w.slices("DeleteFunc"), nil, []string{w.collection()}, w.predicate(true))
	return w.replace(l.span(), w.assign(l.from, " = ", c), inPlaceMessage(l, c), risk)
}
