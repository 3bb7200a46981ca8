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
	"github.com/funclint/funclint/internal/proof/syntax"
)

// isUnpublished reports whether t is a field of an object that this function
// has just made, and that only the sink can reach so far.
func (f *lifted) isUnpublished(t *target) bool {
	v := f.variable(f.pointerTo(t.expr))
	if v == nil || !flow.IsLocal(v) || !f.isAllocation(f.effects.OnlyValue(v)) || f.mentions(v, append(slices.Clone(f.code), f.from)...) {
		return false
	}
	use := f.firstPublication(v)
	return !use.Valid() || use.Node().Pos() >= f.horizon(v)
}

// isAllocation reports whether e is &T{...} or new(T).
func (p *pass) isAllocation(e ast.Expr) bool {
	if address, ok := as[*ast.UnaryExpr](e); ok && address.Op == token.AND {
		_, ok := as[*ast.CompositeLit](address.X)
		return ok
	}
	_, ok := p.builtin(e, "new")
	return ok
}

// firstPublication returns the first use of the pointer v that does more than
// read or write a field, or the zero Cursor.
func (p *pass) firstPublication(v *types.Var) inspector.Cursor {
	first, known := p.published[v]
	if known {
		return first
	}
	def, _ := p.Def(v) // An unnamed receiver has none, and no uses.
	for _, use := range p.Uses(v) {
		if !p.selectsField(use) || flow.AccessOf(p.Info, use.Parent()) == flow.Addressed || syntax.EnclosingFunc(use) != syntax.EnclosingFunc(def) {
			first = use
			break
		}
	}
	p.published[v] = first
	return first
}

// selectsField reports whether the expression at is the x of a field x.f.
func (p *pass) selectsField(at inspector.Cursor) bool {
	if at.ParentEdgeKind() != edge.SelectorExpr_X {
		return false
	}
	sel := p.Info.Selections[at.Parent().Node().(*ast.SelectorExpr)]
	return sel != nil && sel.Kind() == types.FieldVal
}

// lendsToMethod reports whether the expression at is the receiver in a call of
// a method of this package that only selects fields of it.
func (p *pass) lendsToMethod(at inspector.Cursor) bool {
	call, ok := flow.CallOf(at.Parent())
	if kind := call.ParentEdgeKind(); !ok || at.ParentEdgeKind() != edge.SelectorExpr_X || kind == edge.GoStmt_Call || kind == edge.DeferStmt_Call {
		return false
	}
	method := callee.For(p).Of(call.Node().(*ast.CallExpr))
	return method.Decl.Valid() && !p.firstPublication(method.Func.Signature().Recv()).Valid()
}
