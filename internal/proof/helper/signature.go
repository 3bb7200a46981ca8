package helper

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// describe returns the helper that fn is, or nil.
func describe(fn *types.Func, decl *ast.FuncDecl) *Func {
	sig := fn.Signature()
	if n := sig.Params().Len(); n == 0 || n > 3 || sig.Variadic() || sig.Results().Len() > 2 {
		return nil
	}
	f := &Func{Name: fn.Name()}
	source := types.Unalias(sig.Params().At(0).Type())
	switch t := core(source).(type) {
	case *types.Slice:
		f.elem = types.Unalias(t.Elem())
	case *types.Map:
		f.key, f.elem = types.Unalias(t.Key()), types.Unalias(t.Elem())
	default:
		return nil
	}
	if _, named := source.(*types.Named); named {
		return nil
	}
	if f.recognise(decl, sig); f.Job == 0 || !f.matchFuncs(sig) || !f.matchResults(sig, source) {
		return nil
	}
	// A call names no type arguments, so each must follow from the others.
	for param := range sig.TypeParams().TypeParams() {
		if !slices.Contains([]types.Type{source, f.key, f.elem, f.value}, types.Type(param)) {
			return nil
		}
	}
	return f
}

var (
	boolType = types.Typ[types.Bool]
	intType  = types.Typ[types.Int]
)

// matchFuncs checks that each function parameter takes exactly what it is passed, and finds the type of the values.
func (f *Func) matchFuncs(sig *types.Signature) bool {
	key := f.key
	if key == nil {
		key = intType
	}
	passed := [][]types.Type{NoIndex: {f.elem}, IndexFirst: {key, f.elem}, IndexLast: {f.elem, key}}[f.Index]
	var results []types.Type
	for _, param := range slices.Collect(sig.Params().Variables())[1:] {
		fn, ok := param.Type().Underlying().(*types.Signature)
		if !ok || fn.Variadic() || fn.Results().Len() != 1 || !identical(fn.Params(), passed...) {
			return false
		}
		_, named := types.Unalias(param.Type()).(*types.Named)
		f.NamedFuncs = f.NamedFuncs || named
		results = append(results, types.Unalias(fn.Results().At(0).Type()))
	}
	switch f.Job {
	case Sum:
		f.value = f.elem
		return len(results) == 0
	case Filter, Find, Count, Where:
		return len(results) == 1 && results[0] == boolType
	case FilterMap:
		f.value = results[1]
		return results[0] == boolType
	case FlatMap:
		values, ok := only(results).(*types.Slice)
		if ok {
			f.value = types.Unalias(values.Elem())
		}
		return ok
	}
	f.value = only(results)
	return f.value != nil
}

func (f *Func) matchResults(sig *types.Signature, source types.Type) bool {
	results := sig.Results()
	switch f.Job {
	case Filter:
		_, generic := source.(*types.TypeParam)
		f.KeepsType = generic && identical(results, source)
		return f.KeepsType || identical(results, types.NewSlice(f.elem))
	case MapInPlace:
		return types.Identical(f.value, f.elem) && identical(results)
	case Find:
		return identical(results, f.elem, boolType)
	case Count:
		return identical(results, intType)
	case Sum, SumFunc:
		return identical(results, f.value)
	case Where:
		return identical(results, funcOf(funcOf(f.elem, boolType)))
	}
	return identical(results, types.NewSlice(f.value))
}

func funcOf(param types.Type, results ...types.Type) *types.Signature {
	var vars []*types.Var
	for _, t := range results {
		vars = append(vars, types.NewParam(token.NoPos, nil, "", t))
	}
	return types.NewSignatureType(nil, nil, nil, types.NewTuple(types.NewParam(token.NoPos, nil, "", param)), types.NewTuple(vars...), false)
}

func identical(vars *types.Tuple, want ...types.Type) bool {
	return slices.EqualFunc(slices.Collect(vars.Variables()), want, func(v *types.Var, t types.Type) bool { return types.Identical(v.Type(), t) })
}

// core returns the underlying type of t or, for a parameter S ~[]E, the one type of its constraint.
func core(t types.Type) types.Type {
	param, ok := types.Unalias(t).(*types.TypeParam)
	if !ok {
		return t.Underlying()
	}
	if constraint := param.Underlying().(*types.Interface); constraint.NumEmbeddeds() == 1 && constraint.NumMethods() == 0 {
		if union, ok := constraint.EmbeddedType(0).(*types.Union); ok && union.Len() == 1 && union.Term(0).Tilde() {
			return union.Term(0).Type()
		}
	}
	return param.Underlying()
}
