// Package flow follows a value by one step. Forwards, [SlotOf] says where the value
// of an expression goes. Backwards, [Arguments] says what a parameter receives, and
// [NotNil] whether all that reaches an expression is plainly not nil.
package flow

import "go/types"

// OnlyMethod returns the method of t if t is an interface with just one, or nil.
func OnlyMethod(t types.Type) *types.Func {
	iface, ok := t.Underlying().(*types.Interface)
	if _, generic := types.Unalias(t).(*types.TypeParam); !ok || generic || iface.NumMethods() != 1 || !iface.IsMethodSet() {
		return nil
	}
	return iface.Method(0)
}

// Same reports whether two types are identical, or instances of one generic type.
func Same(a, b types.Type) bool {
	x, ok := types.Unalias(a).(*types.Named)
	if y, alsoNamed := types.Unalias(b).(*types.Named); ok && alsoNamed {
		return x.Obj() == y.Obj()
	}
	return !ok && types.Identical(a, b)
}

// TypeParameters returns the type parameters of a generic function or type.
func TypeParameters(generic types.Object) *types.TypeParamList {
	return generic.Type().(interface{ TypeParams() *types.TypeParamList }).TypeParams()
}
