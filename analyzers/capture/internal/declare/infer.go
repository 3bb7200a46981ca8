package declare

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/funclint/funclint/internal/proof/place"
)

// declaredType returns the type that := would give the i'th target of assign,
// or nil if the recorded type may have come from the target.
func (w *Writer) declaredType(assign *ast.AssignStmt, i int) types.Type {
	value := ast.Unparen(assign.Rhs[min(i, len(assign.Rhs)-1)])
	t := w.pkg.Info.TypeOf(value)
	if tuple, ok := t.(*types.Tuple); ok {
		if _, isCall := value.(*ast.CallExpr); !isCall && i == 1 {
			return types.Typ[types.Bool]
		}
		return tuple.At(i).Type()
	}
	if lit, ok := value.(*ast.BasicLit); ok && lit.Kind == token.INT {
		return types.Typ[types.Int]
	}
	if w.takesTypeFromUse(value) && t != types.Typ[types.String] && t != types.Typ[types.Bool] {
		return nil
	}
	return t
}

// takesTypeFromUse reports whether e may be untyped, or a generic function.
func (w *Writer) takesTypeFromUse(e ast.Expr) bool {
	if tv := w.pkg.Info.Types[e]; tv.Value != nil || tv.IsNil() {
		return true
	}
	switch e := e.(type) {
	case *ast.Ident:
		return w.pkg.Info.Instances[e].Type != nil
	case *ast.SelectorExpr:
		return w.takesTypeFromUse(e.Sel)
	case *ast.IndexExpr:
		return w.pkg.Info.Types[e.Index].IsType()
	case *ast.IndexListExpr:
		return true
	case *ast.ParenExpr:
		return w.takesTypeFromUse(e.X)
	case *ast.UnaryExpr:
		return w.takesTypeFromUse(e.X)
	case *ast.BinaryExpr:
		isComparison := e.Op.Precedence() == token.EQL.Precedence()
		return isComparison || w.takesTypeFromUse(e.X) && (e.Op == token.SHL || e.Op == token.SHR || w.takesTypeFromUse(e.Y))
	}
	return false
}

// rangeTypes returns the types that := gives the variables of a range over x, or nils.
func (w *Writer) rangeTypes(x ast.Expr) [2]types.Type {
	t, integer := place.Underlying(w.pkg.Info, x), types.Typ[types.Int]
	if pointer, ok := t.(*types.Pointer); ok {
		t = pointer.Elem().Underlying()
	}
	var found [2]types.Type
	switch t := t.(type) {
	case *types.Map:
		found = [2]types.Type{t.Key(), t.Elem()}
	case *types.Chan:
		found[0] = t.Elem()
	case interface{ Elem() types.Type }:
		found = [2]types.Type{integer, t.Elem()}
	case *types.Basic:
		if t.Info()&types.IsString != 0 {
			found = [2]types.Type{integer, types.Typ[types.Rune]}
		} else if !w.takesTypeFromUse(x) || t == integer {
			found[0] = w.pkg.Info.TypeOf(x)
		}
	case *types.Signature:
		if yield, ok := t.Params().At(0).Type().Underlying().(*types.Signature); ok {
			for i := range yield.Params().Len() {
				found[i] = yield.Params().At(i).Type()
			}
		}
	}
	return found
}
