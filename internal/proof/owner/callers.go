package owner

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// calls returns the calls of the function or method fn, and whether those are
// all of its uses and there is one at least.
func (p *Analysis) calls(fn inspector.Cursor) ([]inspector.Cursor, bool) {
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
func (p *Analysis) arguments(v *types.Var) ([]inspector.Cursor, bool) {
	def, ok := p.Def(v)
	if !ok || v.Kind() != types.ParamVar && v.Kind() != types.RecvVar {
		return nil, false
	}
	fn := syntax.EnclosingFunc(def)
	calls, ok := p.calls(fn)
	if !ok {
		return nil, false
	}
	sig := place.For(p).Signature(fn)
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
