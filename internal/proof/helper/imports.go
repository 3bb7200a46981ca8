package helper

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/stdlib"
)

// A cost is something that a package takes on with a new import of the pipeline.
type cost struct {
	via  []string // the imports that lead to it, from the pipeline on
	what string
}

// ImportableAt says why the code at pos in from may not call the package's helpers, if it may not.
//
// A new import must change nothing by itself. That rules out
//
//	package util
//
//	import "net/http/pprof" // serves /debug/pprof/ in every program that links util
//	import "syscall"        // may lack what util calls on Windows
//
// unless every build of that code imports util, or the package in the way, already.
func (p *Package) ImportableAt(from *source.Package, pos token.Pos) error {
	if p == Seq {
		return nil
	}
	if p.Imports[from.Types.Path()] {
		return fmt.Errorf("an import would form a cycle: %s", p.Path)
	}
	if !p.isAsBuilt(from) {
		return fmt.Errorf("this host builds the pipeline from another folder than %s: run the funclint command", p.dir)
	}
	for _, c := range p.costs {
		if !slices.ContainsFunc(c.via, func(path string) bool { return alwaysImports(from, pos, path) }) {
			return fmt.Errorf("to import the pipeline would change the program: %s %s; move the helpers to a package of their own", c.via[len(c.via)-1], c.what)
		}
	}
	return from.CanImport(p.Path)
}

func alwaysImports(from *source.Package, pos token.Pos, path string) bool {
	return slices.ContainsFunc(from.Files, func(file *source.File) bool {
		return slices.ContainsFunc(file.Syntax.Imports, func(spec *ast.ImportSpec) bool {
			return source.ImportPath(spec) == path && from.CompiledWith(spec.Pos(), pos)
		})
	})
}

// isAsBuilt reports whether the host, if it has loaded the package, found it where
// it was read. A flag such as -modfile reaches the host and not its analyzers.
func (p *Package) isAsBuilt(from *source.Package) bool {
	i := slices.IndexFunc(from.Types.Imports(), func(imported *types.Package) bool { return imported.Path() == p.Path })
	if i < 0 {
		return true
	}
	for name := range p.Declares {
		if obj := from.Types.Imports()[i].Scope().Lookup(name); obj != nil {
			dir := filepath.Dir(from.Position(obj.Pos()).Filename)
			built, err := os.Stat(dir)
			read, _ := os.Stat(p.dir)
			return err != nil || !filepath.IsAbs(dir) || os.SameFile(built, read) // -trimpath hides the folder.
		}
	}
	return true
}

// addImports records what the package of files costs, with all that it imports. It is the last of via.
func (l *loader) addImports(pkg *Package, files []*ast.File, via []string) {
	// Whatever excuses one cost excuses those behind it too, so they need not be found.
	if slices.ContainsFunc(files, func(file *ast.File) bool { return slices.ContainsFunc(file.Decls, initialises) }) {
		pkg.addInitialiser(via)
		return
	}
	if why := l.unportable(files); why != "" {
		pkg.costs = append(pkg.costs, cost{via, why})
		return
	}
	for _, file := range files {
		for _, spec := range file.Imports {
			l.addImport(pkg, append(slices.Clip(via), source.ImportPath(spec)))
		}
	}
}

func (p *Package) addInitialiser(via []string) {
	p.Initialises, p.costs = true, append(p.costs, cost{via, "runs code when the program starts"})
}

func (l *loader) addImport(pkg *Package, via []string) {
	path := via[len(via)-1]
	if l.visited[path] {
		return
	}
	l.visited[path] = true
	switch {
	case stdlib.IsPublicPath(path):
		if stdlib.Registers(path) {
			pkg.addInitialiser(via)
		}
	case strings.HasPrefix(path, "golang.org/x/text/"): // Its initialisers only fill its own tables.
	default:
		dir, _ := l.locate(path)
		files := l.parse(dir)
		if len(files) == 0 {
			pkg.costs = append(pkg.costs, cost{via, "cannot be read"})
		}
		l.addImports(pkg, files, via)
	}
}

// addCycles records the user's packages that the pipeline depends on, and those
// that the tests within any of them do. An import of the pipeline there would form a cycle.
func (l *loader) addCycles(pkg *Package) {
	l.addOwnImports(pkg, pkg.Path, false)
	for _, path := range append(slices.Sorted(maps.Keys(pkg.Imports)), pkg.Path) {
		l.addOwnImports(pkg, path, true)
	}
}

// addOwnImports records the user's packages that the package importPath, or its tests, import, directly or not.
func (l *loader) addOwnImports(pkg *Package, importPath string, tests bool) {
	dir, _ := l.locate(importPath)
	names, _ := fs.Glob(os.DirFS(dir), "[^._]*.go") // The pattern is well formed.
	for _, name := range names {
		if strings.HasSuffix(name, "_test.go") != tests {
			continue
		}
		file, err := parser.ParseFile(l.fset, filepath.Join(dir, name), nil, parser.ImportsOnly|parser.SkipObjectResolution)
		if err != nil || file.Name.Name == "main" || strings.HasSuffix(file.Name.Name, "_test") {
			continue
		}
		for _, spec := range file.Imports {
			path := source.ImportPath(spec)
			if stdlib.IsPublicPath(path) || path == "C" || pkg.Imports[path] {
				continue
			}
			if _, near := l.locate(path); near {
				pkg.Imports[path] = true
				l.addOwnImports(pkg, path, false)
			}
		}
	}
}

// initialises reports whether decl is an init function, or sets a variable by a call that may have effects.
func initialises(decl ast.Decl) bool {
	if fn, ok := decl.(*ast.FuncDecl); ok {
		return fn.Recv == nil && fn.Name.Name == "init"
	}
	calls := false
	ast.Inspect(decl, func(n ast.Node) bool {
		if call, ok := n.(*ast.CallExpr); ok {
			calls = calls || !onlyMakesValue(call.Fun)
		}
		_, isLiteral := n.(*ast.FuncLit)
		return !isLiteral
	})
	return calls && decl.(*ast.GenDecl).Tok == token.VAR
}

// onlyMakesValue reports whether fun is a type, or one of the functions by which variables are commonly set.
func onlyMakesValue(fun ast.Expr) bool {
	switch fun := ast.Unparen(fun).(type) {
	case *ast.ArrayType, *ast.MapType, *ast.StarExpr:
		return true
	case *ast.Ident:
		return types.Universe.Lookup(fun.Name) != nil
	}
	return slices.Contains([]string{"errors.New", "fmt.Errorf", "regexp.MustCompile", "strings.NewReplacer", "time.Duration"}, types.ExprString(fun))
}
