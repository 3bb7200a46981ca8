package flow

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"
)

// ConvertedTo returns the other types whose values the package converts to iface,
// an interface with one method.
func (t *Tracer) ConvertedTo(iface *types.Named) []types.Type {
	var (
		from []types.Type
		seen typeutil.Map
	)
	converted := func(v Value) bool {
		to := SlotOf(t.pkg.Info, v.At, v.Nth).Type
		return to != nil && Same(to, iface)
	}
	for _, group := range t.indexed().withMethod(OnlyMethod(iface).Name()) {
		if !Same(group.Type, iface) && seen.At(group.Type) == nil && slices.ContainsFunc(group.Values, converted) {
			seen.Set(group.Type, true)
			from = append(from, group.Type)
		}
	}
	return from
}

// withMethod returns the groups whose type may have a method called name.
func (x *index) withMethod(name string) []*Group {
	if x.byMethod == nil {
		x.byMethod = map[string][]*Group{}
		owners := map[types.Type][]*Group{}
		for t, group := range x.groups {
			owners[pointee(t)] = append(owners[pointee(t)], group)
		}
		for t, groups := range owners {
			eachMethod(t, nil, func(method *types.Func) {
				x.byMethod[method.Name()] = append(x.byMethod[method.Name()], groups...)
			})
		}
	}
	x.byMethod[name] = x.located(x.byMethod[name])
	return x.byMethod[name]
}

// eachMethod visits the methods of t, of a pointer to it, and of what it embeds,
// hidden or not. The types that embed t are outer.
func eachMethod(t types.Type, outer []*types.Named, visit func(*types.Func)) {
	if named, ok := t.(*types.Named); ok {
		if slices.Contains(outer, named.Origin()) {
			return
		}
		outer = append(outer, named.Origin())
		for method := range named.Origin().Methods() {
			visit(method)
		}
	}
	switch t := t.Underlying().(type) {
	case *types.Interface:
		for method := range t.Methods() {
			visit(method)
		}
	case *types.Struct:
		for field := range t.Fields() {
			if field.Embedded() {
				eachMethod(pointee(field.Type()), outer, visit)
			}
		}
	}
}

// pointee returns what t points to, or else t, without aliases.
func pointee(t types.Type) types.Type {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	return types.Unalias(t)
}
