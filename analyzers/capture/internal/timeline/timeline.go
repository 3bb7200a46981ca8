// Package timeline works out when the accesses to a captured variable happen:
// at once, deferred, on a goroutine, or whenever the holder of a closure chooses.
//
// Package escape says where a closure goes. Each question about what can happen
// next, such as whether a loop can move on before anything waits for a goroutine,
// is then a search of the function's control flow.
package timeline

import (
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/analyzers/capture/internal/escape"
	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// An Analysis holds what is known about the variables of one package.
type Analysis struct {
	pkg     *place.Index
	order   *order.Analysis
	escape  *escape.Analysis
	free    map[inspector.Cursor][]*types.Var
	owned   map[ownership]bool
	written map[*place.Local][]*Event
}

// New returns an Analysis of pkg.
func New(pkg source.Holder, ordering *order.Analysis, escapes *escape.Analysis) *Analysis {
	return &Analysis{place.For(pkg), ordering, escapes, map[inspector.Cursor][]*types.Var{}, map[ownership]bool{}, map[*place.Local][]*Event{}}
}

// A Timing says when an access happens, relative to the code that brings it about.
type Timing uint8

// The timings.
const (
	Inline   Timing = iota
	Deferred        // when the function returns
	Spawned         // on a goroutine that may still be running
	Parallel        // in a parallel subtest, after the function returns
	Kept            // whenever the holder of the closure or address chooses
	Unknown         // the closure or address went to code that we cannot follow
)

// An Event is an access to a variable as one function body sees it. An access
// within a closure is an event in the closure, and another at each place where
// the closure is called, started or stored.
type Event struct {
	place.Access
	Fn     inspector.Cursor // the function
	Site   inspector.Cursor // the code in Fn that brings the access about
	At     ctrl.Time
	Timing Timing

	Sink  escape.Sink      // that gave the timing
	Task  inspector.Cursor // the closure that has that sink; not valid for an address
	Inner *Event           // the same access, one call further in
	// Carried means that the timing is that of Inner, which outlasts its function.
	Carried bool
	// Repeated means that the function of a carried access is called again while the access is still to come.
	Repeated bool
	// Loose means that code we cannot follow decides when the access happens, even
	// if that code runs on a goroutine that we can.
	Loose bool

	guards   *order.Guards
	releases []order.Op
}

// Time makes o a [ctrl.Event].
func (o *Event) Time() ctrl.Time { return o.At }

// Concurrent reports whether o happens on a goroutine that may still be running.
func (o *Event) Concurrent() bool { return o.Timing == Spawned || o.Timing == Parallel }

// Begins returns when the code at o.Site runs, even if it only defers o.
func (o *Event) Begins() ctrl.Time { return min(o.At, ctrl.End(o.Site.Parent().Node(), ctrl.Store)) }

// Max bounds the work for one access in a closure that is called from everywhere.
const Max = 48

// Events returns the events of access within top. A closure or address
// that is stored in a variable is followed further if enter says so.
func (a *Analysis) Events(access place.Access, top inspector.Cursor, enter func(escape.Sink) bool) []*Event {
	first := direct(access)
	all := []*Event{first}
	if access.Mode == place.Address {
		all = a.spread(all, first, access.Expr, enter)
	}
	return a.raise(all, top, enter)
}

// Runs returns the events within top on which a func that has the given sinks is called.
func (a *Analysis) Runs(sinks []escape.Sink, top inspector.Cursor) []*Event {
	var all []*Event
	for _, f := range sinks[:min(len(sinks), Max)] {
		if !a.escape.Holds(f) {
			all = append(all, a.lift(&Event{Access: place.Access{Ident: f.At, Expr: f.At}}, f.At, f))
		}
	}
	return a.raise(all, top, a.escape.Holds)
}

// raise adds to all the events that theirs are in the functions around, up to top.
func (a *Analysis) raise(all []*Event, top inspector.Cursor, enter func(escape.Sink) bool) []*Event {
	for i := 0; i < len(all) && len(all) < Max; i++ {
		if o := all[i]; o.Fn != top && top.Contains(o.Fn) && !o.recurs() {
			all = a.spread(all, o, o.Fn, enter)
		}
	}
	return all
}

// spread adds to all an event for each sink of value, the function of inner or the address that it takes.
func (a *Analysis) spread(all []*Event, inner *Event, value inspector.Cursor, enter func(escape.Sink) bool) []*Event {
	sinks := a.escape.Onward(a.escape.Of(value), enter)
	for _, f := range sinks[:min(len(sinks), Max)] {
		if f.Kind != escape.Stored || !place.IsLocal(f.Into.Var) || !enter(f) {
			all = append(all, a.lift(inner, value, f))
		}
	}
	return all
}

// Start returns the code that starts the goroutine of o.
func (o *Event) Start() inspector.Cursor {
	if o.Sink.Start.Valid() {
		return o.Sink.Start
	}
	return o.Sink.At
}

// inPlace returns o as it stands in the literals that are called where they are written.
func (o *Event) inPlace() *Event {
	for o.Task.Valid() && ctrl.IsCalledInPlace(o.Task) {
		o = o.Inner
	}
	return o
}

// recurs reports whether o comes from a closure's call of itself, and tells nothing new.
func (o *Event) recurs() bool {
	for inner := o.Inner; inner != nil; inner = inner.Inner {
		if inner.Fn == o.Fn && inner.Timing == o.Timing {
			return true
		}
	}
	return false
}

// direct returns the event of access in the function in which it is written.
func direct(access place.Access) *Event {
	o := &Event{Access: access, Fn: syntax.EnclosingFunc(access.Ident), Site: access.Expr}
	switch {
	case IsReturn(access):
		o.At = ctrl.End(access.Expr.Node(), ctrl.Store)
	case isCall(access):
		o.At = ctrl.End(access.Expr.Node(), ctrl.Evaluate)
	case access.Expr.ParentEdgeKind() == edge.RangeStmt_X && len(access.Path) > 0 && access.Path[len(access.Path)-1].Kind == place.Entry:
		o.At = ctrl.At(access.Expr.Parent().Node().(*ast.RangeStmt).Range, ctrl.Evaluate) // each iteration reads the map
	case access.Writes():
		o.At = ctrl.Assignment(access.Expr)
	default:
		o.At = ctrl.Reading(access.Ident)
	}
	return o
}

// isCall reports whether a function makes access for its caller.
func isCall(access place.Access) bool {
	_, ok := access.Expr.Node().(*ast.CallExpr)
	return ok
}

// IsReturn reports whether access is a return statement's write of a named result.
func IsReturn(access place.Access) bool {
	_, ok := access.Ident.Node().(*ast.ReturnStmt)
	return ok
}

// lift returns the event at which value, the function of inner or the address
// that it takes, meets the sink f.
func (a *Analysis) lift(inner *Event, value inspector.Cursor, f escape.Sink) *Event {
	o := &Event{Access: inner.Access, Fn: syntax.EnclosingFunc(f.At), Site: f.At, At: f.Time(ctrl.Run), Sink: f, Inner: inner}
	if value == inner.Fn {
		o.Task = value
	}
	switch f.Kind {
	case escape.Deferred:
		o.Timing = Deferred
	case escape.Spawned:
		if !f.Joined {
			o.Timing = Spawned
		}
	case escape.Subtest:
		if !o.Task.Valid() {
			break
		}
		if pos, ok := a.escape.GoesParallel(o.Task); ok && pos <= inner.inPlace().At.Pos() {
			o.Timing = Parallel
		}
	case escape.Parallel:
		o.Timing = Parallel
	case escape.Stored, escape.Kept, escape.Sent:
		o.Timing = Kept
	case escape.Returned, escape.Unknown:
		o.Timing = Unknown
	}
	o.Loose = inner.Loose || o.Timing == Kept || o.Timing == Unknown
	if o.Timing != Unknown && o.Timing != Kept && o.Timing != Deferred && a.outlasts(inner, f) {
		o.Timing, o.Sink, o.Task, o.Carried = inner.Timing, inner.Sink, inner.Task, true
		o.Repeated = f.Repeats && o.Concurrent()
	}
	if o.Timing == Inline || o.Timing == Deferred {
		o.At = f.Time(ctrl.Evaluate) // what the call does first is among its guards
	}
	return o
}

// outlasts reports whether o may be still to come when its function, whose sink is f, returns.
func (a *Analysis) outlasts(o *Event, f escape.Sink) bool {
	switch o.Timing {
	case Spawned:
		return (f.Kind != escape.Used || !f.Joined) && a.order.Graph(o.Fn).Reaches(o.At, ctrl.Moment(ctrl.Exit(place.Block(o.Fn))), a.Joins(o, order.Possible))
	case Parallel:
		return f.Kind == escape.Used
	case Kept, Unknown:
		return f.Kind != escape.Spawned || f.Joined
	}
	return false
}

// DeclaredIn returns a filter for [Analysis.Events] that enters the variables of n.
func DeclaredIn(n ast.Node) func(escape.Sink) bool {
	return func(f escape.Sink) bool { return syntax.Contains(n, f.Into.Var.Pos()) }
}
