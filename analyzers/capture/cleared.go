package capture

import (
	"fmt"
	"go/ast"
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
	if i < 0 || result.Func != syntax.EnclosingFunc(stmt) || typekind.IsError(result.Var.Type()) ||
		slices.ContainsFunc(uses[:i], place.Access.Assigns) || !hasValueBefore(result, stmt.Node()) {
		return
	}
	clears := func(o *timeline.Event) bool {
		return timeline.IsReturn(o.Access) && c.clears(o.Ident.Node().(*ast.ReturnStmt), result)
	}
	reassigned := c.events.Where(result, func(o *timeline.Event) bool {
		return o.Fn == result.Func && o.Assigns() && !timeline.IsReturn(o.Access)
	})
	at, ok := c.order.Graph(result.Func).Find(ctrl.End(stmt.Node(), ctrl.Run), c.events.Where(result, clears), reassigned)
	if !ok {
		return
	}
	name := result.Var.Name()
	c.report(result.Var, rule.Finding{
		At: uses[i].Ident.Node(),
		Message: fmt.Sprintf("deferred closure cleans up %s after the return at line %d has cleared it; keep the value in a variable that is not a result",
			name, c.pkg.Fset.Position(at.Pos()).Line),
		Related: []analysis.RelatedInformation{{Pos: at.Pos(), Message: "this clears " + name}},
	})
}

// isCleanUp reports whether use hands its value to a call, and only after a failure: if err != nil, or if !ok.
func (c *checker) isCleanUp(use place.Access) bool {
	at := use.Expr
	if at.ParentEdgeKind() == edge.SelectorExpr_X {
		at = at.Parent()
	}
	call, ok := at.Parent().Node().(*ast.CallExpr)
	if !ok || c.releaser(use) == nil || c.pkg.Info.Types[call.Fun].IsBuiltin() || at.Parent().ParentEdgeKind() == edge.CallExpr_Args && !typekind.IsError(c.pkg.Info.TypeOf(call)) {
		return false
	}
	return slices.ContainsFunc(ctrl.Conditions(use.Ident), func(test ctrl.Condition) bool {
		x, y, differ := test.Compares(false)
		return differ && typekind.IsError(c.pkg.Info.TypeOf(x)) && c.pkg.Info.Types[y].IsNil() || !test.Holds && c.order.Variable(test.Test) != nil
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
