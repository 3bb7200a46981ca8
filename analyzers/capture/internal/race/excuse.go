package race

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/analyzers/capture/internal/escape"
	"github.com/funclint/funclint/analyzers/capture/internal/occasion"
	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/internal/proof/callee"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/summary"
)

// The functions here know the shapes in which a program's own logic is likely to keep two accesses apart.

// awaitsItsMaker reports whether r is like t = time.AfterFunc(d, func() { t.Reset(d) }):
// the closure uses the result of the call that it is given to, and so expects to run later.
func awaitsItsMaker(r Race) bool {
	return r.Other.Mode == place.Write && place.Assigned(r.Other.Expr) == r.Goroutine.Site && !r.Goroutine.Writes()
}

// cleansUp reports whether o is in a deferred closure, under a test of how its function ends.
func (c *Finder) cleansUp(o *occasion.Occasion) bool {
	if o.Timing != occasion.Deferred || !o.Task.Valid() {
		return false
	}
	for at := o.Ident; o.Task.Contains(at); at = at.Parent() {
		if at.ParentEdgeKind() != edge.IfStmt_Body {
			continue
		}
		test, ok := at.Parent().Node().(*ast.IfStmt).Cond.(*ast.BinaryExpr)
		if ok && c.variable(test.X) != nil && c.variable(test.X).Var.Kind() == types.ResultVar && c.variable(test.X).Var != o.Var {
			return true
		}
	}
	return false
}

// isUnderTest reports whether a test gives the closure of r to the machinery that it
// tests, or to a worker that has yet to be fed. It knows what its input sets going.
func (c *Finder) isUnderTest(r Race) bool {
	o := r.Goroutine
	if !c.IsTest(o.Ident.Node().Pos()) {
		return false
	}
	loop, repeats := place.Loop(o.Site)
	goesToWorker := o.Fate.Kind == escape.Sent || o.Fate.Origin != "" && len(c.GuardsOf(o.Fate).Before) > 0
	if goesToWorker && !r.Other.Concurrent() && !r.Twins() && (!repeats || !loop.Contains(r.Other.Site)) {
		return true
	}
	call, ok := o.Fate.At.Node().(*ast.CallExpr)
	if !ok {
		return false
	}
	helper := callee.For(c).Of(call)
	return helper.Func != nil && helper.Func.Pkg() != nil &&
		(helper.Func.Pkg().Path()+"_test" == c.Types.Path() || helper.Decl.Valid() && !c.IsTest(o.Start().Node().Pos()))
}

// mustRace reports whether a test expects to read what the goroutine of r
// writes, and either sleeps for it or has no signal to wait for.
func (c *Finder) mustRace(r Race) bool {
	if !r.Goroutine.Writes() || r.Other.Writes() || r.Other.Concurrent() {
		return false
	}
	return c.sleepsFor(r.Other) || len(c.Below(r.Goroutine).After) == 0 && !c.expectsNothing(r.Other)
}

// isTimer reports whether a timer runs o. The delays of two timers keep them apart.
func (c *Finder) isTimer(o *occasion.Occasion) bool {
	return o.Task.Valid() && c.Callback(o.Task).Callback == summary.StartsOnTime
}

// takesTurns reports whether a closure starts the goroutine of o, and its caller listens for the end of it.
func (c *Finder) takesTurns(o *occasion.Occasion) bool {
	signals := slices.DeleteFunc(slices.Clone(c.Below(o).After), func(op order.Op) bool {
		return op.Kind != order.Send && op.Kind != order.Close && op.Kind != order.Cancel
	})
	loop, repeats := place.Loop(o.Site)
	if !o.Carried || len(signals) == 0 || !repeats {
		return o.Carried && slices.ContainsFunc(signals, func(op order.Op) bool { return op.Kind == order.Cancel })
	}
	_, listens := ctrl.Either(c.Body(o.Fn).Joins(o.Site, signals, order.Loosely))(ctrl.Span{From: ctrl.At(loop.Node().Pos(), ctrl.Evaluate), To: ctrl.End(loop.Node(), ctrl.Evaluate)})
	return listens
}

// callerMayLock reports whether the goroutine locks data that the function was
// given, in which case the function's caller may hold the same lock.
func (c *Finder) callerMayLock(r Race) bool {
	kind := r.Other.Var.Kind()
	return !r.Other.Concurrent() && r.Written().Indirect() && (kind == types.RecvVar || kind == types.ParamVar) &&
		order.Exclude(c.Locks(r.Goroutine), []order.Op{{Kind: order.Lock}})
}

// holdsBack reports whether a test holds a lock of an object from the start of the
// goroutine of r until its own access, to keep the goroutine waiting in a call of that object.
func (c *Finder) holdsBack(r Race) bool {
	o := r.Goroutine
	if r.Other.Concurrent() || !o.Task.Valid() || !c.IsTest(o.Ident.Node().Pos()) {
		return false
	}
	body := c.Body(o.Fn)
	return slices.ContainsFunc(body.Held(o.At), func(lock order.Op) bool {
		return slices.Contains(body.Held(r.Other.At), lock) && !lock.IsLocal() && slices.Contains(c.FreeVariables(o.Task), lock.Var)
	})
}

// awaitsNothing reports whether the function checks that the goroutine of r, which waits first, has not got as far as its write.
func (c *Finder) awaitsNothing(r Race) bool {
	isGate := func(op order.Op) bool { return op.Kind == order.Receive && !op.Private }
	return !r.Other.Concurrent() && c.IsTest(r.Other.Ident.Node().Pos()) && !repeats(r.Goroutine) &&
		slices.ContainsFunc(c.Below(r.Goroutine).Before, isGate) && c.expectsNothing(r.Other)
}
