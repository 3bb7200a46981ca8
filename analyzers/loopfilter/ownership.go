package loopfilter

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/callee"
	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// ownsArray reports whether the local slice v is the only way to its array,
// apart from what the statements that are being replaced make of it.
func (l *loop) ownsArray(v *types.Var) bool {
	except := l.replaced()
	if !flow.IsLocal(v) || !l.startsFresh(v) || l.isCapture(l.at, v) {
		return false
	}
	for outer := range l.at.Parent().Enclosing((*ast.RangeStmt)(nil)) {
		if l.mentions(v, outer.Node().(*ast.RangeStmt).X) {
			return false
		}
	}
	horizon := max(l.horizon(v), except.last.End())
	for _, use := range l.aliasesOf(v) {
		if pos := use.Node().Pos(); !except.holds(pos) {
			return pos >= horizon
		}
	}
	return true
}

// leaks reports whether the lifted code may leave an alias of the local slice v behind.
func (f *lifted) leaks(v *types.Var) bool {
	aliases := f.aliasesOf(v)
	for i := firstFrom(aliases, f.body.Pos()); i < len(aliases) && aliases[i].Node().Pos() < f.body.End(); i++ {
		if inAny(f.code, aliases[i].Node().Pos()) {
			return true
		}
	}
	return false
}

// startsFresh reports whether v is declared with an array of its own, or with none.
func (p *pass) startsFresh(v *types.Var) bool {
	if v.Kind() == types.ParamVar {
		return memo(p.freshParams, v, func() bool {
			args, known := p.arguments(v)
			return known && !slices.ContainsFunc(args, func(arg inspector.Cursor) bool { return !p.handsOver(arg) })
		})
	}
	if value, zero := p.declaredValue(v); zero || value != nil {
		return zero || p.isFresh(value)
	}
	def, ok := p.Def(v)
	return ok && p.receivesFresh(def, v)
}

// handsOver reports whether the caller is left with no way to the array of the
// argument at, as with f(make(...)), or s = f(s) for an s of its own.
func (p *pass) handsOver(arg inspector.Cursor) bool {
	v := p.variable(arg.Node().(ast.Expr))
	if v == nil {
		return p.isFresh(arg.Node().(ast.Expr))
	}
	if !flow.IsLocal(v) || v.Kind() == types.ResultVar || !p.is(assignedTo(arg.Parent()), v) || !p.startsFresh(v) ||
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
func (p *pass) aliasesOf(v *types.Var) []inspector.Cursor {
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
func (p *pass) isCapture(at inspector.Cursor, v *types.Var) bool {
	return !syntax.Contains(syntax.EnclosingFunc(at).Node(), v.Pos())
}

func (p *pass) staysUnshared(use inspector.Cursor, v *types.Var) bool {
	if p.isCapture(use, v) {
		return false
	}
	if use.ParentEdgeKind() == edge.AssignStmt_Lhs {
		return p.receivesFresh(use, v)
	}
	at := p.outermostView(use)
	return p.is(assignedTo(at), v) || !p.use(at).Keeps() && !p.use(at).May(summary.Returns)
}

// receivesFresh reports whether the assignment to lhs, which names v, gives it a fresh slice or a view of itself.
func (p *pass) receivesFresh(lhs inspector.Cursor, v *types.Var) bool {
	assign, ok := lhs.Parent().Node().(*ast.AssignStmt)
	_, i := lhs.ParentEdge()
	if !ok || i > 0 && len(assign.Rhs) == 1 {
		return false
	}
	return p.is(p.viewBase(assign.Rhs[i]), v) || p.isFresh(assign.Rhs[i])
}

// viewBase returns the innermost operand whose array e may share.
func (p *pass) viewBase(e ast.Expr) ast.Expr {
	for p.viewed(e) != nil {
		e = p.viewed(e)
	}
	return e
}

// isFresh reports whether nothing else has a way to the array of the slice e,
// or of its first result.
func (p *pass) isFresh(e ast.Expr) bool {
	e = p.viewBase(e)
	if _, ok := e.(*ast.CompositeLit); ok || p.Info.Types[e].IsNil() {
		return true
	}
	call, ok := e.(*ast.CallExpr)
	return ok && callee.For(p).Of(call).Fresh()
}

// deadAfter reports whether the local variable v is out of use once control has passed pos.
func (l *loop) deadAfter(v *types.Var, pos token.Pos) bool {
	return v.Kind() != types.ResultVar && l.runsOnce(v) && !l.effects.Captured(v) && !l.effects.Addressed(v) && !l.usedAfter(v, pos)
}
