package match

import (
	"go/types"
	"slices"

	"github.com/funclint/funclint/internal/proof/typekind"
)

// TotallyOrdered reports whether t is ordered and has no NaN.
func TotallyOrdered(t types.Type) bool { return typekind.IsBasic(t, types.IsInteger|types.IsString) }

// The types of conditions and of indexes.
var (
	BoolType = types.Typ[types.Bool]
	IntType  = types.Typ[types.Int]
)

// IsSlice reports whether t is a slice, or a type parameter that stands for one.
func IsSlice(t types.Type) bool {
	_, ok := typekind.Core(t).(*types.Slice)
	return ok
}

// EqualsItself reports whether v == v for every v of the comparable type t.
func EqualsItself(t types.Type) bool {
	switch t := t.Underlying().(type) {
	case *types.Array:
		return EqualsItself(t.Elem())
	case *types.Struct:
		return !slices.ContainsFunc(slices.Collect(t.Fields()), func(f *types.Var) bool { return !EqualsItself(f.Type()) })
	}
	return !types.IsInterface(t) && !typekind.IsBasic(t, types.IsFloat|types.IsComplex)
}

// Size returns the size of t, or 0 if it depends on a type parameter.
func (p *Matcher) Size(t types.Type) int64 {
	if p.Sizes == nil || !hasFixedSize(t) {
		return 0
	}
	return p.Sizes.Sizeof(t)
}

func hasFixedSize(t types.Type) bool {
	if _, ok := types.Unalias(t).(*types.TypeParam); ok {
		return false
	}
	switch t := t.Underlying().(type) {
	case *types.Array:
		return hasFixedSize(t.Elem())
	case *types.Struct:
		return !slices.ContainsFunc(slices.Collect(t.Fields()), func(f *types.Var) bool { return !hasFixedSize(f.Type()) })
	}
	return true
}
