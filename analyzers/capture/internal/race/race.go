// Package race finds two accesses to a captured variable that nothing orders, or
// says what was taken to order them.
//
// Package order has the policy on operations. An order that is only possible,
// because it rests on code that cannot be seen, is accepted where a program would
// arrange one: a function waits for a goroutine that it has started, or one
// goroutine hands a value to another. It is not accepted between goroutines that
// run the same code, nor once the loop that started a goroutine has moved on.
package race

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/analyzers/capture/internal/escape"
	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/analyzers/capture/internal/timeline"
	"github.com/funclint/funclint/analyzers/capture/internal/touch"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// A Finder finds the races of one package.
type Finder struct {
	pkg    *place.Index
	order  *order.Analysis
	escape *escape.Analysis
	touch  *touch.Analysis
	events *timeline.Analysis
}

// NewFinder returns a Finder that works with the given analyses of pkg.
func NewFinder(pkg source.Holder, ordering *order.Analysis, escapes *escape.Analysis, events *timeline.Analysis) *Finder {
	return &Finder{place.For(pkg), ordering, escapes, touch.New(pkg, ordering), events}
}

// A Race is two accesses, of which one writes. They are the same event if several goroutines run the same code.
type Race struct {
	Goroutine *timeline.Event
	Other     *timeline.Event // on another goroutine, or in the function that started this one
}

// SameCode reports whether both sides of r are runs of one closure, started by the same code.
func (r Race) SameCode() bool {
	return r.Goroutine == r.Other || r.Other.Concurrent() && r.Goroutine.Sink.At == r.Other.Sink.At && r.Goroutine.Site == r.Other.Site
}

// Written returns the place that r is for.
func (r Race) Written() place.Place {
	if r.Goroutine.Writes() {
		return r.Goroutine.Place
	}
	return r.Other.Place
}

// A search is the work on one variable.
type search struct {
	local  *place.Local
	byFunc map[inspector.Cursor][]*timeline.Event // in order of time
}

// Races returns, for each access to local by a goroutine, the first that races with it.
func (f *Finder) Races(local *place.Local) (found []Race) {
	s, all := f.newSearch(local)
	for _, o := range all {
		if other := f.rival(s, o); other != nil {
			found = append(found, Race{o, other})
		}
	}
	return found
}

// newSearch lays out the events of local whose timing is known. It returns none if nothing writes local.
func (f *Finder) newSearch(local *place.Local) (s search, all []*timeline.Event) {
	const maxAtOnce = 24 // of the reads, or the writes, in one closure
	type moment struct {
		at     ctrl.Time
		writes bool
	}
	accesses := f.accesses(local)
	if local.Var.Kind() != types.ResultVar && !slices.ContainsFunc(accesses, place.Access.Writes) {
		return s, nil
	}
	s = search{local, map[inspector.Cursor][]*timeline.Event{}}
	crowd := map[moment]int{}
	add := func(o *timeline.Event) {
		now := moment{o.At, o.Writes()}
		if crowd[now]++; crowd[now] <= maxAtOnce && !o.Loose {
			all, s.byFunc[o.Fn] = append(all, o), append(s.byFunc[o.Fn], o)
		}
	}
	for _, access := range accesses {
		for _, o := range f.events.Events(access, local.Func, f.escape.Holds) {
			if f.isQueued(o) {
				o.Timing, o.Loose = timeline.Spawned, false
			}
			if o.Inner == nil || o.Task.Valid() {
				add(o)
			}
		}
	}
	if local.Var.Kind() == types.ResultVar {
		returned := place.Access{Place: place.Place{Var: local.Var}, Ident: local.Def, Expr: local.Def}
		add(&timeline.Event{Access: returned, Fn: local.Func, Site: local.Def, At: ctrl.Exit(place.Block(local.Func))})
	}
	for _, events := range s.byFunc {
		ctrl.Sort(events)
	}
	return s, all
}

// isQueued reports whether o sends its closure to a worker, which is as good as starting it.
// To send an object that has the closure as a hook is not.
func (f *Finder) isQueued(o *timeline.Event) bool {
	if o.Sink.Kind != escape.Sent || o.Carried || o.Inner.Loose || o.Sink.IsWrapped() || o.Sink.InField() && (!o.Task.Valid() || !o.Site.Contains(o.Task)) {
		return false
	}
	_, isHere := o.Site.Node().(*ast.SendStmt)
	return !isHere || !f.order.Performs(o.Site)[0].Made
}

// rival returns an event that may happen at the same time as o, and conflicts with it.
func (f *Finder) rival(s search, o *timeline.Event) *timeline.Event {
	for _, other := range beside(s, o) {
		if _, ok := f.ordered(s, Race{o, other}, order.Possible); !ok {
			return other
		}
	}
	if !o.Concurrent() {
		return nil
	}
	graph, renewals := f.order.Graph(o.Fn), f.renewals(s.local, o)
	first := func(from ctrl.Time, within ast.Node, need order.Evidence) *timeline.Event {
		races := func(other *timeline.Event) bool {
			if !conflict(o, other) || !syntax.Contains(within, other.Site.Node().Pos()) {
				return false
			}
			_, ok := f.ordered(s, Race{o, other}, need)
			return !ok
		}
		at, ok := graph.Find(from, ctrl.Where(s.byFunc[o.Fn], races), ctrl.Either(renewals, f.events.Joins(o, need)))
		if !ok {
			return nil
		}
		then := ctrl.During(s.byFunc[o.Fn], ctrl.Span{From: at, To: at})
		if slices.Contains(then, o) && races(o) {
			return o
		}
		return then[slices.IndexFunc(then, races)]
	}
	if _, ok := f.firstConflict(s, o); !ok {
		return nil
	}
	if other := first(o.At, o.Fn.Node(), order.Possible); other != nil {
		return other
	}
	if loop, ok := place.Loop(o.Site); ok && !syntax.Contains(loop.Node(), s.local.Var.Pos()) {
		// An unknown call in the next iteration is more likely to be waiting for work.
		if f.events.SurvivesIteration(o, loop.Node()) && !f.order.RunsOnce(loop.Node()) {
			if other := first(o.At, loop.Node(), order.Certain); other != nil && other.At <= o.At {
				return other
			}
		}
	}
	return nil
}

// beside returns the conflicting events that the call which starts o starts with it.
func beside(s search, o *timeline.Event) (others []*timeline.Event) {
	if (o.Sink.Many && !o.Carried || o.Repeated) && o.Conflicts(o.Access) {
		others = append(others, o)
	}
	for _, other := range ctrl.During(s.byFunc[o.Fn], ctrl.Span{From: o.At, To: o.At}) {
		if o.Sink.Kind == escape.Spawned && other.Sink.Kind == escape.Spawned && other.Task != o.Task && !o.Carried && !other.Carried && o.Conflicts(other.Access) {
			others = append(others, other)
		}
	}
	return others
}

// conflict reports whether o and other would race at the same time. Parallel subtests meet only each other.
func conflict(o, other *timeline.Event) bool {
	return o.Conflicts(other.Access) && (o.Timing == timeline.Parallel) == (other.Timing == timeline.Parallel)
}

// firstConflict returns the first event that can follow the start of the goroutine of o and conflicts with o.
func (f *Finder) firstConflict(s search, o *timeline.Event) (*timeline.Event, bool) {
	conflicts := func(other *timeline.Event) bool { return conflict(o, other) }
	at, ok := f.order.Graph(o.Fn).Find(o.At, ctrl.Where(s.byFunc[o.Fn], conflicts), f.renewals(s.local, o))
	if !ok {
		return nil, false
	}
	then := ctrl.During(s.byFunc[o.Fn], ctrl.Span{From: at, To: at})
	return then[slices.IndexFunc(then, conflicts)], true
}

// renewals returns the points after which o.Fn has another instance of local than o has. A loop's
// variable counts as new in every version of Go: where it is not, that is the rule loop-var's finding.
func (f *Finder) renewals(local *place.Local, o *timeline.Event) ctrl.Points {
	points := f.events.Renewals(local, o.Fn)
	if loop, ok := timeline.DeclaringLoop(local); ok {
		points = ctrl.Either(points, ctrl.Moment(ctrl.Iteration(loop.Node())))
	}
	if loop, ok := place.Loop(o.Site); ok && f.order.RunsOnce(loop.Node()) {
		points = ctrl.Either(points, ctrl.Moment(ctrl.At(timeline.LoopBody(loop.Node()).Lbrace, ctrl.Store)))
	}
	return points
}

// Tasks returns the closures in which the goroutines of races have their accesses.
func Tasks(races []Race) (tasks []inspector.Cursor) {
	for _, r := range races {
		tasks = append(tasks, syntax.EnclosingFunc(r.Goroutine.Ident))
		if isGoroutine(r.Other) {
			tasks = append(tasks, syntax.EnclosingFunc(r.Other.Ident))
		}
	}
	return tasks
}

// isGoroutine reports whether o happens on a goroutine of its own, even one that its call waits for.
func isGoroutine(o *timeline.Event) bool { return o.Concurrent() || o.Sink.Kind == escape.Spawned }
