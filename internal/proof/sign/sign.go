// Package sign tells the comparisons that return only -1, 0 or +1 from those that
// may return any number. Of the first, f(x, y) == -1 says the same as f(x, y) < 0.
package sign

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/builds"
	"github.com/funclint/funclint/internal/proof/callee"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// maxDepth is how many calls and variables a result is followed through.
const maxDepth = 4

// Is reports whether the value of e is always -1, 0 or +1.
func Is(pkg source.Holder, e ast.Expr) bool { return prover{pkg.Source()}.is(e, maxDepth) }

// ReturnedBy reports whether the function declared at fn has one result, which is always -1, 0 or +1.
func ReturnedBy(pkg source.Holder, fn inspector.Cursor) bool {
	return prover{pkg.Source()}.returnedBy(fn, maxDepth)
}

type prover struct{ *source.Package }

func (p prover) is(e ast.Expr, depth int) bool {
	if value := p.Info.Types[e].Value; value != nil {
		n, exact := constant.Int64Val(constant.ToInt(value))
		return exact && -1 <= n && n <= 1 && !builds.For(p).ValueVaries(e)
	}
	if depth == 0 {
		return false
	}
	switch e := ast.Unparen(e).(type) {
	case *ast.UnaryExpr:
		return e.Op == token.SUB && p.is(e.X, depth)
	case *ast.Ident:
		v, ok := p.Info.Uses[e].(*types.Var)
		return ok && place.For(p).OnlyValue(v) != nil && p.is(place.For(p).OnlyValue(v), depth-1)
	case *ast.CallExpr:
		switch call := callee.For(p).Of(e); {
		case call.Decl.Valid():
			return p.returnedBy(call.Decl, depth-1)
		case call.Func != nil && call.Func.FullName() == "cmp.Or":
			return !slices.ContainsFunc(e.Args, func(arg ast.Expr) bool { return !p.is(arg, depth) })
		case call.Func != nil:
			return stdlib.ReturnsSign(call.Func) || p.Summary(call.Func).Sign
		}
	}
	return false
}

func (p prover) returnedBy(fn inspector.Cursor, depth int) bool {
	// A deferred call can change a named result.
	results := place.For(p).Signature(fn).Results()
	if results.Len() != 1 || results.At(0).Type() != types.Typ[types.Int] || results.At(0).Name() != "" {
		return false
	}
	for at := range fn.Preorder((*ast.ReturnStmt)(nil)) {
		if syntax.EnclosingFunc(at) == fn && !p.is(at.Node().(*ast.ReturnStmt).Results[0], depth) {
			return false
		}
	}
	return true
}
