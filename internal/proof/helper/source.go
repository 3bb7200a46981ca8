package helper

import (
	"crypto/sha256"
	"errors"
	"go/ast"
	"go/token"
	"go/types"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/source"
)

// A Source is the part of a package that may be helpers, with its types.
type Source struct {
	Package *source.Package
	// Funcs are the declarations that type-check without the package's imports, in order.
	Funcs []inspector.Cursor
}

// addSource records what files, which are those of pkg in dir, have to offer.
func (l *loader) addSource(pkg *Package, dir string, files []*ast.File) {
	content, _ := os.ReadFile(filepath.Join(dir, CopyFile)) // Most packages have none.
	pkg.Copy, pkg.Declares = StateOf(content), map[string]bool{}
	if info, err := os.Stat(filepath.Join(dir, CopyFile)); pkg.Copy == Unedited && (err != nil || info.Mode()&0o222 == 0 || !strings.HasSuffix(pkg.Path, CopyPath)) {
		pkg.Copy = Edited // One that has been moved or protected is the user's to extend.
	}
	for _, file := range files {
		for _, decl := range file.Decls {
			for _, name := range Names(decl) {
				pkg.Declares[name] = true
			}
		}
	}
	files, digest := slices.DeleteFunc(files, l.isConditional), sha256.New()
	for _, file := range files {
		// A function called append has to stay, or a call of it would pass for the built-in one.
		file.Decls = slices.DeleteFunc(file.Decls, func(decl ast.Decl) bool {
			fn, ok := decl.(*ast.FuncDecl)
			return ok && !mayBeHelper(fn) && types.Universe.Lookup(fn.Name.Name) == nil
		})
		tok := l.fset.File(file.FileStart)
		if content, _ := os.ReadFile(tok.Name()); len(content) == tok.Size() { // It has just been parsed.
			for _, decl := range file.Decls {
				digest.Write(content[tok.Offset(decl.Pos()):tok.Offset(decl.End())])
			}
		}
	}
	pkg.digest, pkg.Source = digest.Sum(nil), sync.OnceValue(func() *Source { return l.sourceOf(pkg.Path, files) })
}

// Names returns the names that decl adds to its package.
func Names(decl ast.Decl) []string {
	var names []string
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		if decl.Recv == nil {
			names = append(names, decl.Name.Name)
		}
	case *ast.GenDecl:
		for _, spec := range decl.Specs {
			switch spec := spec.(type) {
			case *ast.TypeSpec:
				names = append(names, spec.Name.Name)
			case *ast.ValueSpec:
				for _, name := range spec.Names {
					names = append(names, name.Name)
				}
			}
		}
	}
	return names
}

func (l *loader) sourceOf(importPath string, files []*ast.File) *Source {
	info := &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
		Implicits: map[ast.Node]types.Object{}, Selections: map[*ast.SelectorExpr]*types.Selection{}, Scopes: map[ast.Node]*types.Scope{},
		Instances: map[*ast.Ident]types.Instance{}, FileVersions: map[*ast.File]string{},
	}
	checked, faults := l.check(importPath, files, info)
	s := &Source{Package: source.NewPackage(&analysis.Pass{Fset: l.fset, Pkg: checked, TypesInfo: info}, inspector.New(files))}
	for at := range s.Package.Inspector.Root().Preorder((*ast.FuncDecl)(nil)) {
		decl := at.Node().(*ast.FuncDecl)
		fn, ok := info.Defs[decl.Name].(*types.Func)
		faulty := slices.ContainsFunc(faults, func(pos token.Pos) bool { return decl.Pos() <= pos && pos < decl.End() })
		if ok && mayBeHelper(decl) && !faulty && hasValidTypes(info, fn, decl) {
			s.Funcs = append(s.Funcs, at)
		}
	}
	return s
}

// mayBeHelper reports whether fn is an exported function that has a loop, or is one return statement.
func mayBeHelper(fn *ast.FuncDecl) bool {
	if fn.Recv != nil || fn.Body == nil || !fn.Name.IsExported() || fn.Type.Params.NumFields() == 0 || strings.Contains(fn.Doc.Text(), "Deprecated:") {
		return false
	}
	return slices.ContainsFunc(fn.Body.List, func(stmt ast.Stmt) bool {
		switch stmt.(type) {
		case *ast.RangeStmt, *ast.ForStmt:
			return true
		case *ast.ReturnStmt:
			return len(fn.Body.List) == 1
		}
		return false
	})
}

// hasValidTypes reports whether nothing in decl comes from an import, about which the type checker keeps quiet.
func hasValidTypes(info *types.Info, fn *types.Func, decl *ast.FuncDecl) bool {
	spelt := fn.Signature().String()
	for param := range fn.Signature().TypeParams().TypeParams() {
		spelt += param.Constraint().Underlying().String()
	}
	for n := range ast.Preorder(decl.Body) {
		if id, ok := n.(*ast.Ident); ok && id.Name != "_" {
			obj := info.ObjectOf(id)
			if _, builtin := obj.(*types.Builtin); obj == nil || !builtin && obj.Type().Underlying() == types.Typ[types.Invalid] {
				return false
			}
		}
	}
	return !strings.Contains(spelt, "invalid type")
}

// check type-checks files, and returns the places of the errors.
func (l *loader) check(importPath string, files []*ast.File, info *types.Info) (pkg *types.Package, faults []token.Pos) {
	config := types.Config{Importer: l, Error: func(err error) {
		if fault, ok := errors.AsType[types.Error](err); ok {
			faults = append(faults, fault.Pos)
		}
	}}
	pkg, _ = config.Check(importPath, l.fset, files, info) // config.Error has had the errors.
	return pkg, faults
}

// Import reads only packages of constraints, which are small, and which the helpers that sum need.
func (l *loader) Import(importPath string) (*types.Package, error) {
	if path.Base(importPath) == "constraints" {
		dir, _ := l.locate(importPath)
		if files := slices.DeleteFunc(l.parse(dir), l.isConditional); len(files) > 0 {
			pkg, _ := (&loader{fset: l.fset, locate: nowhere}).check(importPath, files, nil)
			pkg.MarkComplete()
			return pkg, nil
		}
	}
	return nil, errors.ErrUnsupported
}

// nowhere is the [Locator] that finds no package.
func nowhere(string) (dir string, near bool) { return "", false }
