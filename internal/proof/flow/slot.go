package flow

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/syntax"
)

// A SlotKind says what receives a value.
type SlotKind int

// The kinds of [Slot].
const (
	Operand    SlotKind = iota // nothing: the expression around it uses the value
	Discarded                  // the blank identifier, or a statement
	Variable                   // Slot.Var
	Field                      // Slot.Var, in the literal or the selector Slot.At
	Element                    // an element of a slice, array, map or channel, or a pointer's target
	Key                        // a map's key
	Result                     // result Slot.Index of the function Slot.At
	Argument                   // parameter Slot.Index of the call Slot.At
	Conversion                 // the conversion Slot.At
)

// A Slot is the place to which a value is assigned, in the wide sense of the
// language: passing, returning and sending are assignments too.
type Slot struct {
	Kind  SlotKind
	Type  types.Type // what the value is converted to; nil for Operand, and for Discarded without a type
	Var   *types.Var
	At    inspector.Cursor
	Index int
	// Inferred means that the slot is a variable that takes its type from the value.
	Inferred bool
}

// Is reports whether the slot is the variable v.
func (s Slot) Is(v *types.Var) bool { return s.Kind == Variable && s.Var == v }

// SlotOf returns where the value of the expression at goes. For an expression
// of several values, nth selects one; otherwise it is 0.
func SlotOf(info *types.Info, at inspector.Cursor, nth int) Slot {
	at = syntax.Outer(at)
	kind, i := at.ParentEdge()
	parent := at.Parent()
	switch kind {
	case edge.ExprStmt_X, edge.GoStmt_Call, edge.DeferStmt_Call:
		return Slot{Kind: Discarded}
	case edge.AssignStmt_Rhs:
		if assign := parent.Node().(*ast.AssignStmt); assign.Tok == token.ASSIGN || assign.Tok == token.DEFINE {
			slot := locationSlot(info, assign.Lhs[i+nth])
			if slot.Kind == Field {
				slot.At = syntax.Inner(parent.ChildAt(edge.AssignStmt_Lhs, i+nth))
			}
			return slot
		}
	case edge.ValueSpec_Values:
		spec := parent.Node().(*ast.ValueSpec)
		slot := locationSlot(info, spec.Names[i+nth])
		if spec.Type != nil {
			slot.Type, slot.Inferred = info.TypeOf(spec.Type), false
		}
		return slot
	case edge.ReturnStmt_Results:
		fn := syntax.EnclosingFunc(at)
		return Slot{Kind: Result, Type: signatureOf(info, fn).Results().At(i + nth).Type(), At: fn, Index: i + nth}
	case edge.CallExpr_Args:
		return argumentSlot(info, parent, i+nth)
	case edge.SendStmt_Value:
		return Slot{Kind: Element, Type: elementOf(info.TypeOf(parent.Node().(*ast.SendStmt).Chan))}
	case edge.IndexExpr_Index:
		if m, ok := core(info.TypeOf(parent.Node().(*ast.IndexExpr).X)).(*types.Map); ok {
			return Slot{Kind: Key, Type: m.Key()}
		}
	case edge.CompositeLit_Elts:
		return literalSlot(info, parent, nil, i)
	case edge.KeyValueExpr_Value:
		return literalSlot(info, parent.Parent(), parent.Node().(*ast.KeyValueExpr).Key, 0)
	case edge.KeyValueExpr_Key:
		if m, ok := literalType(info, parent.Parent()).(*types.Map); ok {
			return Slot{Kind: Key, Type: m.Key()}
		}
	}
	return Slot{}
}

// locationSlot returns the slot that the left side of an assignment denotes.
func locationSlot(info *types.Info, lhs ast.Expr) Slot {
	var name *ast.Ident
	switch lhs := ast.Unparen(lhs).(type) {
	case *ast.Ident:
		name = lhs
	case *ast.SelectorExpr:
		name = lhs.Sel
	default:
		return Slot{Kind: Element, Type: info.TypeOf(lhs)}
	}
	v, ok := info.ObjectOf(name).(*types.Var)
	switch {
	case !ok || name.Name == "_":
		return Slot{Kind: Discarded}
	case v.IsField():
		return Slot{Kind: Field, Type: v.Type(), Var: v.Origin()}
	}
	return Slot{Kind: Variable, Type: v.Type(), Var: v, Inferred: info.Defs[name] != nil}
}

func argumentSlot(info *types.Info, at inspector.Cursor, i int) Slot {
	call := at.Node().(*ast.CallExpr)
	fun := info.Types[call.Fun]
	if fun.IsType() {
		return Slot{Kind: Conversion, Type: fun.Type, At: at}
	}
	sig, ok := core(fun.Type).(*types.Signature)
	if !ok || sig.Params().Len() == 0 {
		return Slot{}
	}
	last := sig.Params().Len() - 1
	slot := Slot{Kind: Argument, Type: sig.Params().At(min(i, last)).Type(), At: at, Index: min(i, last)}
	if sig.Variadic() && i >= last && !call.Ellipsis.IsValid() {
		slot.Type = elementOf(slot.Type)
	}
	return slot
}

// literalSlot returns the slot of the composite literal's value with the given key, or else of its i'th.
func literalSlot(info *types.Info, lit inspector.Cursor, key ast.Expr, i int) Slot {
	t := literalType(info, lit)
	fields, ok := t.(*types.Struct)
	switch {
	case !ok:
		return Slot{Kind: Element, Type: elementOf(t)}
	case key != nil:
		slot := locationSlot(info, key)
		slot.At = lit
		return slot
	}
	return Slot{Kind: Field, Type: fields.Field(i).Type(), Var: fields.Field(i).Origin(), At: lit}
}

func literalType(info *types.Info, lit inspector.Cursor) types.Type {
	t := core(info.TypeOf(lit.Node().(ast.Expr)))
	if pointer, ok := t.(*types.Pointer); ok { // an element whose &T is left out
		return core(pointer.Elem())
	}
	return t
}

// core returns the underlying type of t. For a type parameter, it returns that
// of one member of its type set, on which any operation that compiles agrees.
func core(t types.Type) types.Type {
	if t == nil {
		return nil
	}
	if param, ok := types.Unalias(t).(*types.TypeParam); ok {
		if term := firstTerm(param.Constraint()); term != nil {
			return term
		}
	}
	return t.Underlying()
}

func firstTerm(constraint types.Type) types.Type {
	switch t := constraint.Underlying().(type) {
	case *types.Union:
		return firstTerm(t.Term(0).Type())
	case *types.Interface:
		for embedded := range t.EmbeddedTypes() {
			if term := firstTerm(embedded); term != nil {
				return term
			}
		}
		return nil
	default:
		return t
	}
}

// elementOf returns the element type of a container or pointer, or an invalid type.
func elementOf(t types.Type) types.Type {
	if container, ok := core(t).(interface{ Elem() types.Type }); ok {
		return container.Elem()
	}
	return types.Typ[types.Invalid]
}

// signatureOf returns the type of the function declaration or literal fn.
func signatureOf(info *types.Info, fn inspector.Cursor) *types.Signature {
	if decl, ok := fn.Node().(*ast.FuncDecl); ok {
		return info.Defs[decl.Name].Type().(*types.Signature)
	}
	return info.TypeOf(fn.Node().(*ast.FuncLit)).(*types.Signature)
}

// Reference returns the whole expression by which the identifier at names a
// field, variable or function: with its qualifier or operand and its type arguments.
func Reference(info *types.Info, at inspector.Cursor) inspector.Cursor {
	_, generic := info.Instances[at.Node().(*ast.Ident)]
	if at.ParentEdgeKind() == edge.SelectorExpr_Sel {
		at = at.Parent()
	}
	if kind := at.ParentEdgeKind(); generic && (kind == edge.IndexExpr_X || kind == edge.IndexListExpr_X) {
		at = at.Parent()
	}
	return at
}

// CallOf returns the call whose function is the expression at.
func CallOf(at inspector.Cursor) (inspector.Cursor, bool) {
	at = syntax.Outer(at)
	return at.Parent(), at.ParentEdgeKind() == edge.CallExpr_Fun
}
