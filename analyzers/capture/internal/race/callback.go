package race

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/analyzers/capture/internal/escape"
	"github.com/funclint/funclint/analyzers/capture/internal/occasion"
	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// A Sign is what shows that a callback runs on another goroutine.
type Sign uint8

// The signs.
const (
	CallbackLocks    Sign = iota // and the function does not here, though it sleeps or polls for the value, or locks later
	FunctionLocks                // and the callback, which is kept, does not
	FunctionSleeps               // which tests often do for a callback that has long returned
	FunctionPolls                // likewise
	FunctionTimesOut             // while it waits for the callback's signal
	PackageStarts                // the package calls the field that holds the callback with go, and it gives no signal
)

// WithCallback returns an access to local in a closure that has been handed to other
// code, and one in the function that races with it. Nothing says on which
// goroutine such a closure runs, so the code around it must give one of signs.
func (c *Finder) WithCallback(local *place.Local, signs ...Sign) (Race, Sign, bool) {
	accesses := c.accesses(local)
	if !slices.ContainsFunc(accesses, place.Access.Writes) {
		return Race{}, 0, false
	}
	var callbacks []*occasion.Occasion
	own := map[inspector.Cursor][]*occasion.Occasion{}
	for _, access := range accesses[:min(len(accesses), 4*occasion.Max)] {
		for _, o := range c.Occasions(access, local.Func, c.Names) {
			switch {
			case c.isRegistered(o):
				callbacks = append(callbacks, o)
			case !o.Loose && o.Timing == occasion.Inline && (o.Inner == nil || o.Task.Valid()):
				own[o.Fn] = append(own[o.Fn], o)
			}
		}
	}
	for _, occasions := range own {
		ctrl.Sort(occasions)
	}
	for _, o := range callbacks {
		for _, other := range own[o.Fn] {
			if r := (Race{o, other}); o.Conflicts(other.Access) {
				if sign, ok := c.sign(local, r, own[o.Fn]); ok && slices.Contains(signs, sign) {
					return r, sign, true
				}
			}
		}
	}
	return Race{}, 0, false
}

// MayGiveSign reports whether the declaration around lit locks, pauses or polls anywhere, or the package starts lit.
func (c *Finder) MayGiveSign(lit inspector.Cursor) bool {
	pos := lit.Node().Pos()
	fn, _ := c.File(pos).Decl(pos)
	gives, ok := c.signs[fn]
	if !ok {
		gives = c.hasPause(fn)
		for at := range fn.Preorder((*ast.CallExpr)(nil)) {
			sel, ok := at.Node().(*ast.CallExpr).Fun.(*ast.SelectorExpr)
			if gives = gives || ok && strings.HasSuffix(sel.Sel.Name, "Lock") || c.Polls(at); gives {
				break
			}
		}
		c.signs[fn] = gives
	}
	return gives || slices.ContainsFunc(c.Onward(c.Of(lit), c.Names), func(f escape.Fate) bool {
		_, starts := c.FieldStarts(f)
		return starts
	})
}

func (c *Finder) isRegistered(o *occasion.Occasion) bool {
	if !o.Loose || !o.Task.Valid() || o.Carried || o.Inner.Loose || o.Fate.Kind == escape.Returned || o.Fate.Kind == escape.Sent {
		return false
	}
	return c.Callback(o.Task).Callback != summary.RunsLast
}

// sign returns what shows that r is a race. The function's accesses are own.
func (c *Finder) sign(local *place.Local, r Race, own []*occasion.Occasion) (Sign, bool) {
	o, other := r.Goroutine, r.Other
	theirs, ours := c.InnerLocks(o), c.Locks(other)
	if len(ours) > 0 {
		isOwn := func(lock order.Op) bool { return lock.Kind == order.Lock && lock.IsLocal() && !c.isLent(lock, o) }
		return FunctionLocks, len(theirs) == 0 && o.Timing == occasion.Kept && slices.ContainsFunc(ours, isOwn) &&
			len(c.Body(o.Fn).Held(o.At)) == 0 && c.staysRegistered(local, r)
	}
	callbackLocks := slices.ContainsFunc(theirs, func(lock order.Op) bool { return lock.Var != nil })
	if o.Writes() && !other.Writes() {
		if sign, ok := c.signOfRead(local, r); ok {
			if callbackLocks && (sign == FunctionSleeps || sign == FunctionPolls) {
				sign = CallbackLocks
			}
			return sign, true
		}
	}
	locked := func(later *occasion.Occasion) bool { return later.Conflicts(o.Access) && len(c.Locks(later)) > 0 }
	return CallbackLocks, callbackLocks && !c.expectsNothing(other) && !c.describesPoll(other) &&
		c.Graph(o.Fn).Reaches(other.At, ctrl.Where(own, locked), nil) && c.staysRegistered(local, r)
}

// signOfRead returns what shows that the function reads while the callback may be writing.
func (c *Finder) signOfRead(local *place.Local, r Race) (Sign, bool) {
	o, other := r.Goroutine, r.Other
	body, graph, read := c.Body(o.Fn), c.Graph(o.Fn), ctrl.Moment(other.At)
	signals := order.Union(c.Below(o).After, c.Body(o.Task).Releases()...) // a later call may give the signal
	over := ctrl.Either(c.Renewals(local, o.Fn), body.Joins(o.Site, signals, order.Strictly))
	isKnownToBeSet := o.Assigns() && isDereferenced(other)
	if c.sleepsFor(other) && (other.Task.Valid() || !isMockAction(o)) && !isKnownToBeSet && graph.Reaches(o.At, read, over) {
		if other.Task.Valid() {
			return FunctionPolls, true
		}
		return FunctionSleeps, true
	}
	for _, timeout := range c.Timeouts(o.Fn, signals) {
		if graph.Reaches(o.At, ctrl.Moment(timeout), nil) && graph.Reaches(timeout, read, ctrl.Either(over, body.Waits())) {
			return FunctionTimesOut, true
		}
	}
	_, starts := c.FieldStarts(o.Fate)
	return PackageStarts, starts && len(signals) == 0 && !c.expectsNothing(other) && graph.Reaches(o.At, read, over)
}

// isDereferenced reports whether o would panic if its variable were still nil.
func isDereferenced(o *occasion.Occasion) bool {
	t := o.Var.Type()
	return (typekind.IsPointer(t) || types.IsInterface(t)) && (o.Indirect() || o.Ident.ParentEdgeKind() == edge.SelectorExpr_X)
}

// isLent reports whether lock is given away, or taken by another closure that is handed
// over with the callback of o, so that whoever runs the callback may take it first.
func (c *Finder) isLent(lock order.Op, o *occasion.Occasion) bool {
	handover, ok := syntax.Statement(o.Site)
	return slices.ContainsFunc(c.Local(lock.Var).Accesses, func(use place.Access) bool {
		return ok && handover.Contains(use.Ident) || use.Ident.ParentEdgeKind() != edge.SelectorExpr_X
	})
}

// isMockAction reports whether o is what a mock does when it is called, which is mostly at once.
func isMockAction(o *occasion.Occasion) bool {
	call, ok := o.Site.Node().(*ast.CallExpr)
	if !ok {
		return false
	}
	sel, ok := call.Fun.(*ast.SelectorExpr)
	if !ok {
		return false
	}
	_, isChained := sel.X.(*ast.CallExpr)
	return isChained && order.CallsWord(call, "run", "do", "return")
}

// staysRegistered reports whether the function can get from handing over the
// callback to its own access, by way of something that may set the callback off,
// and with no wait that may see it finished.
func (c *Finder) staysRegistered(local *place.Local, r Race) bool {
	o := r.Goroutine
	body, graph := c.Body(o.Fn), c.Graph(o.Fn)
	stop := ctrl.Either(c.Renewals(local, o.Fn), body.Waits(), body.Joins(o.Site, c.Below(o).After, order.Strictly))
	access, triggers := ctrl.Moment(r.Other.At), c.goStatements(o.Fn)
	if len(c.Locks(r.Other)) == 0 && (r.Other.Writes() || c.IsTest(o.Ident.Node().Pos())) {
		// Until then it may be setting things up, or checking what a call has just done.
		return graph.Passes(o.At, triggers, access, stop)
	}
	if _, isCall := o.Site.Node().(*ast.CallExpr); isCall {
		return graph.Reaches(o.At, access, stop)
	}
	return graph.Passes(o.At, ctrl.Either(triggers, body.Signals()), access, stop)
}

func (c *Finder) goStatements(fn inspector.Cursor) ctrl.Marks {
	var times []ctrl.Time
	for at := range fn.Preorder((*ast.FuncLit)(nil), (*ast.GoStmt)(nil)) {
		if _, isGo := at.Node().(*ast.GoStmt); (isGo || c.IsGoroutine(at)) && syntax.EnclosingFunc(at) == fn {
			times = append(times, ctrl.End(at.Node(), ctrl.Run))
		}
	}
	return ctrl.Moments(times)
}
