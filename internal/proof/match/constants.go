package match

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
)

// IsInt reports whether e is the constant n.
func (p *Matcher) IsInt(e ast.Expr, n int64) bool {
	value := constant.ToInt(p.constant(e))
	return value.Kind() == constant.Int && constant.Compare(value, token.EQL, constant.MakeInt64(n))
}

// IsBool reports whether e is the constant b.
func (p *Matcher) IsBool(e ast.Expr, b bool) bool {
	value := p.constant(e)
	return value.Kind() == constant.Bool && constant.BoolVal(value) == b
}

func (p *Matcher) constant(e ast.Expr) constant.Value {
	if value := p.Info.Types[e].Value; value != nil && !p.Builds.ValueVaries(e) {
		return value
	}
	return constant.MakeUnknown()
}

// IsZero reports whether e, as a value of type t, is plainly its zero value.
func (p *Matcher) IsZero(e ast.Expr, t types.Type) bool {
	e = ast.Unparen(e)
	if p.Info.Types[e].IsNil() {
		return true
	}
	if star, ok := e.(*ast.StarExpr); ok {
		call, ok := p.Builtin(star.X, "new")
		return ok && p.Info.Types[call.Args[0]].IsType() && types.Identical(p.Info.TypeOf(e), t)
	}
	if types.IsInterface(t) {
		return false
	}
	switch e := e.(type) {
	case *ast.CompositeLit:
		_, isStruct := t.Underlying().(*types.Struct)
		_, isArray := t.Underlying().(*types.Array)
		return len(e.Elts) == 0 && (isStruct || isArray)
	case *ast.CallExpr:
		if p.Info.Types[e.Fun].IsType() && p.Info.Types[e.Args[0]].IsNil() {
			return true
		}
	}
	value := p.constant(e)
	return p.IsInt(e, 0) || p.IsBool(e, false) || value.Kind() == constant.String && constant.StringVal(value) == ""
}

// AreOpposite reports whether x and y are true and false, in either order.
func (p *Matcher) AreOpposite(x, y ast.Expr) bool {
	plain := func(e ast.Expr) bool { return types.Identical(types.Default(p.Info.TypeOf(e)), BoolType) }
	return plain(x) && plain(y) && (p.IsBool(x, true) && p.IsBool(y, false) || p.IsBool(x, false) && p.IsBool(y, true))
}
