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

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/ctrl"
	"github.com/funclint/funclint/internal/proof/escape"
	"github.com/funclint/funclint/internal/proof/order"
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
	// carried means that the timing is that of inner, which outlasts its function.
	Carried bool
	// loose means that code we cannot follow decides when the access happens, even
	// if that code runs on a goroutine that we can.
	Loose  bool
	guards *escape.Guards
}

func (o *Occasion) Time() ctrl.Time { return o.At }

func (o *Occasion) Concurrent() bool { return o.Timing == Spawned || o.Timing == Parallel }

// Begins returns when the code at o.Site runs, even if it only defers o.
func (o *Occasion) Begins() ctrl.Time { return min(o.At, ctrl.End(o.Site.Parent().Node(), ctrl.Store)) }

// MaxOccasions bounds the work for one access in a closure that is called from everywhere.
const Max = 48

// Occasions returns the occasions of access within top. A closure or address
// that is stored in a variable is followed further if enter says so.
func (c *Analysis) Occasions(access place.Access, top inspector.Cursor, enter func(escape.Fate) bool) []*Occasion {
	first := direct(access)
	all := []*Occasion{first}
	spread := func(inner *Occasion, value inspector.Cursor) {
		fates := c.Onward(c.Of(value), enter)
		for _, f := range fates[:min(len(fates), Max)] {
			if f.Kind != escape.Stored || !place.IsLocal(f.Into.Var) || !enter(f) {
				all = append(all, c.lift(inner, value, f))
			}
		}
	}
	if access.Mode == place.Address {
		spread(first, access.Expr)
	}
	for i := 0; i < len(all) && len(all) < Max; i++ {
		if o := all[i]; o.Fn != top && top.Contains(o.Fn) && !o.recurs() {
			spread(o, o.Fn)
		}
	}
	return all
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
	case access.Writes():
		o.At = ctrl.Assignment(access.Expr)
	default:
		o.At = ctrl.Reading(access.Ident)
	}
	return o
}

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
		if pos, ok := c.GoesParallel(inner.Fn); ok && o.Task.Valid() && pos <= inner.At.Pos() {
			o.Timing = Parallel
		}
	case escape.Stored, escape.Kept, escape.Sent:
		o.Timing = Kept
	case escape.Returned, escape.Unknown:
		o.Timing = Unknown
	}
	o.Loose = inner.Loose || o.Timing == Kept || o.Timing == Unknown
	if o.Timing != Unknown && o.Timing != Kept && o.Timing != Deferred && c.outlasts(inner, f) {
		o.Timing, o.Fate, o.Task, o.Carried = inner.Timing, inner.Fate, inner.Task, true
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
