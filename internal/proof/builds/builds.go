// Package builds tells what may differ by GOOS, GOARCH or build tag, so that a
// fix neither writes out a type nor folds a constant that holds in this build only:
//
//	type handle = int     // in handle_unix.go
//	type handle = uintptr // in handle_windows.go
//
// Here a fix must not spell the type of a handle as int.
//
// A name differs if another build has another declaration of it, or if its own
// declaration depends on a name that differs. The module's other packages say so
// in their summaries, and package stdlib speaks for the standard library and
// x/sys. Of any other package, every constant is taken to differ, and so is
// whatever a file with a build constraint declares.
package builds

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/summary"
)

// An Analysis answers for one package.
type Analysis struct {
	pkg         *source.Package
	derived     map[types.Object]summary.Variant
	conditional map[string]bool // by the name of another package's file
}

// For returns the Analysis of pkg.
func For(pkg source.Holder) *Analysis {
	return source.Shared(pkg, func(pkg *source.Package) *Analysis {
		return &Analysis{pkg, map[types.Object]summary.Variant{}, map[string]bool{}}
	})
}

// DeclVaries reports whether another build that compiles the code at use may
// declare obj differently, as with a function that has a body for each system.
func (a *Analysis) DeclVaries(obj types.Object, use token.Pos) bool {
	if obj.Pkg() == a.pkg.Types {
		return !a.pkg.CompiledWith(obj.Pos(), use) && a.redeclared(obj)
	}
	return a.variant(obj, use).Decl
}

// Declaration returns the declaration of fn, if the package has it, with a body
// that is the same in every build that compiles the code at use.
func (a *Analysis) Declaration(fn *types.Func, use token.Pos) (inspector.Cursor, bool) {
	if file := a.pkg.File(fn.Pos()); file != nil && fn.Pkg() == a.pkg.Types {
		if at, ok := file.Decl(fn.Pos()); ok {
			decl, ok := at.Node().(*ast.FuncDecl)
			if ok && decl.Body != nil && decl.Name.Pos() == fn.Pos() && !a.DeclVaries(fn, use) {
				return at, true
			}
		}
	}
	return inspector.Cursor{}, false
}

// Redeclared reports whether a build that leaves out the file of obj may have another declaration of it.
func (a *Analysis) Redeclared(obj types.Object) bool {
	return a.pkg.File(obj.Pos()).Conditional() && a.redeclared(obj)
}

// ValueVaries reports whether a constant within e may have another value in another build.
func (a *Analysis) ValueVaries(e ast.Expr) bool {
	for n := range ast.Preorder(e) {
		switch n := n.(type) {
		case *ast.Ident:
			if c, ok := a.pkg.Info.Uses[n].(*types.Const); ok && a.variant(c, n.Pos()).Value {
				return true
			}
		case *ast.UnaryExpr:
			if tv := a.pkg.Info.Types[n]; n.Op == token.XOR && tv.Value != nil && isUnsignedWord(tv.Type) {
				return true
			}
		case *ast.CallExpr:
			if a.pkg.Info.Types[n].Value != nil && a.measuresBuild(n) {
				return true
			}
		}
	}
	return false
}

func isUnsignedWord(t types.Type) bool {
	return t.Underlying() == types.Typ[types.Uint] || t.Underlying() == types.Typ[types.Uintptr]
}

// measuresBuild reports whether the constant call is a size, or the length of an array whose type varies.
func (a *Analysis) measuresBuild(call *ast.CallExpr) bool {
	builtin, ok := typeutil.Callee(a.pkg.Info, call).(*types.Builtin)
	return ok && (builtin.Pkg() == types.Unsafe || a.TypeVaries(call.Args[0]))
}

// TypeVaries reports whether the type of the value or type e, or that of its
// elements, parameters or results, may be another in another build. The fields
// of a named struct count only when they are selected.
func (a *Analysis) TypeVaries(e ast.Expr) bool {
	varies := false
	ast.Inspect(e, func(n ast.Node) bool {
		parts, ok := a.typeComesFrom(n)
		switch n := n.(type) {
		case *ast.Ident:
			obj := a.pkg.Info.ObjectOf(n)
			varies = varies || obj != nil && a.variant(obj, n.Pos()).Type
		case *ast.SelectorExpr:
			varies = varies || a.Redirected(n)
		case *ast.ArrayType:
			varies = varies || n.Len != nil && a.ValueVaries(n.Len)
		}
		varies = varies || slices.ContainsFunc(parts, func(e ast.Expr) bool { return e != nil && a.TypeVaries(e) })
		return !ok && !varies
	})
	return varies
}

// typeComesFrom returns the parts of n that settle its type, unless all do.
func (a *Analysis) typeComesFrom(n ast.Node) ([]ast.Expr, bool) {
	switch n := n.(type) {
	case *ast.Field:
		return []ast.Expr{n.Type}, true
	case *ast.CompositeLit:
		return []ast.Expr{n.Type}, true
	case *ast.FuncLit:
		return []ast.Expr{n.Type}, true
	case *ast.TypeAssertExpr:
		return []ast.Expr{n.Type}, true
	case *ast.SliceExpr:
		return []ast.Expr{n.X}, true
	case *ast.IndexExpr:
		return []ast.Expr{n.X}, !a.pkg.Info.Types[n.Index].IsType()
	case *ast.BinaryExpr:
		return nil, n.Op.Precedence() == token.EQL.Precedence()
	case *ast.CallExpr:
		switch callee := typeutil.Callee(a.pkg.Info, n).(type) {
		case *types.Builtin:
			if name := callee.Name(); name == "make" || name == "append" {
				return n.Args[:1], true
			}
			return nil, callee.Name() == "len" || callee.Name() == "cap"
		case *types.Func:
			return []ast.Expr{n.Fun}, callee.Signature().TypeParams().Len() == 0
		}
		return []ast.Expr{n.Fun}, true
	}
	return nil, false
}
