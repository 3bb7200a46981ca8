package loopfilter

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// declaration returns the declaration of fn if it is in this package, has a
// body, and is the same in every build that includes use.
func (p *pass) declaration(fn *types.Func, use token.Pos) inspector.Cursor {
	if def, ok := p.Def(fn); ok && p.CompiledWith(fn.Pos(), use) {
		if decl, ok := def.Parent().Node().(*ast.FuncDecl); ok && decl.Body != nil {
			return def.Parent()
		}
	}
	return inspector.Cursor{}
}

// allReturns reports whether ok holds for the operands of each return statement of fn.
func allReturns(fn inspector.Cursor, ok func([]ast.Expr) bool) bool {
	for at := range fn.Preorder((*ast.ReturnStmt)(nil)) {
		if syntax.EnclosingFunc(at) == fn && !ok(at.Node().(*ast.ReturnStmt).Results) {
			return false
		}
	}
	return true
}

// calls returns the calls of the function or method fn, and whether those are
// all of its uses and there is one at least.
func (p *pass) calls(fn inspector.Cursor) ([]inspector.Cursor, bool) {
	decl, ok := fn.Node().(*ast.FuncDecl)
	if !ok || decl.Name.IsExported() || decl.Recv != nil && p.InInterface(decl.Name.Name) || p.UnseenMentions(decl.Name.Name) {
		return nil, false
	}
	var calls []inspector.Cursor
	for _, use := range p.Uses(p.Info.Defs[decl.Name]) {
		name := flow.Reference(p.Info, use)
		if sel, ok := name.Node().(*ast.SelectorExpr); ok {
			if method := p.Info.Selections[sel]; method == nil || method.Kind() != types.MethodVal || len(method.Index()) > 1 {
				return nil, false
			}
		}
		call, ok := flow.CallOf(name)
		if !ok {
			return nil, false
		}
		calls = append(calls, call)
	}
	return calls, len(calls) > 0
}

// arguments returns every expression that is passed for the parameter v, or for
// a receiver every selection x.method, if all of them are known.
func (p *pass) arguments(v *types.Var) ([]inspector.Cursor, bool) {
	def, ok := p.Def(v)
	if !ok || v.Kind() != types.ParamVar && v.Kind() != types.RecvVar {
		return nil, false
	}
	fn := syntax.EnclosingFunc(def)
	calls, ok := p.calls(fn)
	if !ok {
		return nil, false
	}
	sig := flow.SignatureOf(p.Info, fn)
	index := slices.Index(slices.Collect(sig.Params().Variables()), v)
	var args []inspector.Cursor
	for _, call := range calls {
		switch {
		case v.Kind() == types.RecvVar:
			args = append(args, call.ChildAt(edge.CallExpr_Fun, -1))
		case index < 0 || sig.Variadic() || len(call.Node().(*ast.CallExpr).Args) != sig.Params().Len():
			return nil, false
		default:
			args = append(args, call.ChildAt(edge.CallExpr_Args, index))
		}
	}
	return args, true
}
