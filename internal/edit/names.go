package edit

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/funclint/funclint/internal/proof/source"
)

// FreshName returns base, or base with a number, such that a declaration at pos
// neither hides nor collides with anything: no name in scope, none declared
// later in the block, no identifier within avoid, and no earlier result. At the
// top level it also steers clear of every file's imports and of unseen files.
func (f *Fix) FreshName(pos token.Pos, base string, avoid ...ast.Node) string {
	name := base
	for n := 2; !f.isFresh(pos, name, avoid); n++ {
		name = base + strconv.Itoa(n)
	}
	if f.names == nil {
		f.names = map[string]bool{}
	}
	f.names[name] = true
	return name
}

func (f *Fix) isFresh(pos token.Pos, name string, avoid []ast.Node) bool {
	scope := f.pkg.Scope(pos)
	if token.IsKeyword(name) || f.names[name] || scope.Lookup(name) != nil || f.pkg.Lookup(pos, name) != nil {
		return false
	}
	if slices.ContainsFunc(f.imports[f.pkg.File(pos)], func(imp Import) bool { return imp.LocalName() == name }) {
		return false
	}
	if scope.Parent() == f.pkg.Types.Scope() && f.takenAtTopLevel(name) {
		return false
	}
	return !slices.ContainsFunc(avoid, func(n ast.Node) bool { return n != nil && mentions(n, name) })
}

func (f *Fix) takenAtTopLevel(name string) bool {
	return f.pkg.UnseenDeclares(name) || f.pkg.UnseenImports(name) ||
		slices.ContainsFunc(f.pkg.Files, func(file *source.File) bool { return f.pkg.Info.Scopes[file.Syntax].Lookup(name) != nil })
}

// mentions reports whether n has an identifier called name, other than after a dot.
func mentions(n ast.Node, name string) bool {
	found := false
	ast.Inspect(n, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.SelectorExpr:
			found = found || mentions(n.X, name)
			return false
		case *ast.Ident:
			found = found || n.Name == name
		}
		return !found
	})
	return found
}

// Qualify returns how code at pos names a member of the package with the given
// path, such as "slices.DeleteFunc", and imports the package if need be.
func (f *Fix) Qualify(pos token.Pos, path, member string) string {
	return f.qualify(pos, path, source.GuessName(path), member)
}

// QualifyIn is like [Fix.Qualify], for a package whose name need not follow from its path.
func (f *Fix) QualifyIn(pos token.Pos, path, name, member string) string {
	return f.qualify(pos, path, name, member)
}

// Name returns how code at pos names the package-level or predeclared obj, or a
// local one that is in scope there.
func (f *Fix) Name(pos token.Pos, obj types.Object) string {
	if pkg := obj.Pkg(); pkg != nil && pkg != f.pkg.Types {
		if !obj.Exported() || obj.Parent() != pkg.Scope() {
			f.Fail(fmt.Errorf("a name is not exported: %s.%s", pkg.Name(), obj.Name()))
		}
		return f.qualify(pos, pkg.Path(), pkg.Name(), obj.Name())
	}
	if f.pkg.Lookup(pos, obj.Name()) != obj {
		f.Fail(fmt.Errorf("a name means something else there: %s at line %d", obj.Name(), f.pkg.Line(pos)))
	} else if obj.Pkg() != nil && !f.pkg.CompiledWith(obj.Pos(), pos) {
		f.Fail(fmt.Errorf("a name is missing from some builds: %s", obj.Name()))
	}
	return obj.Name()
}

func (f *Fix) qualify(pos token.Pos, path, pkgName, member string) string {
	file := f.pkg.File(pos)
	path = withoutVendor(path)
	for _, spec := range file.Syntax.Imports {
		imported := f.pkg.Info.PkgNameOf(spec)
		if imported == nil || source.ImportPath(spec) != path {
			continue
		}
		if imported.Name() == "." {
			if obj := f.pkg.Lookup(pos, member); obj != nil && obj.Pkg() == imported.Imported() {
				return member
			}
		} else if f.pkg.Lookup(pos, imported.Name()) == imported && !f.names[imported.Name()] {
			return imported.Name() + "." + member
		}
	}
	for _, imp := range f.imports[file] {
		if imp.Path == path && f.pkg.Lookup(pos, imp.LocalName()) == nil {
			return imp.LocalName() + "." + member
		}
	}
	if err := f.pkg.CanImport(path); err != nil {
		f.Fail(err)
		return pkgName + "." + member
	}
	if !f.canImportAs(pos, pkgName) {
		// An alias such as stdcmp would stay long after the reason for it had gone.
		f.Fail(fmt.Errorf("the name of a package is taken: rename %s, so that %q can be imported", pkgName, path))
		return pkgName + "." + member
	}
	imp := Import{Path: path}
	if pkgName != source.GuessName(path) {
		imp.Name = pkgName
	}
	if f.imports == nil {
		f.imports = map[*source.File][]Import{}
	}
	f.imports[file] = append(f.imports[file], imp)
	return imp.LocalName() + "." + member
}

// canImportAs reports whether a new import called name would be usable at pos.
func (f *Fix) canImportAs(pos token.Pos, name string) bool {
	return f.pkg.Lookup(pos, name) == nil && !f.names[name] && !f.pkg.UnseenDeclares(name) &&
		!slices.ContainsFunc(f.imports[f.pkg.File(pos)], func(imp Import) bool { return imp.LocalName() == name })
}

// withoutVendor returns the path by which source code imports a package.
func withoutVendor(path string) string {
	if i := strings.LastIndex("/"+path, "/vendor/"); i >= 0 && !source.IsStandard(path[i+len("vendor/"):]) {
		return path[i+len("vendor/"):]
	}
	return path
}
