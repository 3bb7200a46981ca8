package order

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// maxNearby is how many of the operations on each side of some code are looked at.
const maxNearby = 128

// Around returns the synchronisation of b around its code at site, which runs at the time t.
// The operations of site itself are left out.
func (b *Body) Around(site inspector.Cursor, t ctrl.Time) Guards {
	graph, here := b.order.Graph(b.fn), ctrl.Moment(t)
	g := Guards{Locks: b.Held(t)}
	earlier := ctrl.During(b.events, ctrl.Span{To: t})
	for _, e := range earlier[max(0, len(earlier)-maxNearby):] {
		if e.Acquires() && e.Site != site && (e.echo == nil || e.Kind == Receive) && graph.Reaches(e.at, here, nil) && !b.isOptional(e, t) {
			g.Before = append(g.Before, e.Op)
		}
	}
	// A gate is a wait by which other code decides when the code at site runs again.
	isFirst := func(op Op) bool {
		return slices.ContainsFunc(g.Before, func(first Op) bool { return first.Site == op.Site })
	}
	gates := func(unknown bool) ctrl.Points {
		return ctrl.Where(b.events, func(e event) bool {
			return e.echo == nil && e.Acquires() && (isGate(e.Op) || isFirst(e.Op) && (unknown || e.Kind != Block)) &&
				!e.Within(place.Block(b.fn)) && !b.isOptional(e, t)
		})
	}
	_, g.Gated = ctrl.Either(gates(true))(ctrl.Span{To: ctrl.Exit(place.Block(b.fn))})
	if _, inLoop := place.Loop(site); inLoop {
		g.Repeats, g.free = graph.Reaches(t, here, nil), graph.Reaches(t, here, gates(true))
	}
	for _, e := range b.after(t) {
		if e.echo != nil || !e.Releases() || e.Site == site {
			continue
		}
		if g.Repeats {
			e.Again = graph.Reaches(e.at, here, gates(true))
			e.weak = e.weak || !e.Again && graph.Reaches(e.at, here, gates(false))
		}
		if !e.Again || !isFirst(e.Op) { // in for range jobs { n++ }, the next receive only sets the same code going again
			g.After = append(g.After, e.Op)
		}
	}
	return g
}

// after returns the events that control can reach after the time t.
func (b *Body) after(t ctrl.Time) (all []event) {
	collect := func(s ctrl.Span) (ctrl.Time, bool) {
		all = append(all, ctrl.During(b.events, s)...)
		return 0, false
	}
	if len(b.events) > 0 && !b.order.Graph(b.fn).Never(t, collect, nil) {
		return ctrl.During(b.events, ctrl.Span{From: t, To: ctrl.Exit(place.Block(b.fn))})
	}
	return all
}

// isOptional reports whether e heads a case of a select whose timer or default leads to the time t just as well.
func (b *Body) isOptional(e event, t ctrl.Time) bool {
	clause, ok := commClause(e.Site)
	if !ok {
		return false
	}
	cases := ctrl.Where(b.cases(clause), func(event) bool { return true })
	return b.order.Graph(b.fn).Reaches(ctrl.At(clause.Node().(*ast.CommClause).Comm.Pos(), ctrl.Evaluate), ctrl.Moment(t), cases)
}

// Held returns the locks that b may hold at the time t. Those include a lock that it is
// handed and gives back, and one that two calls may take and give back:
//
//	keys.Acquire(k)
//	n++
//	keys.Release(k)
func (b *Body) Held(t ctrl.Time) (held []Op) {
	const maxLocks = 16
	nearby := func(events []event) (earlier, later []event) {
		n := len(ctrl.During(events, ctrl.Span{To: t}))
		return events[max(0, n-maxLocks):n], events[n:min(len(events), n+maxLocks)]
	}
	on := func(kind Kind, o Object) func(event) bool {
		return func(e event) bool { return e.Kind == kind && !e.differs(o) && e.reach.meets(o.reach, false) }
	}
	graph := b.order.Graph(b.fn)
	earlier, later := nearby(b.locks)
	for _, e := range earlier {
		if e.Kind != Unlock && graph.Reaches(e.at, ctrl.Moment(t), ctrl.Where(b.locks, on(Unlock, e.Object))) {
			held = append(held, e.Op)
		}
	}
	for _, e := range later {
		if e.Kind == Unlock && !slices.ContainsFunc(ctrl.During(b.locks, ctrl.Span{To: e.at}), on(Lock, e.Object)) {
			held = append(held, e.Op)
		}
	}
	earlier, later = nearby(b.brackets)
	for _, e := range earlier {
		undoes := func(leave event) bool { return on(Leave, e.Object)(leave) && b.calleeOf(leave) != b.calleeOf(e) }
		// In if err := c.Put(k); err != nil { ... }, no lock has been taken.
		stmt, _ := syntax.Statement(e.Site)
		if e.Kind == Enter && (ctrl.IsTested(e.Site) || !syntax.Contains(stmt.Node(), t.Pos())) && slices.ContainsFunc(later, undoes) && graph.Reaches(e.at, ctrl.Moment(t), nil) {
			held = append(held, e.Op)
		}
	}
	return held
}

func (b *Body) calleeOf(e event) string { return types.ExprString(e.Site.Node().(*ast.CallExpr).Fun) }
