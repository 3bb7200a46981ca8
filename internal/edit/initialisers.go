package edit

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/source"
)

// checkInitialisers refuses a change that could end the import of a package whose initialisers may matter:
//
//	keys := make([]string, 0, limits.Typical) // slices.Sorted has no place for limits
//
// Two such fixes may each leave a use and together leave none, and a host may
// apply any set of them. So one use of each import is an anchor that no fix drops.
func checkInitialisers(pkg *source.Package, change Change) error {
	for _, c := range change {
		for _, e := range c.Edits {
			for _, at := range c.File.Idents(c.File.Token.Pos(e.Start), c.File.Token.Pos(e.End)) {
				from := importUsed(pkg, at)
				if from == nil || !pkg.MayInitialise(from) || anchorOf(pkg, c.File, from) != at || carriesOver(pkg, change, c, at, from) {
					continue
				}
				return fmt.Errorf("a package would no longer be initialised: %s", from.Path())
			}
		}
	}
	return nil
}

// importUsed returns the package whose import the identifier at depends on, or nil.
func importUsed(pkg *source.Package, at inspector.Cursor) *types.Package {
	if name, ok := pkg.Info.Uses[at.Node().(*ast.Ident)].(*types.PkgName); ok {
		return name.Imported()
	}
	return dotImported(pkg, at)
}

// carriesOver reports whether change writes the name at again, or imports its package in another file.
func carriesOver(pkg *source.Package, change Change, c FileChange, at inspector.Cursor, from *types.Package) bool {
	if dotImported(pkg, at) != nil {
		return usesDotImport(pkg, c.File, c.Edits, from, func(inspector.Cursor) bool { return false })
	}
	name := at.Node().(*ast.Ident).Name
	return qualifiers(c.Edits)[name] || slices.ContainsFunc(change, func(other FileChange) bool {
		return qualifiers(other.Edits)[name] && pkg.CompiledWith(other.File.Syntax.Pos(), at.Node().Pos()) && imports(other.File, from.Path()) ||
			slices.ContainsFunc(other.Imports, func(imp Import) bool { return imp.Path == from.Path() })
	})
}

func imports(file *source.File, path string) bool {
	return slices.ContainsFunc(file.Syntax.Imports, func(spec *ast.ImportSpec) bool { return source.ImportPath(spec) == path })
}

type anchorKey struct {
	file *source.File
	from *types.Package
}

type anchors map[anchorKey]inspector.Cursor

// anchorOf returns the use that keeps from imported in every build of file: the
// one that a fix is least likely to drop. It returns none if a blank import does that.
func anchorOf(pkg *source.Package, file *source.File, from *types.Package) inspector.Cursor {
	known, key := *source.Shared(pkg, func(*source.Package) *anchors { return &anchors{} }), anchorKey{file, from}
	if _, ok := known[key]; !ok {
		known[key] = findAnchor(pkg, file, from)
	}
	return known[key]
}

func findAnchor(pkg *source.Package, file *source.File, from *types.Package) (best inspector.Cursor) {
	bestRank := -1
	for root := range pkg.Inspector.Root().Children() { // Their order is the same in every run.
		other := pkg.File(root.Node().Pos())
		if other == nil || !pkg.CompiledWith(other.Syntax.Pos(), file.Syntax.Pos()) {
			continue
		}
		for _, spec := range other.Syntax.Imports {
			name := pkg.Info.PkgNameOf(spec)
			if name == nil || name.Imported() != from {
				continue
			}
			uses := pkg.Uses(name)
			switch name.Name() {
			case "_":
				return inspector.Cursor{}
			case ".":
				uses = slices.DeleteFunc(slices.Clone(other.Idents(other.Syntax.FileStart, other.Syntax.FileEnd)),
					func(at inspector.Cursor) bool { return dotImported(pkg, at) != from })
			}
			for _, use := range uses {
				if rank := permanence(pkg, use); rank > bestRank {
					best, bestRank = use, rank
				}
			}
		}
	}
	return best
}

// permanence ranks a use. Fixes keep the signatures of functions, and calls; they drop capacities and the types of closures.
func permanence(pkg *source.Package, use inspector.Cursor) int {
	for at := range use.Enclosing((*ast.CallExpr)(nil), (*ast.FuncType)(nil)) {
		call, ok := at.Node().(*ast.CallExpr)
		switch {
		case !ok && at.ParentEdgeKind() == edge.FuncDecl_Type && at.Parent().Node().(*ast.FuncDecl).Recv == nil:
			return 3
		case !ok || pkg.Info.Types[call.Fun].IsBuiltin():
			return 0
		case use.Node().Pos() == call.Pos() && !pkg.Info.Types[call.Fun].IsType():
			return 2
		}
	}
	return 1
}
