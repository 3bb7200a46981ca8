package write

import (
	"errors"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/internal/proof/match"
)

// dropLengths deletes the n := len(s) that only the replaced code needed. If
// other loops need it too, their fixes and this one could together leave it
// unused, so the fix fails.
func (w *Writer) dropLengths(s match.Span) {
	replaced := func(pos token.Pos) bool {
		return s.Holds(pos) && !match.InAny(w.loop.Code, pos) && pos < w.loop.Body.Pos() || match.InAny(match.NodesOf(w.Deleted), pos)
	}
	var lengths []*types.Var
	for _, root := range append(match.NodesOf(w.Deleted), s.First, w.loop.Stmt, w.loop.Sibling(-1)) {
		if root == nil {
			continue
		}
		for n := range ast.Preorder(root) {
			id, ok := n.(*ast.Ident)
			if ok && replaced(id.Pos()) && w.loop.Info.Uses[id] != nil && w.loop.IsSourceLength(id) && !slices.Contains(lengths, w.loop.Variable(id)) {
				lengths = append(lengths, w.loop.Variable(id))
			}
		}
	}
	for _, n := range lengths {
		uses := w.loop.Uses(n)
		def, _ := w.loop.Def(n)
		switch {
		case s.Holds(n.Pos()), slices.ContainsFunc(uses, func(use inspector.Cursor) bool { return !mayBeDropped(w.loop.Pass, use) }):
		case slices.ContainsFunc(uses, func(use inspector.Cursor) bool { return !replaced(use.Node().Pos()) }):
			w.Fix.Fail(errors.New("a variable could be left unused: " + n.Name()))
		default:
			w.Fix.Delete(def.Parent().Node())
		}
	}
}

// mayBeDropped reports whether a rewrite of some loop could take the use of a length away.
func mayBeDropped(p *loop.Pass, use inspector.Cursor) bool {
	makes := false
	for call := range use.Enclosing((*ast.CallExpr)(nil)) {
		_, makes = p.Builtin(call.Node().(ast.Expr), "make")
		break
	}
	return makes || use.ParentEdgeKind() == edge.RangeStmt_X || use.Parent().ParentEdgeKind() == edge.ForStmt_Cond ||
		use.Parent().ParentEdgeKind() == edge.ForStmt_Init
}
