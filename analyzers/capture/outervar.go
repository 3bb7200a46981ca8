package capture

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/proof/ctrl"
	"github.com/funclint/funclint/internal/proof/escape"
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
		"or if a round may read what an earlier round left in it.",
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
	if !write.Assigns() || !value.Valid() || !hasValueBefore(local, loop.Node()) || confined(local, loop) == nil {
		return place.Access{}, false
	}
	fn, uses := syntax.EnclosingFunc(loop), local.Within(value.Node().Pos(), value.Node().End())
	if len(uses)+1 != len(local.Within(loop.Node().Pos(), loop.Node().End())) {
		return place.Access{}, false
	}
	for _, use := range uses {
		for _, o := range c.occasions(use, fn, declaredIn(loop.Node())) {
			if o.task.Valid() && o.fate.Kind == escape.Stored && o.site == write.Expr && c.reachesRound(o, loop.Node()) {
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

func (c *checker) staleOuterVar(local *place.Local, loop inspector.Cursor) *occasion {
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
		changes := c.where(local, func(write *occasion) bool {
			return write.fn == fn && loop.Contains(write.Ident) && write.Conflicts(use) && c.renews(write.Access, local, loop)
		})
		o := c.outliving(use, loop, changes)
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
	case write.Indirect():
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

// changesEachRound reports whether one of changes lies on every way from o to its next round.
func (c *checker) changesEachRound(o *occasion, loop ast.Node, changes ctrl.Marks) bool {
	stop := ctrl.Either(changes, ctrl.Outside(loop.Pos(), loop.End()))
	return c.Graph(o.fn).Never(o.begins(), ctrl.Moment(o.begins()), stop)
}

// wantsLatest reports whether the closure of o is written to see the variable change.
func (c *checker) wantsLatest(o *occasion) bool {
	if o.timing == deferred && (o.Var.Kind() == types.ResultVar || typekind.IsError(o.Var.Type())) {
		return true
	}
	return len(c.below(o).Locks) > 0 && c.guardsWrites(o)
}

// guardsWrites reports whether the loop's function holds a lock when it writes the variable of o.
func (c *checker) guardsWrites(o *occasion) bool {
	locked := c.where(c.Local(o.Var), func(write *occasion) bool { return write.Writes() && len(c.locks(write)) > 0 })
	return c.Graph(o.fn).Reaches(o.begins(), locked, nil)
}

func (c *checker) reportOuterVar(local *place.Local, loop inspector.Cursor, o *occasion, write place.Access) {
	fix, advice := c.ctx.NewFix(), "declare it in the loop"
	if c.moveIntoLoop(fix, local, loop); fix.Err() != nil {
		advice = "give the closure a copy made in the loop"
	}
	c.report(local.Var, rule.Finding{
		At:      o.Ident.Node(),
		Message: fmt.Sprintf("%s, which later rounds of the loop assign at line %d; %s", o.subject(), c.line(write.Ident), advice),
		Fix:     fix,
		Related: []analysis.RelatedInformation{related(write.Expr.Node(), "%s is assigned here", write.Place)},
	})
}

// moveIntoLoop makes fix declare local in loop instead.
func (c *checker) moveIntoLoop(fix *edit.Fix, local *place.Local, loop inspector.Cursor) {
	body := loopBody(loop.Node())
	if len(local.Within(loop.Node().Pos(), body.Pos())) > 0 {
		c.declareInHeader(fix, local, loop)
		return
	}
	fix.Fail(confined(local, loop))
	if !c.setsBeforeReading(local, syntax.EnclosingFunc(loop), body) {
		fix.Fail(errors.New("the value is needed elsewhere: a round may read the one before's " + local.Var.Name()))
	}
	if fix.Err() == nil {
		c.declare(fix, local, place.Body(loop), docOf(local))
		c.undeclare(fix, local)
	}
}

func confined(local *place.Local, loop inspector.Cursor) error {
	if local.Var.Kind() != types.LocalVar || len(local.Within(loop.Node().Pos(), loop.Node().End())) < len(local.Accesses) {
		return fmt.Errorf("the value is needed elsewhere: %s is used outside the loop", local.Var.Name())
	}
	return nil
}

// declareInHeader turns the = of the header of loop into :=.
func (c *checker) declareInHeader(fix *edit.Fix, stale *place.Local, loop inspector.Cursor) {
	targets, tok, pos := loopTargets(loop.Node())
	var locals []*place.Local
	for i, target := range targets {
		if isBlank(target) {
			continue
		}
		local, err := c.headerVariable(loop, i, target)
		if err != nil {
			fix.Fail(err)
			return
		}
		locals = append(locals, local)
	}
	if tok != token.ASSIGN || !slices.Contains(locals, stale) {
		fix.Fail(errors.New("the value is needed elsewhere: the loop's header reads " + stale.Var.Name()))
		return
	}
	fix.Replace(pos, pos+1, ":=")
	c.undeclare(fix, locals...)
	if !c.AtLeast(pos, "go1.22") {
		body := loopBody(loop.Node())
		c.copyEachRound(fix, loop, slices.DeleteFunc(locals, func(local *place.Local) bool {
			return !slices.ContainsFunc(local.Within(body.Pos(), body.End()), func(a place.Access) bool {
				return syntax.EnclosingFunc(a.Ident) != syntax.EnclosingFunc(loop)
			})
		}))
	}
}

// headerVariable returns the i'th target of the header of loop, if the header can declare it.
func (c *checker) headerVariable(loop inspector.Cursor, i int, target ast.Expr) (*place.Local, error) {
	p, _ := place.Of(c.Info, target)
	if _, isName := target.(*ast.Ident); !isName || p.Var == nil || c.Local(p.Var) == nil {
		return nil, errors.New("the value is needed elsewhere: the loop assigns " + types.ExprString(target))
	}
	local := c.Local(p.Var)
	var (
		value ast.Node
		t     types.Type
	)
	switch header := loop.Node().(type) {
	case *ast.RangeStmt:
		value, t = header.X, c.rangeTypes(header.X)[i]
	case *ast.ForStmt:
		init := header.Init.(*ast.AssignStmt)
		value, t = init.Rhs[min(i, len(init.Rhs)-1)], c.declaredType(init, i)
	}
	if t == nil || !types.Identical(t, p.Var.Type()) {
		return nil, errors.New("the type would change: " + p.Var.Name())
	}
	if len(local.Within(value.Pos(), value.End())) > 0 {
		return nil, errors.New("the value is needed elsewhere: the loop's header reads " + p.Var.Name())
	}
	return local, confined(local, loop)
}
