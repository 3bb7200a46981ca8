package race

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/occasion"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// nameElements tells the elements of access apart from those of other goroutines,
// where an index that is not constant is yet the same for all that share local.
func (c *Finder) nameElements(local *place.Local, access place.Access) place.Access {
	if !access.Varies() {
		return access
	}
	access.Path = slices.Clone(access.Path)
	steps := 0
	for at := syntax.Outer(access.Ident); at.ParentEdgeKind() != edge.IndexExpr_Index; at = syntax.Outer(at.Parent()) {
		more, ok := place.Steps(c.Info, at.Parent().Node())
		if steps += len(more); !ok {
			break
		}
		index, ok := at.Parent().Node().(*ast.IndexExpr)
		if !ok {
			continue
		}
		switch i, step := c.variable(index.Index), &access.Path[steps-1]; {
		case i == nil:
		case isCommon(i, local):
			step.Name = i.Var.Name()
		case step.Kind == place.Element && c.sweeps(i, local, access):
			step.Kind = place.Every
		}
	}
	return access
}

func (c *Finder) variable(e ast.Expr) *place.Local {
	if p, ok := place.Of(c.Info, e); ok && len(p.Path) == 0 {
		return c.Local(p.Var)
	}
	return nil
}

// isCommon reports whether all code that has one instance of shared sees one value in v.
func isCommon(v, shared *place.Local) bool {
	for scope := shared.Var.Parent(); scope != nil; scope = scope.Parent() {
		if scope == v.Var.Parent() {
			return v.Fixed && !slices.ContainsFunc(v.Accesses, func(a place.Access) bool { return a.Mode == place.Address && !a.Indirect() })
		}
	}
	return false
}

// sweeps reports whether use happens for each value of i, the index of a loop in
// its own function, and those values are the same for all that share local.
func (c *Finder) sweeps(i, local *place.Local, use place.Access) bool {
	at, ok := occasion.DeclaringLoop(i)
	if !ok || i.Func != syntax.EnclosingFunc(use.Ident) || i.Def.ParentEdgeKind() == edge.RangeStmt_Value {
		return false
	}
	if i.Func == local.Func {
		return use.Mode == place.Read && collects(at)
	}
	var start ast.Expr
	switch loop := at.Node().(type) {
	case *ast.RangeStmt:
		start = loop.X
	case *ast.ForStmt:
		start = place.Assigned(i.Def).Node().(ast.Expr)
	}
	switch place.Underlying(c.Info, start).(type) {
	case *types.Chan, *types.Signature:
		return false
	}
	return c.isCommonValue(start, local) && !c.selects(at, i, local)
}

// collects reports whether loop is a range that starts nothing, as one that gathers the results of goroutines is.
func collects(loop inspector.Cursor) bool {
	for range loop.Preorder((*ast.FuncLit)(nil), (*ast.GoStmt)(nil)) {
		return false
	}
	_, isRange := loop.Node().(*ast.RangeStmt)
	return isRange
}

func (c *Finder) isCommonValue(e ast.Expr, local *place.Local) bool {
	for n := range ast.Preorder(e) {
		switch n := n.(type) {
		case *ast.CallExpr:
			if !c.Info.Types[n.Fun].IsBuiltin() {
				return false
			}
		case *ast.Ident:
			if v := c.variable(n); v != nil && !isCommon(v, local) {
				return false
			}
		}
	}
	return true
}

// selects reports whether a condition in loop tests something that differs among
// those who share local, apart from the loop's index i, and so may share out its rounds.
func (c *Finder) selects(loop inspector.Cursor, i, local *place.Local) bool {
	for branch := range place.Body(loop).Preorder((*ast.IfStmt)(nil), (*ast.SwitchStmt)(nil)) {
		stmt, ok := branch.Node().(*ast.IfStmt)
		if !ok {
			return true
		}
		for n := range ast.Preorder(stmt.Cond) {
			if id, ok := n.(*ast.Ident); ok {
				if v := c.variable(id); v != nil && v != i && !isCommon(v, local) {
					return true
				}
			}
		}
	}
	return false
}
