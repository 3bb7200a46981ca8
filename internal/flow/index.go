package flow

import (
	"cmp"
	"go/ast"
	"go/types"
	"iter"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"
)

// A Value is the Nth value of the expression At.
type Value struct {
	At  inspector.Cursor
	Nth int
}

// A TypeArgument is the Nth type argument with which Name instantiates a generic function or type.
type TypeArgument struct {
	Name *ast.Ident
	Nth  int
}

// A Group is everything in the package that has one type.
type Group struct {
	Type      types.Type
	Values    []Value
	Arguments []TypeArgument
	order     int
}

// An index finds expressions by their type, leaving out basic and unnamed func types.
type index struct {
	groups  []*Group
	byType  typeutil.Map // of *Group
	holders map[types.Object]*holders
	// interfaceMethods are the names of the methods that the package's interfaces declare.
	interfaceMethods map[string]bool
	// arguments are the types that each type parameter of the package stands for.
	arguments   map[*types.TypeParam][]types.Type
	conversions map[*types.TypeName][]types.Type
}

// holders are the types that directly mention a declared type or field. Those
// that mention an interface literal are filed under nil.
type holders struct {
	groups []*Group
	named  []types.Object
}

// Mentioning returns the groups whose type is typ or is built from it, in order of first appearance.
func (t *Tracer) Mentioning(typ types.Type) []*Group {
	if named, ok := types.Unalias(typ).(interface{ Obj() *types.TypeName }); ok {
		return t.indexed().mentioning(named.Obj())
	}
	if types.IsInterface(typ) {
		return t.indexed().mentioning(nil)
	}
	return t.indexed().groups
}

func (x *index) mentioning(obj types.Object) []*Group {
	var groups []*Group
	seen := map[types.Object]bool{obj: true}
	for queue := []types.Object{obj}; len(queue) > 0; queue = queue[1:] {
		h := x.holdersOf(queue[0])
		groups = append(groups, h.groups...)
		for _, outer := range h.named {
			if !seen[outer] {
				seen[outer] = true
				queue = append(queue, outer)
			}
		}
	}
	slices.SortFunc(groups, func(a, b *Group) int { return cmp.Compare(a.order, b.order) })
	return slices.Compact(groups)
}

func (x *index) holdersOf(obj types.Object) *holders {
	if x.holders[obj] == nil {
		x.holders[obj] = &holders{}
	}
	return x.holders[obj]
}

// ConvertedTo returns the other types whose values the package converts to the interface iface.
func (t *Tracer) ConvertedTo(iface *types.Named) []types.Type {
	x := t.indexed()
	if x.conversions != nil {
		return x.conversions[iface.Obj()]
	}
	x.conversions = map[*types.TypeName][]types.Type{}
	for _, group := range x.groups {
		for _, value := range group.Values {
			to, ok := types.Unalias(SlotOf(t.pkg.Info, value.At, value.Nth).Type).(*types.Named)
			if !ok || !types.IsInterface(to) || Same(to, group.Type) {
				continue
			}
			if from := x.conversions[to.Obj()]; len(from) == 0 || from[len(from)-1] != group.Type {
				x.conversions[to.Obj()] = append(from, group.Type)
			}
		}
	}
	return x.conversions[iface.Obj()]
}

func (t *Tracer) indexed() *index {
	if t.index != nil {
		return t.index
	}
	t.index = &index{holders: map[types.Object]*holders{}, interfaceMethods: map[string]bool{}, arguments: map[*types.TypeParam][]types.Type{}}
	b := indexer{t.index, t.pkg.Info, t.pkg.Types, map[types.Type]*Group{}, map[*types.TypeName]bool{}}
	for at := range t.pkg.Inspector.Root().Preorder(
		(*ast.BinaryExpr)(nil), (*ast.CallExpr)(nil), (*ast.CompositeLit)(nil), (*ast.Ident)(nil),
		(*ast.IndexExpr)(nil), (*ast.InterfaceType)(nil), (*ast.SelectorExpr)(nil), (*ast.SliceExpr)(nil),
		(*ast.StarExpr)(nil), (*ast.TypeAssertExpr)(nil), (*ast.UnaryExpr)(nil),
	) {
		b.add(at)
	}
	return t.index
}

// An indexer builds an index.
type indexer struct {
	*index
	info     *types.Info
	own      *types.Package
	recent   map[types.Type]*Group // spares most types the hashing
	expanded map[*types.TypeName]bool
}

func (b indexer) add(at inspector.Cursor) {
	switch n := at.Node().(type) {
	case *ast.Ident:
		args := b.info.Instances[n].TypeArgs
		for i := range args.Len() {
			if group := b.group(args.At(i)); group != nil && b.info.Uses[n] != nil {
				group.Arguments = append(group.Arguments, TypeArgument{n, i})
				for _, param := range ownParameters(b.own, b.info.Uses[n], i) {
					b.arguments[param] = append(b.arguments[param], group.Type)
				}
			}
		}
		if at.ParentEdgeKind() == edge.SelectorExpr_Sel {
			return
		}
	case *ast.InterfaceType:
		for _, method := range n.Methods.List {
			for _, name := range method.Names {
				b.interfaceMethods[name.Name] = true
			}
		}
	}
	if tv := b.info.Types[at.Node().(ast.Expr)]; tv.IsValue() {
		for nth, t := range valuesOf(tv.Type) {
			if group := b.group(t); group != nil {
				group.Values = append(group.Values, Value{at, nth})
			}
		}
	}
}

// ownParameters returns the nth type parameter of generic, if own declares that,
// under each name that it has: the methods of a type declare theirs anew.
func ownParameters(own *types.Package, generic types.Object, nth int) []*types.TypeParam {
	if _, isAlias := generic.Type().(*types.Alias); generic.Pkg() != own || isAlias {
		return nil
	}
	params := []*types.TypeParam{TypeParameters(generic).At(nth)}
	if named, ok := generic.Type().(*types.Named); ok {
		for method := range named.Methods() {
			params = append(params, method.Signature().RecvTypeParams().At(nth))
		}
	}
	return params
}

func (b indexer) group(t types.Type) *Group {
	switch t.(type) {
	case *types.Basic, *types.Signature:
		return nil
	}
	group := b.recent[t]
	if group == nil {
		group, _ = b.byType.At(t).(*Group)
	}
	if group == nil {
		group = &Group{Type: t, order: len(b.groups)}
		b.byType.Set(t, group)
		b.groups = append(b.groups, group)
		b.parts(t, true, func(h *holders) { h.groups = append(h.groups, group) })
	}
	b.recent[t] = group
	return group
}

// parts calls add for each declared type and field that t mentions. Unless deep,
// it leaves out the types of fields: another package's structs are not searched.
func (b indexer) parts(t types.Type, deep bool, add func(*holders)) {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		add(b.holdersOf(t.Obj()))
		for arg := range t.TypeArgs().Types() {
			b.parts(arg, deep, add)
		}
		if !b.expanded[t.Obj()] {
			b.expanded[t.Obj()] = true
			b.parts(t.Origin().Underlying(), t.Obj().Pkg() == b.own, func(h *holders) { h.named = append(h.named, t.Obj()) })
		}
	case *types.Struct:
		for field := range t.Fields() {
			if deep {
				b.parts(field.Type(), deep, add)
			}
			if deep || field.Exported() {
				add(b.holdersOf(field.Origin()))
			}
		}
	case *types.TypeParam:
		add(b.holdersOf(t.Obj()))
	case *types.Interface:
		add(b.holdersOf(nil))
	case *types.Map:
		b.parts(t.Key(), deep, add)
		b.parts(t.Elem(), deep, add)
	case interface{ Elem() types.Type }:
		b.parts(t.Elem(), deep, add)
	}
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
func valuesOf(t types.Type) iter.Seq2[int, types.Type] {
	return func(yield func(int, types.Type) bool) {
		tuple, ok := t.(*types.Tuple)
		if !ok && t != nil {
			yield(0, t)
		}
		for i := range tuple.Len() {
			if !yield(i, tuple.At(i).Type()) {
				return
			}
		}
	}
}
