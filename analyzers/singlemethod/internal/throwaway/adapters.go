package throwaway

import (
	"go/types"
	"slices"

	"github.com/funclint/funclint/internal/proof/adapter"
)

// ExistingAdapter returns a func adapter that can take t into its interfaces, or nil.
func (s *Survey) ExistingAdapter(t *Type) types.Object {
	converted := t.Conversion()
	if converted == nil {
		return nil
	}
	for _, obj := range s.AdaptersInView(t, converted.Iface) {
		fits := !slices.ContainsFunc(t.Uses, func(u *Use) bool { return u.Iface != nil && adapter.For(obj, u.Iface) == nil })
		if fits && !slices.ContainsFunc(t.Sites, func(made *Site) bool { return !s.isAvailable(obj, made) }) {
			return obj
		}
	}
	return nil
}

// AdaptersInView returns the adapters that have t's method, best first: those of the
// package of iface, which may be nil, those of t's own, and those that its method's file imports.
func (s *Survey) AdaptersInView(t *Type, iface types.Type) []types.Object {
	pkg := s.At(t.Spec.Pos())
	var owners []*types.Package
	if named, ok := types.Unalias(iface).(*types.Named); ok && named.Obj().Pkg() != nil {
		owners = append(owners, named.Obj().Pkg())
	}
	owners = append(owners, pkg.Types)
	for _, spec := range s.File(t.Decl.Pos()).Syntax.Imports {
		if name := s.Info.PkgNameOf(spec); name != nil && (iface != nil || name.Imported().Path() == "net/http") {
			owners = append(owners, name.Imported())
		}
	}
	var all []types.Object
	for _, owner := range owners {
		for _, obj := range adapter.In(pkg, owner) {
			if adapter.Method(obj).Name() == t.Decl.Name.Name {
				all = append(all, obj)
			}
		}
	}
	return all
}

// isAvailable reports whether every build that has the site can name the adapter there.
func (s *Survey) isAvailable(adapter types.Object, made *Site) bool {
	pos := made.At.Node().Pos()
	pkg := s.At(pos)
	return (adapter.Pkg() == pkg.Types || adapter.Exported()) && pkg.CompiledWith(adapter.Pos(), pos)
}

// ComesWithAdapter reports whether the package of iface exports an adapter for it.
// Whoever is given such an interface must expect a func in it.
func (s *Survey) ComesWithAdapter(iface *types.Named) bool {
	viewer := s.At(iface.Obj().Pos())
	if viewer == nil {
		viewer = s.Context.Package
	}
	return iface.Obj().Pkg() != nil && slices.ContainsFunc(adapter.In(viewer, iface.Obj().Pkg()), func(obj types.Object) bool {
		return obj.Exported() && !s.IsTest(obj.Pos()) && adapter.For(obj, iface) != nil
	})
}
