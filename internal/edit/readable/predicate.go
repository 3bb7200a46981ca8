package readable

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// A Predicate is code of the user's that a fix turns into a test of each
// element, and that is not known to be free of effects. A reader takes a test to
// change nothing. To take a lock, read the clock or call an interface's method is
// no surprise, so this looks only for what plainly acts.
type Predicate struct {
	Code []ast.Node
	// StopsEarly means that the call ends at the first match, so that even output is a surprise.
	StopsEarly bool
}

// maxDepth is how many calls deep the package's own functions are read.
const maxDepth = 2

// Check says why the code should not become a predicate, if it should not.
func (p Predicate) Check(pkg *source.Package) error {
	for _, root := range p.Code {
		if count(p.Code, func(n ast.Node) bool { return mayFail(pkg.Info, n) }) > 0 || p.acts(pkg, root, maxDepth) {
			return Fault("it hides an effect in a predicate")
		}
	}
	return nil
}

// mayFail reports whether n is a call that returns an error, or that hands a value to an iterator's consumer.
func mayFail(info *types.Info, n ast.Node) bool {
	call, ok := n.(*ast.CallExpr)
	if !ok {
		return false
	}
	result := info.TypeOf(call)
	if tuple, ok := result.(*types.Tuple); ok && tuple.Len() > 0 {
		result = tuple.At(tuple.Len() - 1).Type()
	}
	return result == types.Universe.Lookup("error").Type() || types.ExprString(call.Fun) == "yield"
}

// acts reports whether the code root, or the body of the function root, changes what outlives it.
func (p Predicate) acts(pkg *source.Package, root ast.Node, depth int) bool {
	decl, inCallee := root.(*ast.FuncDecl)
	outlives := func(e ast.Expr) bool {
		name := base(e)
		if !inCallee || name == nil || name.Name == "_" {
			return inCallee && name == nil
		}
		obj := pkg.Info.ObjectOf(name)
		return obj != nil && (!syntax.Contains(decl, obj.Pos()) || name != e && !syntax.Contains(decl.Body, obj.Pos()))
	}
	return count([]ast.Node{root}, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.SendStmt, *ast.GoStmt:
			return true
		case *ast.UnaryExpr:
			return n.Op == token.ARROW && !inCallee
		case *ast.IncDecStmt:
			return outlives(n.X)
		case *ast.AssignStmt:
			return slices.ContainsFunc(n.Lhs, outlives)
		case *ast.CallExpr:
			if builtin, ok := typeutil.Callee(pkg.Info, n).(*types.Builtin); ok {
				return builtin.Name() == "delete" && outlives(&ast.StarExpr{X: n.Args[0]}) || builtin.Name() == "close"
			}
			return p.calleeActs(pkg, typeutil.StaticCallee(pkg.Info, n), depth)
		}
		return false
	}) > 0
}

func (p Predicate) calleeActs(pkg *source.Package, fn *types.Func, depth int) bool {
	if fn == nil {
		return false
	}
	if def, ok := pkg.Def(fn.Origin()); ok && depth > 0 {
		decl, ok := def.Parent().Node().(*ast.FuncDecl)
		return ok && decl.Body != nil && p.acts(pkg, decl, depth-1)
	}
	return p.StopsEarly && stdlib.Prints(fn)
}

// base returns the name with which a path of fields and indexes starts, or nil.
func base(e ast.Expr) *ast.Ident {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		return e
	case *ast.SelectorExpr:
		return base(e.X)
	case *ast.IndexExpr:
		return base(e.X)
	case *ast.StarExpr:
		return base(e.X)
	}
	return nil
}
