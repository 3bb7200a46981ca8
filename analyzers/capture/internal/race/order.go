package race

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/analyzers/capture/internal/timeline"
	"github.com/funclint/funclint/internal/proof/callee"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// A Cause is a way in which two accesses are kept apart.
type Cause uint8

// The causes.
const (
	Joined     Cause = iota // the other side waits for the goroutine
	Woken                   // the goroutine waits for the other side
	Locked                  // both hold a lock
	OnlyOne                 // a condition picks one goroutine
	CallerMay               // the goroutine holds a lock that the function's caller may hold
	Tested                  // a test gives the closure to the code that it tests, and knows how that runs it
	Flagged                 // the function tests a flag that it has set beside the start
	UsesResult              // the closure reads the result of the call that it is given to, and so expects to run later
	Lost                    // the closure went to code that cannot be followed
)

// A Reason is why two accesses were not reported.
type Reason struct {
	Cause Cause
	At    ast.Node // the operation, the condition, or the code that takes the closure
	// Certain is false if an order rests on code that cannot be seen. Then both sides reach Through, unless that is nil.
	Certain bool
	Through *types.Var
}

// because returns the reason that acquire, which one of releases may come before, gives.
func because(cause Cause, releases []order.Op, acquire order.Op) Reason {
	_, certain := order.Orders(releases, []order.Op{acquire}, order.Certain)
	return Reason{cause, acquire.Site.Node(), certain, order.Shared(releases, acquire)}
}

// ordered returns what keeps the sides of r apart, other than a wait in the function between them.
func (f *Finder) ordered(s search, r Race, need order.Evidence) (Reason, bool) {
	o, other := r.Goroutine, r.Other
	if lock, ok := order.Exclude(f.commonLocks(r), f.events.Locks(other)); ok {
		return Reason{Cause: Locked, At: lock.Site.Node(), Certain: lock.Kind != order.Enter}, true
	}
	if f.isUnderTest(o) {
		return Reason{Cause: Tested, At: o.Site.Node()}, true
	}
	if o.Ident == other.Ident || r.SameCode() {
		for _, side := range []*timeline.Event{o, other} {
			if test, ok := f.singledOut(side); ok {
				return Reason{Cause: OnlyOne, At: test}, true
			}
		}
	}
	if isGoroutine(other) {
		if reason, ok := f.handsOver(r, o, other, need); ok {
			return reason, true
		}
		return f.handsOver(r, other, o, need)
	}
	if lock, ok := f.callersLock(r); ok {
		return Reason{Cause: CallerMay, At: lock.Site.Node()}, true
	}
	if other.Mode == place.Write && place.Assigned(other.Expr) == o.Site && !o.Writes() {
		return Reason{Cause: UsesResult, At: o.Site.Node()}, true
	}
	if wait, ok := order.Orders(f.events.Releases(o), f.events.Below(other).Before, need); ok {
		return because(Joined, f.events.Releases(o), wait), true
	}
	if wait, ok := f.order.Body(o.Fn).JoinUnder(other.Site, f.events.Releases(o), need); ok && wait.Site.Node().Pos() > o.Site.Node().Pos() {
		return because(Joined, f.events.Releases(o), wait), true
	}
	return f.wakes(s, r, need)
}

// isUnderTest reports whether a test gives the closure of o to the code that it tests, whose input decides how many goroutines run it.
func (f *Finder) isUnderTest(o *timeline.Event) bool {
	call, ok := o.Sink.At.Node().(*ast.CallExpr)
	if !ok || !f.pkg.IsTest(o.Ident.Node().Pos()) {
		return false
	}
	helper := callee.For(f.pkg).Of(call)
	return helper.Func != nil && helper.Func.Pkg() != nil &&
		(helper.Func.Pkg().Path()+"_test" == f.pkg.Types.Path() || helper.Decl.Valid() && !f.pkg.IsTest(o.Start().Node().Pos()))
}

// handsOver returns what makes the goroutine of then wait for that of first. Unknown
// calls count only if a value passes that way, from a write to a read in other code.
func (f *Finder) handsOver(r Race, first, then *timeline.Event, need order.Evidence) (Reason, bool) {
	releases := f.events.Below(first).After
	if !r.SameCode() {
		releases = f.order.Body(first.Fn).Through(f.events.Releases(first))
	}
	if r.SameCode() || first.Ident == then.Ident || first.Writes() && then.Writes() {
		need = order.Certain
	}
	wait, ok := order.Orders(releases, f.events.Below(then).Before, need)
	if !ok {
		return Reason{}, false
	}
	return because(Joined, releases, wait), true
}

// wakes returns the operation by which the function, after its own access, lets the goroutine of r go on to its.
func (f *Finder) wakes(s search, r Race, need order.Evidence) (Reason, bool) {
	o, other := r.Goroutine, r.Other
	body, graph, waits := f.order.Body(o.Fn), f.order.Graph(o.Fn), f.events.Below(o).Before
	if wait, ok := order.Orders(f.events.Below(other).After, waits, need); ok && other.Task.Valid() {
		return because(Woken, f.events.Below(other).After, wait), true
	}
	own := func(keep func(*timeline.Event) bool) ctrl.Points {
		return ctrl.Where(s.byFunc[o.Fn], func(e *timeline.Event) bool { return !isGoroutine(e) && conflict(o, e) && keep(e) })
	}
	pauses := body.Where(func(op order.Op) bool { return op.Kind == order.Pause })
	sleepsForIt := !other.Writes() && !f.expectsNothing(other) && graph.Passes(o.At, pauses, ctrl.Moment(other.At), nil)
	for _, evidence := range []order.Evidence{order.Certain, need} {
		for _, wait := range waits {
			at, ok := graph.Find(other.At, body.Wakes([]order.Op{wait}, evidence, o.Site, other.Site), nil)
			if !ok || f.wokenEarlier(r, wait) {
				continue
			}
			wake := body.At(at)
			certain := evidence == order.Certain || wake.Kind == order.Unlock && len(body.Held(o.At)) > 0
			// What a goroutine writes after an unknown call has woken it must be for a later read.
			if certain || !o.Writes() || !sleepsForIt && graph.Reaches(at, own((*timeline.Event).NeedsValue), own((*timeline.Event).Assigns)) {
				return Reason{Woken, wake.Site.Node(), certain, order.Shared([]order.Op{wake}, wait)}, true
			}
		}
	}
	return Reason{}, false
}

// wokenEarlier reports whether the goroutine of r makes its access again each time
// it gets past wait, and the function may have let it do so before its own access:
//
//	go func() { for range jobs { use(page) } }()
//	for ... { page = next(); jobs <- job }
func (f *Finder) wokenEarlier(r Race, wait order.Op) bool {
	o := r.Goroutine
	if wait.Kind != order.Receive || !wait.InLoop() || !f.events.Below(o).Repeats {
		return false
	}
	body := f.order.Body(o.Fn)
	others := slices.DeleteFunc(slices.Clone(f.events.Below(o).Before), func(op order.Op) bool { return op.Site == wait.Site || op.Kind != order.Receive })
	stop := ctrl.Either(f.events.Joins(o, order.Possible), body.Wakes(others, order.Certain))
	return f.order.Graph(o.Fn).Passes(o.At, body.Wakes([]order.Op{wait}, order.Certain, o.Site), ctrl.Moment(r.Other.At), stop)
}

// commonLocks returns the locks of r's goroutine that the other side can hold
// too. A lock that each goroutine declares for itself excludes nobody.
func (f *Finder) commonLocks(r Race) []order.Op {
	o := r.Goroutine
	region := o.Task.Node()
	if loop, ok := place.Loop(o.Site); ok && r.SameCode() && !syntax.Contains(loop.Node(), o.Var.Pos()) && loop.Contains(o.Task) && !o.Sink.Many {
		region = loop.Node()
	}
	return slices.DeleteFunc(slices.Clone(f.events.Locks(o)), func(lock order.Op) bool { return lock.MadeIn(region) })
}

// callersLock returns a lock under which the goroutine of r uses data that the function
// was given. The function's caller may hold that lock, as callers of fooLocked do.
func (f *Finder) callersLock(r Race) (order.Op, bool) {
	if kind := r.Other.Var.Kind(); !r.Written().Indirect() || kind != types.RecvVar && kind != types.ParamVar {
		return order.Op{}, false
	}
	return order.Exclude(f.events.Locks(r.Goroutine), []order.Op{{Kind: order.Lock}})
}
