package order

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/ctrl"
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
		clause, ok := commClause(e.site)
		if !ok || e.within != nil || e.Kind != Receive || !e.IsLocal() || !signalsOn(signals, e.Object) {
			continue
		}
		for other := range clause.Parent().Children() {
			choice := other.Node().(*ast.CommClause)
			if stmt, ok := choice.Comm.(*ast.ExprStmt); ok && a.AwaitsTimer(stmt.X) {
				times = append(times, ctrl.At(choice.Colon, ctrl.Synchronise))
			}
		}
	}
	return times
}

func signalsOn(ops []Op, channel Object) bool {
	for _, op := range ops {
		if (op.Kind == Send || op.Kind == Close) && op.Var == channel.Var {
			return true
		}
	}
	return false
}
