package loop

import (
	"go/ast"
	"go/token"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/match"
)

// maxLengthDistance is how many statements above a loop its length may be taken.
const maxLengthDistance = 6

// measured returns s if e is len(s), or a variable that is declared as that
// just above the loop and stays so.
func (p *Pass) measured(loop inspector.Cursor, e ast.Expr) ast.Expr {
	n := p.Variable(e)
	if n == nil {
		return p.LengthOf(e)
	}
	at, ok := loop.PrevSibling()
	for i := 0; ok && i < maxLengthDistance; i++ {
		stmt, _ := at.Node().(ast.Stmt)
		if lhs, value, _ := match.Assignment(stmt, token.DEFINE); p.Is(lhs, n) {
			s := p.Variable(p.LengthOf(value))
			if s != nil && match.IsSlice(s.Type()) && p.Vars.Constant(n) && p.Vars.Constant(s) && p.Lookup(e.Pos(), s.Name()) == s {
				return p.LengthOf(value)
			}
		}
		at, ok = at.PrevSibling()
	}
	return nil
}
