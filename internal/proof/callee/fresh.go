package callee

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// Fresh reports whether the call's first result is a slice whose array nothing
// else refers to, whatever the arguments. Its elements may still point to shared memory.
func (c Call) Fresh() bool {
	if info := c.a.pkg.Info; info.Types[c.call.Fun].IsType() {
		return isSlice(info.TypeOf(c.call)) && typekind.IsBasic(info.TypeOf(c.call.Args[0]), types.IsString)
	}
	return c.builtin == "make" || c.known.Fresh || c.Decl.Valid() && c.a.returnsFresh(c.Decl)
}

// Viewed returns the argument whose array the call's first result may share, if
// the result has no other way to an array that exists already, as with append.
func (c Call) Viewed() (ast.Expr, bool) {
	onlyFirst := c.builtin == "append" || c.a.pkg.Info.Types[c.call.Fun].IsType() || c.Func != nil && stdlib.Reslices(c.Func)
	if !onlyFirst || !isSlice(c.a.pkg.Info.TypeOf(c.call)) || c.Fresh() {
		return nil, false
	}
	return c.call.Args[0], true
}

func (a *Analysis) returnsFresh(fn inspector.Cursor) bool {
	results := a.pkg.Signature(fn).Results()
	if results.Len() == 0 || !isSlice(results.At(0).Type()) {
		return false
	}
	return memo(a.fresh, fn, func() bool {
		o := origins{a, map[*types.Var]bool{}}
		for at := range fn.Preorder((*ast.ReturnStmt)(nil)) {
			if values := at.Node().(*ast.ReturnStmt).Results; len(values) > 0 && syntax.EnclosingFunc(at) == fn && !o.isFresh(values[0]) {
				return false
			}
		}
		return results.At(0).Name() == "" || results.At(0).Name() == "_" || o.holdsFresh(results.At(0))
	})
}

// origins follows the slices that a function returns back to where they are made.
type origins struct {
	*Analysis
	seen map[*types.Var]bool
}

func (o origins) isFresh(e ast.Expr) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.CompositeLit:
		return true
	case *ast.SliceExpr:
		return isSlice(o.pkg.Info.TypeOf(e.X)) && o.isFresh(e.X)
	case *ast.Ident:
		v, ok := o.pkg.Info.Uses[e].(*types.Var)
		return ok && o.holdsFresh(v) || o.pkg.Info.Types[e].IsNil()
	case *ast.CallExpr:
		viewed, ok := o.Of(e).Viewed()
		return ok && o.isFresh(viewed) || o.Of(e).Fresh()
	}
	return false
}

// holdsFresh reports whether v only ever holds new arrays, and lets none escape but as the first result.
func (o origins) holdsFresh(v *types.Var) bool {
	if o.seen[v] {
		return true
	}
	o.seen[v] = true
	local := o.pkg.Local(v)
	if local == nil || v.Kind() != types.LocalVar && v.Kind() != types.ResultVar || o.newViews().variable(v).Keeps() {
		return false
	}
	startsNil := v.Kind() == types.ResultVar || local.Def.ParentEdgeKind() == edge.ValueSpec_Names && !place.Assigned(local.Def).Valid()
	return (startsNil || o.getsFresh(local.Def)) &&
		!slices.ContainsFunc(local.Accesses, func(a place.Access) bool { return a.Assigns() && !o.getsFresh(a.Expr) })
}

func (o origins) getsFresh(target inspector.Cursor) bool {
	value := place.Assigned(target)
	if !value.Valid() {
		return false
	}
	_, isTuple := o.pkg.Info.TypeOf(value.Node().(ast.Expr)).(*types.Tuple)
	return (!isTuple || target.ParentEdgeIndex() == 0) && o.isFresh(value.Node().(ast.Expr))
}
