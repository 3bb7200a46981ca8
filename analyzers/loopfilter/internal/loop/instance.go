package loop

import (
	"go/types"
	"slices"

	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// ResultsOf returns the types of what a callback returns that gives parts of form.
func (form *Form) ResultsOf(parts []Part) []types.Type {
	var results []types.Type
	for _, part := range parts {
		if part == Test {
			results = append(results, match.BoolType)
		} else {
			results = append(results, form.Values[part].Type)
		}
	}
	return results
}

// instance returns the type of h in a call that stands for form, or nil if that call would not compile.
func (h *Helper) instance(form *Form, sinceGo120 bool) *types.Signature {
	passed := [][]types.Type{PassElement: {form.Elem}, PassEntry: {form.KeyType, form.Elem}, PassKeyLast: {form.Elem, form.KeyType}}[h.Passes]
	callback := func(sig *types.Signature, i int) *types.Signature {
		callback, _ := sig.Params().At(i + 1).Type().Underlying().(*types.Signature)
		return callback
	}
	sig := h.Func.Signature()
	if sig.TypeParams().Len() > 0 {
		bound := bindings{}
		bound.unify(sig.Params().At(0).Type(), form.CollectionType())
		for i, parts := range h.Callbacks {
			for j, t := range form.ResultsOf(parts) {
				bound.unify(callback(sig, i).Results().At(j).Type(), t)
			}
		}
		if sig = bound.instantiate(sig, sinceGo120); sig == nil {
			return nil
		}
	}
	for i, parts := range h.Callbacks {
		if !haveTypes(callback(sig, i).Params(), passed) || !haveTypes(callback(sig, i).Results(), form.ResultsOf(parts)) {
			return nil
		}
	}
	if !types.AssignableTo(form.CollectionType(), sig.Params().At(0).Type()) {
		return nil
	}
	return sig
}

func haveTypes(vars *types.Tuple, want []types.Type) bool {
	return slices.EqualFunc(slices.Collect(vars.Variables()), want, func(v *types.Var, t types.Type) bool { return types.Identical(v.Type(), t) })
}

// bindings are the type arguments that a call infers.
type bindings map[*types.TypeParam]types.Type

// unify binds the type parameters in declared to the corresponding parts of actual.
func (b bindings) unify(declared, actual types.Type) {
	switch declared := types.Unalias(declared).(type) {
	case *types.TypeParam:
		if b[declared] == nil {
			b[declared] = actual
			b.unify(typekind.Core(declared), actual) // S ~[]E gives E.
		}
	case *types.Slice:
		if actual, ok := typekind.Core(actual).(*types.Slice); ok {
			b.unify(declared.Elem(), actual.Elem())
		}
	case *types.Map:
		if actual, ok := typekind.Core(actual).(*types.Map); ok {
			b.unify(declared.Key(), actual.Key())
			b.unify(declared.Elem(), actual.Elem())
		}
	}
}

var comparableType = types.Universe.Lookup("comparable").Type().Underlying().(*types.Interface)

// instantiate returns sig with its type arguments, or nil if one is unknown or
// fails its constraint. Before Go 1.20 an interface, or a struct that holds one,
// can be the key of a map and yet does not satisfy comparable.
func (b bindings) instantiate(sig *types.Signature, sinceGo120 bool) *types.Signature {
	var args []types.Type
	for param := range sig.TypeParams().TypeParams() {
		arg := b[param]
		if arg == nil || !sinceGo120 && param.Underlying().(*types.Interface).IsComparable() && !types.Implements(arg, comparableType) {
			return nil
		}
		args = append(args, arg)
	}
	instance, err := types.Instantiate(nil, sig, args, true)
	if err != nil {
		return nil
	}
	return instance.(*types.Signature)
}
