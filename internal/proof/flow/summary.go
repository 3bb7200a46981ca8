package flow

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/builds"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// Values returns the package's part of its summary.
func (t *Analysis) Values() summary.Values {
	var values summary.Values
	for _, adapters := range t.adaptersOf(t.pkg.Types) {
		for _, obj := range adapters {
			if obj.Exported() && t.pkg.File(obj.Pos()) != nil && !t.pkg.IsTest(obj.Pos()) && !builds.For(t.pkg).Redeclared(obj) {
				values.Adapters = append(values.Adapters, obj.Name())
			}
		}
	}
	for _, iface := range t.adaptedInterfaces() {
		if len(t.inspections(iface)) > 0 {
			values.Inspected = append(values.Inspected, fullName(iface.Obj()))
		}
	}
	slices.Sort(values.Adapters)
	slices.Sort(values.Inspected)
	return values
}

// adaptedInterfaces returns the interfaces with an adapter that the package declares, or as which it may be given values.
func (t *Analysis) adaptedInterfaces() (all []*types.Named) {
	add := func(obj types.Object) {
		if iface, ok := obj.Type().(*types.Named); ok && iface.Obj() == obj && obj.Exported() && t.hasAdapter(iface) && !slices.Contains(all, iface) {
			all = append(all, iface)
		}
	}
	for _, file := range t.pkg.Files {
		if file.IsTest() {
			continue
		}
		for _, spec := range file.Syntax.Imports {
			if name := t.pkg.Info.PkgNameOf(spec); name != nil && len(t.adaptersOf(name.Imported())) > 0 {
				for _, use := range t.pkg.Uses(name) {
					if mayAdmitValues(use) {
						add(t.pkg.Info.Uses[use.Parent().Node().(*ast.SelectorExpr).Sel])
					}
				}
			}
		}
	}
	if len(t.adaptersOf(t.pkg.Types)) > 0 {
		for _, name := range t.pkg.Types.Scope().Names() {
			if obj := t.pkg.Types.Scope().Lookup(name); t.pkg.File(obj.Pos()) != nil && !t.pkg.IsTest(obj.Pos()) {
				add(obj)
			}
		}
	}
	return all
}

// mayAdmitValues reports whether importers may be able to pass or store a value of the type that is named at.
func mayAdmitValues(at inspector.Cursor) bool {
	inResult := false
	for outer := range at.Enclosing((*ast.BlockStmt)(nil), (*ast.FieldList)(nil), (*ast.Field)(nil), (*ast.FuncDecl)(nil)) {
		switch n := outer.Node().(type) {
		case *ast.BlockStmt:
			return false
		case *ast.FieldList:
			// Within a func type, the caller may be the one to supply a result.
			inResult = outer.ParentEdgeKind() == edge.FuncType_Results && at.Parent().Parent().Parent() == outer
		case *ast.Field:
			if outer.Parent().ParentEdgeKind() == edge.StructType_Fields && len(n.Names) > 0 && !slices.ContainsFunc(n.Names, (*ast.Ident).IsExported) {
				return false
			}
		case *ast.FuncDecl:
			return n.Name.IsExported() && !inResult
		}
	}
	return true
}

// AddHandling adds to f what the package's fn does with the one-method interfaces that it is given.
func (t *Analysis) AddHandling(f *summary.Func, fn *types.Func) {
	for i := range fn.Signature().Params().Len() {
		param := fn.Signature().Params().At(i)
		if OnlyMethod(param.Type()) == nil || typekind.IsError(param.Type()) || isGeneric(fn) {
			continue
		}
		handling := t.handlingOf(param)
		if at := slices.IndexFunc(f.Params, func(p summary.Param) bool { return p.Index >= i }); at >= 0 && f.Params[at].Index == i {
			f.Params[at].Value = handling
		} else if handling != 0 {
			f.Params = append(f.Params, summary.Param{Index: i, Value: handling})
			slices.SortFunc(f.Params, func(p, q summary.Param) int { return p.Index - q.Index })
		}
	}
}

func (t *Analysis) handlingOf(param *types.Var) summary.Handling {
	if t.takesFuncs(param.Type()) {
		return 0 // The value is let go without being followed, and may come back.
	}
	seen, _ := t.collect(t.vertex(location{v: param, hold: itself}), nearby)
	handling := summary.Calls
	for _, o := range seen {
		if o.Notice != Probed && (o.Notice != Asserted || !types.IsInterface(o.Type) || typekind.IsTypeParam(o.Type)) {
			return 0
		}
		handling = summary.Probes
	}
	return handling
}
