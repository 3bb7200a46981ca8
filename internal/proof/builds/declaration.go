package builds

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// variant says how obj may differ among the builds that compile the code at use.
func (a *Analysis) variant(obj types.Object, use token.Pos) summary.Variant {
	if name, ok := obj.(*types.PkgName); ok {
		return summary.Variant{Type: name.Imported().Path() == "C"}
	}
	switch {
	case obj.Pkg() == nil:
		return summary.Variant{}
	case obj.Pkg() != a.pkg.Types:
		return a.imported(obj)
	case a.pkg.File(obj.Pos()) == nil, a.DeclVaries(obj, use): // the first is made by cgo
		return redeclaration(obj)
	}
	v, ok := a.derived[obj]
	if !ok {
		a.derived[obj] = v // a type may refer to itself
		if def, ok := a.pkg.Def(obj); ok {
			v = a.derive(def)
		}
		a.derived[obj] = v
	}
	return v
}

// redeclaration returns the variant of a name that has other declarations.
func redeclaration(obj types.Object) summary.Variant {
	_, isConst := obj.(*types.Const)
	v := summary.Variant{Decl: true, Type: true, Value: isConst}
	if name, ok := obj.(*types.TypeName); ok && !name.IsAlias() {
		v.Type = !hasMembers(name.Type())
	}
	return v
}

func hasMembers(t types.Type) bool {
	_, isStruct := t.Underlying().(*types.Struct)
	return isStruct || types.IsInterface(t)
}

// redeclared reports whether a file that this build leaves out may declare obj too.
func (a *Analysis) redeclared(obj types.Object) bool {
	switch {
	case !a.pkg.HasFolder():
		return true
	case obj.Parent() != nil:
		return obj.Parent() == obj.Pkg().Scope() && a.pkg.UnseenDeclares(obj.Name())
	case a.pkg.UnseenMethod(obj.Name()):
		return true
	}
	// A member is declared again with the type or variable that it is part of.
	if def, ok := a.pkg.Def(obj); ok {
		for outer := range def.Enclosing((*ast.TypeSpec)(nil), (*ast.ValueSpec)(nil)) {
			if slices.ContainsFunc(namesOf(outer.Node()), func(id *ast.Ident) bool { return a.pkg.UnseenDeclares(id.Name) }) {
				return true
			}
		}
	}
	return false
}

func namesOf(spec ast.Node) []*ast.Ident {
	if spec, ok := spec.(*ast.TypeSpec); ok {
		return []*ast.Ident{spec.Name}
	}
	return spec.(*ast.ValueSpec).Names
}

// derive says what the name at def inherits from the names in its declaration.
func (a *Analysis) derive(def inspector.Cursor) (v summary.Variant) {
	var from []ast.Expr
	switch decl := def.Parent().Node().(type) {
	case *ast.FuncDecl:
		from = []ast.Expr{decl.Type}
	case *ast.Field:
		from = []ast.Expr{decl.Type}
	case *ast.RangeStmt:
		from = []ast.Expr{decl.X}
	case *ast.AssignStmt:
		from = nth(decl.Rhs, def.ParentEdgeIndex())
	case *ast.TypeSpec:
		if decl.Assign.IsValid() || !hasMembers(a.pkg.Info.TypeOf(decl.Name)) || isName(decl.Type) {
			from = []ast.Expr{decl.Type}
		}
	case *ast.ValueSpec:
		if _, isConst := a.pkg.Info.Defs[def.Node().(*ast.Ident)].(*types.Const); isConst {
			decl = repeated(def.Parent())
			v.Value = slices.ContainsFunc(nth(decl.Values, def.ParentEdgeIndex()), a.ValueVaries)
		}
		if from = nth(decl.Values, def.ParentEdgeIndex()); decl.Type != nil {
			from = []ast.Expr{decl.Type}
		}
	}
	v.Type = slices.ContainsFunc(from, a.TypeVaries)
	return v
}

func isName(e ast.Expr) bool {
	switch e.(type) {
	case *ast.StructType, *ast.InterfaceType:
		return false
	}
	return true
}

// nth returns the one of values that gives the i'th name its own.
func nth(values []ast.Expr, i int) []ast.Expr {
	if len(values) > 1 {
		return values[i : i+1]
	}
	return values
}

// repeated returns the spec whose values the constants at spec have.
func repeated(spec inspector.Cursor) *ast.ValueSpec {
	specs := spec.Parent().Node().(*ast.GenDecl).Specs
	i := spec.ParentEdgeIndex()
	for i > 0 && len(specs[i].(*ast.ValueSpec).Values) == 0 {
		i--
	}
	return specs[i].(*ast.ValueSpec)
}

func (a *Analysis) imported(obj types.Object) summary.Variant {
	if stdlib.OfPlatform(obj.Pkg()) {
		return redeclaration(obj)
	}
	if pkg := a.pkg.Imported(obj.Pkg()); pkg != nil {
		i, ok := slices.BinarySearchFunc(pkg.Variants, nameOf(obj), func(v summary.Variant, name string) int { return cmp.Compare(v.Name, name) })
		if !ok {
			return summary.Variant{}
		}
		return pkg.Variants[i]
	}
	var v summary.Variant
	if !stdlib.IsPublic(obj.Pkg()) && a.inConditionalFile(obj) {
		v = redeclaration(obj)
	}
	if c, ok := obj.(*types.Const); ok {
		varies, known := stdlib.ValueVaries(c)
		v.Value = varies || !known
	}
	return v
}

func (a *Analysis) inConditionalFile(obj types.Object) bool {
	name := a.pkg.Position(obj.Pos()).Filename
	if _, ok := a.conditional[name]; !ok {
		a.conditional[name] = source.Conditional(name)
	}
	return a.conditional[name]
}

// nameOf returns the name of obj in a [summary.Variant].
func nameOf(obj types.Object) string {
	if obj.Pkg().Scope().Lookup(obj.Name()) == obj {
		return obj.Name()
	}
	if fn, ok := obj.(*types.Func); ok && fn.Signature().Recv() != nil {
		if named, ok := typekind.Pointee(fn.Signature().Recv().Type()).(*types.Named); ok && !types.IsInterface(named) {
			return named.Obj().Name() + "." + fn.Name()
		}
	}
	return "." + obj.Name()
}

// Variants returns what importers can name and may find different in another build.
func (a *Analysis) Variants() []summary.Variant {
	var all []summary.Variant
	for _, file := range a.pkg.Files {
		if !file.IsTest() {
			all = a.appendVariants(all, file)
		}
	}
	slices.SortFunc(all, func(v, w summary.Variant) int { return strings.Compare(v.Name, w.Name) })
	var merged []summary.Variant
	for _, v := range all {
		if last := len(merged) - 1; last >= 0 && merged[last].Name == v.Name {
			merged[last].Decl, merged[last].Type = merged[last].Decl || v.Decl, merged[last].Type || v.Type
		} else {
			merged = append(merged, v)
		}
	}
	return merged
}

func (a *Analysis) appendVariants(all []summary.Variant, file *source.File) []summary.Variant {
	kinds := []ast.Node{(*ast.BlockStmt)(nil), (*ast.FuncType)(nil), (*ast.CompositeLit)(nil), (*ast.Ident)(nil)}
	file.Cursor.Inspect(kinds, func(at inspector.Cursor) bool {
		id, ok := at.Node().(*ast.Ident)
		if !ok {
			return at.ParentEdgeKind() == edge.FuncDecl_Type
		}
		obj := a.pkg.Info.Defs[id]
		_, isType := obj.(*types.TypeName) // An unexported one may be embedded.
		if obj == nil || !obj.Exported() && !isType || obj.Parent() != nil && obj.Parent() != a.pkg.Types.Scope() {
			return false
		}
		v := a.derive(at)
		if a.Redeclared(obj) {
			v = redeclaration(obj)
		}
		if v != (summary.Variant{}) {
			v.Name = nameOf(obj)
			all = append(all, v)
		}
		return false
	})
	return all
}
