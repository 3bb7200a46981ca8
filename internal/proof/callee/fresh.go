package callee

import (
	"go/ast"
	"go/types"
	"slices"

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

// IsFresh reports whether nothing else has a way to the array of the slice e, or of
// its first result. That holds for make([]int, n)[:0] and append([]int(nil), s...).
// It rules out append(s, x), which may use the array of s.
func (a *Analysis) IsFresh(e ast.Expr) bool {
	switch base := a.ViewBase(e).(type) {
	case *ast.CompositeLit:
		return true
	case *ast.CallExpr:
		return a.Of(base).Fresh()
	default:
		return a.pkg.Info.Types[base].IsNil()
	}
}

// Viewed returns the operand whose array the slice e may share, if e has no other
// way to an array that exists already: s for s[1:] and for append(s, x). Otherwise it returns nil.
func (a *Analysis) Viewed(e ast.Expr) ast.Expr {
	switch e := e.(type) {
	case *ast.ParenExpr:
		return e.X
	case *ast.SliceExpr:
		if isSlice(a.pkg.Info.TypeOf(e.X)) {
			return e.X
		}
	case *ast.CallExpr:
		c := a.Of(e)
		onlyFirst := c.builtin == "append" || a.pkg.Info.Types[e.Fun].IsType() || c.Func != nil && stdlib.Reslices(c.Func)
		if onlyFirst && isSlice(a.pkg.Info.TypeOf(e)) && !c.Fresh() {
			return e.Args[0]
		}
	}
	return nil
}

// ViewBase follows [Analysis.Viewed] to its end: it returns s for append(s[:0], x).
func (a *Analysis) ViewBase(e ast.Expr) ast.Expr {
	for a.Viewed(e) != nil {
		e = a.Viewed(e)
	}
	return e
}

// AssignedSlice returns the expression from which target, the left side of an assignment
// or a declared name, gets its slice. That is nil for any result of a call but the first.
func (a *Analysis) AssignedSlice(target inspector.Cursor) ast.Expr {
	value := place.Assigned(target)
	if !value.Valid() {
		return nil
	}
	e := value.Node().(ast.Expr)
	if _, isTuple := a.pkg.Info.TypeOf(e).(*types.Tuple); isTuple && target.ParentEdgeIndex() > 0 {
		return nil
	}
	return e
}

// returnsFresh reports whether the first result of fn is always fresh. It rules out
//
//	func names() []string {
//		all := make([]string, 8)
//		cache = all
//		return all
//	}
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

// isFresh is like [Analysis.IsFresh], but also looks into local variables.
func (o origins) isFresh(e ast.Expr) bool {
	if name, ok := o.ViewBase(e).(*ast.Ident); ok {
		if v, ok := o.pkg.Info.Uses[name].(*types.Var); ok {
			return o.holdsFresh(v)
		}
	}
	return o.IsFresh(e)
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
	return (local.StartsZero || o.getsFresh(local.Def)) &&
		!slices.ContainsFunc(local.Accesses, func(a place.Access) bool { return a.Assigns() && !o.getsFresh(a.Expr) })
}

func (o origins) getsFresh(target inspector.Cursor) bool {
	value := o.AssignedSlice(target)
	return value != nil && o.isFresh(value)
}
