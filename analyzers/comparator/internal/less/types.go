package less

import (
	"go/types"
	"slices"

	"github.com/funclint/funclint/internal/proof/typekind"
)

// terms returns the underlying types that t may have, or nil if any will do.
func terms(t types.Type) []types.Type {
	switch u := t.Underlying().(type) {
	case *types.Union:
		var all []types.Type
		for term := range u.Terms() {
			all = append(all, terms(term.Type())...)
		}
		return all
	case *types.Interface:
		for embedded := range u.EmbeddedTypes() {
			if all := terms(embedded); all != nil {
				return all // the other elements can only narrow it
			}
		}
		return nil
	}
	return []types.Type{t.Underlying()}
}

func isOrdered(t types.Type) bool {
	all := terms(t)
	return all != nil && !slices.ContainsFunc(all, func(t types.Type) bool { return !typekind.IsBasic(t, types.IsOrdered) })
}

// MayBeFloat reports whether t is a float type, or a type parameter that allows one.
func MayBeFloat(t types.Type) bool {
	return slices.ContainsFunc(terms(t), func(t types.Type) bool { return typekind.IsBasic(t, types.IsFloat) })
}

// SliceType returns the slice type that all values of type t have underneath.
func SliceType(t types.Type) (*types.Slice, bool) {
	all := terms(t)
	if len(all) != 1 {
		return nil, false
	}
	slice, ok := all[0].(*types.Slice)
	return slice, ok
}

// isLock reports whether go vet objects to copies of t.
func isLock(t types.Type) bool {
	if _, ok := t.Underlying().(*types.Struct); !ok {
		return false
	}
	methods := types.NewMethodSet(types.NewPointer(t))
	return methods.Lookup(nil, "Lock") != nil && methods.Lookup(nil, "Unlock") != nil && types.NewMethodSet(t).Lookup(nil, "Lock") == nil
}
