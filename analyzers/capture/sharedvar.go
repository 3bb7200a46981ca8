package capture

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/proof/ctrl"
	"github.com/funclint/funclint/internal/proof/escape"
	"github.com/funclint/funclint/internal/proof/order"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
	"github.com/funclint/funclint/internal/rule"
)

var sharedVarRule = &rule.Rule{
	Name:    "shared-var",
	Summary: "goroutines share a captured variable, one writes it, and nothing orders them",
	Why: "A closure uses the variable itself, so a goroutine that assigns the outer `err`, appends to a " +
		"slice, stores in a map or counts races with its siblings and its parent. " +
		"A `return` with operands writes the named results.",
	Before: `import (
	"log"
	"os"
)

func Clean(dir string, paths []string) error {
	err := os.Chdir(dir)
	if err != nil {
		return err
	}
	for _, path := range paths {
		go func() {
			if err = os.Remove(path); err != nil {
				log.Print(err)
			}
		}()
	}
	return nil
}`,
	After: `import (
	"log"
	"os"
)

func Clean(dir string, paths []string) error {
	err := os.Chdir(dir)
	if err != nil {
		return err
	}
	for _, path := range paths {
		go func() {
			if err := os.Remove(path); err != nil {
				log.Print(err)
			}
		}()
	}
	return nil
}`,
	Fix: rule.SafeFix,
	Safety: "The fix gives each goroutine a variable of its own. It is offered only if the goroutine sets " +
		"the variable before reading it and no other code can read that value. Otherwise the finding says what to do.",
	Nodes: []ast.Node{(*ast.FuncLit)(nil)},
	Check: eachCaptured("shared-var", (*checker).sharedVar, escape.Spawned, escape.Subtest, escape.Sent),
}

// sharedVar reports
//
//	var v T
//	for ... { go func() { v = ... }() }
//
// once for each part of v that is raced for.
func (c *checker) sharedVar(local *place.Local) {
	races := c.races(local)
	seen := map[string]bool{}
	for _, r := range writesFirst(races) {
		written := r.written().String()
		if seen[written] {
			continue
		}
		seen[written] = true
		finding := rule.Finding{
			At:      r.goroutine.Ident.Node(),
			Related: []analysis.RelatedInformation{c.otherAccess(r)},
		}
		advice := r.advice()
		if r.goroutine.Assigns() {
			finding.Fix = c.ctx.NewFix()
			if c.giveOwn(finding.Fix, local, races); finding.Fix.Err() == nil {
				advice = "declare it inside the " + r.goroutine.actor()
			}
		}
		finding.Message = c.describe(r) + "; " + advice
		c.report(local.Var, finding)
	}
}

// writesFirst puts the races in which the goroutine writes before the rest.
func writesFirst(races []race) []race {
	rank := func(r race) int {
		if r.goroutine.Writes() {
			return 0
		}
		return 1
	}
	return slices.SortedStableFunc(slices.Values(races), func(a, b race) int { return cmp.Compare(rank(a), rank(b)) })
}

func (r race) written() place.Place {
	if r.goroutine.Writes() {
		return r.goroutine.Place
	}
	return r.other.Place
}

func (o *occasion) actor() string {
	if o.timing == parallel {
		return "parallel subtest"
	}
	if o.fate.Kind == escape.Sent {
		return "queued closure"
	}
	return "goroutine"
}

func (o *occasion) verb() string {
	if o.Writes() {
		return "writes"
	}
	return "reads"
}

func (c *checker) describe(r race) string {
	o, other := r.goroutine, r.other
	own := fmt.Sprintf("%s %s %s", o.actor(), o.verb(), r.written())
	switch {
	case o.Ident == other.Ident && r.twins():
		return "every " + own
	case other.Ident == c.Local(o.Var).Def:
		return own + " while the function returns it"
	case isReturn(other.Access):
		return fmt.Sprintf("%s while the return at line %d sets it", own, c.line(other.Ident))
	case other.concurrent():
		return fmt.Sprintf("%s while another %s it at line %d", own, other.verb(), c.line(other.Ident))
	}
	return fmt.Sprintf("%s while line %d %s it", own, c.line(other.Ident), other.verb())
}

func (c *checker) otherAccess(r race) analysis.RelatedInformation {
	if r.goroutine.Ident == r.other.Ident {
		return related(r.other.site.Node(), "the others start here")
	}
	return related(r.other.Expr.Node(), "this %s %s", r.other.verb(), r.written())
}

func (r race) advice() string {
	switch written := r.written(); {
	case !r.goroutine.Writes() && !r.other.concurrent() && !written.Indirect():
		return "give the " + r.goroutine.actor() + " a copy, or wait for it first"
	case !r.other.concurrent() && !r.twins():
		return "wait for the " + r.goroutine.actor() + " first, or guard both with a mutex"
	case typekind.IsError(written.Var.Type()):
		return "send each error on a channel, or return it to an errgroup"
	}
	return "guard it with a mutex, or give each " + r.goroutine.actor() + " a result of its own"
}

// giveOwn makes fix declare local anew in each goroutine that has a part in races.
func (c *checker) giveOwn(fix *edit.Fix, local *place.Local, races []race) {
	var tasks []inspector.Cursor
	for _, r := range races {
		for _, o := range []*occasion{r.goroutine, r.other} {
			if o == r.goroutine || o.concurrent() {
				tasks = append(tasks, syntax.EnclosingFunc(o.Ident))
			}
		}
	}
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
	case local.Var.Kind() != types.LocalVar, slices.ContainsFunc(rest, func(a place.Access) bool { return !a.Assigns() }):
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
func (c *checker) keepsToItself(local *place.Local, task inspector.Cursor, rest []place.Access) error {
	needed := func(why string) error {
		return fmt.Errorf("the value is needed elsewhere: %s %s", why, local.Var.Name())
	}
	if !c.setsBeforeReading(local, task, place.Block(task)) {
		return needed("the goroutine may read the outer")
	}
	for _, a := range rest {
		fn := syntax.EnclosingFunc(a.Ident)
		if a.Mode == place.Address && !a.Indirect() {
			return needed("other code has the address of")
		}
		if !fn.Contains(task) && !c.setsBeforeReading(local, fn, place.Block(fn)) {
			return needed("another closure may read")
		}
	}
	uses := local.Within(task.Node().Pos(), task.Node().End())
	write := uses[slices.IndexFunc(uses, func(a place.Access) bool { return syntax.EnclosingFunc(a.Ident) == task })]
	occasions := c.occasions(write, local.Func, c.Names)
	if len(occasions) >= maxOccasions {
		return needed("too much code may read")
	}
	if slices.ContainsFunc(occasions[1:], func(o *occasion) bool { return c.mayBeRead(local, o) }) {
		return needed("the function may read the goroutine's")
	}
	return nil
}

// mayBeRead reports whether o.fn may read what the write o leaves in local.
// The write may come at any time until o.fn waits for it.
func (c *checker) mayBeRead(local *place.Local, o *occasion) bool {
	reads := c.where(local, func(use *occasion) bool {
		return !use.Assigns() && (use.fn == o.fn || !c.setsBeforeReading(local, use.fn, place.Block(use.fn)))
	})
	exit := ctrl.Exit(place.Block(o.fn))
	if local.Var.Kind() == types.ResultVar && o.fn == local.Func {
		if o.timing == deferred {
			return true
		}
		reads = ctrl.Either(reads, ctrl.Moment(exit))
	}
	stop := ctrl.Either(c.renewals(local, o.fn), c.where(local, func(use *occasion) bool { return use.Assigns() && use.fn == o.fn }))
	graph := c.Graph(o.fn)
	readAfter := func(s ctrl.Span) (ctrl.Time, bool) {
		for joins := ctrl.Either(c.joins(o, order.Loosely)); ; {
			t, ok := joins(s)
			if !ok || !graph.Never(t, reads, stop) {
				return t, ok
			}
			s.From = t + 1
		}
	}
	return !graph.Never(o.begins(), reads, stop) || !graph.Never(o.begins(), readAfter, nil)
}
