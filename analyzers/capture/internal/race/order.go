package race

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/occasion"
	"github.com/funclint/funclint/internal/proof/callee"
	"github.com/funclint/funclint/internal/proof/order"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// rigour says how good the evidence for an order must be. Goroutines that run
// the same code cannot be taking turns through unseen code, and nobody arranges
// an order for a value that is only overwritten. A goroutine that has a signal of
// its own for being done is not meant to be waited for in some other way.
func (c *Finder) rigour(local *place.Local, r Race) order.Rigour {
	o := r.Goroutine
	inSight := o.Fn.Contains(o.Start()) && !o.Carried
	isOwnSignal := func(op order.Op) bool {
		return op.Private && (op.Kind == order.Done || op.Kind == order.Close || op.Kind == order.Send)
	}
	// One that goes round and round is not waited for by chance, unless it answers requests.
	goesOn := repeats(o) && (!o.Writes() || len(c.Below(o).Before) == 0 || len(c.Below(o).Locks) > 0)
	return order.Rigour(r.Twins() || r.Other.Assigns() && c.isScratch(local, o.Task) ||
		inSight && (goesOn || o.Writes() && r.Other.Writes() || len(c.Below(o).Before) == 0 && slices.ContainsFunc(c.Below(o).After, isOwnSignal)))
}

// isScratch reports whether task sets local in order to read it itself.
func (c *Finder) isScratch(local *place.Local, task inspector.Cursor) bool {
	uses := local.Within(task.Node().Pos(), task.Node().End())
	return slices.ContainsFunc(uses, func(a place.Access) bool { return !a.Assigns() }) && c.SetsBeforeReading(local, task, place.Block(task))
}

// ordered reports whether locks, or signals between the two sides, may keep them apart.
func (c *Finder) ordered(r Race, rigour order.Rigour) bool {
	o, other := r.Goroutine, r.Other
	if order.Exclude(c.commonLocks(r), c.Locks(other)) || c.callerMayLock(r) || awaitsItsMaker(r) || c.cleansUp(other) {
		return true
	}
	if r.Twins() {
		return c.twinsOrdered(r) || c.isUnderTest(o)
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
	return rigour.Orders(releases, c.Below(other).Before) || rigour.Orders(c.Below(other).After, waits) ||
		len(waits) > 0 && c.Graph(o.Fn).Reaches(other.At, c.Body(o.Fn).Wakes(waits, rigour), nil)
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

// isUnderTest reports whether a test gives the closure of o to the machinery that it tests.
// It knows how many goroutines its input keeps busy, which is mostly one.
func (c *Finder) isUnderTest(o *occasion.Occasion) bool {
	start := o.Start().Node().Pos()
	if !c.IsTest(o.Ident.Node().Pos()) {
		return false
	}
	call, ok := o.Fate.At.Node().(*ast.CallExpr)
	if !ok {
		return false
	}
	helper := callee.For(c).Of(call)
	switch {
	case helper.Func == nil || helper.Func.Pkg() == nil:
		return false
	case helper.Func.Pkg().Path()+"_test" == c.Types.Path():
		return helper.Func.Signature().Recv() != nil && o.Fate.Many
	}
	return !c.IsTest(start) && helper.Decl.Valid() && (helper.Func.Signature().Recv() != nil && o.Fate.Many || !helper.Decl.Contains(o.Start()))
}

// callerMayLock reports whether the goroutine locks data that the function was
// given, in which case the function's caller may hold the same lock.
func (c *Finder) callerMayLock(r Race) bool {
	kind := r.Other.Var.Kind()
	return !r.Other.Concurrent() && r.Written().Indirect() && (kind == types.RecvVar || kind == types.ParamVar) &&
		order.Exclude(c.Locks(r.Goroutine), []order.Op{{Kind: order.Lock}})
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
