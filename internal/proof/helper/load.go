package helper

import (
	"fmt"
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"io"
	"os"
	"path/filepath"
	"strings"
)

// A Locator returns the folder of the package with the given import path, or "".
// A package is near if it belongs to the user's own modules.
type Locator func(path string) (dir string, near bool)

// Load reads the package with the given import path. It returns nil if there is
// none that could be imported. What cannot be read or parsed has no helpers.
func Load(importPath string, locate Locator) *Package {
	l := &loader{fset: token.NewFileSet(), locate: locate, visited: map[string]bool{importPath: true}}
	dir, near := locate(importPath)
	files := l.parse(dir)
	if len(files) == 0 || files[0].Name.Name == "main" {
		return nil
	}
	pkg := &Package{Path: importPath, Name: files[0].Name.Name, Imports: map[string]bool{}, dir: dir}
	l.addImports(pkg, files, []string{importPath})
	if near {
		l.addCycles(pkg)
	}
	l.addSource(pkg, dir, files)
	return pkg
}

// Describe returns a text that differs whenever p would allow other fixes. p may be nil.
func (p *Package) Describe() string {
	if p == nil {
		return ""
	}
	text := fmt.Sprintf("%s %v %v %d %x", p.Name, p.Imports, p.costs, p.Copy, p.digest)
	if p.Copy != NoCopy {
		text += fmt.Sprint(p.Declares)
	}
	return text
}

type loader struct {
	fset    *token.FileSet
	locate  Locator
	visited map[string]bool // the imports whose costs are recorded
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
	return constraintOf(file) != nil || l.hasPortInName(file)
}

func (l *loader) hasPortInName(file *ast.File) bool {
	nowhere := build.Context{OpenFile: func(string) (io.ReadCloser, error) { return io.NopCloser(strings.NewReader("package p")), nil }}
	everywhere, _ := nowhere.MatchFile("", filepath.Base(l.fset.File(file.Pos()).Name()))
	return !everywhere
}
