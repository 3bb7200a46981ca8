package rewrite

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/analyzers/singlemethod/internal/throwaway"
	"github.com/funclint/funclint/internal/proof/flow"
)

// canWriteOut reports whether a field's constant value can stand in the one
// place that reads it. It must get the field's type there, and must not join a
// larger constant, which the compiler would work out exactly, or reject.
func (w *writer) canWriteOut(t *throwaway.Type, b *binding) bool {
	if b.value == nil || b.Mutated || len(b.Refs) != 1 || w.Info.Types[b.value].Value == nil || t.Generic() {
		return false
	}
	ref := b.Refs[0]
	switch value := b.value.(type) {
	case *ast.BasicLit:
	case *ast.Ident:
		if w.hiddenInMethod(t, ref.Node(), value.Name) {
			return false
		}
	default:
		return false
	}
	if _, ok := ref.Parent().Node().(*ast.BinaryExpr); ok {
		return w.keepsOperation(t, b, ref)
	}
	return w.keepsType(b, flow.SlotOf(w.Info, ref, 0))
}

// keepsType reports whether b's constant, assigned to slot, has the field's type.
func (w *writer) keepsType(b *binding, slot flow.Slot) bool {
	switch slot.Kind {
	case flow.Operand, flow.Discarded, flow.Key, flow.Conversion:
		return false
	case flow.Argument:
		switch callee := typeutil.Callee(w.Info, slot.At.Node().(*ast.CallExpr)).(type) {
		case *types.Builtin:
			return false
		case *types.Func:
			if callee.Origin().Signature().TypeParams().Len() > 0 {
				return false
			}
		}
	}
	return types.Identical(slot.Type, b.typ) && !slot.Inferred || types.Identical(w.OwnType(b.value), b.typ)
}

// keepsOperation reports whether the operation on ref does the same with b's constant in its place.
func (w *writer) keepsOperation(t *throwaway.Type, b *binding, ref inspector.Cursor) bool {
	operation := ref.Parent().Node().(*ast.BinaryExpr)
	other := operation.X
	if other == ref.Node() {
		other = operation.Y
	}
	if basic, ok := b.typ.(*types.Basic); ok && basic.Kind() == types.String && operation.Op == token.ADD {
		for isSum(ref.Parent().Node()) {
			ref = ref.Parent()
		}
		return w.keepsType(b, flow.SlotOf(w.Info, ref, 0))
	}
	switch operation.Op {
	case token.QUO, token.REM, token.SHL, token.SHR, token.LAND, token.LOR:
		return false
	}
	if _, basic := b.typ.Underlying().(*types.Basic); !basic || w.Info.Types[other].Value != nil || !types.Identical(w.Info.TypeOf(other), b.typ) {
		return false
	}
	for n := range ast.Preorder(other) {
		shift, ok := n.(*ast.BinaryExpr)
		if name, _ := n.(*ast.Ident); w.Info.Uses[name] == t.Signature().Recv() || ok && (shift.Op == token.SHL || shift.Op == token.SHR) {
			return false // The other operand may be untyped, or about to become a constant too.
		}
	}
	return true
}

func isSum(n ast.Node) bool {
	sum, ok := n.(*ast.BinaryExpr)
	return ok && sum.Op == token.ADD
}
