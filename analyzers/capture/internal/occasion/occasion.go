// Package occasion works out when the accesses to a captured variable happen:
// at once, deferred, on a goroutine, or whenever the holder of a closure chooses.
//
// Package escape says where a closure goes. Each question about what can happen
// next, such as whether a loop can move on before anything waits for a goroutine,
// is then a search of the function's control flow.
package occasion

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
	*escape.Analysis
	free    map[inspector.Cursor][]*types.Var
	owned   map[ownership]bool
	written map[*place.Local][]*Occasion
}

// New returns an Analysis of pkg.
func New(pkg *source.Package) *Analysis {
	return &Analysis{escape.For(pkg), map[inspector.Cursor][]*types.Var{}, map[ownership]bool{}, map[*place.Local][]*Occasion{}}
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

// An Occasion is an access to a variable as one function body sees it. An access
// within a closure is an occasion in the closure, and another at each place where
// the closure is called, started or stored.
type Occasion struct {
	place.Access
	Fn     inspector.Cursor // the function
	Site   inspector.Cursor // the code in fn that brings the access about
	At     ctrl.Time
	Timing Timing

	Fate  escape.Fate      // that gave the timing
	Task  inspector.Cursor // the closure that has that fate; not valid for an address
	Inner *Occasion        // the same access, one call further in
	// Carried means that the timing is that of inner, which outlasts its function.
	Carried bool
	// Repeated means that the function of a carried access is called again while the access is still to come.
	Repeated bool
	// Loose means that code we cannot follow decides when the access happens, even
	// if that code runs on a goroutine that we can.
	Loose  bool
	guards *escape.Guards
}

// Time makes o a [ctrl.Event].
func (o *Occasion) Time() ctrl.Time { return o.At }

// Concurrent reports whether o happens on a goroutine that may still be running.
func (o *Occasion) Concurrent() bool { return o.Timing == Spawned || o.Timing == Parallel }

// Begins returns when the code at o.Site runs, even if it only defers o.
func (o *Occasion) Begins() ctrl.Time { return min(o.At, ctrl.End(o.Site.Parent().Node(), ctrl.Store)) }

// Max bounds the work for one access in a closure that is called from everywhere.
const Max = 48

// Occasions returns the occasions of access within top. A closure or address
// that is stored in a variable is followed further if enter says so.
func (c *Analysis) Occasions(access place.Access, top inspector.Cursor, enter func(escape.Fate) bool) []*Occasion {
	first := direct(access)
	all := []*Occasion{first}
	if access.Mode == place.Address {
		all = c.spread(all, first, access.Expr, enter)
	}
	return c.raise(all, top, enter)
}

// Runs returns the occasions within top on which a func that has the given fates is called.
func (c *Analysis) Runs(fates []escape.Fate, top inspector.Cursor) []*Occasion {
	var all []*Occasion
	for _, f := range fates[:min(len(fates), Max)] {
		if !c.Holds(f) {
			all = append(all, c.lift(&Occasion{Access: place.Access{Ident: f.At, Expr: f.At}}, f.At, f))
		}
	}
	return c.raise(all, top, c.Holds)
}

// raise adds to all the occasions that theirs are in the functions around, up to top.
func (c *Analysis) raise(all []*Occasion, top inspector.Cursor, enter func(escape.Fate) bool) []*Occasion {
	for i := 0; i < len(all) && len(all) < Max; i++ {
		if o := all[i]; o.Fn != top && top.Contains(o.Fn) && !o.recurs() {
			all = c.spread(all, o, o.Fn, enter)
		}
	}
	return all
}

// spread adds to all an occasion for each fate of value, the function of inner or the address that it takes.
func (c *Analysis) spread(all []*Occasion, inner *Occasion, value inspector.Cursor, enter func(escape.Fate) bool) []*Occasion {
	fates := c.Onward(c.Of(value), enter)
	for _, f := range fates[:min(len(fates), Max)] {
		if f.Kind != escape.Stored || !place.IsLocal(f.Into.Var) || !enter(f) {
			all = append(all, c.lift(inner, value, f))
		}
	}
	return all
}

// Start returns the code that starts the goroutine of o.
func (o *Occasion) Start() inspector.Cursor {
	if o.Fate.Start.Valid() {
		return o.Fate.Start
	}
	return o.Fate.At
}

// recurs reports whether o comes from a closure's call of itself, and tells nothing new.
func (o *Occasion) recurs() bool {
	for inner := o.Inner; inner != nil; inner = inner.Inner {
		if inner.Fn == o.Fn && inner.Timing == o.Timing {
			return true
		}
	}
	return false
}

// direct returns the occasion of access in the function in which it is written.
func direct(access place.Access) *Occasion {
	o := &Occasion{Access: access, Fn: syntax.EnclosingFunc(access.Ident), Site: access.Expr}
	switch {
	case IsReturn(access):
		o.At = ctrl.End(access.Expr.Node(), ctrl.Store)
	case isCall(access):
		o.At = ctrl.End(access.Expr.Node(), ctrl.Evaluate)
	case access.Expr.ParentEdgeKind() == edge.RangeStmt_X && len(access.Path) > 0 && access.Path[len(access.Path)-1].Kind == place.Entry:
		o.At = ctrl.At(access.Expr.Parent().Node().(*ast.RangeStmt).Range, ctrl.Evaluate) // each round reads the map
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

// lift returns the occasion at which value, the function of inner or the address
// that it takes, meets the fate f.
func (c *Analysis) lift(inner *Occasion, value inspector.Cursor, f escape.Fate) *Occasion {
	o := &Occasion{Access: inner.Access, Fn: syntax.EnclosingFunc(f.At), Site: f.At, At: f.Time(), Fate: f, Inner: inner}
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
		if pos, ok := c.GoesParallel(o.Task); ok && pos <= inner.At.Pos() {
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
	if o.Timing != Unknown && o.Timing != Kept && o.Timing != Deferred && c.outlasts(inner, f) {
		o.Timing, o.Fate, o.Task, o.Carried = inner.Timing, inner.Fate, inner.Task, true
		o.Repeated = f.Repeats && o.Concurrent()
	}
	return o
}

// outlasts reports whether o may be still to come when its function, whose fate is f, returns.
func (c *Analysis) outlasts(o *Occasion, f escape.Fate) bool {
	switch o.Timing {
	case Spawned:
		return (f.Kind != escape.Used || !f.Joined) && c.Graph(o.Fn).Reaches(o.At, ctrl.Moment(ctrl.Exit(place.Block(o.Fn))), c.Joins(o, order.Loosely))
	case Parallel:
		return f.Kind == escape.Used
	case Kept, Unknown:
		return f.Kind != escape.Spawned || f.Joined
	}
	return false
}

// DeclaredIn returns a filter for [checker.occasions] that enters the variables of n.
func DeclaredIn(n ast.Node) func(escape.Fate) bool {
	return func(f escape.Fate) bool { return syntax.Contains(n, f.Into.Var.Pos()) }
}
