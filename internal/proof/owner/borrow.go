package owner

import (
	"go/ast"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/callee"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/summary"
)

// use returns what the code around the slice at may do with it.
func (p *Analysis) use(at inspector.Cursor) summary.SliceUse {
	const anything summary.SliceUse = 0
	switch kind, i := at.ParentEdge(); kind {
	case edge.RangeStmt_X:
		return summary.Borrows
	case edge.BinaryExpr_X, edge.BinaryExpr_Y:
		return summary.Borrows | summary.Inspects
	case edge.IndexExpr_X:
		if !place.IsAddressed(p.Info, place.OwnPart(p.Info, at.Parent())) {
			return summary.Borrows | summary.Writes
		}
	case edge.CallExpr_Args:
		if later := at.Parent().ParentEdgeKind(); later != edge.DeferStmt_Call && later != edge.GoStmt_Call {
			return callee.For(p).Of(at.Parent().Node().(*ast.CallExpr)).Slice(i)
		}
	case edge.AssignStmt_Rhs:
		if id, ok := match.AssignedTo(at).(*ast.Ident); ok && id.Name == "_" {
			return summary.Borrows
		}
	}
	return anything
}

// outermostView climbs from the slice at through parentheses, slicing and calls
// such as append, to the last expression that may share its array.
func (p *Analysis) outermostView(at inspector.Cursor) inspector.Cursor {
	for {
		e, ok := at.Parent().Node().(ast.Expr)
		if !ok || p.viewed(e) != at.Node() {
			return at
		}
		at = at.Parent()
	}
}

// viewed returns the operand whose array the slice e may share, where e has no
// other way to an existing array, or else nil.
func (p *Analysis) viewed(e ast.Expr) ast.Expr {
	switch e := e.(type) {
	case *ast.ParenExpr:
		return e.X
	case *ast.SliceExpr:
		if match.IsSlice(p.Info.TypeOf(e.X)) {
			return e.X
		}
	case *ast.CallExpr:
		viewed, _ := callee.For(p).Of(e).Viewed()
		return viewed
	}
	return nil
}
