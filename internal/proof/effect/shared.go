package effect

import (
	"go/ast"

	"github.com/funclint/funclint/internal/proof/source"
)

// For returns the Analysis of pkg.
func For(pkg source.Holder) *Analysis {
	return source.Shared(pkg, func(pkg *source.Package) *Analysis {
		files := make([]*ast.File, len(pkg.Files))
		for i, file := range pkg.Files {
			files[i] = file.Syntax
		}
		return New(pkg.Info, files, pkg.CompiledWith)
	})
}
