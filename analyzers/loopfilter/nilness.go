package loopfilter

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// nilUnseen reports whether nothing can tell if the loop leaves t nil or empty.
func (l *loop) nilUnseen(t *target) bool { return t.unused && l.blindTo(t.local) }

// blindTo reports whether no use of the local slice v, nor of a copy of it, can tell nil from empty.
func (p *pass) blindTo(v *types.Var) bool {
	return isSlice(v.Type()) && memo(p.blind, v, func() bool {
		if def, ok := p.Def(v); v.Kind() == types.ResultVar {
			fn := syntax.EnclosingFunc(def)
			if !ok || !p.callersAreBlind(fn, slices.Index(slices.Collect(flow.SignatureOf(p.Info, fn).Results().Variables()), v)) {
				return false
			}
		}
		var filled span // where v is known to have elements
		for _, use := range p.Uses(v) {
			if s, ok := p.nonEmptyRegion(use); ok && !filled.holds(use.Node().Pos()) {
				filled = s
			}
			if !filled.holds(use.Node().Pos()) && !p.blindUse(use, v) {
				return false
			}
		}
		return true
	})
}

// blindUse reports whether the code around the slice at, which comes from v or
// from a call, cannot tell nil from empty.
func (p *pass) blindUse(at inspector.Cursor, v *types.Var) bool {
	if kind := at.ParentEdgeKind(); kind == edge.AssignStmt_Lhs || kind == edge.IndexExpr_X {
		return true
	}
	at = p.outermostView(at)
	if at.ParentEdgeKind() == edge.ReturnStmt_Results {
		_, i := at.ParentEdge()
		return p.callersAreBlind(syntax.EnclosingFunc(at), i)
	}
	lhs := assignedTo(at)
	return p.is(lhs, v) || p.declaresBlind(lhs) || !p.use(at).May(summary.Inspects|summary.Returns)
}

func (p *pass) declaresBlind(lhs ast.Expr) bool {
	id, ok := lhs.(*ast.Ident)
	if !ok {
		return false
	}
	v, ok := p.Info.Defs[id].(*types.Var)
	return id.Name == "_" || ok && flow.IsLocal(v) && p.blindTo(v)
}

// callersAreBlind reports whether no caller of fn can tell if its i'th result is nil or empty.
func (p *pass) callersAreBlind(fn inspector.Cursor, i int) bool {
	results := flow.SignatureOf(p.Info, fn).Results()
	if !isSlice(results.At(i).Type()) || p.effects.Captured(results.At(i)) || p.effects.Addressed(results.At(i)) {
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
func (p *pass) nonEmptyRegion(use inspector.Cursor) (span, bool) {
	length, ok := use.Parent().Node().(*ast.CallExpr)
	if !ok || p.lengthOf(length) == nil || use.Parent().ParentEdgeKind() != edge.BinaryExpr_X || p.vars.Jumps(length.Pos()) {
		return span{}, false
	}
	cond := use.Parent().Parent()
	test := cond.Node().(*ast.BinaryExpr)
	if cond.ParentEdgeKind() != edge.IfStmt_Cond || !p.isInt(test.Y, 0) {
		return span{}, false
	}
	at := cond.Parent()
	stmt := at.Node().(*ast.IfStmt)
	if test.Op == token.GTR || test.Op == token.NEQ {
		return span{stmt.Body, stmt.Body}, true
	}
	next, ok := at.NextSibling()
	if test.Op != token.EQL || !ok || at.ParentEdgeKind() != edge.BlockStmt_List || !leaves(stmt.Body.List) {
		return span{}, false
	}
	return span{next.Node(), at.Parent().Node()}, true
}

// leaves reports whether stmts end in a return or a jump.
func leaves(stmts []ast.Stmt) bool {
	if len(stmts) == 0 {
		return false
	}
	switch stmts[len(stmts)-1].(type) {
	case *ast.ReturnStmt, *ast.BranchStmt:
		return true
	}
	return false
}
