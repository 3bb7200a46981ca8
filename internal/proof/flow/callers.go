package flow

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// Calls returns the calls of the function or method fn, and whether there are some and
// no others are possible. It rules out an exported fn, one that may be called through
// an interface or from another build's files, and one that is used as a value:
//
//	handlers["quit"] = fn
func Calls(p *source.Package, fn inspector.Cursor) ([]inspector.Cursor, bool) {
	decl, ok := fn.Node().(*ast.FuncDecl)
	if !ok || isCalledFromOutside(p, decl) || p.UnseenMentions(decl.Name.Name) {
		return nil, false
	}
	var calls []inspector.Cursor
	for _, use := range p.Uses(p.Info.Defs[decl.Name]) {
		name := Reference(p.Info, use)
		if sel, ok := name.Node().(*ast.SelectorExpr); ok {
			if method := p.Info.Selections[sel]; method == nil || method.Kind() != types.MethodVal || len(method.Index()) > 1 {
				return nil, false
			}
		}
		call, ok := CallOf(name)
		if !ok {
			return nil, false
		}
		calls = append(calls, call)
	}
	return calls, len(calls) > 0
}

func isCalledFromOutside(p *source.Package, decl *ast.FuncDecl) bool {
	if decl.Recv != nil {
		return decl.Name.IsExported() || p.InInterface(decl.Name.Name)
	}
	return p.Importable(p.Info.Defs[decl.Name])
}

// Arguments returns every expression that is passed for the parameter v, or for
// a receiver every selection x.method, if all of them are known.
func Arguments(p *source.Package, v *types.Var) ([]inspector.Cursor, bool) {
	def, ok := p.Def(v)
	if !ok || v.Kind() != types.ParamVar && v.Kind() != types.RecvVar {
		return nil, false
	}
	fn := syntax.EnclosingFunc(def)
	calls, ok := Calls(p, fn)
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
