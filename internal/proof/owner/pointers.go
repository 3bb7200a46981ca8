package owner

import (
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// FirstPublication returns the first use of the pointer v that does more than
// read or write a field, or the zero Cursor. Before that use, nothing else can see *v:
//
//	v := &report{}
//	v.lines = nil
//	send(v) // the first publication
func (p *Analysis) FirstPublication(v *types.Var) inspector.Cursor {
	first, known := p.published[v]
	if known {
		return first
	}
	def, _ := p.Def(v) // An unnamed receiver has none, and no uses.
	for _, use := range p.Uses(v) {
		if !p.selectsField(use) || place.ModeOf(p.Info, use.Parent()) == place.Address || syntax.EnclosingFunc(use) != syntax.EnclosingFunc(def) {
			first = use
			break
		}
	}
	p.published[v] = first
	return first
}

// selectsField reports whether the expression at is the x of a field x.f.
func (p *Analysis) selectsField(at inspector.Cursor) bool {
	if at.ParentEdgeKind() != edge.SelectorExpr_X {
		return false
	}
	sel := p.Info.Selections[at.Parent().Node().(*ast.SelectorExpr)]
	return sel != nil && sel.Kind() == types.FieldVal
}

// LendsToMethod reports whether the expression at is the receiver in a call of
// a method of this package that only selects fields of it.
func (p *Analysis) LendsToMethod(at inspector.Cursor) bool {
	call, ok := flow.CallOf(at.Parent())
	if kind := call.ParentEdgeKind(); !ok || at.ParentEdgeKind() != edge.SelectorExpr_X || kind == edge.GoStmt_Call || kind == edge.DeferStmt_Call {
		return false
	}
	method := p.callees.Of(call.Node().(*ast.CallExpr))
	return method.Decl.Valid() && !p.FirstPublication(method.Func.Signature().Recv()).Valid()
}
