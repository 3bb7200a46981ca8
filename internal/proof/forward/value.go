package forward

import (
	"go/ast"
	"go/types"
	"slices"
)

// A Value is a func value that can stand for a closure.
type Value struct {
	// Receiver and Method are set for a method expression.
	Receiver types.Type
	Method   string

	// Func is any other value, as the closure calls it.
	Func ast.Expr
	// TypeArgs are those of a generic function for which Func leaves out any.
	TypeArgs []types.Type
	// Inferable means that they follow from the types of its parameters.
	Inferable bool
}

func valueOf(info *types.Info, c Closure) Value {
	fun := ast.Unparen(c.Call.Fun)
	if receiver := c.receiverParameter(info); receiver != nil {
		return Value{Receiver: info.TypeOf(receiver), Method: fun.(*ast.SelectorExpr).Sel.Name}
	}
	bare, written := fun, 0
	switch indexed := fun.(type) {
	case *ast.IndexExpr:
		bare, written = indexed.X, 1
	case *ast.IndexListExpr:
		bare, written = indexed.X, len(indexed.Indices)
	}
	name, _ := bare.(*ast.Ident)
	if sel, qualified := bare.(*ast.SelectorExpr); qualified {
		name = sel.Sel
	}
	args := info.Instances[name].TypeArgs
	if args.Len() <= written {
		return Value{Func: fun}
	}
	return Value{Func: bare, TypeArgs: slices.Collect(args.Types()), Inferable: written == 0 && followFromParameters(info.Uses[name])}
}

// followFromParameters reports whether each type parameter of fn is the type of a parameter.
func followFromParameters(fn types.Object) bool {
	sig := fn.Type().(*types.Signature)
	params := slices.Collect(sig.Params().Variables())
	for typeParam := range sig.TypeParams().TypeParams() {
		if !slices.ContainsFunc(params, func(p *types.Var) bool { return p.Type() == typeParam }) {
			return false
		}
	}
	return true
}
