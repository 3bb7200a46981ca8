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

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/analyzers/capture/internal/library"
	"github.com/funclint/funclint/analyzers/capture/internal/timeline"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
	"github.com/funclint/funclint/internal/rule"
)

var deferredRule = &rule.Rule{
	Name:    "deferred",
	Summary: "a deferred call sees a different value from the one that it was written for",
	Why: "A deferred closure reads its variables when the function returns. If one has been reused by then, " +
		"the second value is released twice and the first never. If it looks at an `err` that nothing sets any more, " +
		"because the result has no name or an inner `err` hides it, it never sees a failure. " +
		"If it cleans up a named result after a failure, `return nil, err` has cleared that result first.",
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
	c := rule.Shared(ctx, newChecker)
	for _, v := range c.readLater(stmt.ChildAt(edge.DeferStmt_Call, -1)) {
		switch local := c.pkg.Local(v); {
		case local == nil || c.reported[v] || v.Kind() == types.RecvVar || c.pkg.Jumps(local.Func):
		case v.Kind() == types.ResultVar:
			c.cleansUpNothing(local, stmt)
		case typekind.IsError(v.Type()):
			c.blindToFailure(local, stmt)
		case local.Func == syntax.EnclosingFunc(stmt):
			c.releasesTheNext(local, stmt)
		}
	}
}

// readLater returns the variables that the deferred call reads when it runs: those of its closure, or the err of f(&err).
func (c *checker) readLater(call inspector.Cursor) (all []*types.Var) {
	if lit := call.ChildAt(edge.CallExpr_Fun, -1); isLiteral(lit) {
		return c.events.FreeVariables(lit)
	}
	for _, arg := range call.Node().(*ast.CallExpr).Args {
		if p, ok := place.Referent(c.pkg.Info, arg); ok && len(p.Path) == 0 && typekind.IsError(p.Var.Type()) {
			all = append(all, p.Var)
		}
	}
	return all
}

// blindToFailure reports
//
//	if err != nil { return err }
//	defer func() { if err != nil { undo() } }()
//	return step()
func (c *checker) blindToFailure(local *place.Local, stmt inspector.Cursor) {
	failure, ok := c.failureAfter(stmt, local.Var)
	if !ok || !c.staysNil(local, stmt) {
		return
	}
	use := local.Within(stmt.Node().Pos(), stmt.Node().End())[0]
	format := "deferred closure sees a nil %s even if line %d returns an error; name the result, and use that"
	if use.Mode == place.Address {
		if slices.ContainsFunc(local.Accesses, func(a place.Access) bool { return !stmt.Contains(a.Ident) && isDeferred(a.Ident, local.Func) }) {
			return // it is set for another deferred call to see
		}
		format = "deferred call gets the address of %s, so it can neither see nor change the error that line %d returns; name the result, and use that"
	}
	c.report(local.Var, rule.Finding{
		At:      use.Ident.Node(),
		Message: fmt.Sprintf(format, local.Var.Name(), c.line(failure)),
		Related: []analysis.RelatedInformation{related(failure.Node(), "this does not set %s", local.Var.Name())},
	})
}

// staysNil reports whether local is nil at the defer statement stmt, and the function of stmt does not set it afterwards.
func (c *checker) staysNil(local *place.Local, stmt inspector.Cursor) bool {
	isSetElsewhere := func(a place.Access) bool {
		return a.Mode == place.Address && !stmt.Contains(a.Ident) || a.Writes() && syntax.EnclosingFunc(a.Ident) != local.Func
	}
	if slices.ContainsFunc(local.Accesses, isSetElsewhere) {
		return false
	}
	if fn := syntax.EnclosingFunc(stmt); fn != local.Func {
		outer, ok := syntax.Statement(fn)
		return ok && syntax.EnclosingFunc(fn) == local.Func && c.isNilAt(local, outer)
	}
	writes := c.events.Where(local, (*timeline.Event).Writes)
	return c.isNilAt(local, stmt) && c.order.Graph(local.Func).Never(ctrl.End(stmt.Node(), ctrl.Run), writes, c.events.Renewals(local, local.Func))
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
	return ok && test.Op == token.NEQ && c.pkg.Info.Types[test.Y].IsNil() && c.denotes(test.X, v) && syntax.EndsInReturn(check.Body.List)
}

func (c *checker) denotes(e ast.Expr, v *types.Var) bool {
	id, ok := e.(*ast.Ident)
	return ok && c.pkg.Info.Uses[id] == v
}

// failureAfter returns a statement after stmt that may return an error other than err from its function.
func (c *checker) failureAfter(stmt inspector.Cursor, err *types.Var) (inspector.Cursor, bool) {
	fn := syntax.EnclosingFunc(stmt)
	results := c.pkg.Signature(fn).Results()
	if results.Len() == 0 || !typekind.IsError(results.At(results.Len()-1).Type()) {
		return stmt, false
	}
	for later, ok := stmt.NextSibling(); ok; later, ok = later.NextSibling() {
		for at := range later.Preorder((*ast.ReturnStmt)(nil)) {
			values := at.Node().(*ast.ReturnStmt).Results
			if len(values) == 0 || syntax.EnclosingFunc(at) != fn {
				continue
			}
			if last := values[len(values)-1]; !c.pkg.Info.Types[last].IsNil() && !c.denotes(last, err) {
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
	if i < 0 || slices.ContainsFunc(uses, place.Access.Writes) || place.BuildsOn(c.pkg.Info, later[i].Expr, later[i].Place) {
		return
	}
	if !hasValueBefore(local, stmt.Node()) {
		return
	}
	for _, use := range uses {
		release := c.releaser(use)
		j := slices.IndexFunc(later[i:], func(a place.Access) bool { return c.releaser(a) == release && isDeferred(a.Ident, local.Func) })
		mayRelease := func(a place.Access) bool {
			return c.releaser(a) == release || c.releaser(a) != nil && a.Expr.ParentEdgeKind() == edge.CallExpr_Args
		}
		if release == nil || j < 0 || slices.ContainsFunc(later[:i], mayRelease) {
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

// releaser returns the function that a statement calls on the value of a alone, as in f.Close(), stop(f) or cancel().
func (c *checker) releaser(a place.Access) types.Object {
	at := a.Expr
	if at.ParentEdgeKind() == edge.SelectorExpr_X {
		at = at.Parent()
	}
	call, ok := at.Parent().Node().(*ast.CallExpr)
	if !ok || len(call.Args) > 1 || len(call.Args) == 1 && call.Args[0] != at.Node() || c.order.Listed(call).Sync == library.Nothing {
		return nil
	}
	return typeutil.Callee(c.pkg.Info, call)
}

// isDeferred reports whether at lies in a defer statement of fn.
func isDeferred(at, fn inspector.Cursor) bool {
	for stmt := range at.Enclosing((*ast.DeferStmt)(nil)) {
		return syntax.EnclosingFunc(stmt) == fn
	}
	return false
}
