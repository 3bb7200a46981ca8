package owner

import (
	"go/ast"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/summary"
)

// use is [callee.Analysis.Use] for a function that goes on to change the slice. A deferred call would see that.
func (p *Analysis) use(at inspector.Cursor) summary.SliceUse {
	const anything summary.SliceUse = 0
	if at.ParentEdgeKind() == edge.CallExpr_Args && at.Parent().ParentEdgeKind() == edge.DeferStmt_Call {
		return anything
	}
	return p.callees.Use(at)
}

// outermostView climbs from the slice at through parentheses, slicing and calls
// such as append, to the last expression that may share its array.
func (p *Analysis) outermostView(at inspector.Cursor) inspector.Cursor {
	for {
		e, ok := at.Parent().Node().(ast.Expr)
		if !ok || p.callees.Viewed(e) != at.Node() {
			return at
		}
		at = at.Parent()
	}
}
