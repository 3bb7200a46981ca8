package race

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/occasion"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// singledOut reports whether o happens only for a certain value of a loop
// variable or parameter, as under if i == 0, and so perhaps on one goroutine.
func (c *Finder) singledOut(o *occasion.Occasion) bool {
	for ; o != nil; o = o.Inner {
		for at := o.Site; at != o.Fn && at.Valid(); at = at.Parent() {
			if c.picksOne(at, o.Access) {
				return true
			}
		}
	}
	return false
}

// picksOne reports whether the branch at is taken for one value of a variable
// that differs among those who make access. An access that adds to what is there
// expects company, and only an index rules that out.
func (c *Finder) picksOne(at inspector.Cursor, access place.Access) bool {
	v := access.Var
	adds := access.Mode == place.Update || access.Mode == place.Write && (access.Varies() || place.BuildsOn(c.Info, access.Expr, access.Place))
	differs := func(e ast.Expr) bool {
		p, ok := place.Of(c.Info, e)
		if !ok || c.Local(p.Var) == nil || p.Var.Pos() < v.Pos() || typekind.IsError(p.Var.Type()) {
			return false
		}
		local := c.Local(p.Var)
		if local.Value.Valid() { // i := i
			if copied, ok := place.Of(c.Info, local.Value.Node().(ast.Expr)); ok && c.Local(copied.Var) != nil {
				local = c.Local(copied.Var)
			}
		}
		_, isLoopVar := occasion.DeclaringLoop(local)
		isIndex := len(p.Path) == 0 && local.Def.ParentEdgeKind() != edge.RangeStmt_Value && (isLoopVar || typekind.IsBasic(p.Var.Type(), types.IsInteger))
		return (isLoopVar || local.Var.Kind() == types.ParamVar) && (isIndex || !adds)
	}
	var equates func(ast.Expr) bool
	equates = func(e ast.Expr) bool {
		test, ok := ast.Unparen(e).(*ast.BinaryExpr)
		if ok && test.Op == token.LAND {
			return equates(test.X) || equates(test.Y)
		}
		if _, isFlag := ast.Unparen(e).(*ast.SelectorExpr); isFlag {
			return differs(e)
		}
		return ok && test.Op == token.EQL && !c.Info.Types[test.Y].IsNil() && (differs(test.X) || differs(test.Y))
	}
	switch at.ParentEdgeKind() {
	case edge.IfStmt_Body:
		return equates(at.Parent().Node().(*ast.IfStmt).Cond)
	case edge.CaseClause_Body:
		cases := at.Parent().Node().(*ast.CaseClause).List
		choice, ok := at.Parent().Parent().Parent().Node().(*ast.SwitchStmt)
		return ok && len(cases) == 1 && (choice.Tag != nil && differs(choice.Tag) || choice.Tag == nil && equates(cases[0]))
	}
	return false
}
