package flow

import (
	"go/ast"
	"go/types"
)

// OnlyCall returns the call that is the whole of body, or nil.
func OnlyCall(body *ast.BlockStmt) *ast.CallExpr {
	if body == nil || len(body.List) != 1 {
		return nil
	}
	var value ast.Expr
	switch stmt := body.List[0].(type) {
	case *ast.ExprStmt:
		value = stmt.X
	case *ast.ReturnStmt:
		if len(stmt.Results) == 1 {
			value = stmt.Results[0]
		}
	}
	call, _ := ast.Unparen(value).(*ast.CallExpr)
	return call
}

// PassesOn reports whether the operands of call are the parameters of sig, all of them and in order.
func PassesOn(info *types.Info, sig *types.Signature, call *ast.CallExpr, operands []ast.Expr) bool {
	if len(operands) != sig.Params().Len() || call.Ellipsis.IsValid() != sig.Variadic() {
		return false
	}
	for i, operand := range operands {
		if !IsVariable(info, operand, sig.Params().At(i)) {
			return false
		}
	}
	return true
}

// IsVariable reports whether e is just the name of v.
func IsVariable(info *types.Info, e ast.Expr, v *types.Var) bool {
	name, ok := ast.Unparen(e).(*ast.Ident)
	return ok && info.Uses[name] == v
}
