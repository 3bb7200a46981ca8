package owner

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// OwnsArray reports whether the local slice v is the only way to its array,
// apart from what the statements that are being replaced make of it. It rules out
//
//	all := s
//	s = slices.DeleteFunc(s, isOld) // zeroes the tail of all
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

// Leaks reports whether code may leave an alias of the local slice v behind, as rest = v[1:] and keep(&v[0]) do.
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
			args, known := flow.Arguments(p.Package, v)
			return known && !slices.ContainsFunc(args, func(arg inspector.Cursor) bool { return !p.handsOver(arg) })
		})
	}
	if value, zero := p.DeclaredValue(v); zero || value != nil {
		return zero || p.callees.IsFresh(value)
	}
	def, ok := p.Def(v)
	return ok && p.receivesFresh(def, v)
}

// handsOver reports whether the caller is left with no way to the array of the
// argument at, as with f(make(...)), or s = f(s) for an s of its own.
func (p *Analysis) handsOver(arg inspector.Cursor) bool {
	v := p.Variable(arg.Node().(ast.Expr))
	if v == nil {
		return p.callees.IsFresh(arg.Node().(ast.Expr))
	}
	if !place.IsLocal(v) || v.Kind() == types.ResultVar || !flow.SlotOf(p.Info, arg.Parent(), 0).Is(v) || !p.startsFresh(v) ||
		p.vars.Captured(v) || p.vars.JumpsAround(v.Pos()) {
		return false
	}
	for range arg.Enclosing((*ast.ForStmt)(nil), (*ast.RangeStmt)(nil)) {
		return false
	}
	stmt := syntax.Outer(arg.Parent()).Parent().Node()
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
	return flow.SlotOf(p.Info, at, 0).Is(v) || !p.use(at).Keeps() && !p.use(at).May(summary.Returns)
}

// receivesFresh reports whether the assignment to lhs, which names v, gives it a fresh slice or a view of itself.
func (p *Analysis) receivesFresh(lhs inspector.Cursor, v *types.Var) bool {
	value := p.callees.AssignedSlice(lhs)
	return value != nil && (p.Is(p.callees.ViewBase(value), v) || p.callees.IsFresh(value))
}

// DeadAfter reports whether the local variable v is out of use once control has passed pos.
// It rules out a use further down, in a later iteration, in a closure, through a pointer, and by a bare return.
func (s Site) DeadAfter(v *types.Var, pos token.Pos) bool {
	return v.Kind() != types.ResultVar && s.RunsOnce(v) && !s.vars.Captured(v) && !s.vars.Addressed(v) && !s.UsedAfter(v, pos)
}
