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
	return typekind.IsPointerMethod(sel.Obj().(*types.Func))
}

// FollowsPointer reports whether selecting the member with the given index path
// from a value of type t goes through a pointer.
func FollowsPointer(t types.Type, path []int) bool {
	for _, i := range path[:len(path)-1] {
		fields, ok := t.Underlying().(*types.Struct)
		if !ok {
			return true
		}
		t = fields.Field(i).Type()
	}
	_, isPointer := t.Underlying().(*types.Pointer)
	return isPointer
}

// IsAllocation reports whether e is &T{...} or new(T), and so points to a variable that nothing else does.
func IsAllocation(info *types.Info, e ast.Expr) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.UnaryExpr:
		_, isLiteral := ast.Unparen(e.X).(*ast.CompositeLit)
		return e.Op == token.AND && isLiteral
	case *ast.CallExpr:
		name, ok := ast.Unparen(e.Fun).(*ast.Ident)
		return ok && info.Uses[name] == types.Universe.Lookup("new")
	}
	return false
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
