package owner

import (
	"go/ast"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/syntax"
)

// MayRecover reports whether the function fn defers a call that may stop a panic.
// Its callers could then see the results of a loop that has stopped halfway:
//
//	defer func() { recover() }()
//	for _, s := range lines { out = append(out, mustParse(s)) }
func (p *Analysis) MayRecover(fn inspector.Cursor) bool {
	return memo(p.recovers, fn, func() bool {
		for at := range fn.Preorder((*ast.DeferStmt)(nil)) {
			if syntax.EnclosingFunc(at) == fn && p.callees.Of(at.Node().(*ast.DeferStmt).Call).MayRecover() {
				return true
			}
		}
		return false
	})
}
