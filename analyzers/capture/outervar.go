package capture

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/analyzers/capture/internal/declare"
	"github.com/funclint/funclint/analyzers/capture/internal/escape"
	"github.com/funclint/funclint/analyzers/capture/internal/occasion"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
	"github.com/funclint/funclint/internal/rule"
)

var outerVarRule = &rule.Rule{
	Name:    "outer-var",
	Summary: "a closure outlives its round and uses a variable that every round assigns",
	Why: "A variable that is declared outside a loop is one variable in every version of Go, " +
		"also in `for _, v = range`. A closure that runs after its round sees a later round's value.",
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
		"or if a round may read what an earlier round left in it. It is unsafe if the closure may be meant to see " +
		"the last value: the variable is a bool or an error, a deferred closure tests it, or the round sets it again.",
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
				Message: fmt.Sprintf("closure assigned to %s uses %[1]s, which by then is the last round's closure; wrap a copy made in the loop",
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
		for _, o := range c.Occasions(use, fn, occasion.DeclaredIn(loop.Node())) {
			if o.Task.Valid() && o.Fate.Kind == escape.Stored && o.Site == write.Expr && c.ReachesRound(o, loop.Node()) {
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

func (c *checker) staleOuterVar(local *place.Local, loop inspector.Cursor) *occasion.Occasion {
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
		changes := c.Where(local, func(write *occasion.Occasion) bool {
			return write.Fn == fn && loop.Contains(write.Ident) && write.Conflicts(use) && c.renews(write.Access, local, loop)
		})
		o := c.Outliving(use, loop, changes)
		if o != nil && c.changesEachRound(o, loop.Node(), changes) && !c.wantsLatest(o) {
			return o
		}
	}
	return nil
}

// renews reports whether write gives local a value that belongs to one round of
// loop. A total or a list that grows belongs to them all.
func (c *checker) renews(write place.Access, local *place.Local, loop inspector.Cursor) bool {
	stmt := write.Expr.Parent()
	switch {
	case write.Indirect() || c.initialises(write, loop):
		return false
	case stmt.ParentEdgeKind() == edge.ForStmt_Post:
		return true
	case write.Mode == place.Write && !place.BuildsOn(c.Info, write.Expr, write.Place):
		return true
	}
	if header, ok := loop.Node().(*ast.ForStmt); ok && header.Cond != nil && len(local.Within(header.Cond.Pos(), header.Cond.End())) > 0 {
		return true
	}
	_, counts := stmt.Node().(*ast.IncDecStmt)
	return counts && local.Var.Kind() == types.LocalVar && len(local.Within(loop.Node().End(), local.Func.Node().End())) == 0
}

// initialises reports whether write, in loop, happens only while its variable is nil.
func (c *checker) initialises(write place.Access, loop inspector.Cursor) bool {
	for at := write.Ident; at != loop; at = at.Parent() {
		if at.ParentEdgeKind() == edge.IfStmt_Body && c.needsNil(at.Parent().Node().(*ast.IfStmt).Cond, write.Var) {
			return true
		}
	}
	return false
}

// needsNil reports whether cond holds only if v is nil.
func (c *checker) needsNil(cond ast.Expr, v *types.Var) bool {
	test, ok := ast.Unparen(cond).(*ast.BinaryExpr)
	if !ok {
		return false
	}
	if test.Op == token.LAND {
		return c.needsNil(test.X, v) || c.needsNil(test.Y, v)
	}
	tested, _ := place.Of(c.Info, test.X)
	return test.Op == token.EQL && c.Info.Types[test.Y].IsNil() && tested.Var == v
}

// changesEachRound reports whether one of changes lies on every way from o to its next round.
func (c *checker) changesEachRound(o *occasion.Occasion, loop ast.Node, changes ctrl.Marks) bool {
	stop := ctrl.Either(changes, ctrl.Outside(loop.Pos(), loop.End()))
	return c.Graph(o.Fn).Never(o.Begins(), ctrl.Moment(o.Begins()), stop)
}

// wantsLatest reports whether the closure of o is written to see the variable change.
func (c *checker) wantsLatest(o *occasion.Occasion) bool {
	if o.Timing == occasion.Deferred && (o.Var.Kind() == types.ResultVar || isFlag(o.Var)) {
		return true
	}
	return len(c.Below(o).Locks) > 0 && c.guardsWrites(o)
}

func isFlag(v *types.Var) bool {
	return typekind.IsError(v.Type()) || typekind.IsBasic(v.Type(), types.IsBoolean)
}

// mayWantLatest reports whether the closures in loop may be watching local: one that
// runs later and only tests it, as a rollback tests how things ended.
func (c *checker) mayWantLatest(local *place.Local, loop inspector.Cursor, o *occasion.Occasion) bool {
	if o.Concurrent() {
		return typekind.IsBasic(local.Var.Type(), types.IsBoolean)
	}
	isTest := func(a place.Access) bool {
		at := a.Expr
		for ; at.ParentEdgeKind() != edge.CallExpr_Args; at = at.Parent() {
			if _, ok := at.Parent().Node().(ast.Expr); !ok {
				break
			}
		}
		kind := at.ParentEdgeKind()
		return kind == edge.IfStmt_Cond || kind == edge.ForStmt_Cond || kind == edge.SwitchStmt_Tag || kind == edge.CaseClause_List
	}
	uses := local.Within(o.Task.Node().Pos(), o.Task.Node().End())
	return isFlag(local.Var) || slices.ContainsFunc(uses, isTest) && o.Timing == occasion.Deferred || c.changesAfter(local, loop, o)
}

// changesAfter reports whether the round that makes the closure of o goes on to write local, as if to tell it something.
func (c *checker) changesAfter(local *place.Local, loop inspector.Cursor, o *occasion.Occasion) bool {
	return slices.ContainsFunc(local.Within(o.Task.Node().End(), loop.Node().End()), place.Access.Writes)
}

// guardsWrites reports whether the loop's function holds a lock when it writes the variable of o.
func (c *checker) guardsWrites(o *occasion.Occasion) bool {
	locked := c.Where(c.Local(o.Var), func(write *occasion.Occasion) bool { return write.Writes() && len(c.Locks(write)) > 0 })
	return c.Graph(o.Fn).Reaches(o.Begins(), locked, nil)
}

func (c *checker) reportOuterVar(local *place.Local, loop inspector.Cursor, o *occasion.Occasion, write place.Access) {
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
		Message: fmt.Sprintf("%s, which later rounds of the loop assign at line %d; %s", o.Subject(), c.line(write.Ident), advice),
		Fix:     fix,
		Related: []analysis.RelatedInformation{related(write.Expr.Node(), "%s is assigned here", write.Place)},
	})
}
