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
	"github.com/funclint/funclint/analyzers/capture/internal/timeline"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
	"github.com/funclint/funclint/internal/rule"
)

// cleansUpNothing reports
//
//	func open() (f *File, err error) {
//		f = create()
//		defer func() { if err != nil { f.Close() } }()
//		return nil, errFailed
func (c *checker) cleansUpNothing(result *place.Local, stmt inspector.Cursor) {
	uses := result.Within(stmt.Node().Pos(), stmt.Node().End())
	i := slices.IndexFunc(uses, c.isCleanUp)
	if i < 0 || result.Func != syntax.EnclosingFunc(stmt) || typekind.IsError(result.Var.Type()) || slices.ContainsFunc(uses[:i], place.Access.Assigns) {
		return
	}
	clears := c.events.Where(result, func(o *timeline.Event) bool {
		ret, ok := o.Ident.Node().(*ast.ReturnStmt)
		return ok && ret.Pos() > stmt.Node().End() && c.clears(ret, result)
	})
	reset := c.events.Where(result, func(o *timeline.Event) bool {
		return o.Fn == result.Func && o.Assigns() && !timeline.IsReturn(o.Access) && !place.BuildsOn(c.pkg.Info, o.Expr, o.Place)
	})
	for _, since := range c.hasValueFrom(result, stmt) {
		if at, ok := c.order.Graph(result.Func).Find(since, clears, reset); ok {
			name := result.Var.Name()
			c.report(result.Var, rule.Finding{
				At: uses[i].Ident.Node(),
				Message: fmt.Sprintf("deferred closure cleans up %s after the return at line %d has cleared it; keep the value in a variable that is not a result",
					name, c.pkg.Fset.Position(at.Pos()).Line),
				Related: []analysis.RelatedInformation{{Pos: at.Pos(), Message: "this clears " + name}},
			})
			return
		}
	}
}

// hasValueFrom returns the times, from the defer statement stmt on, at which result has something to clean up.
// After f, err = open() that is only when the error has been checked.
func (c *checker) hasValueFrom(result *place.Local, stmt inspector.Cursor) (times []ctrl.Time) {
	if hasValueBefore(result, stmt.Node()) {
		times = append(times, ctrl.End(stmt.Node(), ctrl.Run))
	}
	for _, write := range result.Within(stmt.Node().End(), result.Func.Node().End()) {
		set, ok := syntax.Statement(write.Ident)
		if !ok || !write.Assigns() || !place.Assigned(write.Expr).Valid() || syntax.EnclosingFunc(set) != result.Func || c.pkg.Info.Types[place.Assigned(write.Expr).Node().(ast.Expr)].IsNil() {
			continue
		}
		if assign, ok := set.Node().(*ast.AssignStmt); ok && len(assign.Lhs) > 1 {
			set, _ = set.NextSibling()
		}
		if set.Valid() {
			times = append(times, ctrl.End(set.Node(), ctrl.Store))
		}
	}
	return times
}

// isCleanUp reports whether use works on its value, and only after a failure: if err != nil, or if !ok.
// To test the value, or to log it with the error, is no clean-up.
func (c *checker) isCleanUp(use place.Access) bool {
	isError := func(e ast.Expr) bool { return typekind.IsError(c.pkg.Info.TypeOf(e)) }
	acts := use.Expr.ParentEdgeKind() == edge.RangeStmt_X
	for at := range use.Expr.Enclosing((*ast.CallExpr)(nil)) {
		call := at.Node().(*ast.CallExpr)
		if !isError(call) && at.ParentEdgeKind() != edge.ExprStmt_X {
			continue // it gives a value to the call around it
		}
		sig, ok := c.pkg.Info.TypeOf(call.Fun).(*types.Signature)
		acts = acts || !c.pkg.Info.Types[call.Fun].IsBuiltin() && (!ok || !sig.Variadic()) && !slices.ContainsFunc(call.Args, isError)
		break
	}
	return acts && !use.Writes() && !ctrl.IsTested(use.Expr) && slices.ContainsFunc(ctrl.Conditions(use.Ident), func(test ctrl.Condition) bool {
		x, y, differ := test.Compares(false)
		return differ && isError(x) && c.pkg.Info.Types[y].IsNil() || !test.Holds && c.order.Variable(test.Test) != nil
	})
}

// clears reports whether ret gives result its zero value, and may return an error.
func (c *checker) clears(ret *ast.ReturnStmt, result *place.Local) bool {
	results := c.pkg.Signature(result.Func).Results()
	if len(ret.Results) != results.Len() {
		return false
	}
	value := c.pkg.Info.Types[ret.Results[slices.Index(slices.Collect(results.Variables()), result.Var)]]
	last := ret.Results[len(ret.Results)-1]
	return (value.IsNil() || value.Value != nil && value.Value.String() == `""`) &&
		typekind.IsError(results.At(results.Len()-1).Type()) && !c.pkg.Info.Types[last].IsNil()
}
