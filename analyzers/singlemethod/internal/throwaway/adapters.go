package throwaway

import (
	"go/token"
	"go/types"
	"slices"
)

// ExistingAdapter returns a func adapter that can take t into its interfaces, or nil.
func (s *Survey) ExistingAdapter(t *Type) types.Object {
	converted := t.Conversion()
	if converted == nil {
		return nil
	}
	for _, pkg := range s.adapterSources(t, converted.Iface) {
		for _, obj := range s.Flows.Adapters(pkg, t.Decl.Name.Name) {
			fits := !slices.ContainsFunc(t.Uses, func(u *Use) bool { return u.Iface != nil && s.Flows.Adapter(obj, u.Iface) == nil })
			if fits && (pkg == s.Types || obj.Exported()) && s.availableTo(t, obj.Pos()) {
				return obj
			}
		}
	}
	return nil
}

// adapterSources returns the packages in which to look for an adapter, best
// first: the interface's, this one, and those that the method's file imports.
func (s *Survey) adapterSources(t *Type, iface types.Type) []*types.Package {
	var sources []*types.Package
	if named, ok := types.Unalias(iface).(*types.Named); ok && named.Obj().Pkg() != nil {
		sources = append(sources, named.Obj().Pkg())
	}
	sources = append(sources, s.Types)
	for _, spec := range s.File(t.Decl.Pos()).Syntax.Imports {
		if name := s.Info.PkgNameOf(spec); name != nil {
			sources = append(sources, name.Imported())
		}
	}
	return sources
}

// availableTo reports whether the declaration at pos is part of every build in which t is used.
func (s *Survey) availableTo(t *Type, pos token.Pos) bool {
	return !slices.ContainsFunc(t.Sites, func(made *Site) bool { return !s.CompiledWith(pos, made.At.Node().Pos()) })
}
