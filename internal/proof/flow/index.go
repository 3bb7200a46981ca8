package flow

import (
	"cmp"
	"go/ast"
	"go/types"
	"iter"
	"maps"
	"math"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/source"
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

// A Group is everything in the package that shares one [types.Type]. Identical
// types may have a group each.
type Group struct {
	Type      types.Type
	Values    []Value
	Arguments []TypeArgument

	pending int32  // 1 + the place in index.links of the last value that is not yet in Values
	order   [2]int // where the type first appears
}

// An index finds expressions by their type, leaving out basic and unnamed func
// types. It runs through the type checker's maps, which costs a fraction of looking
// each node up in them, and finds cursors only for the groups that are asked for.
type index struct {
	pkg      *source.Package
	groups   map[types.Type]*Group
	links    []link
	holders  map[types.Object]*holders
	expanded map[*types.TypeName]bool
	// arguments are the types that each type parameter of the package stands for.
	arguments map[*types.TypeParam][]types.Type
	byMethod  map[string][]*Group
}

// A link is one in the chain of the values of a group.
type link struct {
	expr          ast.Expr
	nth, previous int32
}

// holders are the types that directly mention a declared type or field. Those
// that mention an interface literal are filed under nil.
type holders struct {
	groups []*Group
	named  []types.Object
}

// Mentioning returns the groups whose type is typ or is built from it, in order of first appearance.
func (t *Analysis) Mentioning(typ types.Type) []*Group {
	x := t.indexed()
	if named, ok := types.Unalias(typ).(interface{ Obj() *types.TypeName }); ok {
		return x.mentioning(named.Obj())
	}
	if types.IsInterface(typ) {
		return x.mentioning(nil)
	}
	return x.located(slices.Collect(maps.Values(x.groups)))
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
	return x.located(groups)
}

// located fills in the values of groups, and puts each once and in order.
func (x *index) located(groups []*Group) []*Group {
	for _, group := range groups {
		x.locate(group)
	}
	groups = slices.DeleteFunc(groups, func(g *Group) bool { return len(g.Values)+len(g.Arguments) == 0 })
	slices.SortFunc(groups, func(a, b *Group) int { return slices.Compare(a.order[:], b.order[:]) })
	return slices.Compact(groups)
}

func (x *index) locate(group *Group) {
	if group.pending == 0 {
		return
	}
	for ; group.pending > 0; group.pending = x.links[group.pending-1].previous {
		l := x.links[group.pending-1]
		if at, ok := x.pkg.Find(l.expr); ok && makesValue(at) {
			group.Values = append(group.Values, Value{at, int(l.nth)})
		}
	}
	slices.SortFunc(group.Values, func(a, b Value) int { return cmp.Or(cmp.Compare(a.At.Index(), b.At.Index()), a.Nth-b.Nth) })
	if len(group.Values) > 0 {
		group.order = [2]int{int(group.Values[0].At.Index()), group.Values[0].Nth}
	}
}

// makesValue leaves out literal constants, and what only repeats the value of a neighbour.
func makesValue(at inspector.Cursor) bool {
	switch at.Node().(type) {
	case *ast.BasicLit, *ast.FuncLit, *ast.ParenExpr:
		return false
	}
	return at.ParentEdgeKind() != edge.SelectorExpr_Sel
}

func (x *index) holdersOf(obj types.Object) *holders {
	if x.holders[obj] == nil {
		x.holders[obj] = &holders{}
	}
	return x.holders[obj]
}

func (t *Analysis) indexed() *index {
	if t.index == nil {
		t.index = &index{
			pkg:       t.pkg,
			groups:    make(map[types.Type]*Group, len(t.pkg.Info.Types)/32),
			links:     make([]link, 0, len(t.pkg.Info.Types)/3),
			holders:   map[types.Object]*holders{},
			expanded:  map[*types.TypeName]bool{},
			arguments: map[*types.TypeParam][]types.Type{},
		}
		t.index.addValues()
		t.index.addArguments()
	}
	return t.index
}

func (x *index) addValues() {
	for expr, tv := range x.pkg.Info.Types {
		if !tv.IsValue() {
			continue
		}
		for nth, t := range valuesOf(tv.Type) {
			if group := x.group(t); group != nil {
				x.links = append(x.links, link{expr, int32(nth), group.pending})
				group.pending = int32(len(x.links))
			}
		}
	}
}

func (x *index) addArguments() {
	info := x.pkg.Info
	names := slices.DeleteFunc(slices.Collect(maps.Keys(info.Instances)), func(name *ast.Ident) bool {
		return info.Uses[name] == nil || x.pkg.File(name.Pos()) == nil
	})
	slices.SortFunc(names, func(a, b *ast.Ident) int { return x.pkg.Compare(a.Pos(), b.Pos()) })
	added := 0
	for _, name := range names {
		args := info.Instances[name].TypeArgs
		for i := range args.Len() {
			group := x.group(args.At(i))
			if group == nil {
				continue
			}
			if added++; len(group.Arguments) == 0 {
				group.order = [2]int{math.MaxInt, added}
			}
			group.Arguments = append(group.Arguments, TypeArgument{name, i})
			for _, param := range ownParameters(x.pkg.Types, info.Uses[name], i) {
				x.arguments[param] = append(x.arguments[param], group.Type)
			}
		}
	}
}

func (x *index) group(t types.Type) *Group {
	switch t.(type) {
	case *types.Basic, *types.Signature:
		return nil
	}
	group := x.groups[t]
	if group == nil {
		group = &Group{Type: t}
		x.groups[t] = group
		x.parts(t, true, func(h *holders) { h.groups = append(h.groups, group) })
	}
	return group
}

// parts calls add for each declared type and field that t mentions. Unless deep,
// it leaves out the types of fields: another package's structs are not searched.
func (x *index) parts(t types.Type, deep bool, add func(*holders)) {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		add(x.holdersOf(t.Obj()))
		for arg := range t.TypeArgs().Types() {
			x.parts(arg, deep, add)
		}
		if !x.expanded[t.Obj()] {
			x.expanded[t.Obj()] = true
			x.parts(t.Origin().Underlying(), t.Obj().Pkg() == x.pkg.Types, func(h *holders) { h.named = append(h.named, t.Obj()) })
		}
	case *types.Struct:
		for field := range t.Fields() {
			if deep {
				x.parts(field.Type(), deep, add)
			}
			if deep || field.Exported() {
				add(x.holdersOf(field.Origin()))
			}
		}
	case *types.TypeParam:
		add(x.holdersOf(t.Obj()))
	case *types.Interface:
		add(x.holdersOf(nil))
	case *types.Map:
		x.parts(t.Key(), deep, add)
		x.parts(t.Elem(), deep, add)
	case interface{ Elem() types.Type }:
		x.parts(t.Elem(), deep, add)
	}
}

// canonical returns one representative for all the types that are the [Same] as typ.
func (t *Analysis) canonical(typ types.Type) types.Type {
	if named, ok := types.Unalias(typ).(*types.Named); ok {
		return named.Origin()
	}
	if first, ok := t.spellings.At(typ).(types.Type); ok {
		return first
	}
	t.spellings.Set(typ, typ)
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
