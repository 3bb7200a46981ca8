package declare

import (
	"cmp"
	"errors"
	"fmt"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/analyzers/capture/internal/occasion"
	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// GiveOwn makes fix declare local anew in each of the closures tasks.
func (c *Writer) GiveOwn(fix *edit.Fix, local *place.Local, tasks []inspector.Cursor) {
	slices.SortFunc(tasks, func(a, b inspector.Cursor) int { return cmp.Compare(a.Node().Pos(), b.Node().Pos()) })
	tasks = slices.Compact(tasks)

	rest := outside(local, tasks)
	for i, task := range tasks {
		if i > 0 && tasks[i-1].Contains(task) {
			fix.Fail(errors.New("the goroutines are nested: " + local.Var.Name()))
		}
		if fix.Fail(c.keepsToItself(local, task, rest)); fix.Err() != nil {
			return
		}
		c.declare(fix, local, place.Body(task), "")
	}
	switch {
	case local.Var.Kind() != types.LocalVar, slices.ContainsFunc(rest, place.Access.NeedsValue):
	case len(rest) == 0:
		c.undeclare(fix, local)
	default:
		fix.Fail(errors.New("the variable would be unused: nothing else reads " + local.Var.Name()))
	}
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
func (c *Writer) keepsToItself(local *place.Local, task inspector.Cursor, rest []place.Access) error {
	needed := func(why string) error {
		return fmt.Errorf("the value is needed elsewhere: %s %s", why, local.Var.Name())
	}
	if !c.SetsBeforeReading(local, task, place.Block(task)) {
		return needed("the goroutine may read the outer")
	}
	for _, a := range rest {
		fn := syntax.EnclosingFunc(a.Ident)
		if a.Mode == place.Address && !a.Indirect() {
			return needed("other code has the address of")
		}
		if !fn.Contains(task) && !c.SetsBeforeReading(local, fn, place.Block(fn)) {
			return needed("another closure may read")
		}
	}
	uses := local.Within(task.Node().Pos(), task.Node().End())
	write := uses[slices.IndexFunc(uses, func(a place.Access) bool { return syntax.EnclosingFunc(a.Ident) == task })]
	occasions := c.Occasions(write, local.Func, c.Names)
	if len(occasions) >= occasion.Max {
		return needed("too much code may read")
	}
	if slices.ContainsFunc(occasions[1:], func(o *occasion.Occasion) bool { return c.mayBeRead(local, o) }) {
		return needed("the function may read the goroutine's")
	}
	return nil
}

// mayBeRead reports whether o.Fn may read what the write o leaves in local.
// The write may come at any time until o.Fn waits for it.
func (c *Writer) mayBeRead(local *place.Local, o *occasion.Occasion) bool {
	reads := c.Where(local, func(use *occasion.Occasion) bool {
		return use.NeedsValue() && (use.Fn == o.Fn || !c.SetsBeforeReading(local, use.Fn, place.Block(use.Fn)))
	})
	exit := ctrl.Exit(place.Block(o.Fn))
	if local.Var.Kind() == types.ResultVar && o.Fn == local.Func {
		if o.Timing == occasion.Deferred {
			return true
		}
		reads = ctrl.Either(reads, ctrl.Moment(exit))
	}
	stop := ctrl.Either(c.Renewals(local, o.Fn), c.Where(local, func(use *occasion.Occasion) bool { return use.Assigns() && use.Fn == o.Fn }))
	graph := c.Graph(o.Fn)
	readAfter := func(s ctrl.Span) (ctrl.Time, bool) {
		for joins := ctrl.Either(c.Joins(o, order.Loosely)); ; {
			t, ok := joins(s)
			if !ok || !graph.Never(t, reads, stop) {
				return t, ok
			}
			s.From = t + 1
		}
	}
	return !graph.Never(o.Begins(), reads, stop) || !graph.Never(o.Begins(), readAfter, nil)
}
