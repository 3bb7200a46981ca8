package owner

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/callee"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// OwnsArray reports whether the local slice v is the only way to its array,
// apart from what the statements that are being replaced make of it.
func (s Site) OwnsArray(v *types.Var) bool {
	except := s.replaced
	if !place.IsLocal(v) || !s.startsFresh(v) || s.isCapture(s.at, v) {
		return false
	}
	for outer := range s.at.Parent().Enclosing((*ast.RangeStmt)(nil)) {
		if s.Mentions(v, outer.Node().(*ast.RangeStmt).X) {
			return false
		}
	}
	horizon := max(s.Horizon(v), except.Last.End())
	for _, use := range s.aliasesOf(v) {
		if pos := use.Node().Pos(); !except.Holds(pos) {
			return pos >= horizon
		}
	}
	return true
}

// Leaks reports whether code may leave an alias of the local slice v behind.
func (p *Analysis) Leaks(code []ast.Node, v *types.Var) bool {
	aliases := p.aliasesOf(v)
	return slices.ContainsFunc(code, func(n ast.Node) bool {
		i := firstFrom(aliases, n.Pos())
		return i < len(aliases) && aliases[i].Node().Pos() < n.End()
	})
}

// startsFresh reports whether v is declared with an array of its own, or with none.
func (p *Analysis) startsFresh(v *types.Var) bool {
	if v.Kind() == types.ParamVar {
		return memo(p.freshParams, v, func() bool {
			args, known := p.arguments(v)
			return known && !slices.ContainsFunc(args, func(arg inspector.Cursor) bool { return !p.handsOver(arg) })
		})
	}
	if value, zero := p.DeclaredValue(v); zero || value != nil {
		return zero || p.IsFresh(value)
	}
	def, ok := p.Def(v)
	return ok && p.receivesFresh(def, v)
}

// handsOver reports whether the caller is left with no way to the array of the
// argument at, as with f(make(...)), or s = f(s) for an s of its own.
func (p *Analysis) handsOver(arg inspector.Cursor) bool {
	v := p.Variable(arg.Node().(ast.Expr))
	if v == nil {
		return p.IsFresh(arg.Node().(ast.Expr))
	}
	if !place.IsLocal(v) || v.Kind() == types.ResultVar || !p.Is(match.AssignedTo(arg.Parent()), v) || !p.startsFresh(v) ||
		p.effects.Captured(v) || p.vars.Jumps(v.Pos()) {
		return false
	}
	for range arg.Enclosing((*ast.ForStmt)(nil), (*ast.RangeStmt)(nil)) {
		return false
	}
	stmt := arg.Parent().Parent().Node()
	for _, use := range p.aliasesOf(v) {
		if use != arg && use.ParentEdgeKind() != edge.AssignStmt_Lhs || use.Node().Pos() < stmt.Pos() {
			return use.Node().Pos() >= stmt.End()
		}
	}
	return true
}

// aliasesOf returns, in order, the uses of the local slice v after which
// something else may share its array.
func (p *Analysis) aliasesOf(v *types.Var) []inspector.Cursor {
	found, known := p.aliases[v]
	if known {
		return found
	}
	p.aliases[v] = p.Uses(v) // ends a recursion
	found = slices.DeleteFunc(slices.Clone(p.Uses(v)), func(use inspector.Cursor) bool { return p.staysUnshared(use, v) })
	p.aliases[v] = found
	return found
}

// isCapture reports whether the code at is in a closure that v is declared
// outside of. That may run at any later time, as in the midst of a range over v.
func (p *Analysis) isCapture(at inspector.Cursor, v *types.Var) bool {
	return !syntax.Contains(syntax.EnclosingFunc(at).Node(), v.Pos())
}

func (p *Analysis) staysUnshared(use inspector.Cursor, v *types.Var) bool {
	if p.isCapture(use, v) {
		return false
	}
	if use.ParentEdgeKind() == edge.AssignStmt_Lhs {
		return p.receivesFresh(use, v)
	}
	at := p.outermostView(use)
	return p.Is(match.AssignedTo(at), v) || !p.use(at).Keeps() && !p.use(at).May(summary.Returns)
}

// receivesFresh reports whether the assignment to lhs, which names v, gives it a fresh slice or a view of itself.
func (p *Analysis) receivesFresh(lhs inspector.Cursor, v *types.Var) bool {
	assign, ok := lhs.Parent().Node().(*ast.AssignStmt)
	_, i := lhs.ParentEdge()
	if !ok || i > 0 && len(assign.Rhs) == 1 {
		return false
	}
	return p.Is(p.viewBase(assign.Rhs[i]), v) || p.IsFresh(assign.Rhs[i])
}

// viewBase returns the innermost operand whose array e may share.
func (p *Analysis) viewBase(e ast.Expr) ast.Expr {
	for p.viewed(e) != nil {
		e = p.viewed(e)
	}
	return e
}

// IsFresh reports whether nothing else has a way to the array of the slice e,
// or of its first result.
func (p *Analysis) IsFresh(e ast.Expr) bool {
	e = p.viewBase(e)
	if _, ok := e.(*ast.CompositeLit); ok || p.Info.Types[e].IsNil() {
		return true
	}
	call, ok := e.(*ast.CallExpr)
	return ok && callee.For(p).Of(call).Fresh()
}

// DeadAfter reports whether the local variable v is out of use once control has passed pos.
func (s Site) DeadAfter(v *types.Var, pos token.Pos) bool {
	return v.Kind() != types.ResultVar && s.RunsOnce(v) && !s.effects.Captured(v) && !s.effects.Addressed(v) && !s.UsedAfter(v, pos)
}
