package flow

import (
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"
)

// A Value is the Nth value of the expression At.
type Value struct {
	At   inspector.Cursor
	Nth  int
	Type types.Type
}

// A Group is all the package's values of one type.
type Group struct {
	Type   types.Type
	Values []Value
}

type index struct {
	groups           []*Group
	byType           typeutil.Map // of *Group
	instances        []*ast.Ident
	interfaceMethods map[string]bool
}

// Groups returns the package's values by type, but for those of basic and unnamed func types.
func (t *Tracer) Groups() []*Group { return t.indexed().groups }

// Instances returns the identifiers that instantiate a generic function or type.
func (t *Tracer) Instances() []*ast.Ident { return t.indexed().instances }

func (t *Tracer) indexed() *index {
	if t.index != nil {
		return t.index
	}
	t.index = &index{interfaceMethods: map[string]bool{}}
	info := t.pkg.Info
	recent := map[types.Type]*Group{} // spares most types the hashing
	for at := range t.pkg.Inspector.Root().Preorder(
		(*ast.CallExpr)(nil), (*ast.CompositeLit)(nil), (*ast.Ident)(nil), (*ast.IndexExpr)(nil), (*ast.InterfaceType)(nil),
		(*ast.SelectorExpr)(nil), (*ast.SliceExpr)(nil), (*ast.StarExpr)(nil), (*ast.TypeAssertExpr)(nil), (*ast.UnaryExpr)(nil),
	) {
		t.index.addNames(info, at.Node())
		tv := info.Types[at.Node().(ast.Expr)]
		if !tv.IsValue() {
			continue
		}
		for nth, typ := range valuesOf(tv.Type) {
			switch typ.(type) {
			case *types.Basic, *types.Signature:
				continue
			}
			if recent[typ] == nil {
				recent[typ] = t.index.group(typ)
			}
			recent[typ].Values = append(recent[typ].Values, Value{at, nth, typ})
		}
	}
	return t.index
}

func (x *index) addNames(info *types.Info, n ast.Node) {
	switch n := n.(type) {
	case *ast.Ident:
		if _, ok := info.Instances[n]; ok && info.Uses[n] != nil {
			x.instances = append(x.instances, n)
		}
	case *ast.InterfaceType:
		for _, method := range n.Methods.List {
			for _, name := range method.Names {
				x.interfaceMethods[name.Name] = true
			}
		}
	}
}

func (x *index) group(t types.Type) *Group {
	group, ok := x.byType.At(t).(*Group)
	if !ok {
		group = &Group{Type: t}
		x.byType.Set(t, group)
		x.groups = append(x.groups, group)
	}
	return group
}

// canonical returns one representative for all the types that are the [Same] as typ.
func (t *Tracer) canonical(typ types.Type) types.Type {
	if named, ok := types.Unalias(typ).(*types.Named); ok {
		return named.Origin()
	}
	if group, ok := t.indexed().byType.At(typ).(*Group); ok {
		return group.Type
	}
	return typ
}

// valuesOf returns the types of the values that an expression of type t yields.
func valuesOf(t types.Type) func(func(int, types.Type) bool) {
	return func(yield func(int, types.Type) bool) {
		tuple, ok := t.(*types.Tuple)
		if !ok && t != nil {
			yield(0, t)
		}
		for i := 0; i < tuple.Len() && yield(i, tuple.At(i).Type()); {
			i++
		}
	}
}
