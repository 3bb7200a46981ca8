package owner

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// BlindTo reports whether no use of the local slice v, nor of a copy of it, can tell nil from empty.
// It allows len(v) and range v, and rules out v == nil and json.Marshal(v).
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
	slot := flow.SlotOf(p.Info, at, 0)
	if slot.Kind == flow.Result {
		return p.callersAreBlind(slot.At, slot.Index)
	}
	return slot.Is(v) || p.declaresBlind(at, slot) || !p.use(at).May(summary.Inspects|summary.Returns)
}

// declaresBlind reports whether slot, where a value of the expression at goes,
// is nowhere, or a variable that is declared there and to which the code is blind.
func (p *Analysis) declaresBlind(at inspector.Cursor, slot flow.Slot) bool {
	return slot.Kind == flow.Discarded ||
		slot.Kind == flow.Variable && place.IsLocal(slot.Var) && syntax.Contains(at.Parent().Node(), slot.Var.Pos()) && p.BlindTo(slot.Var)
}

// callersAreBlind reports whether no caller of fn can tell if its i'th result is nil or empty.
func (p *Analysis) callersAreBlind(fn inspector.Cursor, i int) bool {
	results := place.For(p).Signature(fn).Results()
	if !match.IsSlice(results.At(i).Type()) || p.vars.Captured(results.At(i)) || p.vars.Addressed(results.At(i)) {
		return false
	}
	return memo(p.blindResults, results.At(i), func() bool {
		calls, known := flow.Calls(p.Package, fn)
		return known && !slices.ContainsFunc(calls, func(call inspector.Cursor) bool {
			if results.Len() == 1 {
				return !p.blindUse(call, nil)
			}
			return !p.declaresBlind(call, flow.SlotOf(p.Info, call, i))
		})
	})
}

// nonEmptyRegion returns the code in which a slice has elements, if the use at is in
//
//	if len(s) > 0 { region }
//	if len(s) == 0 { return }; region
func (p *Analysis) nonEmptyRegion(use inspector.Cursor) (match.Span, bool) {
	length, ok := use.Parent().Node().(*ast.CallExpr)
	if !ok || p.LengthOf(length) == nil || use.Parent().ParentEdgeKind() != edge.BinaryExpr_X || p.vars.JumpsAround(length.Pos()) {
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
