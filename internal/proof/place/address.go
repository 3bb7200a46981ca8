package place

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/typekind"
)

// Whole returns the operand in whose own memory e lies: x for (x), for x.f if x
// is a struct and for x[i] if x is an array. For any other e it returns nil.
func Whole(info *types.Info, e ast.Expr) ast.Expr {
	switch e := e.(type) {
	case *ast.ParenExpr:
		return e.X
	case *ast.SelectorExpr:
		if sel := info.Selections[e]; sel != nil && sel.Kind() == types.FieldVal && !sel.Indirect() {
			return e.X
		}
	case *ast.IndexExpr:
		if t := info.TypeOf(e.X); t != nil && typekind.MayBeArray(t) {
			return e.X
		}
	}
	return nil
}

// AddressTaken returns the operand whose address e takes, or nil: x for &x, for
// x[:] if x is an array and for x.m if that stands for (&x).m or (&x.f).m.
func AddressTaken(info *types.Info, e ast.Expr) ast.Expr {
	switch e := e.(type) {
	case *ast.UnaryExpr:
		if e.Op == token.AND {
			return e.X
		}
	case *ast.SliceExpr:
		if typekind.MayBeArray(info.TypeOf(e.X)) {
			return e.X
		}
	case *ast.SelectorExpr:
		sel := info.Selections[e]
		if sel == nil || sel.Kind() != types.MethodVal || !HasPointerReceiver(sel) {
			return nil
		}
		if steps, t := Embedded(sel); !slices.ContainsFunc(steps, isDeref) && !typekind.IsPointer(t) {
			return e.X
		}
	}
	return nil
}

// HasPointerReceiver reports whether the method that sel selects is declared on a pointer.
func HasPointerReceiver(sel *types.Selection) bool {
	recv := sel.Obj().(*types.Func).Signature().Recv()
	return recv != nil && typekind.IsPointer(recv.Type())
}

// OwnPart returns the largest expression around at that lies in at's own memory.
func OwnPart(info *types.Info, at inspector.Cursor) inspector.Cursor {
	for {
		if e, ok := at.Parent().Node().(ast.Expr); !ok || Whole(info, e) != at.Node() {
			return at
		}
		at = at.Parent()
	}
}

// IsAddressed reports whether the expression around at takes its address.
func IsAddressed(info *types.Info, at inspector.Cursor) bool {
	e, ok := at.Parent().Node().(ast.Expr)
	return ok && AddressTaken(info, e) == at.Node()
}
