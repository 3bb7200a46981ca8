package race

import (
	"go/ast"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/analyzers/capture/internal/escape"
	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/analyzers/capture/internal/timeline"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// Unguarded returns the writes to local with which two calls of the literal lit would race.
func (f *Finder) Unguarded(local *place.Local, lit inspector.Cursor) (writes []*timeline.Event) {
	for _, access := range f.accesses(local) {
		if !access.Conflicts(access) {
			continue
		}
		for _, o := range f.events.Events(access, local.Func, f.escape.Names) {
			if o.Fn == lit && !o.Loose && !f.isGuarded(o) {
				writes = append(writes, o)
				break
			}
		}
	}
	return writes
}

func (f *Finder) isGuarded(o *timeline.Event) bool {
	guards := f.events.Around(o)
	_, takesTurns := order.Orders(guards.After, guards.Before, order.Certain)
	return takesTurns || slices.ContainsFunc(guards.Locks, func(lock order.Op) bool { return !lock.MadeIn(o.Fn.Node()) })
}

// RunsAtOnce returns code of the package that runs the literal lit on several
// goroutines at once, after the function outer has returned it.
func (f *Finder) RunsAtOnce(lit, outer inspector.Cursor) (inspector.Cursor, bool) {
	const maxCallers = 3
	return f.callersRun(f.escape.Onward(f.escape.Of(lit), f.escape.Holds), outer, maxCallers)
}

func (f *Finder) callersRun(sinks []escape.Sink, outer inspector.Cursor, depth int) (inspector.Cursor, bool) {
	i := slices.IndexFunc(sinks, func(s escape.Sink) bool { return s.Kind == escape.Returned && syntax.EnclosingFunc(s.At) == outer })
	decl, ok := outer.Node().(*ast.FuncDecl)
	if i < 0 || !ok || depth == 0 {
		return inspector.Cursor{}, false
	}
	uses := f.pkg.Uses(f.pkg.Info.Defs[decl.Name])
	for _, use := range uses[:min(len(uses), timeline.Max)] {
		if use.ParentEdgeKind() == edge.SelectorExpr_Sel {
			use = use.Parent()
		}
		if use.ParentEdgeKind() != edge.CallExpr_Fun || !syntax.EnclosingFunc(use).Valid() {
			continue
		}
		call := use.Parent()
		onward := f.escape.Onward(f.escape.Result(call, sinks[i]), f.escape.Holds)
		if start, ok := f.overlap(call, onward); ok {
			return start, true
		}
		if start, ok := f.callersRun(onward, syntax.EnclosingFunc(call), depth-1); ok {
			return start, true
		}
	}
	return inspector.Cursor{}, false
}

// overlap returns where the func that call makes, which has the given sinks, starts to run beside itself.
func (f *Finder) overlap(call inspector.Cursor, sinks []escape.Sink) (inspector.Cursor, bool) {
	fn := syntax.EnclosingFunc(call)
	var runs []*timeline.Event
	for _, o := range f.events.Runs(sinks, fn) {
		if _, takesTurns := order.Orders(f.events.Below(o).After, f.events.Below(o).Before, order.Certain); o.Loose || takesTurns || len(f.events.Locks(o)) > 0 {
			continue
		}
		if o.Sink.Many && !o.Carried {
			return o.Start(), true
		}
		if o.Fn == fn && o.Concurrent() {
			runs = append(runs, o)
		}
	}
	ctrl.Sort(runs)
	for _, o := range runs {
		anew := ctrl.Moment(ctrl.End(call.Node(), ctrl.Evaluate))
		if f.order.Graph(fn).Reaches(o.At, ctrl.Where(runs, (*timeline.Event).Concurrent), ctrl.Either(anew, f.events.Joins(o, order.Possible))) {
			return o.Start(), true
		}
	}
	return inspector.Cursor{}, false
}
