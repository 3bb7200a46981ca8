package edit

import (
	"fmt"
	"slices"

	"github.com/funclint/funclint/internal/proof/source"
)

// checkInitialisers refuses a change that takes away the package's last import
// of another module's package, whose init functions might then not run.
func checkInitialisers(pkg *source.Package, change Change) error {
	for _, c := range change {
		for _, spec := range orphans(pkg, c.File, c.Edits) {
			if path := source.ImportPath(spec); !source.IsStandard(path) && !stillImported(pkg, change, c.File, path) {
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
