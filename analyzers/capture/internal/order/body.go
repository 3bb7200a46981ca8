package order

import (
	"go/ast"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// A Body is the synchronisation that one function performs on its own goroutine.
type Body struct {
	order    *Analysis
	fn       inspector.Cursor
	events   []event // in order of time
	locks    []event // those that take or give back a lock
	brackets []event // those that may
	started  []Op    // what its goroutines acquire
}

type event struct {
	Op
	at ctrl.Time
	// echo is set on the copy of a wait that stands at the end of a loop or branch around it.
	// The control flow has a way past for range n { <-done }, which the program does not take.
	echo ast.Node
}

func (e event) Time() ctrl.Time { return e.at }

// Body returns the body of a function declaration or literal.
func (a *Analysis) Body(fn inspector.Cursor) *Body {
	b, ok := a.bodies[fn]
	if ok {
		return b
	}
	a.bodies[fn] = &Body{order: a, fn: fn} // a recursive call adds nothing
	b = &Body{order: a, fn: fn}
	place.Body(fn).Inspect(operations, func(at inspector.Cursor) bool {
		if _, isLiteral := at.Node().(*ast.FuncLit); isLiteral {
			if ctrl.IsCalledInPlace(at) {
				b.started = append(b.started, a.Body(at).started...)
			}
			return false
		}
		ops := a.Performs(at)
		if at.ParentEdgeKind() == edge.GoStmt_Call {
			b.started = append(b.started, slices.DeleteFunc(slices.Clone(ops), func(op Op) bool { return !op.Acquires() })...)
			ops = setsOff(ops)
		}
		for _, op := range ops {
			op.offers = op.offers || neverBlocks(at)
			b.add(event{Op: op, at: b.timeOf(op)})
		}
		return true
	})
	ctrl.Sort(b.events)
	for _, e := range b.events {
		switch e.Kind {
		case Lock, Unlock, Claim:
			b.locks = append(b.locks, e)
		case Enter, Leave:
			b.brackets = append(b.brackets, e)
		}
	}
	a.bodies[fn] = b
	return b
}

// timeOf returns when op takes effect.
func (b *Body) timeOf(op Op) ctrl.Time {
	at := op.Site
	if loop, ok := at.Node().(*ast.RangeStmt); ok {
		return ctrl.At(loop.Range, ctrl.Synchronise)
	}
	if at.ParentEdgeKind() == edge.DeferStmt_Call {
		return ctrl.Deferred(place.Block(b.fn), at.Node().Pos(), ctrl.Synchronise)
	}
	if clause, ok := commClause(at); ok {
		return ctrl.At(clause.Node().(*ast.CommClause).Colon, ctrl.Synchronise)
	}
	if _, isCall := at.Node().(*ast.CallExpr); !isCall {
		if last, _ := at.LastChild(); isCallAt(last) {
			return ctrl.End(at.Node(), ctrl.Store) // <-f() comes after the call, which ends where it does
		}
	} else if t, ok := ctrl.WhenSet(at); ok && (op.Kind == Cancelled || op.Kind == Finished) {
		return t // ctx.Err() and timer.Stop() tell nothing by their other answer
	}
	return ctrl.End(at.Node(), ctrl.Synchronise)
}

func isCallAt(at inspector.Cursor) bool {
	_, ok := at.Node().(*ast.CallExpr)
	return ok
}

// add adds e and, if it may wait, its echoes.
func (b *Body) add(e event) {
	const maxEchoes = 4
	b.events = append(b.events, e)
	if !e.Acquires() && (e.Kind != Send || e.offers) || e.Site.ParentEdgeKind() == edge.DeferStmt_Call {
		return
	}
	leaves, n := false, 0
	for outer := range e.Site.Enclosing((*ast.FuncLit)(nil), (*ast.ForStmt)(nil), (*ast.RangeStmt)(nil), (*ast.IfStmt)(nil), (*ast.SwitchStmt)(nil)) {
		switch stmt := outer.Node().(type) {
		case *ast.FuncLit:
			return
		case *ast.ForStmt, *ast.RangeStmt:
			e.buffered, e.streams, leaves = false, false, false // filling a semaphore waits for all who hold it
		case *ast.IfStmt:
			if !syntax.Contains(stmt.Body, e.Site.Node().Pos()) && (stmt.Else == nil || !syntax.Contains(stmt.Else, e.Site.Node().Pos())) {
				continue
			}
			if inBody := syntax.Contains(stmt.Body, e.Site.Node().Pos()); inBody && syntax.EndsInReturn(stmt.Body.List) {
				return
			} else if inBody && ctrl.Leaves(stmt.Body) {
				leaves = true
			}
		}
		if e.at, e.echo = ctrl.End(outer.Node(), ctrl.Synchronise), outer.Node(); !leaves {
			b.events = append(b.events, e)
		}
		if n++; n == maxEchoes {
			return
		}
	}
}

// commClause returns the case of a select that the send or receive at heads.
func commClause(at inspector.Cursor) (inspector.Cursor, bool) {
	if _, isReceive := at.Node().(*ast.UnaryExpr); isReceive {
		at = syntax.Outer(at).Parent()
	}
	return at.Parent(), at.ParentEdgeKind() == edge.CommClause_Comm
}

// neverBlocks reports whether at heads a case of a select that has a default.
func neverBlocks(at inspector.Cursor) bool {
	clause, ok := commClause(at)
	return ok && slices.ContainsFunc(clause.Parent().Node().(*ast.BlockStmt).List, func(s ast.Stmt) bool { return s.(*ast.CommClause).Comm == nil })
}

// Where returns the points at which b performs an operation that satisfies keep.
func (b *Body) Where(keep func(Op) bool) ctrl.Points {
	return ctrl.Where(b.events, func(e event) bool { return e.echo == nil && keep(e.Op) })
}

// Waits returns the points at which b is known to wait for some other goroutine.
func (b *Body) Waits() ctrl.Points {
	return b.Where(func(op Op) bool { return isGate(op) || op.Kind == Cancelled || op.Kind == Quiesce })
}

// At returns the first operation that b performs at the time t, which is one of its points.
func (b *Body) At(t ctrl.Time) Op { return ctrl.During(b.events, ctrl.Span{From: t, To: t})[0].Op }

// Releases returns all that b does for others to wait for.
func (b *Body) Releases() (ops []Op) {
	for _, e := range b.events {
		if e.Releases() {
			ops = append(ops, e.Op)
		}
	}
	return ops
}

// A Sleep is a time at which a function has slept, or a timer has ended its wait.
type Sleep struct {
	At      ctrl.Time
	Instead []Op // the other cases of its select
}

// Pauses returns the sleeps of b.
func (b *Body) Pauses() (all []Sleep) {
	for _, e := range b.events {
		if e.Kind != Pause || len(all) == maxNearby {
			continue
		}
		sleep := Sleep{At: e.at}
		if clause, ok := commClause(e.Site); ok {
			for _, other := range b.cases(clause) {
				sleep.Instead = append(sleep.Instead, other.Op)
			}
		}
		all = append(all, sleep)
	}
	return all
}

// cases returns the waits that head the cases of the select of clause.
func (b *Body) cases(clause inspector.Cursor) []event {
	all := clause.Parent().Node()
	within := ctrl.During(b.events, ctrl.Span{From: ctrl.At(all.Pos(), ctrl.Evaluate), To: ctrl.End(all, ctrl.Evaluate)})
	return slices.DeleteFunc(slices.Clone(within), func(e event) bool {
		sibling, ok := commClause(e.Site)
		return !ok || e.echo != nil || sibling.Parent() != clause.Parent() || !e.Acquires()
	})
}
