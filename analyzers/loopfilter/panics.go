package loopfilter

import (
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/ast/inspector"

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
