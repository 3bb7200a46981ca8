package flow

import (
	"go/types"
	"slices"

	"github.com/funclint/funclint/internal/proof/typekind"
)

// ConvertedTo returns the other types whose values the package converts to iface,
// an interface with one method.
func (t *Analysis) ConvertedTo(iface *types.Named) []types.Type {
	method := OnlyMethod(iface).Name()
	if t.conversions[method] == nil {
		t.conversions[method] = t.conversionsOf(t.indexed().withMethod(method))
	}
	return t.conversions[method][iface.Obj()]
}

// conversionsOf returns, for each declared interface, the types of those groups that have a value converted to it.
func (t *Analysis) conversionsOf(groups []*Group) map[*types.TypeName][]types.Type {
	type conversion struct {
		from types.Type
		to   *types.TypeName
	}
	all, seen := map[*types.TypeName][]types.Type{}, map[conversion]bool{}
	for _, group := range groups {
		for _, value := range group.Values {
			to, ok := types.Unalias(SlotOf(t.pkg.Info, value.At, value.Nth).Type).(*types.Named)
			if !ok || !types.IsInterface(to) || Same(to, group.Type) {
				continue
			}
			if c := (conversion{t.canonical(group.Type), to.Obj()}); !seen[c] {
				seen[c], all[c.to] = true, append(all[c.to], group.Type)
			}
		}
	}
	return all
}

// withMethod returns the groups whose type may have a method called name.
func (x *index) withMethod(name string) []*Group {
	if x.byMethod == nil {
		x.byMethod = map[string][]*Group{}
		owners := map[types.Type][]*Group{}
		for t, group := range x.groups {
			owners[typekind.Pointee(t)] = append(owners[typekind.Pointee(t)], group)
		}
		for t, groups := range owners {
			eachMethod(t, nil, func(method *types.Func) {
				x.byMethod[method.Name()] = append(x.byMethod[method.Name()], groups...)
			})
		}
	}
	return x.located(slices.Clone(x.byMethod[name]))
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
				eachMethod(typekind.Pointee(field.Type()), outer, visit)
			}
		}
	}
}
