package owner

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// BlindTo reports whether no use of the local slice v, nor of a copy of it, can tell nil from empty.
func (p *Analysis) BlindTo(v *types.Var) bool {
	return match.IsSlice(v.Type()) && memo(p.blind, v, func() bool {
		if def, ok := p.Def(v); v.Kind() == types.ResultVar {
			fn := syntax.EnclosingFunc(def)
			if !ok || !p.callersAreBlind(fn, slices.Index(slices.Collect(place.For(p).Signature(fn).Results().Variables()), v)) {
				return false
			}
		}
		var filled match.Span // where v is known to have elements
		for _, use := range p.Uses(v) {
			if s, ok := p.nonEmptyRegion(use); ok && !filled.Holds(use.Node().Pos()) {
				filled = s
			}
			if !filled.Holds(use.Node().Pos()) && !p.blindUse(use, v) {
				return false
			}
		}
		return true
	})
}

// blindUse reports whether the code around the slice at, which comes from v or
// from a call, cannot tell nil from empty.
func (p *Analysis) blindUse(at inspector.Cursor, v *types.Var) bool {
	if kind := at.ParentEdgeKind(); kind == edge.AssignStmt_Lhs || kind == edge.IndexExpr_X {
		return true
	}
	at = p.outermostView(at)
	if at.ParentEdgeKind() == edge.ReturnStmt_Results {
		_, i := at.ParentEdge()
		return p.callersAreBlind(syntax.EnclosingFunc(at), i)
	}
	lhs := match.AssignedTo(at)
	return p.Is(lhs, v) || p.declaresBlind(lhs) || !p.use(at).May(summary.Inspects|summary.Returns)
}

func (p *Analysis) declaresBlind(lhs ast.Expr) bool {
	id, ok := lhs.(*ast.Ident)
	if !ok {
		return false
	}
	v, ok := p.Info.Defs[id].(*types.Var)
	return id.Name == "_" || ok && place.IsLocal(v) && p.BlindTo(v)
}

// callersAreBlind reports whether no caller of fn can tell if its i'th result is nil or empty.
func (p *Analysis) callersAreBlind(fn inspector.Cursor, i int) bool {
	results := place.For(p).Signature(fn).Results()
	if !match.IsSlice(results.At(i).Type()) || p.effects.Captured(results.At(i)) || p.effects.Addressed(results.At(i)) {
		return false
	}
	return memo(p.blindResults, results.At(i), func() bool {
		calls, known := p.calls(fn)
		return known && !slices.ContainsFunc(calls, func(call inspector.Cursor) bool {
			if results.Len() == 1 {
				return !p.blindUse(call, nil)
			}
			assign, ok := call.Parent().Node().(*ast.AssignStmt)
			return !ok || !p.declaresBlind(assign.Lhs[i])
		})
	})
}

// nonEmptyRegion returns the code in which a slice has elements, if the use at is in
//
//	if len(s) > 0 { region }
//	if len(s) == 0 { return }; region
func (p *Analysis) nonEmptyRegion(use inspector.Cursor) (match.Span, bool) {
	length, ok := use.Parent().Node().(*ast.CallExpr)
	if !ok || p.LengthOf(length) == nil || use.Parent().ParentEdgeKind() != edge.BinaryExpr_X || p.vars.Jumps(length.Pos()) {
		return match.Span{}, false
	}
	cond := use.Parent().Parent()
	test := cond.Node().(*ast.BinaryExpr)
	if cond.ParentEdgeKind() != edge.IfStmt_Cond || !p.IsInt(test.Y, 0) {
		return match.Span{}, false
	}
	at := cond.Parent()
	stmt := at.Node().(*ast.IfStmt)
	if test.Op == token.GTR || test.Op == token.NEQ {
		return match.Span{First: stmt.Body, Last: stmt.Body}, true
	}
	next, ok := at.NextSibling()
	if test.Op != token.EQL || !ok || at.ParentEdgeKind() != edge.BlockStmt_List || !match.Leaves(stmt.Body.List) {
		return match.Span{}, false
	}
	return match.Span{First: next.Node(), Last: at.Parent().Node()}, true
}
