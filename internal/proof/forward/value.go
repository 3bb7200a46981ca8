package forward

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/edit"
)

// A Value is a func value that can stand for a closure.
type Value struct {
	info    *types.Info
	closure Closure
}

// Text returns how code at dest writes v. If inferred, the type of v is fixed by
// its surroundings, as that of an argument is when the other arguments settle
// the parameter's type; a generic function then needs no type arguments.
func (v Value) Text(fix *edit.Fix, dest token.Pos, inferred bool) string {
	fun := ast.Unparen(v.closure.Call.Fun)
	if receiver := v.closure.receiverParameter(v.info); receiver != nil {
		t := fix.Type(dest, v.info.TypeOf(receiver))
		if strings.HasPrefix(t, "*") {
			t = "(" + t + ")"
		}
		return t + "." + fun.(*ast.SelectorExpr).Sel.Name
	}
	var written []ast.Expr
	switch indexed := fun.(type) {
	case *ast.IndexExpr:
		fun, written = indexed.X, []ast.Expr{indexed.Index}
	case *ast.IndexListExpr:
		fun, written = indexed.X, indexed.Indices
	}
	name, ok := fun.(*ast.Ident)
	if sel, qualified := fun.(*ast.SelectorExpr); !ok && qualified {
		name = sel.Sel
	}
	args := v.info.Instances[name].TypeArgs
	if args.Len() == len(written) || inferred && len(written) == 0 && followFromParameters(v.info.Uses[name]) {
		return fix.MoveNode(ast.Unparen(v.closure.Call.Fun), dest, nil)
	}
	var list []string
	for arg := range args.Types() {
		list = append(list, fix.Type(dest, arg))
	}
	return fix.MoveNode(fun, dest, nil) + "[" + strings.Join(list, ", ") + "]"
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
