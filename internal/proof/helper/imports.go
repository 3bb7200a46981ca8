package helper

import (
	"fmt"
	"go/ast"
	"go/build/constraint"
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

// addImports records what files cost and what they import, directly or not. They belong to the last of via.
func (l *loader) addImports(pkg *Package, files []*ast.File, via []string) {
	if slices.ContainsFunc(files, func(file *ast.File) bool { return slices.ContainsFunc(file.Decls, initialises) }) {
		pkg.addInitialiser(via)
	}
	if slices.ContainsFunc(files, l.needsPortOrTag) {
		pkg.costs = append(pkg.costs, cost{via, "has files for some builds only"})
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
	case stdlib.OfPlatform(types.NewPackage(path, "")) || path == "log/syslog" || path == "runtime/cgo":
		// That the importer uses it too says nothing of the names that it uses.
		pkg.costs = append(pkg.costs, cost{via[:len(via)-1], "imports " + path + ", which differs by system"})
	case stdlib.IsPublicPath(path):
		if stdlib.Registers(path) {
			pkg.addInitialiser(via)
		}
	case strings.HasPrefix(path, "golang.org/x/text/"): // Its initialisers only fill its own tables.
	default:
		dir, near := l.locate(path)
		files := l.parse(dir)
		if len(files) == 0 {
			pkg.costs = append(pkg.costs, cost{via, "cannot be read"})
		}
		if near {
			pkg.Imports[path] = true
		}
		l.addImports(pkg, files, via)
	}
}

// needsPortOrTag reports whether more than the Go version decides if file is compiled.
func (l *loader) needsPortOrTag(file *ast.File) bool {
	other := l.hasPortInName(file)
	if expr := constraintOf(file); expr != nil {
		expr.Eval(func(tag string) bool { // It visits every tag.
			other = other || !strings.HasPrefix(tag, "go1.")
			return true
		})
	}
	return other
}

func constraintOf(file *ast.File) constraint.Expr {
	for _, group := range file.Comments {
		if group.Pos() > file.Package {
			break
		}
		for _, c := range group.List {
			if expr, err := constraint.Parse(c.Text); err == nil {
				return expr
			}
		}
	}
	return nil
}

// addTestImports records which of the user's packages the tests within the
// pipeline and its imports depend on. Those would form a cycle too.
func (l *loader) addTestImports(pkg *Package) {
	var add func(*ast.File)
	add = func(file *ast.File) {
		for _, spec := range file.Imports {
			path := source.ImportPath(spec)
			if stdlib.IsPublicPath(path) || pkg.Imports[path] {
				continue
			}
			if dir, near := l.locate(path); near {
				pkg.Imports[path] = true
				for _, file := range l.parse(dir) {
					add(file)
				}
			}
		}
	}
	for _, importPath := range append(slices.Collect(maps.Keys(pkg.Imports)), pkg.Path) {
		dir, _ := l.locate(importPath)
		tests, _ := fs.Glob(os.DirFS(dir), "*_test.go") // The pattern is well formed.
		for _, name := range tests {
			file, err := parser.ParseFile(l.fset, filepath.Join(dir, name), nil, parser.ImportsOnly)
			if err == nil && !strings.HasSuffix(file.Name.Name, "_test") {
				add(file)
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
