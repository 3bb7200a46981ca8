package order

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// isTimer reports whether o is the channel of a timer or ticker.
func (o Object) isTimer() bool {
	named, ok := types.Unalias(o.elem).(*types.Named)
	return ok && !o.Private && named.String() == "time.Time"
}

// AwaitsTimer reports whether n receives from a timer.
func (a *Analysis) AwaitsTimer(n ast.Node) bool {
	receive, ok := n.(*ast.UnaryExpr)
	return ok && receive.Op == token.ARROW && a.Channel(receive.X).isTimer()
}

// Timeouts returns the times at which a timer ends the wait of fn for one of signals, on a channel of its own.
func (a *Analysis) Timeouts(fn inspector.Cursor, signals []Op) (times []ctrl.Time) {
	for _, e := range a.Body(fn).events {
		wakes := func(op Op) bool { return (op.Kind == Send || op.Kind == Close) && op.Var == e.Var }
		if e.within == nil && e.Kind == Receive && e.IsLocal() && slices.ContainsFunc(signals, wakes) {
			for _, choice := range a.timerCases(e.site) {
				times = append(times, ctrl.At(choice.Colon, ctrl.Synchronise))
			}
		}
	}
	return times
}

// isOptional reports whether the operation at heads a case of a select that a
// timer ends just as well, with nothing more to do.
func (a *Analysis) isOptional(at inspector.Cursor) bool {
	return slices.ContainsFunc(a.timerCases(at), func(choice *ast.CommClause) bool { return len(choice.Body) == 0 })
}

// timerCases returns the cases that wait for a timer, if the operation at heads a case of their select.
func (a *Analysis) timerCases(at inspector.Cursor) (cases []*ast.CommClause) {
	clause, ok := commClause(at)
	if !ok {
		return nil
	}
	for other := range clause.Parent().Children() {
		if choice := other.Node().(*ast.CommClause); a.isTimerCase(choice) {
			cases = append(cases, choice)
		}
	}
	return cases
}

func (a *Analysis) isTimerCase(choice *ast.CommClause) bool {
	stmt, ok := choice.Comm.(*ast.ExprStmt)
	return ok && a.AwaitsTimer(stmt.X)
}

// IsPeriodic reports whether a timer brings use about again and again, whatever other goroutines are doing.
func (a *Analysis) IsPeriodic(use place.Access) bool {
	loop, repeats := place.Loop(use.Ident)
	if !repeats {
		return false
	}
	tick, ok := a.tickBefore(use.Ident, loop)
	if !ok {
		return false
	}
	fn, now := syntax.EnclosingFunc(loop), ctrl.Reading(use.Ident)
	// What is read after a call may be read because of its answer.
	asks := func(e event) bool { return !use.Writes() || e.Kind != Signal && e.Kind != Block }
	since := ctrl.During(a.Body(fn).events, ctrl.Span{From: ctrl.At(tick+1, ctrl.Evaluate), To: now})
	return !slices.ContainsFunc(since, asks) &&
		a.Graph(fn).Reaches(now, ctrl.Moment(ctrl.Round(loop.Node())), ctrl.Outside(loop.Node().Pos(), loop.Node().End()))
}

// tickBefore returns where the part of loop that contains at begins, if that waits for a timer.
func (a *Analysis) tickBefore(at, loop inspector.Cursor) (token.Pos, bool) {
	if stmt, ok := loop.Node().(*ast.RangeStmt); ok && a.Channel(stmt.X).isTimer() {
		return stmt.Body.Lbrace, true
	}
	for clause := range at.Enclosing((*ast.CommClause)(nil)) {
		choice := clause.Node().(*ast.CommClause)
		return choice.Colon, loop.Contains(clause) && a.isTimerCase(choice)
	}
	return token.NoPos, false
}
