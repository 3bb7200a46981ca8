// Package typekind says what kind of type a type is.
package typekind

import "go/types"

// IsPointer reports whether t is a pointer type.
func IsPointer(t types.Type) bool {
	_, ok := t.Underlying().(*types.Pointer)
	return ok
}

// IsBasic reports whether t is a basic type with any of the properties in info.
func IsBasic(t types.Type, info types.BasicInfo) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&info != 0
}

// IsTypeParam reports whether t is a type parameter.
func IsTypeParam(t types.Type) bool {
	_, ok := types.Unalias(t).(*types.TypeParam)
	return ok
}

// IsError reports whether t is the type error.
func IsError(t types.Type) bool { return types.Unalias(t) == types.Universe.Lookup("error").Type() }

// Pointee returns the T of *T, and any other type as it is, without aliases.
func Pointee(t types.Type) types.Type {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	return types.Unalias(t)
}

// AnyPart reports whether match holds for t or for a type stored within it.
func AnyPart(t types.Type, match func(types.Type) bool) bool {
	if match(t) {
		return true
	}
	switch u := t.Underlying().(type) {
	case *types.Array:
		return AnyPart(u.Elem(), match)
	case *types.Struct:
		for field := range u.Fields() {
			if AnyPart(field.Type(), match) {
				return true
			}
		}
	}
	return false
}
