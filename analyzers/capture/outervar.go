package capture

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/analyzers/capture/internal/declare"
	"github.com/funclint/funclint/analyzers/capture/internal/escape"
	"github.com/funclint/funclint/analyzers/capture/internal/timeline"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
	"github.com/funclint/funclint/internal/rule"
)

var outerVarRule = &rule.Rule{
	Name:    "outer-var",
	Summary: "a closure outlives its iteration and uses a variable that every iteration assigns",
	Why: "A variable that is declared outside a loop is one variable in every version of Go, " +
		"also in `for _, v = range`. A closure that runs after its iteration sees a later iteration's value.",
	Before: `import "strings"

func Labels(names []string) []func() string {
	var labels []func() string
	var label string
	for _, name := range names {
		label = strings.ToUpper(name)
		labels = append(labels, func() string { return label })
	}
	return labels
}`,
	After: `import "strings"

func Labels(names []string) []func() string {
	var labels []func() string
	for _, name := range names {
		label := strings.ToUpper(name)
		labels = append(labels, func() string { return label })
	}
	return labels
}`,
	Fix: rule.SafeFix,
	Safety: "The fix declares the variable in the loop. There is none if it is used outside the loop, " +
		"or if an iteration may read what an earlier iteration left in it. It is unsafe if the closure may be meant to see " +
		"the last value: the variable is a bool or an error, a deferred closure tests it, " +
		"the closure compares it with a variable of the iteration, or the iteration sets it again.",
	Nodes: []ast.Node{(*ast.FuncLit)(nil)},
	Check: within(loops, eachCaptured("outer-var", (*checker).outerVar,
		escape.Spawned, escape.Subtest, escape.Deferred, escape.Stored, escape.Kept, escape.Sent)),
}

// outerVar reports
//
//	var v T
//	for ... { v = ...; keep(func() { use(v) }) }
func (c *checker) outerVar(local *place.Local) {
	seen := map[inspector.Cursor]bool{}
	for _, write := range local.Accesses {
		if !write.Writes() || write.Indirect() {
			continue
		}
		loop, ok := place.Loop(write.Ident)
		if !ok || seen[loop] || syntax.Contains(loop.Node(), local.Var.Pos()) {
			continue
		}
		seen[loop] = true
		if use, ok := c.wrapsItself(local, write, loop); ok {
			c.report(local.Var, rule.Finding{
				At: use.Ident.Node(),
				Message: fmt.Sprintf("closure assigned to %s uses %[1]s, which by then is the last iteration's closure; wrap a copy made in the loop",
					local.Var.Name()),
			})
		} else if o := c.staleOuterVar(local, loop); o != nil {
			c.reportOuterVar(local, loop, o, write)
		}
	}
}

// wrapsItself returns the inner h of
//
//	for ... { h = func() { h() } }
//
// if h has a value beforehand and is needed afterwards. A recursive closure has neither.
func (c *checker) wrapsItself(local *place.Local, write place.Access, loop inspector.Cursor) (place.Access, bool) {
	value := place.Assigned(write.Expr)
	if !write.Assigns() || !value.Valid() || !hasValueBefore(local, loop.Node()) || declare.Confined(local, loop) == nil {
		return place.Access{}, false
	}
	fn, uses := syntax.EnclosingFunc(loop), local.Within(value.Node().Pos(), value.Node().End())
	if len(uses)+1 != len(local.Within(loop.Node().Pos(), loop.Node().End())) {
		return place.Access{}, false
	}
	for _, use := range uses {
		for _, o := range c.events.Events(use, fn, timeline.DeclaredIn(loop.Node())) {
			if o.Task.Valid() && o.Sink.Kind == escape.Stored && o.Site == write.Expr && c.events.ReachesIteration(o, loop.Node()) {
				return use, true
			}
		}
	}
	return place.Access{}, false
}

func hasValueBefore(local *place.Local, loop ast.Node) bool {
	return local.Var.Kind() == types.ParamVar || place.Assigned(local.Def).Valid() ||
		slices.ContainsFunc(local.Within(local.Var.Pos(), loop.Pos()), place.Access.Assigns)
}

func (c *checker) staleOuterVar(local *place.Local, loop inspector.Cursor) *timeline.Event {
	fn, inLoop := syntax.EnclosingFunc(loop), local.Within(loop.Node().Pos(), loop.Node().End())
	inClosure := func(a place.Access) bool { return syntax.EnclosingFunc(a.Ident) != fn }
	if slices.ContainsFunc(inLoop, func(a place.Access) bool { return inClosure(a) && a.Writes() && !a.Indirect() }) {
		return nil // the closures share it on purpose, or race for it
	}
	for _, use := range inLoop {
		if !inClosure(use) {
			continue
		}
		if use.Mode == place.Address {
			use.Mode = place.Read
		}
		changes := c.events.Where(local, func(write *timeline.Event) bool {
			return write.Fn == fn && loop.Contains(write.Ident) && write.Conflicts(use) && c.renews(write.Access, local, loop)
		})
		o := c.events.Outliving(use, loop, changes)
		if o != nil && c.changesEachIteration(o, loop.Node(), changes) && !c.wantsLatest(local, loop, o) {
			return o
		}
	}
	return nil
}

// renews reports whether write gives local a value that belongs to one iteration of
// loop. A total or a list that grows belongs to them all.
func (c *checker) renews(write place.Access, local *place.Local, loop inspector.Cursor) bool {
	stmt := write.Expr.Parent()
	switch {
	case write.Indirect() || c.initialises(write):
		return false
	case stmt.ParentEdgeKind() == edge.ForStmt_Post:
		return true
	case write.Mode == place.Write && !place.BuildsOn(c.pkg.Info, write.Expr, write.Place):
		return true
	}
	if header, ok := loop.Node().(*ast.ForStmt); ok && header.Cond != nil && len(local.Within(header.Cond.Pos(), header.Cond.End())) > 0 {
		return true
	}
	_, counts := stmt.Node().(*ast.IncDecStmt)
	return counts && local.Var.Kind() == types.LocalVar && len(local.Within(loop.Node().End(), local.Func.Node().End())) == 0
}

// initialises reports whether write happens only while its variable is nil.
func (c *checker) initialises(write place.Access) bool {
	return slices.ContainsFunc(ctrl.Conditions(write.Ident), func(test ctrl.Condition) bool {
		x, y, equal := test.Compares(true)
		tested, _ := place.Of(c.pkg.Info, x)
		return equal && c.pkg.Info.Types[y].IsNil() && tested.Var == write.Var
	})
}

// changesEachIteration reports whether one of changes lies on every way from o to its next iteration.
func (c *checker) changesEachIteration(o *timeline.Event, loop ast.Node, changes ctrl.Points) bool {
	stop := ctrl.Either(changes, ctrl.Outside(loop.Pos(), loop.End()))
	return c.order.Graph(o.Fn).Never(o.Begins(), ctrl.Moment(o.Begins()), stop)
}

// wantsLatest reports whether the closure of o is written to see the variable change: it looks at how the
// function ends, it locks as the loop does, or it compares the variable with this iteration's copy.
func (c *checker) wantsLatest(local *place.Local, loop inspector.Cursor, o *timeline.Event) bool {
	if isFlag(o.Var) && (o.Timing == timeline.Deferred || o.Timing == timeline.Kept && declare.Confined(local, loop) != nil) {
		return true
	}
	if o.Timing == timeline.Deferred && (o.Var.Kind() == types.ResultVar || c.order.Body(o.Fn).Flags(o.Site) != nil) {
		return true // under a flag, it is deferred only once
	}
	return c.hasCopy(local, loop, o.Task) && c.comparesWithIteration(local, loop, o.Task) || len(c.events.Below(o).Locks) > 0 && c.guardsWrites(o)
}

// hasCopy reports whether task also has this iteration's value of local under another name,
// as id after current = id, or mine after mine := current.
func (c *checker) hasCopy(local *place.Local, loop, task inspector.Cursor) bool {
	return slices.ContainsFunc(local.Within(loop.Node().Pos(), loop.Node().End()), func(use place.Access) bool {
		stmt, ok := use.Ident.Parent().Node().(*ast.AssignStmt)
		if !ok || len(stmt.Lhs) != len(stmt.Rhs) || task.Contains(use.Ident) {
			return false
		}
		i := use.Ident.ParentEdgeIndex()
		return slices.ContainsFunc([]ast.Expr{stmt.Lhs[i], stmt.Rhs[i]}, func(e ast.Expr) bool {
			other := c.order.Variable(e)
			return other != nil && loop.Contains(other.Def) && slices.Contains(c.events.FreeVariables(task), other.Var)
		})
	})
}

func isFlag(v *types.Var) bool {
	return typekind.IsError(v.Type()) || typekind.IsBasic(v.Type(), types.IsBoolean)
}

// mayWantLatest reports whether the closure of o may be watching local: it is a flag, the closure
// tests it, as a rollback tests how things ended, or the iteration goes on to write it.
func (c *checker) mayWantLatest(local *place.Local, loop inspector.Cursor, o *timeline.Event) bool {
	isTest := func(use place.Access) bool {
		return ctrl.IsTested(use.Expr) && use.Expr.ParentEdgeKind() != edge.CallExpr_Args
	}
	switch {
	case c.hasCopy(local, loop, o.Task), c.comparesWithIteration(local, loop, o.Task):
		return true
	case o.Concurrent():
		return typekind.IsBasic(local.Var.Type(), types.IsBoolean)
	case o.Timing == timeline.Deferred && slices.ContainsFunc(local.Within(o.Task.Node().Pos(), o.Task.Node().End()), isTest):
		return true
	}
	return isFlag(local.Var) || slices.ContainsFunc(local.Within(o.Task.Node().End(), loop.Node().End()), place.Access.Writes)
}

// comparesWithIteration reports whether task has a test of both local and a variable of one
// iteration of loop, as in if job.id != latest.id: the closure asks whether it is out of date.
func (c *checker) comparesWithIteration(local *place.Local, loop, task inspector.Cursor) bool {
	for at := range task.Preorder((*ast.BinaryExpr)(nil), (*ast.CallExpr)(nil)) {
		test := at.Node().(ast.Expr)
		has := func(v *types.Var) bool {
			return c.pkg.Local(v) != nil && len(c.pkg.Local(v).Within(test.Pos(), test.End())) > 0
		}
		ofIteration := func(v *types.Var) bool { return syntax.Contains(loop.Node(), v.Pos()) && has(v) }
		if typekind.IsBasic(c.pkg.Info.TypeOf(test), types.IsBoolean) && has(local.Var) && slices.ContainsFunc(c.events.FreeVariables(task), ofIteration) {
			return true
		}
	}
	return false
}

// guardsWrites reports whether the loop's function holds a lock when it writes the variable of o.
func (c *checker) guardsWrites(o *timeline.Event) bool {
	locked := c.events.Where(c.pkg.Local(o.Var), func(write *timeline.Event) bool { return write.Writes() && len(c.events.Locks(write)) > 0 })
	return c.order.Graph(o.Fn).Reaches(o.Begins(), locked, nil)
}

func (c *checker) reportOuterVar(local *place.Local, loop inspector.Cursor, o *timeline.Event, write place.Access) {
	fix, advice := c.ctx.NewFix(), "declare it in the loop"
	if c.writer.MoveIntoLoop(fix, local, loop); fix.Err() != nil {
		advice = "give the closure a copy made in the loop"
	}
	var risk string
	if c.mayWantLatest(local, loop, o) {
		risk = "the closure may be meant to see the last value of " + local.Var.Name()
	}
	c.report(local.Var, rule.Finding{
		Risk:    risk,
		At:      o.Ident.Node(),
		Message: fmt.Sprintf("%s, which later iterations of the loop assign at line %d; %s", o.Subject(), c.line(write.Ident), advice),
		Fix:     fix,
		Related: []analysis.RelatedInformation{related(write.Expr.Node(), "%s is assigned here", write.Place)},
	})
}
