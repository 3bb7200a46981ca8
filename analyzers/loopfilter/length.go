package loopfilter

import (
	"errors"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/syntax"
)

// maxLengthDistance is how many statements above a loop its length may be taken.
const maxLengthDistance = 6

// measured returns s if e is len(s), or a variable that is declared as that
// just above the loop and stays so.
func (p *pass) measured(loop inspector.Cursor, e ast.Expr) ast.Expr {
	n := p.variable(e)
	if n == nil {
		return p.lengthOf(e)
	}
	at, ok := loop.PrevSibling()
	for i := 0; ok && i < maxLengthDistance; i++ {
		stmt, _ := at.Node().(ast.Stmt)
		if lhs, value, _ := assignment(stmt, token.DEFINE); p.is(lhs, n) {
			s := p.variable(p.lengthOf(value))
			if s != nil && isSlice(s.Type()) && p.effects.Constant(n) && p.effects.Constant(s) && p.Lookup(e.Pos(), s.Name()) == s {
				return p.lengthOf(value)
			}
		}
		at, ok = at.PrevSibling()
	}
	return nil
}

// dropLengths deletes the n := len(s) that only the replaced code needed. If
// other loops need it too, their fixes and this one could together leave it
// unused, so the fix fails.
func (w *writer) dropLengths(s span) {
	replaced := func(pos token.Pos) bool {
		return s.holds(pos) && !inAny(w.code, pos) && pos < w.body.Pos() || w.deleted != nil && syntax.Contains(w.deleted, pos)
	}
	var lengths []*types.Var
	for _, root := range []ast.Node{s.first, w.stmt, w.sibling(-1), w.deleted} {
		if root == nil {
			continue
		}
		for n := range ast.Preorder(root) {
			id, ok := n.(*ast.Ident)
			if ok && replaced(id.Pos()) && w.Info.Uses[id] != nil && w.isSourceLength(id) && !slices.Contains(lengths, w.variable(id)) {
				lengths = append(lengths, w.variable(id))
			}
		}
	}
	for _, n := range lengths {
		uses := w.Uses(n)
		def, _ := w.Def(n)
		switch {
		case s.holds(n.Pos()), slices.ContainsFunc(uses, func(use inspector.Cursor) bool { return !w.mayBeDropped(use) }):
		case slices.ContainsFunc(uses, func(use inspector.Cursor) bool { return !replaced(use.Node().Pos()) }):
			w.fix.Fail(errors.New("a variable could be left unused: " + n.Name()))
		default:
			w.fix.Delete(def.Parent().Node())
		}
	}
}

// mayBeDropped reports whether a rewrite of some loop could take the use of a length away.
func (p *pass) mayBeDropped(use inspector.Cursor) bool {
	parent, _ := use.Parent().Node().(ast.Expr)
	_, makes := p.builtin(parent, "make")
	return makes || use.ParentEdgeKind() == edge.RangeStmt_X || use.Parent().ParentEdgeKind() == edge.ForStmt_Cond ||
		use.Parent().ParentEdgeKind() == edge.ForStmt_Init
}
