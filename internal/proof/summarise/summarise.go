// Package summarise makes the summary of a package.
package summarise

import (
	"cmp"
	"go/ast"
	"go/types"
	"reflect"
	"slices"

	"github.com/funclint/funclint/internal/proof/escape"
	"github.com/funclint/funclint/internal/proof/touch"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/builds"
	"github.com/funclint/funclint/internal/proof/callee"
	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/forward"
	"github.com/funclint/funclint/internal/proof/sign"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/summary"
)

// Package returns what the importers of pkg may rely on. Test files have no part in it.
func Package(pkg *source.Package) *summary.Package {
	defer pkg.Alone()()
	s := &summary.Package{Path: pkg.Types.Path(), Variants: builds.For(pkg).Variants(), Values: flow.For(pkg).Values()}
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
	addSharing(&f, pkg, at)
	f.Caller = forward.For(pkg).Caller(at)
	flow.For(pkg).AddHandling(&f, fn)
	isEmpty := reflect.ValueOf(f).IsZero()
	f.Name = fn.FullName()
	return f, !isEmpty
}

// addSharing adds to f what the function declared at fn does that bears on races.
func addSharing(f *summary.Func, pkg *source.Package, fn inspector.Cursor) {
	does, escapes := touch.For(pkg).Of(fn), escape.For(pkg)
	f.Synchronises, f.Waits = does.Synchronises, does.Waits
	for i, touches := range does.Touches {
		if len(touches) > 0 {
			f.Describe(i).Touches = touches
		}
	}
	_, f.GoesParallel = escapes.GoesParallel(fn)
	for i := range escapes.Signature(fn).Params().Len() {
		if t := escapes.Treats(fn, i); t.Callback != summary.NotKnown {
			f.Describe(i).Treatment = t
		}
	}
}
