// Package facts carries summaries from a package to its importers, in any host.
package facts

import (
	"fmt"
	"go/ast"
	"go/types"
	"reflect"
	"runtime/debug"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/summarise"
	"github.com/funclint/funclint/internal/proof/summary"
)

// Analyzer summarises the packages of the main modules and the workspace. Its
// result is a [summary.Lookup] for what the package imports. It requires no
// other analyzer, since a host would run that on every dependency too.
var Analyzer = &analysis.Analyzer{
	Name:       "funclintsummaries",
	Doc:        "summarise the functions of the user's own packages for their importers",
	FactTypes:  []analysis.Fact{(*summaries)(nil)},
	ResultType: reflect.TypeFor[summary.Lookup](),
	Run:        run,
}

// summaries are those of a package and of the packages whose types it hands out.
// An importer can call their methods, but go vet and gopls give it only the
// package facts of its direct imports.
type summaries struct{ Packages []*summary.Package }

func (*summaries) AFact() {}

// OwnModule reports whether a module is a main module or one of the workspace.
// Only those have no version.
func OwnModule(path, version string) bool {
	return path != "" && path != "std" && path != "cmd" && version == ""
}

func run(pass *analysis.Pass) (any, error) {
	known := map[string]*summary.Package{}
	imported := summary.Lookup(func(pkg *types.Package) *summary.Package {
		if pkg == nil {
			return nil
		}
		return known[pkg.Path()]
	})
	if pass.Module == nil || !OwnModule(pass.Module.Path, pass.Module.Version) {
		return imported, nil
	}
	for _, pkg := range pass.Pkg.Imports() {
		if fact := new(summaries); pass.ImportPackageFact(pkg, fact) {
			for _, s := range fact.Packages {
				known[s.Path] = s
			}
		}
	}
	if pass.Pkg.Name() == "main" {
		return imported, nil
	}
	own, err := Summarise(pass, imported)
	if own != nil {
		pass.ExportPackageFact(&summaries{append(handedOut(pass.Pkg, imported), own)})
	}
	return imported, err
}

// Summarise returns the summary of the package of pass, or nil if it has only
// test files. Those are hidden, so that every variant of a package gives the same.
func Summarise(pass *analysis.Pass, imported summary.Lookup) (s *summary.Package, err error) {
	files := slices.DeleteFunc(slices.Clone(pass.Files), func(file *ast.File) bool {
		return strings.HasSuffix(pass.Fset.PositionFor(file.FileStart, false).Filename, "_test.go")
	})
	if len(files) == 0 {
		return nil, nil
	}
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("summarising %s panicked, which is a bug in funclint: %v\n%s", pass.Pkg.Path(), cause, debug.Stack())
		}
	}()
	pkg := source.NewPackage(pass, inspector.New(files))
	pkg.Imported = imported
	return summarise.Package(pkg), nil
}
