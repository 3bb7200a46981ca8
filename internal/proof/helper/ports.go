package helper

import (
	"errors"
	"go/ast"
	"go/build/constraint"
	"go/constant"
	"go/token"
	"go/types"
	"math"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/stdlib"
)

// unportable says why the package of files may not build on every port, or returns "".
func (l *loader) unportable(files []*ast.File) string {
	for _, file := range files {
		if l.needsPortOrTag(file) {
			return "has files for some builds only"
		}
		if slices.ContainsFunc(file.Decls, isAssembly) {
			return "has a function in assembly"
		}
		for _, spec := range file.Imports {
			if path := source.ImportPath(spec); stdlib.OfPlatform(types.NewPackage(path, "")) || path == "log/syslog" || path == "runtime/cgo" {
				return "imports " + path + ", which differs by system"
			}
		}
	}
	if slices.ContainsFunc(files, hasWideConstant) && l.overflowsSmallWord(files) {
		return "needs a 64-bit int"
	}
	return ""
}

func isAssembly(decl ast.Decl) bool {
	fn, ok := decl.(*ast.FuncDecl)
	return ok && fn.Body == nil
}

// wideLimits are the constants of package math that a 32-bit int cannot hold.
var wideLimits = map[string]constant.Value{
	"MaxInt64": constant.MakeInt64(math.MaxInt64), "MinInt64": constant.MakeInt64(math.MinInt64),
	"MaxUint32": constant.MakeUint64(math.MaxUint32), "MaxUint64": constant.MakeUint64(math.MaxUint64),
}

// hasWideConstant reports whether file is worth a type check for overflows.
func hasWideConstant(file *ast.File) bool {
	for n := range ast.Preorder(file) {
		switch n := n.(type) {
		case *ast.BasicLit:
			if n.Kind == token.INT && len(n.Value) >= len("2147483648") {
				return true
			}
		case *ast.BinaryExpr:
			if _, ofLiteral := n.X.(*ast.BasicLit); ofLiteral && (n.Op == token.SHL || n.Op == token.MUL) {
				return true
			}
		case *ast.SelectorExpr:
			if wideLimits[n.Sel.Name] != nil {
				return true
			}
		}
	}
	return false
}

// overflowsSmallWord finds the likes of `var limit int = 1 << 40`.
func (l *loader) overflowsSmallWord(files []*ast.File) (overflows bool) {
	config := types.Config{Sizes: types.SizesFor("gc", "arm"), Importer: onlyLimits{}, Error: func(err error) {
		overflows = overflows || strings.Contains(err.Error(), "overflows")
	}}
	_, _ = config.Check("p", l.fset, files, nil) // Error has had the errors.
	return overflows
}

// onlyLimits imports nothing but wideLimits.
type onlyLimits struct{}

func (onlyLimits) Import(path string) (*types.Package, error) {
	if path != "math" {
		return nil, errors.ErrUnsupported
	}
	pkg := types.NewPackage(path, path)
	for name, value := range wideLimits {
		pkg.Scope().Insert(types.NewConst(token.NoPos, pkg, name, types.Typ[types.UntypedInt], value))
	}
	pkg.MarkComplete()
	return pkg, nil
}

// needsPortOrTag reports whether more than the Go version decides if file is compiled.
func (l *loader) needsPortOrTag(file *ast.File) bool {
	other := l.hasPortInName(file)
	if expr := constraintOf(file); expr != nil {
		expr.Eval(func(tag string) bool { // It visits every tag.
			other = other || !strings.HasPrefix(tag, "go1.")
			return true
		})
	}
	return other
}

func constraintOf(file *ast.File) constraint.Expr {
	for _, group := range file.Comments {
		if group.Pos() > file.Package {
			break
		}
		for _, c := range group.List {
			if expr, err := constraint.Parse(c.Text); err == nil {
				return expr
			}
		}
	}
	return nil
}
