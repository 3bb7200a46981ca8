// Package summarise makes the summary of a package.
package summarise

import (
	"github.com/funclint/funclint/internal/proof/builds"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/summary"
)

// Package returns what the importers of pkg may rely on. Test files have no part in it.
func Package(pkg *source.Package) *summary.Package {
	defer pkg.Alone()()
	return &summary.Package{Path: pkg.Types.Path(), Variants: builds.For(pkg).Variants()}
}
