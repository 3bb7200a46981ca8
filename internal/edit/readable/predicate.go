package readable

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/funclint/funclint/internal/proof/source"
)

// A Predicate is code of the user's that a fix turns into a test of each
// element. A reader takes a test to change nothing.
type Predicate struct {
	Code []ast.Node
	// Acts is set if the code is known to have effects, and Opaque if it makes a call that cannot be followed.
	Acts, Opaque bool
}

// check says what the predicate would hide, if anything. A call that cannot be
// followed passes for a question, unless it returns an error.
func (p Predicate) check(pkg *source.Package) error {
	acts := func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.UnaryExpr:
			return n.Op == token.ARROW
		case *ast.CallExpr:
			name, _ := n.Fun.(*ast.Ident)
			return name != nil && name.Name == "yield" || mayFail(pkg.Info.TypeOf(n))
		}
		return false
	}
	if p.Acts || p.Opaque && count(p.Code, acts) > 0 {
		return Fault("it hides an effect in a predicate")
	}
	return nil
}

// mayFail reports whether the last of results is an error.
func mayFail(results types.Type) bool {
	if tuple, ok := results.(*types.Tuple); ok && tuple.Len() > 0 {
		results = tuple.At(tuple.Len() - 1).Type()
	}
	return results == types.Universe.Lookup("error").Type()
}
