package comparator

import (
	"go/types"
	"slices"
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

func isBasic(t types.Type, info types.BasicInfo) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&info != 0
}

func isOrdered(t types.Type) bool {
	all := terms(t)
	return all != nil && !slices.ContainsFunc(all, func(t types.Type) bool { return !isBasic(t, types.IsOrdered) })
}

func mayBeFloat(t types.Type) bool {
	return slices.ContainsFunc(terms(t), func(t types.Type) bool { return isBasic(t, types.IsFloat) })
}

// sliceType returns the slice type that all values of type t have underneath.
func sliceType(t types.Type) (*types.Slice, bool) {
	all := terms(t)
	if len(all) != 1 {
		return nil, false
	}
	slice, ok := all[0].(*types.Slice)
	return slice, ok
}

// anyPart reports whether match holds for t or for a type stored within it.
func anyPart(t types.Type, match func(types.Type) bool) bool {
	if match(t) {
		return true
	}
	switch u := t.Underlying().(type) {
	case *types.Array:
		return anyPart(u.Elem(), match)
	case *types.Struct:
		return slices.ContainsFunc(slices.Collect(u.Fields()), func(f *types.Var) bool { return anyPart(f.Type(), match) })
	}
	return false
}

// pointee returns the T of *T, and any other type as it is.
func pointee(t types.Type) types.Type {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	return types.Unalias(t)
}

func isTypeParam(t types.Type) bool {
	_, ok := types.Unalias(t).(*types.TypeParam)
	return ok
}

// isLock reports whether go vet objects to copies of t.
func isLock(t types.Type) bool {
	if _, ok := t.Underlying().(*types.Struct); !ok {
		return false
	}
	methods := types.NewMethodSet(types.NewPointer(t))
	return methods.Lookup(nil, "Lock") != nil && methods.Lookup(nil, "Unlock") != nil && types.NewMethodSet(t).Lookup(nil, "Lock") == nil
}

// receiverOf returns the named type of which obj is a method, or nil.
func receiverOf(obj types.Object) *types.Named {
	if fn, ok := obj.(*types.Func); ok && fn.Signature().Recv() != nil {
		if named, ok := pointee(fn.Signature().Recv().Type()).(*types.Named); ok {
			return named.Origin()
		}
	}
	return nil
}

func isInterfaceMethod(obj types.Object) bool {
	fn, ok := obj.(*types.Func)
	return ok && fn.Signature().Recv() != nil && types.IsInterface(fn.Signature().Recv().Type())
}
