package builds

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// Redirected reports whether e is a selector that may find another member in
// another build, because a type on the way to it differs:
//
//	type file struct{ osx.Info } // Info is narrow here, and wide with a tag
//	f.Sizes                      // narrow's or wide's, though each is declared once
func (a *Analysis) Redirected(e ast.Expr) bool {
	sel, _ := ast.Unparen(e).(*ast.SelectorExpr)
	selection := a.pkg.Info.Selections[sel]
	if selection == nil {
		return false
	}
	t, path := selection.Recv(), selection.Index()
	for _, i := range path[:len(path)-1] {
		holder, ok := pointee(t).Underlying().(*types.Struct)
		if !ok || a.membersVary(t, sel.Pos()) || a.mayGainMethod(t, sel.Sel.Name) {
			return true
		}
		t = holder.Field(i).Type()
	}
	if named, ok := pointee(t).(*types.Named); ok && selection.Kind() != types.FieldVal && !types.IsInterface(named) {
		return a.aliasVaries(t, sel.Pos()) // The method belongs to the name, whatever that is declared as.
	}
	return a.membersVary(t, sel.Pos())
}

func pointee(t types.Type) types.Type {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		t = pointer.Elem()
	}
	return types.Unalias(t)
}

// aliasVaries reports whether t is, or points to, an alias that another build gives another meaning.
func (a *Analysis) aliasVaries(t types.Type, use token.Pos) bool {
	switch t := t.(type) {
	case *types.Alias:
		return a.variant(t.Obj(), use).Type || a.aliasVaries(t.Rhs(), use)
	case *types.Pointer:
		return a.aliasVaries(t.Elem(), use)
	}
	return false
}

// membersVary reports whether t, or what it points to, may have other fields or interface methods in another build.
func (a *Analysis) membersVary(t types.Type, use token.Pos) bool {
	if a.aliasVaries(t, use) {
		return true
	}
	if named, ok := pointee(t).(*types.Named); ok {
		if v := a.variant(named.Obj(), use); v.Decl || v.Type {
			return true
		}
	}
	methods, ok := t.Underlying().(*types.Interface)
	return ok && slices.ContainsFunc(slices.Collect(methods.EmbeddedTypes()), func(t types.Type) bool { return a.membersVary(t, use) })
}

// mayGainMethod reports whether another build may give t a method that hides the promoted member name.
func (a *Analysis) mayGainMethod(t types.Type, name string) bool {
	named, ok := pointee(t).(*types.Named)
	return ok && named.Obj().Pkg() == a.pkg.Types && a.pkg.UnseenMethod(name)
}
