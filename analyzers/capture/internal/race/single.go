package race

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ast/edge"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/analyzers/capture/internal/timeline"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// singledOut returns the test that lets o happen only for one value of a loop
// variable or parameter, as i == 0 does, and so perhaps on one goroutine.
func (f *Finder) singledOut(o *timeline.Event) (ast.Expr, bool) {
	for access := o.Access; o != nil; o = o.Inner {
		for _, c := range ctrl.Conditions(o.Site) {
			x, y, equal := c.Compares(true)
			if test, ok := c.Test.(*ast.BinaryExpr); ok && test.Op == token.GTR && !c.Holds && types.ExprString(test.Y) == "0" {
				x, y, equal = test.X, test.Y, true // after if i > 0 { return }
			}
			if equal && !f.pkg.Info.Types[y].IsNil() && (f.picksOne(x, access) || f.picksOne(y, access)) {
				return c.Test, true
			}
		}
	}
	return nil, false
}

// picksOne reports whether e differs among the goroutines that make access. An
// access that adds to what is there expects company, and only an index rules that out.
func (f *Finder) picksOne(e ast.Expr, access place.Access) bool {
	p, ok := place.Of(f.pkg.Info, e)
	if !ok || f.pkg.Local(p.Var) == nil || p.Var.Pos() < access.Var.Pos() || typekind.IsError(p.Var.Type()) {
		return false
	}
	local := f.pkg.Local(p.Var)
	if local.Value.Valid() { // i := i
		local = cmp.Or(f.order.Variable(local.Value.Node().(ast.Expr)), local)
	}
	_, isLoopVar := timeline.DeclaringLoop(local)
	isIndex := len(p.Path) == 0 && local.Def.ParentEdgeKind() != edge.RangeStmt_Value && (isLoopVar || typekind.IsBasic(p.Var.Type(), types.IsInteger))
	adds := access.Mode == place.Update || access.Mode == place.Write && (access.Varies() || place.BuildsOn(f.pkg.Info, access.Expr, access.Place))
	return (isLoopVar || local.Var.Kind() == types.ParamVar) && (isIndex || !adds)
}
