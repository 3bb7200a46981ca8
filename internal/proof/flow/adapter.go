package flow

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/funclint/funclint/internal/proof/builds"
	"github.com/funclint/funclint/internal/proof/place"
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

// Adapters returns the func types of pkg whose only method has the given name and
// calls the func. Of another package, only a summary or package stdlib can tell.
func (t *Analysis) Adapters(pkg *types.Package, method string) []types.Object {
	return t.adaptersOf(pkg)[method]
}

func (t *Analysis) adaptersOf(pkg *types.Package) map[string][]types.Object {
	byMethod, ok := t.adapters[pkg]
	if ok {
		return byMethod
	}
	names := stdlib.Adapters(pkg)
	if pkg == t.pkg.Types {
		names = slices.DeleteFunc(slices.Clone(pkg.Scope().Names()), func(name string) bool { return !t.isAdapter(pkg.Scope().Lookup(name)) })
	} else if imported := t.pkg.Imported(pkg); imported != nil {
		names = imported.Values.Adapters
	}
	byMethod = map[string][]types.Object{}
	for _, name := range names {
		// A host may load only the part of a package that is used.
		if obj := pkg.Scope().Lookup(name); obj != nil && obj.Type().(*types.Named).NumMethods() == 1 {
			method := obj.Type().(*types.Named).Method(0).Name()
			byMethod[method] = append(byMethod[method], obj)
		}
	}
	t.adapters[pkg] = byMethod
	return byMethod
}

// isAdapter reports whether the package's obj is a func type whose only method calls it, in every build.
func (t *Analysis) isAdapter(obj types.Object) bool {
	named, ok := obj.Type().(*types.Named)
	if !ok || named.Obj() != obj || named.NumMethods() != 1 {
		return false
	}
	if _, isFunc := named.Underlying().(*types.Signature); !isFunc {
		return false
	}
	decl, ok := builds.For(t.pkg).Declaration(named.Method(0), obj.Pos())
	if !ok {
		return false
	}
	call, sig := OnlyCall(place.Block(decl)), named.Method(0).Signature()
	return call != nil && IsVariable(t.pkg.Info, call.Fun, sig.Recv()) && PassesOn(t.pkg.Info, sig, call, call.Args)
}

// takesFuncs reports whether typ is an interface whose package exports a func adapter
// for it, and is not known to inspect its values. Nobody can then expect them to be comparable.
func (t *Analysis) takesFuncs(typ types.Type) bool {
	iface, ok := types.Unalias(typ).(*types.Named)
	return ok && t.hasAdapter(iface) && !t.inspects(iface.Obj().Pkg(), iface)
}

func (t *Analysis) hasAdapter(iface *types.Named) bool {
	method := OnlyMethod(iface)
	return method != nil && iface.Obj().Pkg() != nil && slices.ContainsFunc(t.Adapters(iface.Obj().Pkg(), method.Name()), func(obj types.Object) bool {
		return obj.Exported() && !t.pkg.IsTest(obj.Pos()) && t.Adapter(obj, iface) != nil
	})
}

// inspects reports whether the summary of pkg says that it may compare or print values of typ. Either may be nil.
func (t *Analysis) inspects(pkg *types.Package, typ types.Type) bool {
	iface, ok := types.Unalias(typ).(*types.Named)
	if !ok || pkg == nil || t.pkg.Imported(pkg) == nil {
		return false
	}
	return slices.Contains(t.pkg.Imported(pkg).Values.Inspected, fullName(iface.Obj()))
}

func fullName(obj types.Object) string {
	if obj.Pkg() == nil {
		return obj.Name()
	}
	return obj.Pkg().Path() + "." + obj.Name()
}

// Adapter returns the type that obj declares, instantiated if need be, if it is
// to the one-method interface iface what http.HandlerFunc is to http.Handler: a
// func type whose only method calls it. Otherwise it returns nil.
func (t *Analysis) Adapter(obj types.Object, iface types.Type) *types.Named {
	want := OnlyMethod(iface)
	if !slices.Contains(t.Adapters(obj.Pkg(), want.Name()), obj) {
		return nil
	}
	named := obj.Type().(*types.Named)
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
