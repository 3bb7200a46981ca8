package throwaway

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
	"github.com/funclint/funclint/internal/rule"
)

// findFieldRefs records what the method does with its receiver.
func (s *Survey) findFieldRefs(t *Type) error {
	if IsFunc(t.Named) {
		return nil
	}
	find := s.fieldRef
	if !t.IsStruct() {
		find = s.valueRef
	}
	for _, receiver := range s.ReceiverUses(t) {
		switch f, ref := find(t, receiver); {
		case f != nil:
			f.Refs = append(f.Refs, ref)
		case len(t.Fields) == 0 && !t.Generic():
			// With no state, the receiver is as good as a new value.
			t.Sites = append(t.Sites, &Site{At: receiver})
		default:
			return s.neededAt(receiver.Node(), "uses the receiver as a whole")
		}
	}
	return nil
}

// ReceiverUses returns the places where t's method names its receiver.
func (s *Survey) ReceiverUses(t *Type) []inspector.Cursor {
	if receiver := t.Signature().Recv(); receiver.Name() != "" && receiver.Name() != "_" {
		return s.Uses(receiver)
	}
	return nil
}

// fieldRef returns the field that is selected from the value at, if one is, and
// the expression that the field's variable will replace. It notes the access.
func (s *Survey) fieldRef(t *Type, at inspector.Cursor) (*Field, inspector.Cursor) {
	at = syntax.Outer(at)
	if at.ParentEdgeKind() != edge.SelectorExpr_X {
		return nil, at
	}
	selector := at.Parent()
	sel := s.Info.Selections[selector.Node().(*ast.SelectorExpr)]
	promoted := len(sel.Index()) > 1
	if sel.Kind() != types.FieldVal && !promoted {
		return nil, at
	}
	f := t.Fields[sel.Index()[0]]
	changes := place.ModeOf(s.Info, selector) != place.Read
	if !promoted {
		f.Mutated = f.Mutated || changes
		return f, syntax.Outer(selector)
	}
	if method, ok := sel.Obj().(*types.Func); ok {
		changes = typekind.IsPointerMethod(method)
	}
	f.Mutated = f.Mutated || changes && !place.FollowsPointer(f.Type(), sel.Index()[1:])
	return f, at
}

// valueRef is like fieldRef for a receiver that is its own only field. It accepts
// the uses to which the name of the receiver's type makes no difference.
func (s *Survey) valueRef(t *Type, at inspector.Cursor) (*Field, inspector.Cursor) {
	f := t.Fields[0]
	f.Mutated = f.Mutated || place.ModeOf(s.Info, at) != place.Read
	if slot := flow.SlotOf(s.Info, at, 0); slot.Kind == flow.Conversion && !types.IsInterface(slot.Type) {
		if types.Identical(slot.Type, f.Type()) {
			return f, slot.At
		}
		return f, at
	}
	switch parent := at.Parent().Node().(type) {
	case *ast.IndexExpr:
		if parent.X == at.Node() {
			return f, at
		}
	case *ast.CallExpr:
		if fun, _ := parent.Fun.(*ast.Ident); s.Info.Uses[fun] == types.Universe.Lookup("len") {
			return f, at
		}
	case *ast.RangeStmt:
		if IsCollection(f) {
			return f, at
		}
	}
	return nil, at
}

func isOverwritten(at inspector.Cursor) bool {
	switch at = syntax.Outer(at); at.ParentEdgeKind() {
	case edge.AssignStmt_Lhs:
		return at.Parent().Node().(*ast.AssignStmt).Tok == token.ASSIGN
	case edge.RangeStmt_Key, edge.RangeStmt_Value:
		return true
	}
	return false
}

func fieldsCanBeVariables(t *Type) error {
	for _, f := range t.Fields {
		if f.Mutated && !t.PointerReceiver() {
			return fmt.Errorf("its method changes a copy of %s, and a closure would change the original; copy the field to a variable first", f.Name())
		}
		if !slices.ContainsFunc(f.Refs, func(ref inspector.Cursor) bool { return !isOverwritten(ref) }) {
			return rule.NotTheSmell(fmt.Errorf("its method does not read the field %s; it stays unless that field goes", f.Name()))
		}
	}
	return nil
}

// IsCollection reports whether f is an array, a map or a slice.
func IsCollection(f *Field) bool {
	switch f.Type().Underlying().(type) {
	case *types.Array, *types.Map, *types.Slice:
		return true
	}
	return false
}
