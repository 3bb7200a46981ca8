package throwaway

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/typeuse"
)

// nilInterfaces returns the interfaces of which something in the program can give
// rise to a nil value: the word nil, or the zero value of a type that holds one.
func (s *Survey) nilInterfaces() map[*types.TypeName]bool {
	if s.nilable != nil {
		return s.nilable
	}
	s.nilable = map[*types.TypeName]bool{}
	add := func(iface *types.TypeName) { s.nilable[iface] = true }
	for _, pkg := range s.Packages {
		for at := range pkg.Inspector.Root().Preorder(
			(*ast.Ident)(nil), (*ast.CompositeLit)(nil), (*ast.CallExpr)(nil), (*ast.IndexExpr)(nil),
			(*ast.SliceExpr)(nil), (*ast.TypeAssertExpr)(nil), (*ast.UnaryExpr)(nil),
		) {
			for _, t := range s.zeroed(at) {
				if t != nil {
					inlineInterfaces(t, add)
				}
			}
		}
		// A package that is out of view can make a zero struct without mentioning its fields' types.
		for obj := range typeuse.APIOf(pkg) {
			if !types.IsInterface(obj.Type()) {
				inlineInterfaces(obj.Type(), add)
			}
		}
	}
	return s.nilable
}

// zeroed returns the types of which the expression at may yield or expose a zero value.
func (s *Survey) zeroed(at inspector.Cursor) []types.Type {
	elem := func(e ast.Expr) []types.Type {
		if container, ok := s.Info.TypeOf(e).Underlying().(interface{ Elem() types.Type }); ok {
			return []types.Type{container.Elem()}
		}
		return nil
	}
	switch n := at.Node().(type) {
	case *ast.Ident:
		if v, ok := s.Info.Defs[n].(*types.Var); ok && startsZero(at, v) {
			return []types.Type{v.Type()}
		}
		if n.Name == "nil" {
			return []types.Type{flow.SlotOf(s.Info, at, 0).Type}
		}
		return slices.Collect(s.Info.Instances[n].TypeArgs.Types()) // Generic code may declare any variable.
	case *ast.CompositeLit:
		return s.leftOut(n)
	case *ast.CallExpr:
		switch name, _ := ast.Unparen(n.Fun).(*ast.Ident); s.Info.Uses[name] {
		case types.Universe.Lookup("new"):
			return elem(n)
		case types.Universe.Lookup("clear"):
			return elem(n.Args[0])
		case types.Universe.Lookup("make"):
			if _, isSlice := s.Info.TypeOf(n).Underlying().(*types.Slice); isSlice && !s.isZero(n.Args[1]) {
				return elem(n)
			}
		}
	case *ast.IndexExpr:
		if t := s.Info.TypeOf(n.X); t != nil && isMap(t) && !isOverwritten(at) {
			return elem(n.X)
		}
	case *ast.SliceExpr: // It may reach into spare capacity.
		if n.High != nil && !s.isZero(n.High) {
			return elem(n)
		}
	case *ast.TypeAssertExpr:
		if n.Type != nil {
			return []types.Type{s.Info.TypeOf(n.Type)}
		}
	case *ast.UnaryExpr:
		if n.Op == token.ARROW {
			return elem(n.X)
		}
	}
	return nil
}

func isMap(t types.Type) bool {
	_, ok := t.Underlying().(*types.Map)
	return ok
}

func startsZero(name inspector.Cursor, v *types.Var) bool {
	spec, ok := name.Parent().Node().(*ast.ValueSpec)
	return ok && len(spec.Values) == 0 || v.Kind() == types.ResultVar
}

func (s *Survey) isZero(e ast.Expr) bool {
	value := s.Info.Types[e].Value
	return value != nil && constant.Sign(value) == 0
}

// leftOut returns the types of the fields and elements for which lit may give no value.
func (s *Survey) leftOut(lit *ast.CompositeLit) []types.Type {
	t := s.Info.TypeOf(lit).Underlying()
	if pointer, ok := t.(*types.Pointer); ok {
		t = pointer.Elem().Underlying()
	}
	keys := map[string]bool{}
	for _, elt := range lit.Elts {
		if pair, ok := elt.(*ast.KeyValueExpr); ok {
			keys[types.ExprString(pair.Key)] = true
		}
	}
	var omitted []types.Type
	switch t := t.(type) {
	case *types.Struct:
		for field := range t.Fields() {
			if (len(keys) > 0 || len(lit.Elts) == 0) && !keys[field.Name()] {
				omitted = append(omitted, field.Type())
			}
		}
	case *types.Array:
		if int64(len(lit.Elts)) < t.Len() {
			omitted = append(omitted, t.Elem())
		}
	case *types.Slice:
		if len(keys) > 0 {
			omitted = append(omitted, t.Elem())
		}
	}
	return omitted
}
