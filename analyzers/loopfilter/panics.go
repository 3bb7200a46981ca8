package loopfilter

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/effect"
	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// mayRecover reports whether the function fn defers a call that may stop a panic.
func (p *pass) mayRecover(fn inspector.Cursor) bool {
	return memo(p.recovers, fn, func() bool {
		for at := range fn.Preorder((*ast.DeferStmt)(nil)) {
			if syntax.EnclosingFunc(at) == fn && p.callMayRecover(at.Node().(*ast.DeferStmt).Call) {
				return true
			}
		}
		return false
	})
}

func (p *pass) callMayRecover(call *ast.CallExpr) bool {
	isRecover := func(obj types.Object) bool { return obj == types.Universe.Lookup("recover") }
	if lit, ok := as[*ast.FuncLit](call.Fun); ok {
		return p.mentionsAny(isRecover, lit)
	}
	_, fn := p.callee(call)
	if fn == nil {
		return !p.Info.Types[call.Fun].IsBuiltin()
	}
	if decl := p.declaration(fn, call.Pos()); decl.Valid() {
		return p.mentionsAny(isRecover, decl.Node())
	}
	return fn.Pkg() == p.Types || !stdlib.Declares(fn)
}

// reachable reports whether evaluating t before the loop panics only if the loop would have too.
func (f *lifted) reachable(t *target) bool {
	if f.effects.Of(t.expr).Inert() || t.setter != nil && f.does.ReadOnly() {
		return true
	}
	pointer := f.pointerTo(t.expr)
	if pointer == nil {
		return false
	}
	if f.kind != fromArray && f.same(f.pointerTo(f.from), pointer) {
		return true
	}
	return f.neverNil(pointer) || f.dereferencedBefore(f.variable(pointer))
}

// maxEvidence bounds the uses of a pointer that are searched for a dereference.
const maxEvidence = 16

// dereferencedBefore reports whether every way to the loop selects a field of the pointer v.
func (l *loop) dereferencedBefore(v *types.Var) bool {
	if v == nil || !l.effects.Constant(v) || l.vars.Jumps(l.stmt.Pos()) {
		return false
	}
	uses := l.Uses(v)
	return slices.ContainsFunc(uses[:min(len(uses), maxEvidence)], func(use inspector.Cursor) bool {
		return use.Node().Pos() < l.stmt.Pos() && l.selectsField(use) && l.alwaysRunsFirst(use)
	})
}

// alwaysRunsFirst reports whether the expression at, which comes before the
// loop, is evaluated on every way to it.
func (l *loop) alwaysRunsFirst(at inspector.Cursor) bool {
	for ; ; at = at.Parent() {
		if e, ok := at.Node().(ast.Expr); ok && l.Info.Types[e].Value != nil {
			return false // as in len(p.array)
		}
		switch at.ParentEdgeKind() {
		case edge.BlockStmt_List, edge.CaseClause_Body, edge.CommClause_Body:
			return syntax.Contains(at.Parent().Node(), l.stmt.Pos())
		case edge.BinaryExpr_Y:
			if op := at.Parent().Node().(*ast.BinaryExpr).Op; op == token.LAND || op == token.LOR {
				return false
			}
		case edge.IfStmt_Else, edge.ForStmt_Post, edge.CaseClause_List, edge.CommClause_Comm,
			edge.RangeStmt_Key, edge.RangeStmt_Value, edge.RangeStmt_X:
			return false
		}
	}
}

// neverNil reports whether the pointer e is an address, is made by a function
// that returns only such, or is a parameter to which every caller passes one.
func (p *pass) neverNil(e ast.Expr) bool {
	if p.vars.NotNil(e) {
		return true
	}
	if call, fn := p.callee(e); fn != nil {
		decl := p.declaration(fn, call.Pos())
		return decl.Valid() && memo(p.nonNil, types.Object(fn.Origin()), func() bool {
			return !p.mayRecover(decl) && allReturns(decl, func(results []ast.Expr) bool { return len(results) == 1 && p.neverNil(results[0]) })
		})
	}
	v := p.variable(e)
	return v != nil && p.effects.Constant(v) && memo(p.nonNil, types.Object(v), func() bool {
		if value := p.effects.OnlyValue(v); value != nil {
			return p.neverNil(value)
		}
		args, known := p.arguments(v)
		return known && !slices.ContainsFunc(args, func(arg inspector.Cursor) bool {
			e := arg.Node().(ast.Expr)
			addressed := effect.AddressTaken(p.Info, e) != nil
			if sel, isMethod := e.(*ast.SelectorExpr); isMethod && v.Kind() == types.RecvVar {
				e = sel.X
			}
			return !addressed && !p.neverNil(e)
		})
	})
}
