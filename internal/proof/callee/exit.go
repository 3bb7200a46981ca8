package callee

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// SeemsToExit reports whether the call is likely not to return: it leads to code
// that cannot be seen and is named as loggers and assertions name such code. That
// may hold back a finding, but no fix may rest on it.
func (c Call) SeemsToExit() bool {
	switch {
	case c.NeverReturns() || c.known.SeemsToExit || c.requiresTheImpossible():
		return true
	case c.Decl.Valid():
		return c.a.seemsToExit(c.Decl)
	case c.Func != nil && c.Func.Pkg() != nil && !types.IsInterface(receiverOf(c.Func)) && c.a.pkg.Imported(c.Func.Pkg()) != nil:
		return false
	}
	return soundsFinal(syntax.CalledName(c.call))
}

// requiresTheImpossible reports whether the call is a check that is written to fail, and then ends its test.
func (c Call) requiresTheImpossible() bool {
	if c.Func == nil || c.Func.Pkg() == nil || c.Func.Pkg().Name() != "require" {
		return false
	}
	if strings.HasPrefix(c.Func.Name(), "Fail") {
		return true
	}
	return slices.ContainsFunc(c.call.Args, func(arg ast.Expr) bool {
		if made, ok := arg.(*ast.CallExpr); ok && c.Func.Name() == "NoError" {
			name := types.ExprString(made.Fun)
			return name == "errors.New" || name == "fmt.Errorf" || name == "ctx.Err"
		}
		return c.Func.Name() == "True" && types.ExprString(arg) == "false"
	})
}

func receiverOf(fn *types.Func) types.Type {
	if recv := fn.Signature().Recv(); recv != nil {
		return recv.Type()
	}
	return types.Typ[types.Invalid]
}

func soundsFinal(name string) bool {
	name = strings.ToLower(name)
	return strings.HasPrefix(name, "fatal") || strings.HasPrefix(name, "failnow") || slices.Contains([]string{"exit", "exitf", "osexit"}, name)
}

func (a *Analysis) seemsToExit(fn inspector.Cursor) bool {
	return memo(a.doubts, fn, func() bool {
		last, _ := place.Body(fn).LastChild()
		if !last.Valid() {
			return false
		}
		if !soundsFinal(fn.Node().(*ast.FuncDecl).Name.Name) {
			if stmt, ok := last.Node().(*ast.ExprStmt); !ok || !a.isExit(stmt.X) {
				return false
			}
			for at := range fn.Preorder((*ast.ReturnStmt)(nil), (*ast.DeferStmt)(nil)) {
				if syntax.EnclosingFunc(at) == fn {
					return false
				}
			}
		}
		for at := range fn.Preorder((*ast.ExprStmt)(nil)) {
			if a.isExit(at.Node().(*ast.ExprStmt).X) {
				return true
			}
		}
		return false
	})
}

func (a *Analysis) isExit(e ast.Expr) bool {
	call, ok := ast.Unparen(e).(*ast.CallExpr)
	return ok && a.Of(call).SeemsToExit()
}
