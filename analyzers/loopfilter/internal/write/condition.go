package write

import (
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/match"
)

// A clause is the text of a condition, with the precedence of its outermost operator.
type clause struct {
	text       string
	precedence int
}

// under returns c as an operand of an operator with the given precedence.
func (c clause) under(precedence int) string {
	if c.precedence < precedence {
		return "(" + c.text + ")"
	}
	return c.text
}

// maxConditionWidth is the width past which each guard keeps a line of its own.
const maxConditionWidth = 80

// condition writes the condition under which an element gets through all of
// guards or, unless kept, the one under which it does not.
func (w *Writer) condition(guards []loop.Stage, kept bool) string {
	op := token.LAND
	if !kept {
		op = token.LOR
	}
	var parts []string
	for _, g := range guards {
		if !types.Identical(types.Default(w.loop.Info.TypeOf(g.Guard.Cond)), match.BoolType) {
			w.Fix.Fail(readable.Fault("a condition is not a plain bool"))
		}
		c := w.holds(g.Guard.Cond)
		if g.Skips == kept {
			c = w.fails(g.Guard.Cond)
		}
		if len(guards) == 1 {
			return c.text
		}
		parts = append(parts, c.under(op.Precedence()))
	}
	if joined := strings.Join(parts, " "+op.String()+" "); len(joined) <= maxConditionWidth {
		return joined
	}
	return strings.Join(parts, " "+op.String()+"\n")
}

func (w *Writer) holds(e ast.Expr) clause {
	e = ast.Unparen(e)
	if binary, ok := e.(*ast.BinaryExpr); ok {
		return clause{w.text(e), binary.Op.Precedence()}
	}
	return clause{w.text(e), token.UnaryPrec}
}

// fails writes the negation of e the way a person would.
func (w *Writer) fails(e ast.Expr) clause {
	switch e := ast.Unparen(e).(type) {
	case *ast.UnaryExpr:
		if e.Op == token.NOT {
			return w.holds(e.X)
		}
	case *ast.BinaryExpr:
		op, ok := w.loop.Opposite(e)
		if !ok || nestsTwice(e, token.ILLEGAL, 0) {
			break
		}
		x, y := w.text(e.X), w.text(e.Y)
		if op == token.LAND || op == token.LOR {
			x, y = w.fails(e.X).under(op.Precedence()), w.fails(e.Y).under(op.Precedence())
		}
		// What lies around the operator may be a line break or a comment.
		before, after := w.loop.TextBetween(e.X.End(), e.OpPos), w.loop.TextBetween(e.OpPos+token.Pos(len(e.Op.String())), e.Y.Pos())
		return clause{x + before + op.String() + after + y, op.Precedence()}
	}
	return clause{"!" + w.holds(e).under(token.UnaryPrec), token.UnaryPrec}
}

// nestsTwice reports whether && and || alternate more than once in e, as in
// a || b && (c || d). Nobody would recognise such a condition turned inside out.
// The operator around e is outer, and it is the last of levels.
func nestsTwice(e ast.Expr, outer token.Token, levels int) bool {
	binary, ok := match.As[*ast.BinaryExpr](e)
	if !ok || binary.Op != token.LAND && binary.Op != token.LOR {
		return levels > 2
	}
	if binary.Op != outer {
		levels++
	}
	return nestsTwice(binary.X, binary.Op, levels) || nestsTwice(binary.Y, binary.Op, levels)
}
