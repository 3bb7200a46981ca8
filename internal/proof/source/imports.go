package source

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// ImportPath returns the path that spec imports.
func ImportPath(spec *ast.ImportSpec) string {
	path, _ := strconv.Unquote(spec.Path.Value) // The parser has checked it.
	return path
}

// GuessName returns the name that a package with the given import path has by convention.
func GuessName(importPath string) string {
	dir, name := path.Split(importPath)
	if _, err := strconv.Atoi(strings.TrimPrefix(name, "v")); err == nil && dir != "" {
		name = path.Base(dir)
	}
	name, _, _ = strings.Cut(strings.TrimPrefix(name, "go-"), ".")
	return strings.ReplaceAll(name, "-", "")
}

// CanImport reports why the package may not gain an import of path: it is internal to
// another tree, or it imports this one.
func (p *Package) CanImport(path string) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	err, ok := p.importable[path]
	if !ok {
		err = canImport(p, path)
		p.importable[path] = err
	}
	return err
}

func canImport(pkg *Package, path string) error {
	own := pkg.Types.Path()
	if path == own {
		return fmt.Errorf("an import would form a cycle: %s", path)
	}
	if slices.ContainsFunc(pkg.Types.Imports(), func(p *types.Package) bool { return p.Path() == path }) {
		return nil
	}
	goroot, inStandard := standardRoot(pkg)
	if i := strings.LastIndex("/"+path+"/", "/internal/"); i >= 0 {
		parent := strings.TrimSuffix(path[:i], "/")
		if visible := parent == "" && inStandard || strings.HasPrefix(strings.TrimSuffix(own, "_test")+"/", parent+"/"); !visible {
			return fmt.Errorf("a package is internal to another tree: %s", path)
		}
	}
	// What the package imports already cannot lead back to it, which leaves little to search.
	if inStandard && !strings.HasSuffix(own, "_test") && dependsOn(goroot, path, own, true, addImports(map[string]bool{}, pkg.Types)) {
		return fmt.Errorf("an import may form a cycle: %s", path)
	}
	return nil
}

// addImports adds to set all that pkg is known to import, directly or not.
func addImports(set map[string]bool, pkg *types.Package) map[string]bool {
	for _, imported := range pkg.Imports() {
		if !set[imported.Path()] {
			set[imported.Path()] = true
			addImports(set, imported)
		}
	}
	return set
}

// standardRoot returns the src folder of the Go tree if pkg is part of its standard library.
func standardRoot(pkg *Package) (string, bool) {
	path := strings.TrimSuffix(pkg.Types.Path(), "_test")
	root, ok := strings.CutSuffix(pkg.Dir, string(filepath.Separator)+filepath.FromSlash(path))
	if !ok || !IsStandard(path) {
		return "", false
	}
	_, err := os.Stat(filepath.Join(root, "builtin"))
	return root, err == nil
}

// dependsOn reports whether the standard package path may need target, on any
// platform. With tests, what its in-package tests import counts too: they would stop building.
func dependsOn(root, path, target string, tests bool, seen map[string]bool) bool {
	if path == target || target == "runtime" {
		return true
	}
	if seen[path] || path == "runtime" {
		return !seen[path] && mayBeInRuntime(target)
	}
	seen[path] = true
	dir := filepath.Join(root, filepath.FromSlash(path))
	names, _ := fs.Glob(os.DirFS(dir), "*.go") // "C" has no folder.
	for _, name := range names {
		if !tests && strings.HasSuffix(name, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(dir, name), nil, parser.ImportsOnly|parser.SkipObjectResolution)
		if err != nil || file.Name.Name != "main" && !strings.HasSuffix(file.Name.Name, "_test") && slices.ContainsFunc(file.Imports, func(spec *ast.ImportSpec) bool {
			return dependsOn(root, ImportPath(spec), target, false, seen)
		}) {
			return true
		}
	}
	return false
}

// IsStandard reports whether path looks like that of a standard package.
func IsStandard(path string) bool {
	first, _, _ := strings.Cut(path, "/")
	return !strings.Contains(first, ".")
}

// mayBeInRuntime reports whether the runtime, which is too large to read, might import the package.
func mayBeInRuntime(path string) bool {
	return strings.HasPrefix(path, "internal/") || strings.HasPrefix(path, "runtime/") || path == "math/bits"
}
