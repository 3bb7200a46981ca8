package declare

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/analyzers/capture/internal/timeline"
	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// GiveOwn makes fix declare local anew in each of the closures tasks. So that out, err = f() becomes
// out, err := f(), it does the same for the variables that are assigned with local, if they can have it.
func (w *Writer) GiveOwn(fix *edit.Fix, local *place.Local, tasks []inspector.Cursor) {
	slices.SortFunc(tasks, func(a, b inspector.Cursor) int { return cmp.Compare(a.Node().Pos(), b.Node().Pos()) })
	tasks = slices.Compact(tasks)
	if fix.Fail(w.checkOwn(local, tasks)); fix.Err() != nil {
		return
	}
	group := w.withCompanions(local, tasks)
	for _, task := range tasks {
		w.declare(fix, group, place.Body(task), "")
	}
	w.undeclare(fix, slices.DeleteFunc(group, func(v *place.Local) bool { return v.Var.Kind() != types.LocalVar || len(outside(v, tasks)) > 0 })...)
}

// IsOwn reports whether no value passes through local between the closures tasks, which are in order, and other code.
func (w *Writer) IsOwn(local *place.Local, tasks []inspector.Cursor) bool {
	return w.checkOwn(local, tasks) == nil
}

// withCompanions returns local and the variables that tasks assign with it, in the order
// of their declarations, if := then declares them all. Otherwise it returns local alone.
func (w *Writer) withCompanions(local *place.Local, tasks []inspector.Cursor) []*place.Local {
	group := []*place.Local{local}
	for i := 0; i < len(group); i++ {
		for _, task := range tasks {
			uses := group[i].Within(task.Node().Pos(), task.Node().End())
			assign, ok := uses[0].Ident.Parent().Node().(*ast.AssignStmt)
			for j := 0; ok && j < len(assign.Lhs); j++ {
				other := w.order.Variable(assign.Lhs[j])
				if other != nil && !task.Contains(other.Def) && !slices.Contains(group, other) && w.IsOwn(other, tasks) {
					group = append(group, other)
				}
			}
		}
	}
	for _, task := range tasks {
		if _, ok := w.declarations(group, place.Body(task)); !ok {
			return group[:1]
		}
	}
	slices.SortFunc(group, func(a, b *place.Local) int { return cmp.Compare(a.Var.Pos(), b.Var.Pos()) })
	return group
}

// checkOwn says why not, unless each of tasks can have a variable of its own in place of local.
func (w *Writer) checkOwn(local *place.Local, tasks []inspector.Cursor) error {
	rest := outside(local, tasks)
	for i, task := range tasks {
		if i > 0 && tasks[i-1].Contains(task) {
			return fmt.Errorf("the goroutines are nested: declare %s in each by hand", local.Var.Name())
		}
		if err := w.keepsToItself(local, task, rest); err != nil {
			return err
		}
	}
	if local.Var.Kind() == types.LocalVar && len(rest) > 0 && !slices.ContainsFunc(rest, place.Access.NeedsValue) {
		return needed(local, "line %d sets %s for the goroutine to see", w.pkg.Line(rest[0].Ident.Node().Pos()))
	}
	return nil
}

// needed is the reason that a value passes through local. The last verb of format gets its name.
func needed(local *place.Local, format string, line int) error {
	return fmt.Errorf("the value is shared on purpose: "+format+"; guard it with a mutex, or use a channel", line, local.Var.Name())
}

// outside returns the accesses to local that lie in none of the sorted tasks.
func outside(local *place.Local, tasks []inspector.Cursor) []place.Access {
	var rest []place.Access
	from := local.Func.Node().Pos()
	for _, task := range tasks {
		rest = append(rest, local.Within(from, max(from, task.Node().Pos()))...)
		from = max(from, task.Node().End())
	}
	return append(rest, local.Within(from, local.Func.Node().End())...)
}

// keepsToItself says why not, unless no value passes through local between task
// and other code. The accesses that stay with the original variable are rest.
func (w *Writer) keepsToItself(local *place.Local, task inspector.Cursor, rest []place.Access) error {
	line := func(at inspector.Cursor) int { return w.pkg.Line(at.Node().Pos()) }
	uses := local.Within(task.Node().Pos(), task.Node().End())
	i := slices.IndexFunc(uses, func(a place.Access) bool { return syntax.EnclosingFunc(a.Ident) == task })
	if i < 0 || !w.readsOnlyItsOwn(local, task) || w.setsOneConstant(uses) {
		return needed(local, "the goroutine at line %d may read a value of %s that other code has set", line(task))
	}
	for _, a := range rest {
		fn := syntax.EnclosingFunc(a.Ident)
		if a.Mode == place.Address && !a.Indirect() {
			return needed(local, "line %d takes the address of %s", line(a.Ident))
		}
		if !fn.Contains(task) && !w.readsOnlyItsOwn(local, fn) {
			return needed(local, "the closure at line %d may read the goroutine's %s", line(fn))
		}
	}
	events := w.events.Events(uses[i], local.Func, w.escape.Names)
	if len(events) >= timeline.Max || slices.ContainsFunc(events[1:], func(o *timeline.Event) bool { return w.mayBeRead(local, o) }) {
		return needed(local, "the function may read what line %d leaves in %s", line(uses[i].Ident))
	}
	return nil
}

// readsOnlyItsOwn reports whether fn sets local before it reads it, and does not then look for
// another goroutine's value: after a wait, or again and again in the condition of a loop.
//
//	running = true
//	for running { ... } // until other code sets it to false
func (w *Writer) readsOnlyItsOwn(local *place.Local, fn inspector.Cursor) bool {
	if !w.events.SetsBeforeReading(local, fn, place.Block(fn)) {
		return false
	}
	graph := w.order.Graph(fn)
	reads := w.events.Where(local, (*timeline.Event).NeedsValue)
	writes := w.events.Where(local, func(o *timeline.Event) bool { return o.Assigns() && o.Fn == fn })
	waits := w.order.Body(fn).Where(func(op order.Op) bool {
		if op.Kind == order.Block {
			return op.Site.ParentEdgeKind() == edge.ExprStmt_X && !op.Within(place.Block(fn)) && len(local.Within(op.Site.Node().Pos(), op.Site.Node().End())) == 0
		}
		return op.Kind == order.Pause || op.Acquires() && op.Kind != order.Send && !isCall(op.Site) || op.Kind == order.Wait
	})
	polls := w.events.Where(local, func(o *timeline.Event) bool {
		return o.Fn == fn && ctrl.IsTested(o.Expr) && !graph.Never(o.At, ctrl.Moment(o.At), writes)
	})
	start := ctrl.At(place.Block(fn).Lbrace, ctrl.Evaluate)
	return graph.Never(start, polls, nil) && graph.Never(start, followedBy(graph, waits, reads, writes), nil)
}

func isCall(at inspector.Cursor) bool {
	_, ok := at.Node().(*ast.CallExpr)
	return ok
}

// followedBy returns those of points from which control may reach a goal without passing a stop.
func followedBy(graph *ctrl.Graph, points, goal, stop ctrl.Points) ctrl.Points {
	return func(s ctrl.Span) (ctrl.Time, bool) {
		for {
			t, ok := ctrl.Either(points)(s)
			if !ok || !graph.Never(t, goal, stop) {
				return t, ok
			}
			s.From = t + 1
		}
	}
}

// setsOneConstant reports whether uses only ever set their variable to one constant. Reading
// it back makes sense only if other code may change it: stopped = false; work(); if stopped { ... }.
func (w *Writer) setsOneConstant(uses []place.Access) bool {
	values := map[string]bool{}
	for _, use := range uses {
		if use.Mode == place.Read {
			continue
		}
		value := place.Assigned(use.Expr)
		if !value.Valid() {
			return false
		}
		tv := w.pkg.Info.Types[value.Node().(ast.Expr)]
		if tv.Value == nil && !tv.IsNil() {
			return false
		}
		values[fmt.Sprint(tv.Value)] = true
	}
	return len(values) == 1
}

// mayBeRead reports whether o.Fn may read what the write o leaves in local.
// The write may come at any time until o.Fn waits for it.
func (w *Writer) mayBeRead(local *place.Local, o *timeline.Event) bool {
	reads := w.events.Where(local, func(use *timeline.Event) bool {
		return use.NeedsValue() && (use.Fn == o.Fn || !w.events.SetsBeforeReading(local, use.Fn, place.Block(use.Fn)))
	})
	exit := ctrl.Exit(place.Block(o.Fn))
	if local.Var.Kind() == types.ResultVar && o.Fn == local.Func {
		if o.Timing == timeline.Deferred {
			return true
		}
		reads = ctrl.Either(reads, ctrl.Moment(exit))
	}
	stop := ctrl.Either(w.events.Renewals(local, o.Fn), w.events.Where(local, func(use *timeline.Event) bool { return use.Assigns() && use.Fn == o.Fn }))
	graph := w.order.Graph(o.Fn)
	return !graph.Never(o.Begins(), reads, stop) || !graph.Never(o.Begins(), followedBy(graph, w.events.Joins(o, order.Possible), reads, stop), nil)
}
