package race

import (
	"go/ast"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/analyzers/capture/internal/escape"
	"github.com/funclint/funclint/analyzers/capture/internal/occasion"
	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// Unguarded returns the writes to local with which two calls of the literal lit would race.
func (c *Finder) Unguarded(local *place.Local, lit inspector.Cursor) (writes []*occasion.Occasion) {
	for _, access := range c.accesses(local) {
		if !access.Conflicts(access) {
			continue
		}
		for _, o := range c.Occasions(access, local.Func, c.Names) {
			if o.Fn == lit && !o.Loose && !c.isGuarded(o) {
				writes = append(writes, o)
				break
			}
		}
	}
	return writes
}

func (c *Finder) isGuarded(o *occasion.Occasion) bool {
	guards := c.Below(o).With(c.GuardsAt(o.Site, o.At))
	isShared := func(lock order.Op) bool { return !lock.Private || !syntax.Contains(o.Fn.Node(), lock.Var.Pos()) }
	return slices.ContainsFunc(guards.Locks, isShared) || order.Strictly.Orders(guards.After, guards.Before)
}

// Reports reports whether the write o leaves a result for the function that declares
// local, and tells it so, as the handler of a server that awaits one request does.
func (c *Finder) Reports(local *place.Local, o *occasion.Occasion) bool {
	signals := slices.ContainsFunc(c.GuardsAt(o.Site, o.At).After, func(op order.Op) bool {
		return op.Kind == order.Send || op.Kind == order.Close || op.Kind == order.Done || op.Kind == order.Cancel
	})
	return signals && len(local.Within(o.Fn.Node().End(), local.Func.Node().End())) > 0
}

// RunsAtOnce returns code of the package that runs the literal lit on several
// goroutines at once, after the function maker has returned it.
func (c *Finder) RunsAtOnce(lit, maker inspector.Cursor) (inspector.Cursor, bool) {
	const maxMakers = 3
	return c.callersRun(c.Onward(c.Of(lit), c.Holds), maker, maxMakers)
}

func (c *Finder) callersRun(fates []escape.Fate, maker inspector.Cursor, depth int) (inspector.Cursor, bool) {
	i := slices.IndexFunc(fates, func(f escape.Fate) bool { return f.Kind == escape.Returned && syntax.EnclosingFunc(f.At) == maker })
	decl, ok := maker.Node().(*ast.FuncDecl)
	if i < 0 || !ok || depth == 0 {
		return inspector.Cursor{}, false
	}
	uses := c.Uses(c.Info.Defs[decl.Name])
	for _, use := range uses[:min(len(uses), occasion.Max)] {
		if use.ParentEdgeKind() == edge.SelectorExpr_Sel {
			use = use.Parent()
		}
		if use.ParentEdgeKind() != edge.CallExpr_Fun || !syntax.EnclosingFunc(use).Valid() {
			continue
		}
		call := use.Parent()
		onward := c.Onward(c.Result(call, fates[i]), c.Holds)
		if start, ok := c.overlap(call, onward); ok {
			return start, true
		}
		if start, ok := c.callersRun(onward, syntax.EnclosingFunc(call), depth-1); ok {
			return start, true
		}
	}
	return inspector.Cursor{}, false
}

// overlap returns where the func that call makes, which has the given fates, starts to run beside itself.
func (c *Finder) overlap(call inspector.Cursor, fates []escape.Fate) (inspector.Cursor, bool) {
	fn := syntax.EnclosingFunc(call)
	var runs []*occasion.Occasion
	for _, o := range c.Runs(fates, fn) {
		if o.Loose || len(c.Locks(o)) > 0 || order.Strictly.Orders(c.Below(o).After, c.Below(o).Before) {
			continue
		}
		if o.Fate.Many && !o.Carried {
			return o.Start(), true
		}
		if o.Fn == fn && o.Concurrent() {
			runs = append(runs, o)
		}
	}
	ctrl.Sort(runs)
	for _, o := range runs {
		anew := ctrl.Moment(ctrl.End(call.Node(), ctrl.Evaluate))
		if c.Graph(fn).Reaches(o.At, ctrl.Where(runs, (*occasion.Occasion).Concurrent), ctrl.Either(anew, c.Joins(o, order.Loosely))) {
			return o.Start(), true
		}
	}
	return inspector.Cursor{}, false
}
