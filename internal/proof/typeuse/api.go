package typeuse

import (
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/proof/source"
)

// An API is the types that the importers of a package can get at: the exported
// ones, and those that an exported declaration leads to, as this one does to hook:
//
//	func Install(h hook)
//
// It covers the package's own types and those under internal. Other packages answer for theirs.
type API map[*types.TypeName]bool

// APIOf returns the API of pkg.
func APIOf(pkg source.Holder) API {
	return *source.Shared(pkg, func(pkg *source.Package) *API {
		api, seen := API{}, map[types.Type]bool{}
		var add func(types.Type)
		add = func(t types.Type) {
			if seen[t] {
				return
			}
			seen[t] = true
			components(t, func(field *types.Var) bool { return field.Exported() || field.Embedded() }, add)
			named, ok := t.(*types.Named)
			if !ok || api[named.Obj()] || named.Obj().Pkg() != pkg.Types && !mayBeInternal(named.Obj().Pkg()) {
				return
			}
			api[named.Obj()], named = true, named.Origin()
			add(named.Underlying())
			for param := range named.TypeParams().TypeParams() {
				add(param.Constraint())
			}
			for method := range named.Methods() {
				if method.Exported() {
					add(method.Type())
				}
			}
		}
		for _, name := range pkg.Types.Scope().Names() {
			if member := pkg.Types.Scope().Lookup(name); pkg.Importable(member) {
				add(member.Type())
			}
		}
		return &api
	})
}

func mayBeInternal(pkg *types.Package) bool {
	return pkg != nil && strings.Contains("/"+pkg.Path()+"/", "/internal/")
}

// Names returns those of the types that a fix could rewrite, in order.
func (api API) Names() []Name {
	names := map[Name]bool{}
	for obj := range api {
		if mayBeRewritten(obj.Type().(*types.Named)) {
			names[NameOf(obj)] = true
		}
	}
	return slices.Sorted(maps.Keys(names))
}
