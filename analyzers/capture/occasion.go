package capture

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/ctrl"
	"github.com/funclint/funclint/internal/proof/escape"
	"github.com/funclint/funclint/internal/proof/order"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// A timing says when an access happens, relative to the code that brings it about.
type timing uint8

const (
	inline   timing = iota
	deferred        // when the function returns
	spawned         // on a goroutine that may still be running
	parallel        // in a parallel subtest, after the function returns
	kept            // whenever the holder of the closure or address chooses
	unknown         // the closure or address went to code that we cannot follow
)

// An occasion is an access to a variable as one function body sees it. An access
// within a closure is an occasion in the closure, and another at each place where
// the closure is called, started or stored.
type occasion struct {
	place.Access
	fn     inspector.Cursor // the function
	site   inspector.Cursor // the code in fn that brings the access about
	at     ctrl.Time
	timing timing

	fate  escape.Fate      // that gave the timing
	task  inspector.Cursor // the closure that has that fate; not valid for an address
	inner *occasion        // the same access, one call further in
	// carried means that the timing is that of inner, which outlasts its function.
	carried bool
	// loose means that code we cannot follow decides when the access happens, even
	// if that code runs on a goroutine that we can.
	loose  bool
	guards *escape.Guards
}

func (o *occasion) Time() ctrl.Time { return o.at }

func (o *occasion) concurrent() bool { return o.timing == spawned || o.timing == parallel }

// maxOccasions bounds the work for one access in a closure that is called from everywhere.
const maxOccasions = 48

// occasions returns the occasions of access within top. A closure or address
// that is stored in a variable is followed further if enter says so.
func (c *checker) occasions(access place.Access, top inspector.Cursor, enter func(escape.Fate) bool) []*occasion {
	first := direct(access)
	all := []*occasion{first}
	spread := func(inner *occasion, value inspector.Cursor) {
		fates := c.Onward(c.Of(value), enter)
		for _, f := range fates[:min(len(fates), maxOccasions)] {
			if f.Kind != escape.Stored || !place.IsLocal(f.Into.Var) || !enter(f) {
				all = append(all, c.lift(inner, value, f))
			}
		}
	}
	if access.Mode == place.Address {
		spread(first, access.Expr)
	}
	for i := 0; i < len(all) && len(all) < maxOccasions; i++ {
		if o := all[i]; o.fn != top && top.Contains(o.fn) && !o.recurs() {
			spread(o, o.fn)
		}
	}
	return all
}

// recurs reports whether o comes from a closure's call of itself, and tells nothing new.
func (o *occasion) recurs() bool {
	for inner := o.inner; inner != nil; inner = inner.inner {
		if inner.fn == o.fn && inner.timing == o.timing {
			return true
		}
	}
	return false
}

// direct returns the occasion of access in the function in which it is written.
func direct(access place.Access) *occasion {
	o := &occasion{Access: access, fn: syntax.EnclosingFunc(access.Ident), site: access.Expr}
	switch {
	case isReturn(access):
		o.at = ctrl.End(access.Expr.Node(), ctrl.Store)
	case access.Writes():
		o.at = ctrl.Assignment(access.Expr)
	default:
		o.at = ctrl.Reading(access.Ident)
	}
	return o
}

func isReturn(access place.Access) bool {
	_, ok := access.Ident.Node().(*ast.ReturnStmt)
	return ok
}

// lift returns the occasion at which value, the function of inner or the address
// that it takes, meets the fate f.
func (c *checker) lift(inner *occasion, value inspector.Cursor, f escape.Fate) *occasion {
	o := &occasion{Access: inner.Access, fn: syntax.EnclosingFunc(f.At), site: f.At, at: f.Time(), fate: f, inner: inner}
	if value == inner.fn {
		o.task = value
	}
	switch f.Kind {
	case escape.Deferred:
		o.timing = deferred
	case escape.Spawned:
		if !f.Joined {
			o.timing = spawned
		}
	case escape.Subtest:
		if pos, ok := c.GoesParallel(inner.fn); ok && o.task.Valid() && pos <= inner.at.Pos() {
			o.timing = parallel
		}
	case escape.Stored, escape.Kept, escape.Sent:
		o.timing = kept
	case escape.Returned, escape.Unknown:
		o.timing = unknown
	}
	o.loose = inner.loose || o.timing == kept || o.timing == unknown
	if o.timing != unknown && o.timing != kept && o.timing != deferred && c.outlasts(inner, f) {
		o.timing, o.fate, o.task, o.carried = inner.timing, inner.fate, inner.task, true
	}
	return o
}

// outlasts reports whether o may be still to come when its function, whose fate is f, returns.
func (c *checker) outlasts(o *occasion, f escape.Fate) bool {
	switch o.timing {
	case spawned:
		return (f.Kind != escape.Used || !f.Joined) && c.Graph(o.fn).Reaches(o.at, ctrl.Moment(ctrl.Exit(place.Block(o.fn))), c.joins(o, order.Loosely))
	case parallel:
		return f.Kind == escape.Used
	case kept, unknown:
		return f.Kind != escape.Spawned || f.Joined
	}
	return false
}

// below returns the synchronisation around o in the functions that o.fn calls or starts.
func (c *checker) below(o *occasion) escape.Guards {
	if o.guards == nil {
		o.guards = new(escape.Guards)
		switch {
		case o.carried:
			*o.guards = c.below(o.inner)
		case o.task.Valid():
			*o.guards = c.below(o.inner).With(c.GuardsAt(o.inner.site, o.inner.at)).With(c.GuardsOf(o.fate))
		case o.inner != nil:
			*o.guards = c.GuardsOf(o.fate)
		}
	}
	return *o.guards
}

// locks returns the locks that may be held during o.
func (c *checker) locks(o *occasion) []order.Op {
	if o.concurrent() {
		return c.below(o).Locks
	}
	return order.Union(c.below(o).Locks, c.Body(o.fn).Held(o.at)...)
}

// releases returns what the goroutine of o does afterwards that others may wait for.
func (c *checker) releases(o *occasion, r order.Rigour) []order.Op {
	return c.Relayed(o.Ident, c.below(o).After, r)
}

// joins marks where o.fn may wait for o to be over.
func (c *checker) joins(o *occasion, r order.Rigour) ctrl.Marks {
	if o.timing != spawned {
		return nil
	}
	if c.streams(o) {
		return c.Body(o.fn).Drains(o.site.Node().Pos(), c.releases(o, r), r)
	}
	return c.Body(o.fn).Joins(o.site.Node().Pos(), c.releases(o, r), r)
}

// streams reports whether o is in a loop that sends each round and goes on
// without waiting for an answer.
func (c *checker) streams(o *occasion) bool {
	loop, ok := place.Loop(o.Ident)
	if !ok || slices.ContainsFunc(c.below(o).Before, func(op order.Op) bool { return op.Kind != order.Send && op.Kind != order.Block }) {
		return false
	}
	return slices.ContainsFunc(loopBody(loop.Node()).List, func(stmt ast.Stmt) bool {
		_, sends := stmt.(*ast.SendStmt)
		return sends
	})
}

// renewals marks where the code of fn moves on to another instance of local.
func (c *checker) renewals(local *place.Local, fn inspector.Cursor) ctrl.Marks {
	if local.Func != fn {
		return nil
	}
	scope := local.Var.Parent()
	marks := ctrl.Either(ctrl.Outside(scope.Pos(), scope.End()), ctrl.Moment(ctrl.At(local.Var.Pos(), ctrl.Evaluate)))
	if loop, ok := declaringLoop(local); ok && !c.sharesLoopVariables(loop.Node()) {
		return ctrl.Either(marks, ctrl.Moment(ctrl.Round(loop.Node())))
	}
	return marks
}

// sharesLoopVariables reports whether all rounds of loop have the same variables.
func (c *checker) sharesLoopVariables(loop ast.Node) bool {
	return !c.AtLeast(loop.Pos(), "go1.22") && c.GoVersion(loop.Pos()) != ""
}

// declaredIn returns a filter for [checker.occasions] that enters the variables of n.
func declaredIn(n ast.Node) func(escape.Fate) bool {
	return func(f escape.Fate) bool { return syntax.Contains(n, f.Into.Var.Pos()) }
}

// where marks those accesses to local that satisfy keep. One within a closure
// counts where the closure is written.
func (c *checker) where(local *place.Local, keep func(*occasion) bool) ctrl.Marks {
	all, ok := c.written[local]
	if !ok {
		for _, a := range c.accesses(local) {
			all = append(all, direct(a))
		}
		ctrl.Sort(all)
		c.written[local] = all
	}
	return ctrl.Where(all, keep)
}

// accesses returns the accesses to local, with the return statements that set it.
func (c *checker) accesses(local *place.Local) []place.Access {
	all := local.Accesses
	if local.Var.Kind() != types.ResultVar {
		return all
	}
	all = slices.Clone(all)
	place.Body(local.Func).Inspect([]ast.Node{(*ast.FuncLit)(nil), (*ast.ReturnStmt)(nil)}, func(at inspector.Cursor) bool {
		if ret, ok := at.Node().(*ast.ReturnStmt); ok && c.sets(ret, local) {
			all = append(all, place.Access{Place: place.Place{Var: local.Var}, Mode: place.Write, Ident: at, Expr: at})
		}
		return false
	})
	return all
}

// sets reports whether ret gives the named result local a new value.
func (c *checker) sets(ret *ast.ReturnStmt, local *place.Local) bool {
	results := c.Signature(local.Func).Results()
	for i, e := range ret.Results {
		if id, ok := ast.Unparen(e).(*ast.Ident); ok && c.Info.Uses[id] == local.Var && results.At(i) == local.Var {
			return false
		}
	}
	return len(ret.Results) > 0
}
