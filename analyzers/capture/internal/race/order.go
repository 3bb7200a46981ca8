package race

import (
	"go/ast"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/analyzers/capture/internal/escape"
	"github.com/funclint/funclint/analyzers/capture/internal/occasion"
	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// rigour says how good the evidence for an order must be. Goroutines that run
// the same code cannot be taking turns through unseen code, and nobody arranges
// an order for a value that is only overwritten. A goroutine that has a signal of
// its own for being done is not meant to be waited for in some other way.
func (c *Finder) rigour(local *place.Local, r Race) order.Rigour {
	o := r.Goroutine
	if r.Twins() || c.sleepsFor(r.Other) || c.IsPeriodic(o.Access) || c.IsPeriodic(r.Other.Access) {
		return order.Strictly
	}
	if c.talksToOtherCode(o) || isInDialogue(o) {
		return order.Loosely
	}
	if r.Other.Assigns() && c.isScratch(local, o.Task) {
		return order.Strictly
	}
	if !o.Fn.Contains(o.Start()) || o.Carried || o.Fate.Kind == escape.Sent {
		return order.Loosely // a helper may have more ways to wait than it shows
	}
	around := c.Below(o)
	if !o.Writes() {
		// One that goes round and round reads again after any signal.
		isFed := func(wait order.Op) bool { return c.isFedBefore(r, wait) }
		return order.Rigour(repeats(o) && !c.waitsFirst(o) || slices.ContainsFunc(around.Before, isFed))
	}
	isOwnSignal := func(op order.Op) bool {
		return op.Private && (op.Kind == order.Done || op.Kind == order.Close || op.Kind == order.Send)
	}
	answersRequests := len(around.Before) > 0 && len(around.Locks) == 0
	return order.Rigour(r.Other.Writes() || repeats(o) && !answersRequests ||
		len(around.Before) == 0 && slices.ContainsFunc(around.After, isOwnSignal))
}

// talksToOtherCode reports whether the goroutine of o, which has one thing to do,
// first waits or then signals on a channel that belongs to other code.
func (c *Finder) talksToOtherCode(o *occasion.Occasion) bool {
	isForeign := func(op order.Op) bool {
		return (op.Kind == order.Send || op.Kind == order.Close || op.Kind == order.Receive) && op.IsForeign()
	}
	return !repeats(o) && (slices.ContainsFunc(c.Below(o).Before, isForeign) || slices.ContainsFunc(c.Below(o).After, isForeign))
}

// isInDialogue reports whether the goroutine of o has accepted a connection and
// reads on after o, so that its client's calls keep step with it.
func isInDialogue(o *occasion.Occasion) bool {
	stmt, ok := syntax.Statement(o.Ident)
	if !ok || repeats(o) {
		return false
	}
	accepts, readsOn := false, false
	for at := range syntax.EnclosingFunc(o.Ident).Preorder((*ast.CallExpr)(nil)) {
		call := at.Node().(*ast.CallExpr)
		accepts = accepts || call.End() < stmt.Node().Pos() && order.CallsWord(call, "accept")
		readsOn = readsOn || call.Pos() > stmt.Node().End() && order.CallsWord(call, "read")
	}
	return accepts && readsOn
}

// waitsFirst reports whether the function of the access o may wait before it first gets there.
func (c *Finder) waitsFirst(o *occasion.Occasion) bool {
	_, waits := ctrl.Either(c.Body(syntax.EnclosingFunc(o.Ident)).Waits())(ctrl.Span{To: ctrl.At(o.Ident.Node().Pos(), ctrl.Evaluate)})
	return waits
}

// isScratch reports whether task sets local in order to read it itself.
func (c *Finder) isScratch(local *place.Local, task inspector.Cursor) bool {
	uses := local.Within(task.Node().Pos(), task.Node().End())
	return slices.ContainsFunc(uses, place.Access.NeedsValue) && c.SetsBeforeReading(local, task, place.Block(task))
}

// ordered reports whether locks, or signals between the two sides, may keep them apart.
func (c *Finder) ordered(r Race, rigour order.Rigour) bool {
	o, other := r.Goroutine, r.Other
	if order.Exclude(c.commonLocks(r), c.Locks(other)) || c.callerMayLock(r) || c.holdsBack(r) || c.awaitsNothing(r) ||
		awaitsItsMaker(r) || c.cleansUp(other) ||
		c.isUnderTest(r) && !c.mustRace(r) || c.isTimer(o) && c.isTimer(other) && !r.Twins() {
		return true
	}
	if r.Twins() {
		return c.twinsOrdered(r) || c.takesTurns(o)
	}
	waits := c.Below(o).Before
	if c.Streams(o) {
		// A full channel holds up only the rounds after the next.
		waits = slices.DeleteFunc(slices.Clone(waits), func(op order.Op) bool { return op.Kind == order.Send })
	}
	releases := c.Releases(o, rigour)
	if other.Concurrent() && rigour == order.Strictly && repeats(o) && repeats(other) {
		// Stages that a parent feeds from one another all run at once.
		return rigour.Orders(releases, c.Below(other).Before) || rigour.Orders(c.Releases(other, rigour), waits)
	}
	if other.Concurrent() {
		parent := c.Body(o.Fn)
		return rigour.Orders(parent.Through(releases, rigour), c.Below(other).Before) ||
			rigour.Orders(parent.Through(c.Releases(other, rigour), rigour), waits)
	}
	if rigour.Orders(releases, c.Below(other).Before) || rigour.Orders(c.Below(other).After, waits) {
		return true
	}
	if isFed := func(wait order.Op) bool { return c.isFedBefore(r, wait) }; slices.ContainsFunc(waits, isFed) {
		waits = slices.DeleteFunc(slices.Clone(waits), func(wait order.Op) bool { return wait.Kind == order.Send || isFed(wait) })
	}
	return len(waits) > 0 && c.Graph(o.Fn).Reaches(other.At, ctrl.Either(c.Body(o.Fn).Wakes(waits, rigour), c.StartsWaker(o.Fn, o.Task, waits)), nil)
}

// isFedBefore reports whether the goroutine of r takes one value after another
// from the channel of wait, and its function may supply one before its own access.
func (c *Finder) isFedBefore(r Race, wait order.Op) bool {
	o := r.Goroutine
	if wait.Kind != order.Receive || !wait.IsLocal() || r.Other.Concurrent() || !goesRound(o) {
		return false
	}
	isHandedOver := func(use *occasion.Occasion) bool { return use.Fn == o.Fn && c.isArgument(use.Access) }
	feeds := ctrl.Either(c.Body(o.Fn).Wakes([]order.Op{wait}, order.Strictly), c.Where(c.Local(wait.Var), isHandedOver))
	others := slices.DeleteFunc(slices.Clone(c.Below(o).Before), func(op order.Op) bool { return op == wait || op.Kind != order.Receive })
	stop := ctrl.Either(c.Renewals(c.Local(wait.Var), o.Fn), c.Joins(o, order.Strictly), c.Body(o.Fn).Wakes(others, order.Strictly))
	return c.Graph(o.Fn).Passes(o.At, feeds, ctrl.Moment(r.Other.At), stop)
}

// goesRound reports whether the access of o is in a loop of its goroutine, or in a closure that such a loop calls.
func goesRound(o *occasion.Occasion) bool {
	for inner := o.Inner; inner != nil; inner = inner.Inner {
		if _, ok := place.Loop(inner.Site); ok {
			return true
		}
	}
	return false
}

// repeats reports whether the access of o is written in a loop.
func repeats(o *occasion.Occasion) bool {
	_, ok := place.Loop(o.Ident)
	return ok
}

func (c *Finder) twinsOrdered(r Race) bool {
	a, b := c.Below(r.Goroutine), c.Below(r.Other)
	if order.Strictly.Orders(a.After, b.Before) || order.Strictly.Orders(b.After, a.Before) {
		return true
	}
	if loop, ok := place.Loop(r.Goroutine.Site); ok && r.Goroutine.Timing == occasion.Spawned && !r.Goroutine.Fate.Many && !r.Goroutine.Repeated {
		if !c.SurvivesRound(r.Goroutine, loop.Node()) && c.ReachesRound(r.Goroutine, loop.Node()) {
			return true
		}
	}
	return c.singledOut(r.Goroutine) || c.singledOut(r.Other)
}

// commonLocks returns the locks of r's goroutine that the other side can hold
// too. A lock that each twin declares for itself excludes nobody.
func (c *Finder) commonLocks(r Race) []order.Op {
	o := r.Goroutine
	region := o.Task.Node()
	if loop, ok := place.Loop(o.Site); ok && r.Twins() && !syntax.Contains(loop.Node(), o.Var.Pos()) && loop.Contains(o.Task) {
		region = loop.Node()
	}
	return slices.DeleteFunc(slices.Clone(c.Locks(o)), func(lock order.Op) bool {
		return lock.Private && syntax.Contains(region, lock.Var.Pos())
	})
}
