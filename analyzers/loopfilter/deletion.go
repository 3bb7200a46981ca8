package loopfilter

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/analyzers/loopfilter/internal/write"
	"github.com/funclint/funclint/internal/proof/effect"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/rule"
)

// deletesCurrent reports whether the tail cuts the current element out of the
// source and stays on course, and whether it zeroes the place that falls free.
func deletesCurrent(l *loop.Loop) (zeroes, ok bool) {
	counted, ok := l.Stmt.(*ast.ForStmt)
	onCourse := l.Order == loop.Backwards && len(l.Tail) == 1 || l.Order == loop.Forwards && len(l.Tail) == 2 && l.Decrements(l.Sink(), l.Key)
	lhs, rhs, _ := match.Assignment(l.Tail[0], token.ASSIGN)
	if !ok || len(counted.Init.(*ast.AssignStmt).Lhs) > 1 || !onCourse || !l.Same(lhs, l.From) {
		return false, false
	}
	isIndex := func(e ast.Expr) bool { return l.Is(e, l.Key) }
	isNext := func(e ast.Expr) bool {
		next, ok := match.As[*ast.BinaryExpr](e)
		return ok && next.Op == token.ADD && isIndex(next.X) && l.IsInt(next.Y, 1)
	}
	if call, name := l.CalleeName(rhs); name == "slices.Delete" && len(call.Args) == 3 {
		return true, l.Same(call.Args[0], l.From) && isIndex(call.Args[1]) && isNext(call.Args[2])
	}
	call, ok := l.Builtin(rhs, "append")
	return false, ok && call.Ellipsis.IsValid() && isPrefix(l, call.Args[0], isIndex) && isSuffix(l, call.Args[1], isNext)
}

// deleteInPlace rewrites a loop that shifts the rest of the source for each
// element that it drops. The call goes through other states on the way.
func deleteInPlace(l *loop.Loop, zeroes bool) (*rule.Finding, error) {
	f, err := l.Lift()
	if err != nil {
		return nil, err
	}
	region := l.Effects.RegionOf(l.From)
	owned := tailUnseen(f, l.Stmt, l.From) && l.Effects.Private(effect.Variable(l.Variable(l.From)), l.Stmt.End())
	switch {
	case l.Effects.MayRead(f.Does, region), !owned && (l.Effects.MayRead(f.Does, l.Elements()) || f.MayWriteElements()):
		return nil, fmt.Errorf("the loop may see its own result: %s%s", match.Short(l.From), f.Culprit())
	case f.Does.Panics && (!owned || l.SurvivesPanic(&loop.Target{Expr: l.From})):
		return nil, fmt.Errorf("a panic would leave the source in another state: %s", match.Short(l.From))
	case l.Order == loop.Backwards && !f.Does.ReadOnly():
		return nil, errors.New("the condition may have effects, and the call tests in the other order")
	}
	if err := f.NeedsOnlyElement(); err != nil {
		return nil, err
	}
	risk := ""
	if (!zeroes || !l.AtLeast(l.Stmt.Pos(), "go1.22")) && !owned {
		risk = tailRisk(l.From)
	}
	w := write.New(f, loop.PassElement)
	c := write.NewCall(w.Slices("DeleteFunc"), nil, []string{w.Collection()}, w.Predicate(true))
	return w.Replace(l.Span(), w.Assign(l.From, " = ", c), inPlaceMessage(l, c), risk)
}
