// Package typekind says what kind of type a type is.
package typekind

import (
	"go/ast"
	"go/types"
)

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

// FieldsOfElement returns the field that elt, the i'th element of a literal of
// type record, sets. A promoted field comes after the embedded fields that lead to it.
func FieldsOfElement(info *types.Info, record *types.Struct, elt ast.Expr, i int) []*types.Var {
	pair, ok := elt.(*ast.KeyValueExpr)
	if !ok {
		return []*types.Var{record.Field(i)}
	}
	key := info.Uses[pair.Key.(*ast.Ident)]
	_, path, _ := types.LookupFieldOrMethod(record, false, key.Pkg(), key.Name())
	fields := make([]*types.Var, len(path))
	for depth, i := range path {
		fields[depth] = record.Field(i)
		record, _ = Pointee(record.Field(i).Type()).Underlying().(*types.Struct)
	}
	return fields
}

// MayBeArray reports whether t is an array, or a type parameter that admits one.
func MayBeArray(t types.Type) bool {
	switch u := t.Underlying().(type) {
	case *types.Array:
		return true
	case *types.Interface:
		for embedded := range u.EmbeddedTypes() {
			if MayBeArray(embedded) {
				return true
			}
		}
	case *types.Union:
		for term := range u.Terms() {
			if MayBeArray(term.Type()) {
				return true
			}
		}
	}
	return false
}

// IsSlice reports whether t is a slice type.
func IsSlice(t types.Type) bool {
	_, ok := t.Underlying().(*types.Slice)
	return ok
}

// Core returns the underlying type of t. For a type parameter such as S ~[]E it
// returns the one type that the constraint allows.
func Core(t types.Type) types.Type {
	if IsTypeParam(t) {
		for embedded := range t.Underlying().(*types.Interface).EmbeddedTypes() {
			if union, ok := embedded.(*types.Union); ok && union.Len() == 1 {
				return union.Term(0).Type().Underlying()
			}
		}
	}
	return t.Underlying()
}

// IsPointerMethod reports whether fn is a method that is declared on a pointer.
func IsPointerMethod(fn *types.Func) bool {
	recv := fn.Signature().Recv()
	return recv != nil && IsPointer(recv.Type())
}
