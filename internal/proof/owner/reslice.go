package owner

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// ResultIsExtended reports whether the slice that is assigned to receiver or,
// if that is nil, returned is seen to be sliced past its length.
func (s Site) ResultIsExtended(receiver ast.Expr) bool {
	if receiver == nil {
		return s.extendedByCallers(syntax.EnclosingFunc(s.at))
	}
	v := s.Variable(receiver)
	if v == nil || !place.IsLocal(v) {
		return s.isExtended(v)
	}
	// The loop's own s[:n] does not count, nor do those of loops further up.
	uses, idiom := s.Uses(v), s.replaced
	from := idiom.Last.End()
	if !s.RunsOnce(v) {
		from = token.NoPos
	}
	uses = uses[firstFrom(uses, from):]
	return len(uses) > maxFollowedUses || v.Kind() == types.ResultVar && s.extendedByCallers(syntax.EnclosingFunc(s.at)) ||
		slices.ContainsFunc(uses, func(use inspector.Cursor) bool {
			return !idiom.Holds(use.Node().Pos()) && s.extends(use)
		})
}

// maxFollowedUses keeps the work for each loop bounded.
const maxFollowedUses = 200

// firstFrom returns the index of the first of uses that is not before pos.
func firstFrom(uses []inspector.Cursor, pos token.Pos) int {
	i, _ := slices.BinarySearchFunc(uses, pos, func(use inspector.Cursor, pos token.Pos) int { return int(use.Node().Pos() - pos) })
	return i
}

// isExtended reports whether a use of v, which may be nil, may slice it past its length.
func (p *Analysis) isExtended(v *types.Var) bool {
	return v != nil && memo(p.extended, types.Object(v), func() bool { return slices.ContainsFunc(p.Uses(v), p.extends) })
}

func (p *Analysis) extendedByCallers(fn inspector.Cursor) bool {
	decl, ok := fn.Node().(*ast.FuncDecl)
	if !ok {
		return p.cutsResultOf(p.Info.TypeOf(fn.Node().(ast.Expr)))
	}
	obj := p.Info.Defs[decl.Name]
	return memo(p.extended, obj, func() bool {
		return decl.Recv != nil && p.InInterface(obj.Name()) && p.cutsResultOf(obj.Type()) ||
			slices.ContainsFunc(p.Uses(obj), func(use inspector.Cursor) bool {
				if call, ok := flow.CallOf(flow.Reference(p.Info, use)); ok {
					return p.extends(call)
				}
				return p.cutsResultOf(obj.Type())
			})
	})
}

// cutsResultOf is [Analysis.cutsAny] for the results of a function whose calls are not all known.
func (p *Analysis) cutsResultOf(signature types.Type) bool {
	for result := range signature.(*types.Signature).Results().Variables() {
		if match.IsSlice(result.Type()) && p.cutsAny(result.Type()) {
			return true
		}
	}
	return false
}

// extends follows the slice at through views, variables, fields and calls, and
// reports whether it may meet an upper bound that exceeds its length:
//
//	kept := slices.DeleteFunc(words, isEmpty)
//	pad.To(kept, 3) // returns kept[:3], whose tail the loop had left as it was
func (p *Analysis) extends(at inspector.Cursor) bool {
	if at.ParentEdgeKind() == edge.SelectorExpr_Sel {
		at = at.Parent()
	}
	outermost := p.outermostView(at)
	for ; at != outermost; at = at.Parent() {
		if cut, ok := at.Parent().Node().(*ast.SliceExpr); ok && !p.staysWithin(cut) {
			return true
		}
	}
	e := at.Node().(ast.Expr)
	if results, ok := p.Info.TypeOf(e).(*types.Tuple); ok {
		for i := range results.Len() {
			if t := results.At(i).Type(); match.IsSlice(t) && p.extendsIn(flow.SlotOf(p.Info, at, i), t) {
				return true
			}
		}
		return false
	}
	if method, ok := at.Parent().Node().(*ast.SelectorExpr); ok && method.X == e {
		return p.cutsAny(p.Info.TypeOf(e))
	}
	slot := flow.SlotOf(p.Info, at, 0)
	return (slot.Var == nil || !p.Is(p.callees.ViewBase(e), slot.Var)) && p.extendsIn(slot, p.Info.TypeOf(e))
}

// extendsIn is like extends, for a slice of type t that is put in slot.
func (p *Analysis) extendsIn(slot flow.Slot, t types.Type) bool {
	switch slot.Kind {
	case flow.Result:
		return p.extendedByCallers(slot.At)
	case flow.Variable, flow.Field:
		return p.isExtended(slot.Var)
	case flow.Element, flow.Conversion:
		return p.cutsAny(t)
	case flow.Argument:
		if param := p.callees.Parameter(slot); param != nil {
			return p.isExtended(param)
		}
		call := slot.At.Node().(*ast.CallExpr)
		called := p.callees.Of(call)
		trusted := p.Info.Types[call.Fun].IsBuiltin() || called.Func != nil && stdlib.Declares(called.Func)
		return !trusted && slot.Type != nil && match.IsSlice(slot.Type) && called.Slice(slot.Index).May(summary.Inspects)
	}
	return false
}

// cutsAny reports whether the package may slice any value like t past its length.
// That is the answer for a slice whose way is not followed, as through a map.
func (p *Analysis) cutsAny(t types.Type) bool {
	if p.cut == nil {
		p.cut = new(typeutil.Map)
		for at := range p.Inspector.Root().Preorder((*ast.SliceExpr)(nil)) {
			if cut := at.Node().(*ast.SliceExpr); !p.staysWithin(cut) && !p.isCompaction(at) {
				p.cut.Set(p.Info.TypeOf(cut.X).Underlying(), true)
			}
		}
	}
	return t != nil && p.cut.At(t.Underlying()) != nil
}

// isCompaction matches the s[:n] that ends a loop which filters s in place.
func (p *Analysis) isCompaction(cut inspector.Cursor) bool {
	count := p.Variable(cut.Node().(*ast.SliceExpr).High)
	return count != nil && count.Kind() == types.LocalVar && slices.ContainsFunc(p.Uses(count), func(use inspector.Cursor) bool {
		return use.ParentEdgeKind() == edge.IndexExpr_Index && use.Parent().ParentEdgeKind() == edge.AssignStmt_Lhs
	})
}

// staysWithin reports whether the upper bound of cut is absent, 0, len(s) or len(s)-n.
func (p *Analysis) staysWithin(cut *ast.SliceExpr) bool {
	if cut.High == nil {
		return true
	}
	high := ast.Unparen(cut.High)
	if less, ok := high.(*ast.BinaryExpr); ok && less.Op == token.SUB {
		high = less.X
	}
	return p.IsInt(high, 0) || p.Same(p.LengthOf(high), cut.X)
}
