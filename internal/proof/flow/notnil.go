package flow

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/source"
)

// NotNil reports whether the pointer, function or interface value of e is plainly
// never nil: it is a literal, an address, a declared function, a concrete value
// in an interface, or a variable that is only ever given one. It rules out
//
//	w := open()     // may return nil
//	var w io.Writer // is nil until it is assigned
func NotNil(pkg source.Holder, e ast.Expr) bool {
	return source.Shared(pkg, func(pkg *source.Package) *nilness {
		return &nilness{place.For(pkg), map[*types.Var]bool{}}
	}).notNil(e)
}

type nilness struct {
	vars  *place.Index
	known map[*types.Var]bool
}

func (n *nilness) notNil(e ast.Expr) bool {
	info := n.vars.Info
	switch e := ast.Unparen(e).(type) {
	case *ast.FuncLit:
		return true
	case *ast.UnaryExpr:
		return place.AddressTaken(info, e) != nil
	case *ast.SelectorExpr:
		_, ok := info.Uses[e.Sel].(*types.Func)
		return ok
	case *ast.Ident:
		switch obj := info.Uses[e].(type) {
		case *types.Func:
			return true
		case *types.Var:
			return n.neverNil(obj)
		}
	}
	return place.IsAllocation(info, e)
}

func (n *nilness) neverNil(v *types.Var) bool {
	answer, ok := n.known[v]
	if !ok {
		n.known[v] = false // ends a recursion
		values := n.valuesOf(v)
		answer = len(values) > 0 && !slices.ContainsFunc(values, func(value ast.Expr) bool {
			tv := n.vars.Info.Types[value]
			boxed := types.IsInterface(v.Type()) && !types.IsInterface(tv.Type) && !tv.IsNil()
			return !boxed && !n.notNil(value)
		})
		n.known[v] = answer
	}
	return answer
}

// valuesOf returns every value that v can have, or nil if they are not all known.
func (n *nilness) valuesOf(v *types.Var) (values []ast.Expr) {
	if value := n.vars.OnlyValue(v); value != nil {
		return []ast.Expr{value}
	}
	if v.Kind() == types.ParamVar && n.vars.Constant(v) {
		args, _ := Arguments(n.vars.Package, v)
		for _, arg := range args {
			values = append(values, arg.Node().(ast.Expr))
		}
	}
	return values
}
