package race

import (
	"go/ast"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/occasion"
	"github.com/funclint/funclint/internal/proof/callee"
	"github.com/funclint/funclint/internal/proof/ctrl"
	"github.com/funclint/funclint/internal/proof/escape"
	"github.com/funclint/funclint/internal/proof/order"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// A Sign is what shows that a callback runs on another goroutine.
type Sign uint8

// The signs.
const (
	CallbackLocks  Sign = iota // and so does the function, later, but not here
	FunctionLocks              // and the callback, which is kept, does not
	FunctionSleeps             // or polls, to give the callback time
)

// WithCallback returns an access to local in a closure that has been handed to other
// code, and one in the function that races with it. Nothing says on which
// goroutine such a closure runs, so the function itself must give a sign.
func (c *Finder) WithCallback(local *place.Local) (Race, Sign, bool) {
	accesses := c.accesses(local)
	if !slices.ContainsFunc(accesses, place.Access.Writes) {
		return Race{}, 0, false
	}
	var callbacks, own []*occasion.Occasion
	for _, access := range accesses[:min(len(accesses), 4*occasion.Max)] {
		for _, o := range c.Occasions(access, local.Func, c.Names) {
			switch {
			case o.Fn != local.Func:
			case c.isRegistered(o):
				callbacks = append(callbacks, o)
			case !o.Loose && o.Timing == occasion.Inline && (o.Inner == nil || o.Task.Valid()):
				own = append(own, o)
			}
		}
	}
	ctrl.Sort(own)
	for _, o := range callbacks {
		for _, other := range own {
			if !o.Conflicts(other.Access) {
				continue
			}
			r := Race{o, other}
			if sign, ok := c.sign(r, own); ok && c.staysRegistered(local, r, sign) {
				return r, sign, true
			}
		}
	}
	return Race{}, 0, false
}

// MayGiveSign reports whether fn locks, pauses or polls anywhere.
func (c *Finder) MayGiveSign(fn inspector.Cursor) bool {
	gives, ok := c.signs[fn]
	if !ok {
		for at := range fn.Preorder((*ast.CallExpr)(nil)) {
			sel, ok := at.Node().(*ast.CallExpr).Fun.(*ast.SelectorExpr)
			if gives = ok && (strings.HasSuffix(sel.Sel.Name, "Lock") || sel.Sel.Name == "Sleep" || sel.Sel.Name == "Gosched" || c.Polls(at)); gives {
				break
			}
		}
		c.signs[fn] = gives
	}
	return gives
}

func (c *Finder) isRegistered(o *occasion.Occasion) bool {
	if !o.Loose || !o.Task.Valid() || o.Carried || o.Inner.Loose || o.Fate.Kind == escape.Returned || o.Fate.Kind == escape.Sent {
		return false
	}
	return c.Callback(o.Task).Callback != summary.RunsLast
}

func (c *Finder) sign(r Race, own []*occasion.Occasion) (Sign, bool) {
	theirs, ours := c.InnerLocks(r.Goroutine), c.Locks(r.Other)
	locked := func(o *occasion.Occasion) bool { return o.Conflicts(r.Goroutine.Access) && len(c.Locks(o)) > 0 }
	switch {
	case len(ours) > 0:
		isOwn := func(lock order.Op) bool { return lock.Kind == order.Lock && lock.IsLocal() }
		return FunctionLocks, len(theirs) == 0 && r.Goroutine.Timing == occasion.Kept && slices.ContainsFunc(ours, isOwn) &&
			len(c.Body(r.Other.Fn).Held(r.Goroutine.At)) == 0
	case r.Goroutine.Writes() && !r.Other.Writes() && c.sleepsFor(r.Other):
		return FunctionSleeps, true
	}
	return CallbackLocks, len(theirs) > 0 && c.Graph(r.Other.Fn).Reaches(r.Other.At, ctrl.Where(own, locked), nil)
}

// staysRegistered reports whether the function can get from handing over the
// callback to its own access, by way of something that may set the callback off,
// and with no wait that may see it finished.
func (c *Finder) staysRegistered(local *place.Local, r Race, sign Sign) bool {
	o, body, graph := r.Goroutine, c.Body(local.Func), c.Graph(local.Func)
	stop := ctrl.Either(c.Renewals(local, local.Func), body.Waits(), body.Joins(o.Site, c.Below(o).After, order.Strictly))
	from := o.At
	if _, isCall := o.Site.Node().(*ast.CallExpr); !isCall && sign != FunctionSleeps {
		var ok bool
		if from, ok = graph.Find(from, ctrl.Either(body.Signals(), c.goStatements(local.Func)), stop); !ok {
			return false
		}
	}
	return graph.Reaches(from, ctrl.Moment(r.Other.At), stop)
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

// sleepsFor reports whether the read o follows a pause, or is tried again and
// again, with nothing else going on that could run a callback.
func (c *Finder) sleepsFor(o *occasion.Occasion) bool {
	if o.Task.Valid() {
		return c.Polls(o.Site) && c.onlyPauses(o.Task, false)
	}
	loop, repeats := place.Loop(o.Site)
	if !repeats && o.Site.ParentEdgeKind() == edge.IfStmt_Cond {
		return false // if called { fail }
	}
	stmt := o.Site
	for stmt.ParentEdgeKind() != edge.BlockStmt_List && stmt.ParentEdgeKind() != edge.CaseClause_Body && stmt.ParentEdgeKind() != edge.CommClause_Body {
		stmt = stmt.Parent()
	}
	if before, ok := stmt.PrevSibling(); ok {
		if _, isCall := before.Node().(*ast.ExprStmt); isCall && c.onlyPauses(before, true) {
			return true
		}
	}
	return repeats && c.onlyPauses(loop, true)
}

// onlyPauses reports whether the code at calls nothing that could run a callback, and if needed, that it does pause.
func (c *Finder) onlyPauses(at inspector.Cursor, needed bool) bool {
	for inner := range at.Preorder((*ast.CallExpr)(nil)) {
		call := inner.Node().(*ast.CallExpr)
		fn := callee.For(c).Of(call).Func
		switch tv := c.Info.Types[call.Fun]; {
		case c.SyncOf(call) == stdlib.Pauses:
			needed = false
		case !tv.IsBuiltin() && !tv.IsType() && (fn == nil || !stdlib.OrdersNothing(fn)):
			return false
		}
	}
	return !needed
}
