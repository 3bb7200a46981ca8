package typeuse

import (
	"go/ast"
	"go/types"
	"maps"
	"slices"

	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// A namer finds the named types that the types of one package are built from.
type namer struct {
	names      map[*types.TypeName]Name
	instances  map[*source.File]map[*ast.Ident]bool // the uses of generic functions and types
	parameters map[*types.TypeParam]Name
}

func newNamer(pkg *source.Package) *namer {
	n := &namer{names: map[*types.TypeName]Name{}, instances: map[*source.File]map[*ast.Ident]bool{}, parameters: map[*types.TypeParam]Name{}}
	for name := range pkg.Info.Instances {
		if file := pkg.File(name.Pos()); file != nil && pkg.Info.Uses[name] != nil {
			if n.instances[file] == nil {
				n.instances[file] = map[*ast.Ident]bool{}
			}
			n.instances[file][name] = true
		}
	}
	for at := range pkg.Inspector.Root().Preorder((*ast.FuncDecl)(nil), (*ast.TypeSpec)(nil)) {
		switch decl := at.Node().(type) {
		case *ast.FuncDecl:
			n.addParameters(pkg.Info.Defs[decl.Name])
		case *ast.TypeSpec:
			n.addParameters(pkg.Info.Defs[decl.Name])
		}
	}
	return n
}

// addParameters names the type parameters that obj declares. Those of a method's receiver go by the type's.
func (n *namer) addParameters(obj types.Object) {
	if obj == nil {
		return
	}
	if generic, ok := obj.Type().(interface{ TypeParams() *types.TypeParamList }); ok {
		for param := range generic.TypeParams().TypeParams() {
			n.parameters[param] = parameterName(obj, param.Index())
		}
	}
	if sig, ok := obj.Type().(*types.Signature); ok {
		for param := range sig.RecvTypeParams().TypeParams() {
			if owner, ok := typekind.Pointee(sig.Recv().Type()).(*types.Named); ok {
				n.parameters[param] = parameterName(owner.Obj(), param.Index())
			}
		}
	}
}

// parts visits the named types that a value of t holds without the help of another,
// each with how closely it is held, but no closer than limit.
func (n *namer) parts(t types.Type, limit Hold, visit func(Name, Hold)) {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		if n.names[t.Obj()] == "" {
			n.names[t.Obj()] = NameOf(t.Obj())
		}
		visit(n.names[t.Obj()], limit)
		for arg := range t.TypeArgs().Types() {
			n.parts(arg, min(limit, Referenced), visit) // It may be another module's, with no facts on its fields.
		}
	case *types.TypeParam:
		visit(n.parameters[t], limit)
	case *types.Interface:
		if t.NumMethods() > 0 {
			visit(InterfaceName(t), limit)
		}
	case *types.Struct:
		for field := range t.Fields() {
			n.parts(field.Type(), min(limit, Inline), visit)
		}
	case *types.Array:
		n.parts(t.Elem(), min(limit, Inline), visit)
	case *types.Map:
		n.parts(t.Key(), min(limit, Referenced), visit)
		n.parts(t.Elem(), min(limit, Referenced), visit)
	case *types.Chan:
		n.parts(t.Elem(), Returned, visit)
	case interface{ Elem() types.Type }:
		n.parts(t.Elem(), min(limit, Referenced), visit)
	case *types.Signature:
		for result := range t.Results().Variables() {
			n.parts(result.Type(), Returned, visit)
		}
	}
}

// Mentions returns the other packages' types with one method, or with Less, that
// occur in the types of pkg's expressions. A fix that changes one must look at pkg.
func Mentions(pkg *source.Package) []Name {
	found, seen := map[Name]bool{}, map[types.Type]bool{}
	var add func(types.Type)
	add = func(t types.Type) {
		if _, basic := t.(*types.Basic); basic || seen[t] {
			return
		}
		seen[t] = true
		if named, ok := t.(*types.Named); ok && named.Obj().Pkg() != pkg.Types && mayBeRewritten(named.Origin()) {
			found[NameOf(named.Obj())] = true
		}
		components(t, func(*types.Var) bool { return true }, add)
	}
	for _, tv := range pkg.Info.Types {
		add(tv.Type)
	}
	for _, instance := range pkg.Info.Instances {
		for arg := range instance.TypeArgs.Types() {
			add(arg)
		}
	}
	return slices.Sorted(maps.Keys(found))
}

func mayBeRewritten(t *types.Named) bool {
	if iface, ok := t.Underlying().(*types.Interface); ok {
		return iface.NumMethods() == 1
	}
	return t.NumMethods() == 1 || slices.ContainsFunc(slices.Collect(t.Methods()), func(m *types.Func) bool { return m.Name() == "Less" })
}

// components visits the types that t is written with: for a named type, only its arguments.
func components(t types.Type, wanted func(field *types.Var) bool, visit func(types.Type)) {
	switch t := t.(type) {
	case *types.Alias:
		visit(t.Rhs())
	case *types.Named:
		for arg := range t.TypeArgs().Types() {
			visit(arg)
		}
	case *types.Struct:
		for field := range t.Fields() {
			if wanted(field) {
				visit(field.Type())
			}
		}
	case *types.Interface:
		for method := range t.Methods() {
			visit(method.Type())
		}
		for embedded := range t.EmbeddedTypes() {
			visit(embedded)
		}
	case *types.Signature:
		visit(t.Params())
		visit(t.Results())
		for param := range t.TypeParams().TypeParams() {
			visit(param.Constraint())
		}
	case *types.Tuple:
		for v := range t.Variables() {
			visit(v.Type())
		}
	case *types.Map:
		visit(t.Key())
		visit(t.Elem())
	case interface{ Elem() types.Type }:
		visit(t.Elem())
	}
}
