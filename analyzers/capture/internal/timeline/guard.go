package timeline

import (
	"slices"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/analyzers/capture/internal/order"
)

// Below returns the synchronisation around o in the functions that o.Fn calls or starts.
func (a *Analysis) Below(o *Event) order.Guards {
	if o.guards != nil {
		return *o.guards
	}
	var g order.Guards
	switch {
	case o.Carried:
		g = a.Below(o.Inner)
	case o.Task.Valid():
		g = a.Around(o.Inner).In(o.Sink.Guards())
	case o.Inner != nil:
		g = o.Sink.Guards()
	case isCall(o.Access): // the callee may make the access between any two of its operations
		for _, op := range a.order.Performs(o.Expr) {
			if op.Kind == order.Block {
				g.Before = append(g.Before, op)
			} else if op.Releases() {
				g.After = append(g.After, op)
			}
		}
	}
	if o.Sink.IsWrapped() && !o.Carried {
		g = g.In(a.order.Unseen(o.Site))
	}
	o.guards = &g
	return g
}

// Around returns the synchronisation around o in o.Fn and below.
func (a *Analysis) Around(o *Event) order.Guards {
	return a.Below(o).In(a.order.Body(o.Fn).Around(o.Site, o.At))
}

// Locks returns the locks that may be held during o.
func (a *Analysis) Locks(o *Event) []order.Op {
	if o.Concurrent() {
		return a.Below(o).Locks
	}
	return slices.Concat(a.Below(o).Locks, a.order.Body(o.Fn).Held(o.At))
}

// Releases returns what the goroutine of o, and those that it wakes, do afterwards that others may wait for.
func (a *Analysis) Releases(o *Event) []order.Op {
	if o.releases == nil {
		o.releases = a.order.Relayed(o.Ident, a.Below(o).After)
	}
	return o.releases
}

// Joins returns the points at which o.Fn may wait for o to be over.
func (a *Analysis) Joins(o *Event, need order.Evidence) ctrl.Points {
	if o.Timing != Spawned {
		return nil
	}
	body := a.order.Body(o.Fn)
	return ctrl.Either(body.Joins(o.Site, a.Releases(o), need), body.Flags(o.Site))
}
