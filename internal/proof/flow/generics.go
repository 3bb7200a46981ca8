package flow

import (
	"go/types"
	"slices"

	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// ShowsKind reports whether generic code can tell that its nth type argument is
// an interface: it may assert a value to be of that type, or put one in another interface.
func (t *Analysis) ShowsKind(generic types.Object, nth int) bool {
	return t.showsKind(generic, nth, map[*types.TypeParam]bool{})
}

func (t *Analysis) showsKind(generic types.Object, nth int, seen map[*types.TypeParam]bool) bool {
	params := ownParameters(t.pkg.Types, generic, nth)
	if fn, ok := generic.(*types.Func); params == nil {
		return ok && !stdlib.OnlyCallsFuncs(fn) || !ok && !stdlib.IsPublic(generic.Pkg())
	}
	for _, param := range params {
		if seen[param] {
			continue
		}
		if seen[param] = true; slices.ContainsFunc(t.pkg.Uses(param.Obj()), mayBeAsserted) {
			return true
		}
		for _, group := range t.Mentioning(param) {
			passesOn := func(arg TypeArgument) bool { return t.showsKind(t.pkg.Info.Uses[arg.Name], arg.Nth, seen) }
			boxed := func(value Value) bool {
				to := SlotOf(t.pkg.Info, value.At, value.Nth).Type
				return group.Type == param && to != nil && types.IsInterface(to) && !typekind.IsTypeParam(to)
			}
			if slices.ContainsFunc(group.Arguments, passesOn) || slices.ContainsFunc(group.Values, boxed) {
				return true
			}
		}
	}
	return false
}

// ownParameters returns the nth type parameter of generic, if own declares that,
// under each name that it has: the methods of a type declare theirs anew.
func ownParameters(own *types.Package, generic types.Object, nth int) []*types.TypeParam {
	if _, isAlias := generic.Type().(*types.Alias); generic.Pkg() != own || isAlias {
		return nil
	}
	if method, ok := generic.(*types.Func); ok {
		generic = method.Origin()
	}
	params := []*types.TypeParam{TypeParameters(generic).At(nth)}
	if named, ok := generic.Type().(*types.Named); ok {
		for method := range named.Methods() {
			params = append(params, method.Signature().RecvTypeParams().At(nth))
		}
	}
	return params
}

// instances accounts for generic code that has the group's type as a type
// argument. That is the type of the value's own place if isElement.
func (s step) instances(group *Group, h hold, isElement bool) {
	if !h.reachable() {
		return
	}
	for _, arg := range group.Arguments {
		generic := s.pkg.Info.Uses[arg.Name]
		params := ownParameters(s.pkg.Types, generic, arg.Nth)
		switch fn, isFunc := generic.(*types.Func); {
		case h.compared && types.Comparable(TypeParameters(generic).At(arg.Nth)):
			s.note(Compared, arg.Name, "compared by "+arg.Name.Name)
		case len(params) > 0:
			s.passThrough(generic, h)
			for _, param := range params {
				s.everywhere(param, h)
			}
			if isElement {
				s.everywhere(group.Type, h)
			}
		case !isFunc || !stdlib.OnlyCallsFuncs(fn):
			s.note(Escaped, arg.Name, "handled by the generic "+arg.Name.Name)
		case isElement:
			s.everywhere(group.Type, h) // The function hands elements to its callbacks.
		}
	}
}

// TypeParameters returns the type parameters of a generic function or type.
func TypeParameters(generic types.Object) *types.TypeParamList {
	return generic.Type().(interface{ TypeParams() *types.TypeParamList }).TypeParams()
}
