package race

import (
	"go/ast"
	"go/token"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/analyzers/capture/internal/escape"
	"github.com/funclint/funclint/analyzers/capture/internal/library"
	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/analyzers/capture/internal/timeline"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/syntax"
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
	BothAssign                   // the callback reads back what it sets, and the function overwrites that unread
)

// maxAccesses bounds the work for a variable whose closures go out of sight.
const maxAccesses = 200

// WithCallback returns an access to local in a closure that has been handed to other
// code, and one in the function that races with it. Nothing says on which
// goroutine such a closure runs, so the code around it must give one of signs.
func (f *Finder) WithCallback(local *place.Local, signs ...Sign) (Race, Sign, bool) {
	accesses := f.accesses(local)
	if !slices.ContainsFunc(accesses, place.Access.Writes) {
		return Race{}, 0, false
	}
	var callbacks []*timeline.Event
	s := search{local, map[inspector.Cursor][]*timeline.Event{}}
	for _, access := range accesses[:min(len(accesses), maxAccesses)] {
		for _, o := range f.events.Events(access, local.Func, f.escape.Names) {
			switch {
			case f.isRegistered(o):
				callbacks = append(callbacks, o)
			case !o.Loose && o.Timing == timeline.Inline && (o.Inner == nil || o.Task.Valid()):
				s.byFunc[o.Fn] = append(s.byFunc[o.Fn], o)
			}
		}
	}
	for _, events := range s.byFunc {
		ctrl.Sort(events)
	}
	for _, o := range callbacks {
		for _, other := range s.byFunc[o.Fn] {
			if r := (Race{o, other}); o.Conflicts(other.Access) && f.order.Graph(o.Fn).Reaches(o.At, ctrl.Moment(other.At), f.renewals(local, o)) {
				if sign, ok := f.sign(s, r, signs); ok && slices.Contains(signs, sign) {
					return r, sign, true
				}
			}
		}
	}
	return Race{}, 0, false
}

func (f *Finder) isRegistered(o *timeline.Event) bool {
	if !o.Loose || !o.Task.Valid() || o.Sink.Kind == escape.Returned || o.Sink.Kind == escape.Sent {
		return false
	}
	return f.order.Callback(o.Task).Callback != summary.RunsLast
}

// sign returns what shows that r is a race.
func (f *Finder) sign(s search, r Race, wanted []Sign) (Sign, bool) {
	o, other := r.Goroutine, r.Other
	if f.bothAssign(s, r) {
		return BothAssign, true
	}
	if o.Carried || o.Inner.Loose || !slices.Contains(wanted, FunctionSleeps) && !f.locksOrTimesOut(s.local.Func, o.Task) {
		return 0, false
	}
	isLock := func(op order.Op) bool { return op.Kind == order.Lock && (op.Var != nil || op.Site != o.Site) }
	callbackLocks, ours := slices.ContainsFunc(f.events.Locks(o.Inner), isLock), f.events.Locks(other)
	if _, ok := order.Exclude(f.events.Locks(o.Inner), ours); ok {
		return 0, false
	}
	if slices.ContainsFunc(ours, func(op order.Op) bool { return op.Kind != order.Enter }) {
		isOwn := func(lock order.Op) bool { return lock.Kind == order.Lock && lock.Made && !f.isLent(lock, o) }
		return FunctionLocks, len(f.events.Locks(o.Inner)) == 0 && o.Timing == timeline.Kept && slices.ContainsFunc(ours, isOwn) &&
			len(f.order.Body(o.Fn).Held(o.At)) == 0 && f.mayBeRunning(s, r)
	}
	if o.Writes() && !other.Writes() && !f.expectsNothing(other) {
		if sign, ok := f.signOfRead(s, r); ok {
			if callbackLocks && sign != FunctionTimesOut {
				sign = CallbackLocks
			}
			return sign, true
		}
	}
	locked := ctrl.Where(s.byFunc[o.Fn], func(later *timeline.Event) bool { return later.Conflicts(o.Access) && len(f.events.Locks(later)) > 0 })
	return CallbackLocks, callbackLocks && !f.expectsNothing(other) && f.order.Graph(o.Fn).Reaches(other.At, locked, nil) && f.mayBeRunning(s, r)
}

// locksOrTimesOut reports whether fn has a lock in its text, or task signals on a channel. It spares most callbacks a closer look.
func (f *Finder) locksOrTimesOut(fn, task inspector.Cursor) bool {
	for at := range fn.Preorder((*ast.CallExpr)(nil)) {
		if does := f.order.Listed(at.Node()).Sync; does == library.Locks || does == library.ReadLocks {
			return true
		}
	}
	return f.order.Sync(task)&summary.Signals != 0
}

// bothAssign reports whether a callback that a call keeps uses a variable for itself, while the function goes on using it too:
//
//	_, err = conn.Subscribe(func() { if err = step(); err != nil { ... } })
func (f *Finder) bothAssign(s search, r Race) bool {
	o, other := r.Goroutine, r.Other
	if _, isCall := o.Site.Node().(*ast.CallExpr); !isCall || o.Timing != timeline.Kept || !o.Assigns() || !other.Assigns() {
		return false
	}
	task := syntax.EnclosingFunc(o.Ident)
	if library.IsHandler(f.pkg.Signature(task)) { // only a request sets it off
		return false
	}
	if !slices.ContainsFunc(s.local.Within(o.Expr.Parent().Node().End(), task.Node().End()), place.Access.NeedsValue) || len(f.order.Body(task).Held(ctrl.Assignment(o.Expr))) > 0 {
		return false
	}
	reads := ctrl.Where(s.byFunc[o.Fn], (*timeline.Event).NeedsValue)
	stop := ctrl.Either(reads, f.renewals(s.local, o), f.order.Body(o.Fn).Joins(o.Site, f.events.Releases(o), order.Certain))
	if place.Assigned(other.Expr) == o.Site {
		return true
	}
	// Another call must have a chance to set the callback off.
	triggers := f.order.Body(o.Fn).Wakes(f.order.Unseen(o.Site).Before, order.Possible, o.Site)
	return f.order.Graph(o.Fn).Passes(o.At, triggers, ctrl.Moment(other.At), stop)
}

// releasesOf returns what the callback of o releases, itself or through the code that holds it.
func (f *Finder) releasesOf(o *timeline.Event) []order.Op {
	return slices.Concat(f.events.Releases(o), f.order.Unseen(o.Site).After)
}

// signOfRead returns what shows that the function reads while the callback may be writing: the read
// follows a pause or is polled, and nothing else goes on that could bring the write about.
func (f *Finder) signOfRead(s search, r Race) (Sign, bool) {
	o, other := r.Goroutine, r.Other
	body, graph, read := f.order.Body(o.Fn), f.order.Graph(o.Fn), ctrl.Moment(other.At)
	signals := slices.Concat(f.events.Releases(o), f.order.Body(o.Task).Releases()) // a later call may give the signal
	over := ctrl.Either(f.renewals(s.local, o), body.Joins(o.Site, signals, order.Certain))
	if other.Task.Valid() {
		if _, isBusy := order.Orders(f.releasesOf(o), f.events.Below(other).Before, order.Possible); isBusy {
			return 0, false
		}
		if f.order.Callback(other.Task).Callback == summary.Polls {
			return FunctionPolls, graph.Reaches(o.At, read, over)
		}
	}
	takesLock := body.Where(func(op order.Op) bool {
		_, ok := order.Exclude([]order.Op{op}, f.events.Locks(o.Inner))
		return ok && op.Kind == order.Lock
	})
	busy := ctrl.Either(over, takesLock, body.Joins(o.Site, f.releasesOf(o), order.Possible))
	for _, pause := range body.Pauses() {
		if graph.Reaches(o.At, ctrl.Moment(pause.At), over) && graph.Reaches(pause.At, read, busy) {
			if _, ok := order.Orders(signals, pause.Instead, order.Certain); ok {
				return FunctionTimesOut, true
			}
			return FunctionSleeps, true
		}
	}
	return 0, false
}

// expectsNothing reports whether the read o checks that its variable has not been written, as a test may after a pause.
func (f *Finder) expectsNothing(o *timeline.Event) bool {
	if o.Writes() {
		return false
	}
	isZero := func(e ast.Expr) bool {
		tv := f.pkg.Info.Types[e]
		return tv.IsNil() || tv.Value != nil && slices.Contains([]string{"0", `""`, "false"}, tv.Value.String())
	}
	at := o.Expr
	if call, ok := at.Parent().Node().(*ast.CallExpr); ok && f.pkg.Info.Types[call.Fun].IsBuiltin() {
		at = at.Parent()
	}
	switch outer := at.Parent().Node().(type) {
	case *ast.BinaryExpr:
		return outer.Op == token.LOR || (outer.Op == token.NEQ || outer.Op == token.GTR) && isZero(outer.Y)
	case *ast.CallExpr:
		return f.order.Listed(outer).Role == library.ExpectsZero || slices.ContainsFunc(outer.Args, isZero)
	}
	return at.ParentEdgeKind() == edge.IfStmt_Cond
}

// isLent reports whether lock is given away, or taken by another closure that is handed
// over with the callback of o, so that whoever runs the callback may take it first.
func (f *Finder) isLent(lock order.Op, o *timeline.Event) bool {
	handover, ok := syntax.Statement(o.Site)
	return slices.ContainsFunc(f.pkg.Local(lock.Var).Accesses, func(use place.Access) bool {
		return ok && handover.Contains(use.Ident) || use.Ident.ParentEdgeKind() != edge.SelectorExpr_X
	})
}

// mayBeRunning reports whether the function can get from handing over the callback to its own
// access, by way of something that may set the callback off, and with no wait that may see it finished.
func (f *Finder) mayBeRunning(s search, r Race) bool {
	o := r.Goroutine
	body, graph, access := f.order.Body(o.Fn), f.order.Graph(o.Fn), ctrl.Moment(r.Other.At)
	stop := ctrl.Either(f.renewals(s.local, o), body.Joins(o.Site, f.releasesOf(o), order.Possible))
	if _, isCall := o.Site.Node().(*ast.CallExpr); isCall && !r.Other.Writes() {
		return graph.Reaches(o.At, access, stop)
	}
	// Until then it may be setting things up.
	return graph.Passes(o.At, body.Where(func(op order.Op) bool { return op.Releases() && op.Kind != order.Unlock }), access, stop)
}
