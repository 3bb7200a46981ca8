package flow

import (
	"go/ast"
	"go/types"
	"slices"

	"strings"

	"github.com/funclint/funclint/internal/proof/stdlib"
)

// OnlyMethod returns the method of t if t is an interface with just one, or nil.
func OnlyMethod(t types.Type) *types.Func {
	iface, ok := t.Underlying().(*types.Interface)
	if _, generic := types.Unalias(t).(*types.TypeParam); !ok || generic || iface.NumMethods() != 1 || !iface.IsMethodSet() {
		return nil
	}
	return iface.Method(0)
}

// FuncTypes returns the func types of pkg whose only method has the given name,
// and that [Tracer.Adapter] may accept.
func (t *Tracer) FuncTypes(pkg *types.Package, method string) []types.Object {
	byMethod, ok := t.funcTypes[pkg]
	if !ok {
		byMethod = map[string][]types.Object{}
		for _, name := range t.typeNames(pkg) {
			if pkg != t.pkg.Types && !isAdapterName(name) {
				continue
			}
			obj, ok := pkg.Scope().Lookup(name).(*types.TypeName)
			if !ok {
				continue
			}
			_, isFunc := obj.Type().Underlying().(*types.Signature)
			if named, ok := obj.Type().(*types.Named); ok && isFunc && named.NumMethods() == 1 {
				byMethod[named.Method(0).Name()] = append(byMethod[named.Method(0).Name()], obj)
			}
		}
		t.funcTypes[pkg] = byMethod
	}
	return byMethod[method]
}

func (t *Tracer) typeNames(pkg *types.Package) []string {
	if pkg == t.pkg.Types {
		return pkg.Scope().Names()
	}
	return stdlib.MayBeAdapters(pkg)
}

// Adapter returns the type that obj declares, instantiated if need be, if it is
// to the one-method interface iface what http.HandlerFunc is to http.Handler: a
// func type whose only method calls it. Otherwise it returns nil.
//
// The method's body cannot be seen in another package. There the type must also
// be named as adapters are, with Func or Fn at one end.
func (t *Tracer) Adapter(obj types.Object, iface types.Type) *types.Named {
	named, ok := obj.Type().(*types.Named)
	if !ok || named.Obj() != obj {
		return nil
	}
	if _, isFunc := named.Underlying().(*types.Signature); !isFunc || named.NumMethods() != 1 {
		return nil
	}
	want := OnlyMethod(iface)
	if named.Method(0).Id() != want.Id() || !t.callsReceiver(named.Method(0), obj.Name()) {
		return nil
	}
	if named.TypeParams().Len() > 0 {
		if named = instantiateLike(named, iface); named == nil {
			return nil
		}
	}
	if !types.Identical(named.Underlying(), want.Type()) || !types.Implements(named, iface.Underlying().(*types.Interface)) {
		return nil
	}
	return named
}

// instantiateLike gives generic the type arguments of iface.
func instantiateLike(generic *types.Named, iface types.Type) *types.Named {
	model, ok := types.Unalias(iface).(*types.Named)
	if !ok || model.TypeArgs().Len() != generic.TypeParams().Len() {
		return nil
	}
	instance, err := types.Instantiate(nil, generic, slices.Collect(model.TypeArgs().Types()), true)
	if err != nil {
		return nil
	}
	return instance.(*types.Named)
}

func (t *Tracer) callsReceiver(method *types.Func, typeName string) bool {
	def, own := t.pkg.Def(method)
	if !own {
		return isAdapterName(typeName)
	}
	call := OnlyCall(def.Parent().Node().(*ast.FuncDecl).Body)
	sig := method.Signature()
	return call != nil && IsVariable(t.pkg.Info, call.Fun, sig.Recv()) && PassesOn(t.pkg.Info, sig, call, call.Args)
}

func isAdapterName(name string) bool {
	return strings.HasPrefix(name, "Func") || strings.HasPrefix(name, "Fn") ||
		strings.HasSuffix(name, "Func") || strings.HasSuffix(name, "Function") || strings.HasSuffix(name, "Fn")
}

// OnlyCall returns the call that is the whole of body, or nil.
func OnlyCall(body *ast.BlockStmt) *ast.CallExpr {
	if body == nil || len(body.List) != 1 {
		return nil
	}
	var value ast.Expr
	switch stmt := body.List[0].(type) {
	case *ast.ExprStmt:
		value = stmt.X
	case *ast.ReturnStmt:
		if len(stmt.Results) == 1 {
			value = stmt.Results[0]
		}
	}
	call, _ := ast.Unparen(value).(*ast.CallExpr)
	return call
}

// PassesOn reports whether the operands of call are the parameters of sig, all of them and in order.
func PassesOn(info *types.Info, sig *types.Signature, call *ast.CallExpr, operands []ast.Expr) bool {
	if len(operands) != sig.Params().Len() || call.Ellipsis.IsValid() != sig.Variadic() {
		return false
	}
	for i, operand := range operands {
		if !IsVariable(info, operand, sig.Params().At(i)) {
			return false
		}
	}
	return true
}

// IsVariable reports whether e is just the name of v.
func IsVariable(info *types.Info, e ast.Expr, v *types.Var) bool {
	name, ok := ast.Unparen(e).(*ast.Ident)
	return ok && info.Uses[name] == v
}
