// Package summarise makes the summary of a package.
package summarise

import (
	"cmp"
	"go/ast"
	"go/types"
	"reflect"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/adapter"
	"github.com/funclint/funclint/internal/proof/builds"
	"github.com/funclint/funclint/internal/proof/callee"
	"github.com/funclint/funclint/internal/proof/effect"
	"github.com/funclint/funclint/internal/proof/forward"
	"github.com/funclint/funclint/internal/proof/sign"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/typeuse"
)

// An Extension adds to f what one analyzer needs to know about the function declared at fn.
type Extension func(f *summary.Func, pkg *source.Package, fn inspector.Cursor)

var extensions []Extension

// Register adds e to every summary. An analyzer calls it from an init function, so that
// only the hosts that link the analyzer pay for its part.
func Register(e Extension) { extensions = append(extensions, e) }

// Package returns what the importers of pkg may rely on. Test files have no part in it.
func Package(pkg *source.Package) *summary.Package {
	defer pkg.Alone()()
	values := summary.Values{Adapters: adapter.Exported(pkg), Inspected: typeuse.Inspected(pkg)}
	s := &summary.Package{Path: pkg.Types.Path(), Variants: builds.For(pkg).Variants(), Values: values, Inert: isInert(pkg)}
	for _, file := range pkg.Files {
		if file.IsTest() {
			continue
		}
		for at := range file.Cursor.Children() {
			if f, ok := function(pkg, at); ok {
				s.Funcs = append(s.Funcs, f)
			}
		}
	}
	slices.SortFunc(s.Funcs, func(f, g summary.Func) int { return cmp.Compare(f.Name, g.Name) })
	return s
}

// isInert reports whether initialising pkg, in any build, only gives its variables their values. This does more:
//
//	var _ = register("png", decode)
func isInert(pkg *source.Package) bool {
	if pkg.HasOtherBuilds() {
		return false
	}
	for _, file := range pkg.Files {
		if file.Conditional() || slices.ContainsFunc(file.Syntax.Imports, func(spec *ast.ImportSpec) bool {
			name := pkg.Info.PkgNameOf(spec)
			return name == nil || pkg.MayInitialise(name.Imported())
		}) {
			return false
		}
		for _, decl := range file.Syntax.Decls {
			if fn, ok := decl.(*ast.FuncDecl); ok && fn.Recv == nil && fn.Name.Name == "init" {
				return false
			}
		}
	}
	return !slices.ContainsFunc(pkg.Info.InitOrder, func(init *types.Initializer) bool {
		return pkg.File(init.Rhs.Pos()) != nil && !effect.For(pkg).Of(init.Rhs).ReadOnly()
	})
}

// function summarises the declaration at, if importers can call it and there is something to say.
func function(pkg *source.Package, at inspector.Cursor) (summary.Func, bool) {
	decl, ok := at.Node().(*ast.FuncDecl)
	if !ok || !decl.Name.IsExported() || decl.Body == nil {
		return summary.Func{}, false
	}
	fn, ok := pkg.Info.Defs[decl.Name].(*types.Func)
	if !ok || builds.For(pkg).Redeclared(fn) {
		return summary.Func{}, false
	}
	f := callee.For(pkg).Summary(at)
	f.Sign = sign.ReturnedBy(pkg, at)
	for _, add := range extensions {
		add(&f, pkg, at)
	}
	f.Caller = forward.For(pkg).Caller(at)
	isEmpty := reflect.ValueOf(f).IsZero()
	f.Name = fn.FullName()
	return f, !isEmpty
}
