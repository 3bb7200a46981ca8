package helper

import (
	"errors"
	"go/ast"
	"go/types"
	"path"
	"slices"
	"strings"
)

// addSource finds the helpers in files.
func (l *loader) addSource(pkg *Package, _ string, files []*ast.File) {
	files = slices.DeleteFunc(files, l.isConditional)
	checked, info := l.check(pkg.Path, files)
	if slices.ContainsFunc(predeclared, func(name string) bool { return checked.Scope().Lookup(name) != nil }) {
		return
	}
	for _, file := range files {
		for _, decl := range file.Decls {
			decl, ok := decl.(*ast.FuncDecl)
			if !ok || decl.Recv != nil || decl.Body == nil || !decl.Name.IsExported() || strings.Contains(decl.Doc.Text(), "Deprecated:") {
				continue
			}
			if fn, ok := info.Defs[decl.Name].(*types.Func); ok && !strings.Contains(typesOf(fn), "invalid type") {
				if f := describe(fn, decl); f != nil {
					pkg.Funcs = append(pkg.Funcs, f)
				}
			}
		}
	}
}

// typesOf spells out the types that fn's signature depends on, to show any that could not be resolved.
func typesOf(fn *types.Func) string {
	var all strings.Builder
	all.WriteString(fn.Signature().Params().String())
	for param := range fn.Signature().TypeParams().TypeParams() {
		all.WriteString(param.Constraint().Underlying().String())
	}
	return all.String()
}

// check finds the types of signatures. Those that need an import stay invalid.
func (l *loader) check(importPath string, files []*ast.File) (*types.Package, *types.Info) {
	info := &types.Info{Defs: map[*ast.Ident]types.Object{}}
	config := types.Config{Importer: l, IgnoreFuncBodies: true, Error: func(error) {}}
	pkg, _ := config.Check(importPath, l.fset, files, info)
	return pkg, info
}

// Import reads only packages of constraints, which are small, and which the helpers that sum need.
func (l *loader) Import(importPath string) (*types.Package, error) {
	if path.Base(importPath) == "constraints" {
		dir, _ := l.locate(importPath)
		if files := slices.DeleteFunc(l.parse(dir), l.isConditional); len(files) > 0 {
			pkg, _ := (&loader{fset: l.fset, locate: func(string) (string, bool) { return "", false }}).check(importPath, files)
			pkg.MarkComplete()
			return pkg, nil
		}
	}
	return nil, errors.ErrUnsupported
}
