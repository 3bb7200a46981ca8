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
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/analyzers/capture/internal/occasion"
	"github.com/funclint/funclint/internal/proof/ctrl"
	"github.com/funclint/funclint/internal/proof/order"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
	"github.com/funclint/funclint/internal/rule"
)

var deferredRule = &rule.Rule{
	Name:    "deferred",
	Summary: "a deferred closure sees another value than the one that it was written for",
	Why: "A deferred closure reads its variables when the function returns. If one has been reused by then, " +
		"the second value is released twice and the first never. If it looks at an `err` that nothing sets any more, " +
		"because the result has no name or an inner `err` hides it, it never sees a failure.",
	Before: `import "os"

func Save(path string, data []byte) error {
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	defer func() {
		if err != nil {
			os.Remove(path)
		}
	}()
	if _, err := f.Write(data); err != nil {
		return err
	}
	return f.Close()
}`,
	After: `import "os"

func Save(path string, data []byte) (err error) {
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	defer func() {
		if err != nil {
			os.Remove(path)
		}
	}()
	if _, err := f.Write(data); err != nil {
		return err
	}
	return f.Close()
}`,
	Fix:    rule.NoFix,
	Safety: "There is no fix, because it would run clean-up code that has never run.",
	Nodes:  []ast.Node{(*ast.DeferStmt)(nil)},
	Check:  deferred,
}

func deferred(ctx *rule.Context, stmt inspector.Cursor) {
	lit := stmt.ChildAt(edge.DeferStmt_Call, -1).ChildAt(edge.CallExpr_Fun, -1)
	if !isLiteral(lit) {
		return
	}
	c := rule.Shared(ctx, newChecker)
	for _, v := range c.FreeVariables(lit) {
		local := c.Local(v)
		if local == nil || c.reported[v] || local.Func != syntax.EnclosingFunc(stmt) || v.Kind() == types.ResultVar || c.Jumps(local.Func) {
			continue
		}
		if typekind.IsError(v.Type()) {
			c.blindToFailure(local, stmt)
		} else {
			c.releasesTheNext(local, stmt)
		}
	}
}

// blindToFailure reports
//
//	if err != nil { return err }
//	defer func() { if err != nil { undo() } }()
//	return step()
func (c *checker) blindToFailure(local *place.Local, stmt inspector.Cursor) {
	uses := local.Within(stmt.Node().Pos(), stmt.Node().End())
	isSetElsewhere := func(a place.Access) bool {
		return a.Mode == place.Address || a.Writes() && syntax.EnclosingFunc(a.Ident) != local.Func
	}
	if slices.ContainsFunc(local.Accesses, isSetElsewhere) || !c.isNilAt(local, stmt) {
		return
	}
	graph, from := c.Graph(local.Func), ctrl.End(stmt.Node(), ctrl.Run)
	if !graph.Never(from, c.Where(local, (*occasion.Occasion).Writes), c.Renewals(local, local.Func)) {
		return
	}
	if failure, ok := c.failureAfter(stmt, local.Var); ok {
		c.report(local.Var, rule.Finding{
			At: uses[0].Ident.Node(),
			Message: fmt.Sprintf("deferred closure reads %s, which stays nil even if line %d returns an error; name the result, and read that",
				local.Var.Name(), c.line(failure)),
			Related: []analysis.RelatedInformation{related(failure.Node(), "this does not set %s", local.Var.Name())},
		})
	}
}

// isNilAt reports whether local is nil at stmt: a statement before it leaves if it is not, or nothing has set it.
func (c *checker) isNilAt(local *place.Local, stmt inspector.Cursor) bool {
	since := local.Var.Pos()
	isNil := local.Def.ParentEdgeKind() == edge.ValueSpec_Names && !place.Assigned(local.Def).Valid()
	for before, ok := stmt.PrevSibling(); ok && before.Node().Pos() > local.Var.Pos(); before, ok = before.PrevSibling() {
		if check, ok := before.Node().(*ast.IfStmt); ok && c.leavesUnlessNil(check, local.Var) {
			since, isNil = check.Body.End(), true
			break
		}
	}
	return isNil && !slices.ContainsFunc(local.Within(since, stmt.Node().Pos()), place.Access.Writes)
}

// leavesUnlessNil reports whether check is if v != nil { ...; return }.
func (c *checker) leavesUnlessNil(check *ast.IfStmt, v *types.Var) bool {
	test, ok := check.Cond.(*ast.BinaryExpr)
	if !ok || test.Op != token.NEQ || !c.Info.Types[test.Y].IsNil() || len(check.Body.List) == 0 {
		return false
	}
	_, returns := check.Body.List[len(check.Body.List)-1].(*ast.ReturnStmt)
	return returns && c.denotes(test.X, v)
}

func (c *checker) denotes(e ast.Expr, v *types.Var) bool {
	id, ok := e.(*ast.Ident)
	return ok && c.Info.Uses[id] == v
}

// failureAfter returns a statement after stmt that may return an error other than err from its function.
func (c *checker) failureAfter(stmt inspector.Cursor, err *types.Var) (inspector.Cursor, bool) {
	fn := syntax.EnclosingFunc(stmt)
	results := c.Signature(fn).Results()
	if results.Len() == 0 || !typekind.IsError(results.At(results.Len()-1).Type()) {
		return stmt, false
	}
	for later, ok := stmt.NextSibling(); ok; later, ok = later.NextSibling() {
		for at := range later.Preorder((*ast.ReturnStmt)(nil)) {
			values := at.Node().(*ast.ReturnStmt).Results
			if len(values) == 0 || syntax.EnclosingFunc(at) != fn {
				continue
			}
			if last := values[len(values)-1]; !c.Info.Types[last].IsNil() && !c.denotes(last, err) {
				return at, true
			}
		}
	}
	return stmt, false
}

// releasesTheNext reports
//
//	defer func() { f.Close() }()
//	f = open()
//	defer f.Close()
func (c *checker) releasesTheNext(local *place.Local, stmt inspector.Cursor) {
	uses, later := local.Within(stmt.Node().Pos(), stmt.Node().End()), local.Within(stmt.Node().End(), stmt.Parent().Node().End())
	i := slices.IndexFunc(later, func(a place.Access) bool { return a.Assigns() && syntax.EnclosingFunc(a.Ident) == local.Func })
	if i < 0 || slices.ContainsFunc(uses, place.Access.Writes) || place.BuildsOn(c.Info, later[i].Expr, later[i].Place) {
		return
	}
	for _, use := range uses {
		release := c.calleeOf(use)
		releases := func(a place.Access) bool { return c.calleeOf(a) == release }
		j := slices.IndexFunc(later[i:], func(a place.Access) bool { return releases(a) && isDeferred(a.Ident, local.Func) })
		if release == nil || j < 0 || slices.ContainsFunc(later[:i], releases) || slices.ContainsFunc(later[:i], c.seemsToRelease) {
			continue
		}
		c.report(local.Var, rule.Finding{
			At: use.Ident.Node(),
			Message: fmt.Sprintf("deferred closure sees the %s that line %d assigns, so %s gets that value twice and this one never; use two variables",
				local.Var.Name(), c.line(later[i].Ident), release.Name()),
			Related: []analysis.RelatedInformation{
				related(later[i].Expr.Node(), "%s is assigned here", local.Var.Name()),
				related(later[i+j].Expr.Node(), "this is deferred for the new value"),
			},
		})
		return
	}
}

// seemsToRelease reports whether a call that is named for ending things gets the value of a.
func (c *checker) seemsToRelease(a place.Access) bool {
	callee := c.calleeOf(a)
	return callee != nil && order.SoundsEnding(callee.Name())
}

// calleeOf returns the function or variable of the nearest call that the value of a is given to, or selected from.
func (c *checker) calleeOf(a place.Access) types.Object {
	at := a.Expr
	if at.ParentEdgeKind() == edge.SelectorExpr_X {
		at = at.Parent()
	}
	if call, ok := at.Parent().Node().(*ast.CallExpr); ok {
		return typeutil.Callee(c.Info, call)
	}
	return nil
}

// isDeferred reports whether at lies in a defer statement of fn.
func isDeferred(at, fn inspector.Cursor) bool {
	for stmt := range at.Enclosing((*ast.DeferStmt)(nil)) {
		return syntax.EnclosingFunc(stmt) == fn
	}
	return false
}
