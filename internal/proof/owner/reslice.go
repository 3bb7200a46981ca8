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
	return ok && memo(p.extended, p.Info.Defs[decl.Name], func() bool {
		return slices.ContainsFunc(p.Uses(p.Info.Defs[decl.Name]), func(use inspector.Cursor) bool {
			call, ok := flow.CallOf(flow.Reference(p.Info, use))
			return ok && p.extends(call)
		})
	})
}

// extends follows the slice at through views, variables and this package's
// functions, and reports whether it meets an upper bound that may exceed its length.
func (p *Analysis) extends(at inspector.Cursor) bool {
	outermost := p.outermostView(at)
	for ; at != outermost; at = at.Parent() {
		if cut, ok := at.Parent().Node().(*ast.SliceExpr); ok && cut.High != nil && !p.staysWithin(cut) {
			return true
		}
	}
	if at.ParentEdgeKind() == edge.ReturnStmt_Results {
		return p.extendedByCallers(syntax.EnclosingFunc(at))
	}
	if slot := flow.SlotOf(p.Info, at, 0); slot.Kind == flow.Argument {
		return p.isExtended(flow.Parameter(p.Package, slot))
	}
	v := p.Variable(match.AssignedTo(at))
	return !p.Is(p.viewBase(at.Node().(ast.Expr)), v) && p.isExtended(v)
}

// staysWithin reports whether the upper bound of cut is 0, len(s) or len(s)-n.
func (p *Analysis) staysWithin(cut *ast.SliceExpr) bool {
	high := ast.Unparen(cut.High)
	if less, ok := high.(*ast.BinaryExpr); ok && less.Op == token.SUB {
		high = less.X
	}
	return p.IsInt(high, 0) || p.Same(p.LengthOf(high), cut.X)
}
