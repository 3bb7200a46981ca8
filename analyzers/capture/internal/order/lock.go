package order

import (
	"go/ast"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
)

// A hold is the locks that are held from a time on.
type hold struct {
	at    ctrl.Time
	locks []Op
}

func (h hold) Time() ctrl.Time { return h.at }

// holds follows the locks through the source. An Unlock in a branch, such as
// one that returns early, does not end a Lock made outside that branch.
func holds(events []event) []hold {
	const maxHeld = 8
	var (
		all  []hold
		held []event
	)
	for _, e := range events {
		if e.within != nil {
			continue
		}
		switch e.Kind {
		case Lock, Claim:
			held = append(held[max(0, len(held)-maxHeld):], e)
		case Unlock:
			held = slices.DeleteFunc(held, func(lock event) bool {
				return lock.Kind == Lock && lock.Object == e.Object && blockOf(e.site).Contains(lock.site)
			})
		default:
			continue
		}
		h := hold{at: e.at}
		for _, lock := range held {
			h.locks = append(h.locks, lock.Op)
		}
		all = append(all, h)
	}
	return all
}

func blockOf(at inspector.Cursor) inspector.Cursor {
	for block := range at.Enclosing((*ast.BlockStmt)(nil), (*ast.CaseClause)(nil), (*ast.CommClause)(nil)) {
		return block
	}
	return at
}

// Held returns the locks that b may hold at the time t.
func (b *Body) Held(t ctrl.Time) []Op {
	if past := ctrl.During(b.holds, ctrl.Span{To: t}); len(past) > 0 {
		return past[len(past)-1].locks
	}
	return nil
}
