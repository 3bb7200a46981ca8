package owner

import (
	"go/ast"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/callee"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// MayRecover reports whether the function fn defers a call that may stop a panic.
func (p *Analysis) MayRecover(fn inspector.Cursor) bool {
	return memo(p.recovers, fn, func() bool {
		for at := range fn.Preorder((*ast.DeferStmt)(nil)) {
			if syntax.EnclosingFunc(at) == fn && callee.For(p).Of(at.Node().(*ast.DeferStmt).Call).MayRecover() {
				return true
			}
		}
		return false
	})
}
