// Package race finds two accesses to a captured variable that nothing orders.
//
// One access comes before another if its goroutine releases after it and the
// other acquires before its own, or if both hold a lock. Channels, WaitGroups and
// locks that a function keeps to itself are matched exactly. Others are taken to
// be connected, perhaps through code that cannot be seen. That allowance is not
// made between goroutines that run the same code, nor for a variable that carries
// no value from one goroutine to another.
package race

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/analyzers/capture/internal/escape"
	"github.com/funclint/funclint/analyzers/capture/internal/occasion"
	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// A Finder finds the races of one package.
type Finder struct {
	*occasion.Analysis
	signs map[inspector.Cursor]bool
}

// NewFinder returns a Finder that works with a.
func NewFinder(a *occasion.Analysis) *Finder { return &Finder{a, map[inspector.Cursor]bool{}} }

// A Race is two accesses that nothing orders. They are the same occasion if
// several goroutines run the same code.
type Race struct {
	Goroutine *occasion.Occasion
	Other     *occasion.Occasion // on another goroutine, or in the function that started this one
}

// Twins reports whether both sides of r are runs of the same closure, started by the same code.
func (r Race) Twins() bool {
	return r.Goroutine == r.Other || r.Other.Concurrent() && r.Goroutine.Fate.At == r.Other.Fate.At && r.Goroutine.Site == r.Other.Site
}

// Written returns the place that r is for.
func (r Race) Written() place.Place {
	if r.Goroutine.Writes() {
		return r.Goroutine.Place
	}
	return r.Other.Place
}

// Races returns, for each access to local by a goroutine, the first that races with it.
func (c *Finder) Races(local *place.Local) []Race {
	accesses := c.accesses(local)
	if local.Var.Kind() != types.ResultVar && !slices.ContainsFunc(accesses, place.Access.Writes) {
		return nil
	}
	all, byFunc := c.timeline(local, accesses)
	var found []Race
	for _, o := range all {
		var other *occasion.Occasion
		switch {
		case (o.Fate.Many && !o.Carried || o.Repeated) && o.Conflicts(o.Access) && !c.ordered(Race{o, o}, order.Strictly):
			other = o
		case o.Concurrent():
			other = c.rival(local, o, byFunc[o.Fn])
		case o.Fate.Kind == escape.Spawned:
			other = c.companion(o, byFunc[o.Fn])
		}
		if other != nil {
			found = append(found, Race{o, other})
		}
	}
	return found
}

// companion returns one of others that the call which runs o and waits for it runs beside it.
func (c *Finder) companion(o *occasion.Occasion, others []*occasion.Occasion) *occasion.Occasion {
	for _, other := range ctrl.During(others, ctrl.Span{From: o.At, To: o.At}) {
		if other.Fate.Kind != escape.Spawned || other.Task == o.Task || !o.Conflicts(other.Access) {
			continue
		}
		a, b := c.Below(o), c.Below(other)
		if !order.Exclude(a.Locks, b.Locks) && !order.Loosely.Orders(a.After, b.Before) && !order.Loosely.Orders(b.After, a.Before) {
			return other
		}
	}
	return nil
}

// timeline returns the occasions of local whose timing is known, and again for
// each function in order of time.
func (c *Finder) timeline(local *place.Local, accesses []place.Access) (all []*occasion.Occasion, byFunc map[inspector.Cursor][]*occasion.Occasion) {
	const maxAtOnce = 24 // of the reads, or the writes, in one closure
	type moment struct {
		at     ctrl.Time
		writes bool
	}
	crowd := map[moment]int{}
	byFunc = map[inspector.Cursor][]*occasion.Occasion{}
	add := func(o *occasion.Occasion) {
		now := moment{o.At, o.Writes()}
		if crowd[now]++; crowd[now] <= maxAtOnce && !o.Loose {
			all, byFunc[o.Fn] = append(all, o), append(byFunc[o.Fn], o)
		}
	}
	for _, access := range accesses {
		for _, o := range c.Occasions(access, local.Func, c.Holds) {
			if c.isQueued(o) {
				o.Timing, o.Loose = occasion.Spawned, false
			}
			if o.Inner == nil || o.Task.Valid() {
				add(o)
			}
		}
	}
	if local.Var.Kind() == types.ResultVar {
		add(finalRead(local))
	}
	for _, occasions := range byFunc {
		ctrl.Sort(occasions)
	}
	return all, byFunc
}

// isQueued reports whether o sends its closure to a worker, which is as good as starting it.
func (c *Finder) isQueued(o *occasion.Occasion) bool {
	if o.Fate.Kind != escape.Sent || o.Carried || o.Inner.Loose {
		return false
	}
	send, isHere := o.Site.Node().(*ast.SendStmt)
	return !isHere || !c.Channel(send.Chan).Private
}

// finalRead returns the occasion on which a named result goes to the caller.
func finalRead(local *place.Local) *occasion.Occasion {
	access := place.Access{Place: place.Place{Var: local.Var}, Ident: local.Def, Expr: local.Def}
	return &occasion.Occasion{Access: access, Fn: local.Func, Site: local.Def, At: ctrl.Exit(place.Block(local.Func))}
}

// rival returns one of others that may happen at the same time as o.
func (c *Finder) rival(local *place.Local, o *occasion.Occasion, others []*occasion.Occasion) *occasion.Occasion {
	graph, renewals := c.Graph(o.Fn), c.Renewals(local, o.Fn)
	conflicts := func(other *occasion.Occasion) bool {
		return o.Conflicts(other.Access) && (o.Timing == occasion.Parallel) == (other.Timing == occasion.Parallel)
	}
	if !graph.Reaches(o.At, ctrl.Where(others, conflicts), renewals) {
		return nil
	}
	for _, rigour := range []order.Rigour{order.Strictly, order.Loosely} {
		unordered := func(other *occasion.Occasion) bool {
			r := Race{o, other}
			return conflicts(other) && c.rigour(local, r) == rigour && !c.ordered(r, rigour)
		}
		stop := ctrl.Either(renewals, c.Joins(o, rigour), c.hiddenJoins(local, o, others, rigour))
		if at, ok := graph.Find(o.At, ctrl.Where(others, unordered), stop); ok {
			then := ctrl.During(others, ctrl.Span{From: at, To: at})
			if i := slices.Index(then, o); i >= 0 && unordered(o) {
				return o
			}
			return then[slices.IndexFunc(then, unordered)]
		}
	}
	return nil
}

// Tasks returns the closures in which the goroutines of races have their accesses.
func Tasks(races []Race) (tasks []inspector.Cursor) {
	for _, r := range races {
		tasks = append(tasks, syntax.EnclosingFunc(r.Goroutine.Ident))
		if r.Other.Concurrent() || r.Other.Fate.Kind == escape.Spawned {
			tasks = append(tasks, syntax.EnclosingFunc(r.Other.Ident))
		}
	}
	return tasks
}
