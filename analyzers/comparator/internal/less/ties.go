package less

import (
	"go/ast"
	"go/token"
	"slices"

	"github.com/funclint/funclint/internal/proof/syntax"
)

// given checks stmts, which run only if cond has the given value.
func (m *mirror) given(cond ast.Expr, value bool, stmts ...ast.Stmt) error {
	defer m.forget(m.tied, m.untied)
	m.learn(cond, value)
	return m.block(stmts)
}

// learn notes which keys are equal, or differ, if cond has the given value.
func (m *mirror) learn(cond ast.Expr, value bool) {
	test, ok := ast.Unparen(cond).(*ast.BinaryExpr)
	if !ok || test.Op != token.EQL && test.Op != token.NEQ || !m.mirrors(test.X, test.Y) {
		return
	}
	if value == (test.Op == token.EQL) {
		m.tied = append(m.tied, m.shape(test.X), m.shape(test.Y))
	} else {
		m.untied = append(m.untied, m.shape(test.X), m.shape(test.Y))
	}
}

// forget goes back to what was known earlier.
func (m *mirror) forget(tied, untied []shape) { m.tied, m.untied = tied, untied }

// passedIfFalse returns a condition that is false if control gets past stmt to the next, or nil.
func passedIfFalse(stmt ast.Stmt) ast.Expr {
	if b := branchOf(stmt); syntax.EndsInReturn(b.body) {
		return b.cond
	}
	return nil
}

// decides reports whether e, made of booleans that are known to differ between
// the elements, is true for one order of them and false for the other: x, !x or x && !y.
func (m *mirror) decides(e ast.Expr) bool {
	if and, ok := ast.Unparen(e).(*ast.BinaryExpr); ok && and.Op == token.LAND {
		x, notX := withoutNot(and.X)
		y, notY := withoutNot(and.Y)
		return notX != notY && m.mirrors(x, y) && m.decides(x)
	}
	key, _ := withoutNot(e)
	return slices.Contains(m.untied, m.shape(key))
}

func withoutNot(e ast.Expr) (operand ast.Expr, negated bool) {
	if not, ok := ast.Unparen(e).(*ast.UnaryExpr); ok && not.Op == token.NOT {
		return not.X, true
	}
	return e, false
}
