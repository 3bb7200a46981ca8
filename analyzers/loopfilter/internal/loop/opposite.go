package loop

import (
	"go/ast"
	"go/token"

	"github.com/funclint/funclint/internal/proof/match"
)

// HasPlainOpposite reports whether the negation of e can be written without a
// "!", as that of !ok, of n < 0 and of a == nil || b == nil can.
func (l *Loop) HasPlainOpposite(e ast.Expr) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.UnaryExpr:
		return e.Op == token.NOT
	case *ast.BinaryExpr:
		op, ok := l.Opposite(e)
		return ok && (op != token.LAND && op != token.LOR || l.HasPlainOpposite(e.X) && l.HasPlainOpposite(e.Y))
	}
	return false
}

// Opposite returns the operator of the negation of e. An ordering has none if
// an operand may be NaN, for which x < y and x >= y are both false.
func (l *Loop) Opposite(e *ast.BinaryExpr) (token.Token, bool) {
	ordered := match.TotallyOrdered(l.Info.TypeOf(e.X)) && match.TotallyOrdered(l.Info.TypeOf(e.Y))
	switch e.Op {
	case token.LAND:
		return token.LOR, true
	case token.LOR:
		return token.LAND, true
	case token.EQL:
		return token.NEQ, true
	case token.NEQ:
		return token.EQL, true
	case token.LSS:
		return token.GEQ, ordered
	case token.LEQ:
		return token.GTR, ordered
	case token.GTR:
		return token.LEQ, ordered
	case token.GEQ:
		return token.LSS, ordered
	}
	return token.ILLEGAL, false
}
