// Package adapter finds func adapters: func types whose only method calls them,
// as http.HandlerFunc does. This one is no adapter, whatever its name:
//
//	func (f HookFunc) Fire() { f(); f() }
package adapter

import (
	"go/types"
	"slices"

	"github.com/funclint/funclint/internal/proof/builds"
	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/stdlib"
)

// byPackage holds the adapters that one package knows of.
type byPackage map[*types.Package][]types.Object

// In returns the adapters of owner, as far as pkg can tell. Of another package, only a
// summary or package stdlib can.
func In(pkg *source.Package, owner *types.Package) []types.Object {
	known := *source.Shared(pkg, func(*source.Package) *byPackage { return &byPackage{} })
	all, ok := known[owner]
	if ok {
		return all
	}
	names := stdlib.Adapters(owner)
	if owner == pkg.Types {
		names = slices.DeleteFunc(slices.Clone(owner.Scope().Names()), func(name string) bool { return !isAdapter(pkg, owner.Scope().Lookup(name)) })
	} else if imported := pkg.Imported(owner); imported != nil {
		names = imported.Values.Adapters
	}
	for _, name := range names {
		// A host may load only the part of a package that is used.
		if obj := owner.Scope().Lookup(name); obj != nil && obj.Type().(*types.Named).NumMethods() == 1 {
			all = append(all, obj)
		}
	}
	known[owner] = all
	return all
}

// Exported returns the names of the adapters that every build of pkg gives its importers.
func Exported(pkg *source.Package) (names []string) {
	everywhere := func(obj types.Object) bool {
		file := pkg.File(obj.Pos())
		return file != nil && !file.Conditional()
	}
	for _, obj := range In(pkg, pkg.Types) {
		if obj.Exported() && everywhere(obj) && everywhere(Method(obj)) {
			names = append(names, obj.Name())
		}
	}
	return names
}

// Method returns the method of an adapter.
func Method(adapter types.Object) *types.Func { return adapter.Type().(*types.Named).Method(0) }

// isAdapter reports whether pkg's obj is a func type whose only method calls it, in every build.
func isAdapter(pkg *source.Package, obj types.Object) bool {
	named, ok := obj.Type().(*types.Named)
	if !ok || named.Obj() != obj || named.NumMethods() != 1 {
		return false
	}
	if _, isFunc := named.Underlying().(*types.Signature); !isFunc {
		return false
	}
	decl, ok := builds.For(pkg).Declaration(named.Method(0), obj.Pos())
	if !ok {
		return false
	}
	call, sig := flow.OnlyCall(place.Block(decl)), named.Method(0).Signature()
	return call != nil && flow.IsVariable(pkg.Info, call.Fun, sig.Recv()) && flow.PassesOn(pkg.Info, sig, call, call.Args)
}

// For returns the type of adapter, instantiated if need be, if it implements the
// one-method interface iface. Otherwise it returns nil.
func For(adapter types.Object, iface types.Type) *types.Named {
	named := adapter.Type().(*types.Named)
	if named.TypeParams().Len() > 0 {
		if named = instantiateLike(named, iface); named == nil {
			return nil
		}
	}
	if !types.Identical(named.Underlying(), flow.OnlyMethod(iface).Type()) || !types.Implements(named, iface.Underlying().(*types.Interface)) {
		return nil
	}
	return named
}

// instantiateLike gives generic the type arguments of iface.
func instantiateLike(generic *types.Named, iface types.Type) *types.Named {
	model, ok := types.Unalias(iface).(*types.Named)
	if !ok || model.TypeArgs().Len() != generic.TypeParams().Len() {
		return nil
	}
	instance, err := types.Instantiate(nil, generic, slices.Collect(model.TypeArgs().Types()), true)
	if err != nil {
		return nil
	}
	return instance.(*types.Named)
}
