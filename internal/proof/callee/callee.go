// Package callee says what a call may do, whether the function belongs to the
// package, to another package of the module, or to the table of package stdlib.
// Of any other function, and of one that another build declares differently,
// nothing is promised.
package callee

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/proof/builds"
	"github.com/funclint/funclint/internal/proof/effect"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// An Analysis answers for the calls of one package.
type Analysis struct {
	pkg    *place.Index
	params map[*types.Var]summary.SliceUse
	fresh  map[inspector.Cursor]bool
	exits  map[inspector.Cursor]bool
}

// For returns the Analysis of pkg.
func For(pkg source.Holder) *Analysis {
	return source.Shared(pkg, func(pkg *source.Package) *Analysis {
		return &Analysis{place.For(pkg), map[*types.Var]summary.SliceUse{}, map[inspector.Cursor]bool{}, map[inspector.Cursor]bool{}}
	})
}

// A Call is one call, with what is known of the function that it runs.
type Call struct {
	// Func is nil for a func value, a built-in function and a conversion.
	Func *types.Func
	// Decl is valid if the package declares Func, alike in every build.
	Decl inspector.Cursor

	a       *Analysis
	call    *ast.CallExpr
	builtin string
	known   *summary.Func
}

// Of describes call.
func (a *Analysis) Of(call *ast.CallExpr) Call {
	c := Call{a: a, call: call, known: new(summary.Func)}
	switch callee := typeutil.Callee(a.pkg.Info, call).(type) {
	case *types.Builtin:
		c.builtin = callee.Name()
	case *types.Func:
		if c.Func = callee.Origin(); !builds.For(a.pkg).Redirected(call.Fun) {
			c.known = a.pkg.Summary(callee)
			c.Decl, _ = builds.For(a.pkg).Declaration(c.Func, call.Pos())
		}
	}
	return c
}

// Effects returns those of the call and of evaluating its operands.
func (c Call) Effects() *effect.Effects { return effect.For(c.a.pkg).Of(c.call) }

// NeverReturns reports whether the call certainly panics, or ends the goroutine or the program.
func (c Call) NeverReturns() bool {
	return c.builtin == "panic" || c.known.NeverReturns || c.Decl.Valid() && c.a.neverReturns(c.Decl)
}

func (a *Analysis) neverReturns(fn inspector.Cursor) bool {
	return memo(a.exits, fn, func() bool {
		if !a.endsInExit(place.Block(fn)) {
			return false
		}
		for at := range fn.Preorder((*ast.ReturnStmt)(nil), (*ast.DeferStmt)(nil)) {
			if later, ok := at.Node().(*ast.DeferStmt); syntax.EnclosingFunc(at) == fn && (!ok || a.Of(later.Call).MayRecover()) {
				return false
			}
		}
		return true
	})
}

func (a *Analysis) endsInExit(stmt ast.Stmt) bool {
	switch stmt := stmt.(type) {
	case *ast.BlockStmt:
		return len(stmt.List) > 0 && a.endsInExit(stmt.List[len(stmt.List)-1])
	case *ast.IfStmt:
		return a.endsInExit(stmt.Body) && a.endsInExit(stmt.Else)
	case *ast.ExprStmt:
		call, ok := ast.Unparen(stmt.X).(*ast.CallExpr)
		return ok && a.Of(call).NeverReturns()
	}
	return false
}

// MayRecover reports whether the call, if it is deferred, may stop a panic.
func (c Call) MayRecover() bool {
	if lit, ok := ast.Unparen(c.call.Fun).(*ast.FuncLit); ok {
		return c.a.recovers(lit.Body)
	}
	switch {
	case c.Decl.Valid():
		return c.a.recovers(place.Block(c.Decl))
	case c.Func == nil || typeutil.StaticCallee(c.a.pkg.Info, c.call) == nil || c.Func.Pkg() == c.a.pkg.Types:
		return c.builtin == ""
	case c.a.pkg.Imported(c.Func.Pkg()) != nil:
		return c.known.Recovers || builds.For(c.a.pkg).DeclVaries(c.Func, c.call.Pos()) || builds.For(c.a.pkg).Redirected(c.call.Fun)
	}
	return !stdlib.IsPublic(c.Func.Pkg())
}

// recovers reports whether body itself, and no literal in it, calls recover.
func (a *Analysis) recovers(body *ast.BlockStmt) (found bool) {
	ast.Inspect(body, func(n ast.Node) bool {
		if id, ok := n.(*ast.Ident); ok && id.Name == "recover" {
			found = found || a.pkg.Info.Uses[id] == types.Universe.Lookup("recover")
		}
		_, isLiteral := n.(*ast.FuncLit)
		return !isLiteral
	})
	return found
}

// Summary returns what the callers of the function declared at fn may rely on.
func (a *Analysis) Summary(fn inspector.Cursor) summary.Func {
	decl, sig := fn.Node().(*ast.FuncDecl), a.pkg.Signature(fn)
	f := summary.Func{
		Effects:      effect.For(a.pkg).Summary(decl),
		Fresh:        a.returnsFresh(fn),
		NeverReturns: a.neverReturns(fn),
		Recovers:     a.recovers(decl.Body),
	}
	for i, param := range slices.Collect(sig.Params().Variables()) {
		if use := a.parameter(param); !use.Keeps() {
			f.Params = append(f.Params, summary.Param{Index: i, Slice: use})
		}
	}
	return f
}

// memo returns the answer for key. Within a recursion that is the zero value, which promises nothing.
func memo[K comparable, V any](known map[K]V, key K, work func() V) V {
	answer, ok := known[key]
	if !ok {
		known[key] = answer
		answer = work()
		known[key] = answer
	}
	return answer
}
