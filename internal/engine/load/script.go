package load

import (
	"bytes"
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"maps"
	"path/filepath"
	"slices"
	"strings"
)

// A folder tells the files that belong to its package from the scripts that `go run` takes one by one.
type folder struct {
	files  map[string]constrained
	builds map[Build]bool // whether the files of that build make no package
}

// isScript reports whether the Go file name makes no package with its siblings.
func (l *locator) isScript(name string) bool {
	dir := filepath.Dir(name)
	if moduleRoot(dir) == "" {
		return true
	}
	if l.folders[dir] == nil {
		l.folders[dir] = &folder{readConstrained(dir), map[Build]bool{}}
	}
	f := l.folders[dir]
	file, ok := f.files[filepath.Base(name)]
	if !ok {
		return false // The go command passes over _a.go, even if it is named.
	}
	b, ok := Build{GOOS: build.Default.GOOS, GOARCH: build.Default.GOARCH, Cgo: true}.search(file.tags, file.in)
	if !ok {
		return slices.Contains(file.tags, "ignore")
	}
	if _, known := f.builds[b]; !known {
		f.builds[b] = f.clashes(b)
	}
	return f.builds[b]
}

// clashes reports whether the files that b compiles name two packages, or are two programs.
// The go command ignores a package documentation.
func (f *folder) clashes(b Build) bool {
	names, programs := map[string]bool{}, 0
	for _, file := range f.files {
		if file.pkg != "" && file.pkg != "documentation" && file.in(b) {
			if names[file.pkg] = true; file.program {
				programs++
			}
		}
	}
	return len(names) > 1 || programs > 1
}

// packageOf returns the name of the package that a file belongs to or tests, and whether it declares func main.
func packageOf(name string, content []byte) (pkg string, program bool) {
	mode := parser.PackageClauseOnly
	if bytes.Contains(content, []byte("func main(")) {
		mode = parser.SkipObjectResolution // It may stand in a string.
	}
	file, _ := parser.ParseFile(token.NewFileSet(), "", content, mode) // Checking the file reports its errors.
	if pkg = file.Name.Name; isTestFile(name) {
		return strings.TrimSuffix(pkg, "_test"), false
	}
	return pkg, pkg == "main" && slices.ContainsFunc(file.Decls, isMain)
}

// addScripts adds files of one folder that belong to no package. As for `go run`,
// those with one package name make one together, unless they are several programs.
func (l *locator) addScripts(dir string, files []string) {
	byPackage, programs := map[string][]string{}, 0
	for _, name := range files {
		content, _ := readGoFile(name)
		pkg, program := packageOf(name, content)
		if byPackage[pkg] = append(byPackage[pkg], name); program {
			programs++
		}
	}
	for _, pkg := range slices.Sorted(maps.Keys(byPackage)) {
		size := len(files)
		if pkg == "main" && programs > 1 {
			size = 1
		}
		for group := range slices.Chunk(byPackage[pkg], size) {
			r := Request{Dir: l.dir, Patterns: group}
			if root := moduleRoot(dir); root != "" && root != l.module {
				r.Module = root
				_, r.Env = home(root)
			}
			l.requests = append(l.requests, r)
		}
	}
}

func isMain(decl ast.Decl) bool {
	fn, ok := decl.(*ast.FuncDecl)
	return ok && fn.Recv == nil && fn.Name.Name == "main"
}
