package edit

import (
	"fmt"
	"go/build"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/source"
)

// CanImport reports why pkg may not gain an import of path: it is internal to
// another tree, or it imports pkg itself.
func CanImport(pkg *source.Package, path string) error {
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
	if inStandard && !strings.HasSuffix(own, "_test") && dependsOn(goroot, path, own, addImports(map[string]bool{}, pkg.Types)) {
		return fmt.Errorf("an import would form a cycle: %s", path)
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
func standardRoot(pkg *source.Package) (string, bool) {
	path := strings.TrimSuffix(pkg.Types.Path(), "_test")
	root, ok := strings.CutSuffix(pkg.Dir, string(filepath.Separator)+filepath.FromSlash(path))
	if !ok || !isStandard(path) {
		return "", false
	}
	_, err := os.Stat(filepath.Join(root, "builtin"))
	return root, err == nil
}

// dependsOn reports whether the standard package path needs target, on any platform.
func dependsOn(root, path, target string, seen map[string]bool) bool {
	if path == target || target == "runtime" {
		return true
	}
	if seen[path] {
		return false
	}
	seen[path] = true
	// Files of other packages, such as generators, are an error that still leaves the imports listed.
	pkg, _ := build.Default.ImportDir(filepath.Join(root, filepath.FromSlash(path)), 0)
	return slices.ContainsFunc(pkg.Imports, func(next string) bool { return dependsOn(root, next, target, seen) })
}

// isStandard reports whether path looks like that of a standard package.
func isStandard(path string) bool {
	first, _, _ := strings.Cut(path, "/")
	return !strings.Contains(first, ".")
}

// checkInitialisers refuses a change that takes away the package's last import
// of another module's package, whose init functions might then not run.
func checkInitialisers(pkg *source.Package, change Change) error {
	for _, c := range change {
		for _, spec := range orphans(pkg, c.File, c.Edits) {
			if path := source.ImportPath(spec); !isStandard(path) && !stillImported(pkg, change, c.File, path) {
				return fmt.Errorf("a package would no longer be initialised: %s", path)
			}
		}
	}
	return nil
}

func stillImported(pkg *source.Package, change Change, from *source.File, path string) bool {
	for _, c := range change {
		if slices.ContainsFunc(c.Imports, func(imp Import) bool { return imp.Path == path }) {
			return true
		}
	}
	for _, file := range pkg.Files {
		for _, spec := range file.Syntax.Imports {
			if file != from && source.ImportPath(spec) == path {
				return true
			}
		}
	}
	return false
}

func baseName(file *source.File) string { return filepath.Base(file.Name) }
