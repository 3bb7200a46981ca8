package helper

import (
	"go/ast"
	"go/build"
	"go/build/constraint"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// A Locator returns the folder of the package with the given import path, or "".
// A package is near if it belongs to the user's own modules.
type Locator func(path string) (dir string, near bool)

// Load reads the package with the given import path. It returns nil if there is
// none that could be imported. What cannot be read or parsed has no helpers.
func Load(importPath string, locate Locator) *Package {
	l := &loader{fset: token.NewFileSet(), locate: locate}
	dir, near := locate(importPath)
	files := l.parse(dir)
	if len(files) == 0 || files[0].Name.Name == "main" {
		return nil
	}
	pkg := &Package{Path: importPath, Name: files[0].Name.Name, Imports: map[string]bool{}}
	if near {
		l.addImports(pkg, files)
		l.addTestImports(pkg)
	}
	l.addSource(pkg, dir, files)
	return pkg
}

type loader struct {
	fset   *token.FileSet
	locate Locator
}

// Files returns the names of the Go files in dir, tests aside.
func Files(dir string) []string {
	entries, _ := os.ReadDir(dir) // A missing folder has none.
	var names []string
	for _, e := range entries {
		if name := e.Name(); !e.IsDir() && strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, "_test.go") && name[0] != '.' && name[0] != '_' {
			names = append(names, filepath.Join(dir, name))
		}
	}
	return names
}

func (l *loader) parse(dir string) []*ast.File {
	var files []*ast.File
	for _, name := range Files(dir) {
		file, err := parser.ParseFile(l.fset, name, nil, parser.ParseComments|parser.SkipObjectResolution)
		// A generator beside the package is a command that is never built.
		if err == nil && (file.Name.Name != "main" || !l.isConditional(file)) {
			files = append(files, file)
		}
	}
	return files
}

// isConditional reports whether some builds leave file out, or may have another in its place.
func (l *loader) isConditional(file *ast.File) bool {
	for _, group := range file.Comments {
		if group.Pos() < file.Package && slices.ContainsFunc(group.List, func(c *ast.Comment) bool { return constraint.IsGoBuild(c.Text) }) {
			return true
		}
	}
	nowhere := build.Context{OpenFile: func(string) (io.ReadCloser, error) { return io.NopCloser(strings.NewReader("package p")), nil }}
	everywhere, _ := nowhere.MatchFile("", filepath.Base(l.fset.File(file.Pos()).Name()))
	return !everywhere
}

// addImports records what files import, through all the user's own packages, and whether any of that initialises.
func (l *loader) addImports(pkg *Package, files []*ast.File) {
	for _, file := range files {
		pkg.Initialises = pkg.Initialises || slices.ContainsFunc(file.Decls, initialises)
		for _, spec := range file.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			pkg.Initialises = pkg.Initialises || spec.Name != nil && spec.Name.Name == "_" && imported != "embed"
			if dir, near := l.locate(imported); near && !pkg.Imports[imported] {
				pkg.Imports[imported] = true
				l.addImports(pkg, l.parse(dir))
			}
		}
	}
}

// addTestImports records what the tests within those packages depend on, which would form a cycle too.
func (l *loader) addTestImports(pkg *Package) {
	initialises := pkg.Initialises
	for _, importPath := range append(slices.Collect(maps.Keys(pkg.Imports)), pkg.Path) {
		dir, _ := l.locate(importPath)
		tests, _ := fs.Glob(os.DirFS(dir), "*_test.go") // The pattern is well formed.
		for _, name := range tests {
			file, err := parser.ParseFile(l.fset, filepath.Join(dir, name), nil, parser.ImportsOnly)
			if err == nil && !strings.HasSuffix(file.Name.Name, "_test") {
				l.addImports(pkg, []*ast.File{file})
			}
		}
	}
	pkg.Initialises = initialises
}

// initialises reports whether decl is an init function, or sets a variable by a call that may have effects.
func initialises(decl ast.Decl) bool {
	if fn, ok := decl.(*ast.FuncDecl); ok {
		return fn.Recv == nil && fn.Name.Name == "init"
	}
	calls := false
	ast.Inspect(decl, func(n ast.Node) bool {
		if call, ok := n.(*ast.CallExpr); ok {
			_, converts := call.Fun.(*ast.ParenExpr)
			calls = calls || !converts && !slices.Contains(quiet, types.ExprString(call.Fun))
		}
		_, isLiteral := n.(*ast.FuncLit)
		return !isLiteral
	})
	return calls && decl.(*ast.GenDecl).Tok == token.VAR
}

// quiet are the calls by which variables are commonly set, and that only make a value.
var quiet = []string{"errors.New", "fmt.Errorf", "len", "make", "new", "regexp.MustCompile", "strings.NewReplacer", "[]byte"}
