package flow

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// fromMemory follows a value out of the elements of containers, and examines
// each expression whose type shows that it may contain them, or the field p.v.
func (s step) fromMemory(p place) {
	carriers := newCarriers(s.Tracer, p)
	var groups []*Group
	if p.v != nil {
		groups = s.indexed().mentioning(p.v)
	} else {
		groups = s.Mentioning(p.elem)
	}
	for _, group := range groups {
		if p.elem != nil && Same(group.Type, p.elem) {
			s.readElements(group.Values, p)
			s.instances(group, p.hold, true)
		} else if h, ok := carriers.holdOf(group.Type); ok {
			for _, value := range group.Values {
				s.arrival(value, group.Type, h)
				s.carrier(value, h, carriers)
			}
			s.instances(group, h, false)
		}
	}
}

// fromOwners examines the structs on one trail, and follows the value out of their field.
func (s step) fromOwners(p place) {
	carriers := newCarriers(s.Tracer, p)
	for _, value := range s.ownersOf(fieldStore{p.store, p.v}) {
		h, _ := carriers.holdOf(s.typeOf(value))
		s.carrier(value, h, carriers)
		around := syntax.Outer(value.At).Parent()
		if selector, ok := around.Node().(*ast.SelectorExpr); ok {
			if field, ok := s.pkg.Info.Uses[selector.Sel].(*types.Var); ok && field.Origin() == p.v {
				s.follow(around, 0, p.hold)
			}
		}
	}
}

func (s step) readElements(values []Value, p place) {
	for _, value := range values {
		switch value.At.Node().(type) {
		case *ast.IndexExpr, *ast.StarExpr, *ast.UnaryExpr:
		default:
			if !p.every {
				continue
			}
		}
		s.follow(value.At, value.Nth, p.hold)
	}
}

// carrier examines a value whose type contains the place. Wherever it goes with
// that type it is examined again, so only the ways out of sight matter here.
func (s step) carrier(value Value, h hold, carriers *carriers) {
	at := value.At.Node()
	slot := SlotOf(s.pkg.Info, value.At, value.Nth)
	switch slot.Kind {
	case Discarded:
		return
	case Operand:
		s.comparison(syntax.Outer(value.At), h)
		s.ranging(syntax.Outer(value.At), carriers.place)
		return
	}
	if types.IsInterface(slot.Type) || slot.Kind == Key && h.compared {
		s.store(at, slot, h)
		return
	}
	if _, ok := carriers.holdOf(slot.Type); !ok && h.reachable() {
		s.note(Escaped, at, "converted along with what holds it")
	}
	switch slot.Kind {
	case Variable, Field:
		if slot.Kind == Field && carriers.store.Valid() {
			s.storeOnTrail(at, slot, h)
		} else {
			s.storeShared(at, slot, h)
		}
	case Argument:
		s.carrierArgument(at, slot, h)
	case Result:
		if decl, ok := slot.At.Node().(*ast.FuncDecl); ok {
			s.returnShared(decl, slot.Type, h)
		} else {
			s.leave(at, slot.Type, h, "returned by a function literal")
		}
	}
}

func (s step) carrierArgument(at ast.Node, slot Slot, h hold) {
	call := slot.At.Node().(*ast.CallExpr)
	callee := typeutil.Callee(s.pkg.Info, call)
	if _, builtin := callee.(*types.Builtin); builtin || s.parameters(slot) != nil {
		return
	}
	var handling stdlib.Handling
	if fn, ok := callee.(*types.Func); ok {
		if fn.Origin().Signature().TypeParams().Len() > 0 {
			return // see instances
		}
		handling = stdlib.HandlingOf(fn)
	}
	s.handOver(at, handling, slot.Type, h, "held by what is passed to "+types.ExprString(call.Fun))
}

// arrival accounts for a container that other packages may have had all along.
func (s step) arrival(value Value, t types.Type, h hold) {
	if !h.visible || !isContainer(t) {
		return
	}
	var origin types.Object
	switch e := value.At.Node().(type) {
	case *ast.Ident:
		origin = s.pkg.Info.Uses[e]
	case *ast.SelectorExpr:
		origin = s.pkg.Info.Uses[e.Sel]
	case *ast.CallExpr:
		if fn := typeutil.StaticCallee(s.pkg.Info, e); fn != nil && fn.Pkg() != s.pkg.Types && !stdlib.OnlyCallsFuncs(fn) {
			origin = fn
		}
	}
	if origin != nil && origin.Pkg() != nil && (origin.Pkg() != s.pkg.Types || s.Public(origin)) {
		s.leave(value.At.Node(), t, h, "held by "+origin.Name()+", which other packages can reach")
	}
}

func isContainer(t types.Type) bool {
	container, ok := t.Underlying().(interface{ Elem() types.Type })
	if !ok {
		return false
	}
	_, isStruct := container.Elem().Underlying().(*types.Struct)
	return !isStruct
}

// ranging follows the elements of the container at into a range loop's variables.
func (s step) ranging(at inspector.Cursor, p place) {
	if at.ParentEdgeKind() != edge.RangeStmt_X || p.elem == nil {
		return
	}
	loop := at.Parent().Node().(*ast.RangeStmt)
	for _, e := range []ast.Expr{loop.Key, loop.Value} {
		if e == nil {
			continue
		}
		if slot := locationSlot(s.pkg.Info, e); slot.Type != nil && (Same(slot.Type, p.elem) || loop.Tok == token.ASSIGN) {
			s.store(e, slot, p.hold)
		}
	}
}

// instances accounts for generic code that has the group's type as a type
// argument. That is the type of the value's own place if isElement.
func (s step) instances(group *Group, h hold, isElement bool) {
	if !h.reachable() {
		return
	}
	for _, arg := range group.Arguments {
		generic := s.pkg.Info.Uses[arg.Name]
		params := ownParameters(s.pkg.Types, generic, arg.Nth)
		switch fn, isFunc := generic.(*types.Func); {
		case h.compared && types.Comparable(TypeParameters(generic).At(arg.Nth)):
			s.note(Compared, arg.Name, "compared by "+arg.Name.Name)
		case len(params) > 0:
			s.passThrough(generic, h)
			for _, param := range params {
				s.everywhere(param, h)
			}
			if isElement {
				s.everywhere(group.Type, h)
			}
		case !isFunc || !stdlib.OnlyCallsFuncs(fn):
			s.note(Escaped, arg.Name, "handled by the generic "+arg.Name.Name)
		case isElement:
			s.everywhere(group.Type, h) // The function hands elements to its callbacks.
		}
	}
}

// TypeParameters returns the type parameters of a generic function or type.
func TypeParameters(generic types.Object) *types.TypeParamList {
	return generic.Type().(interface{ TypeParams() *types.TypeParamList }).TypeParams()
}

// Same reports whether two types are identical, or instances of one generic type.
func Same(a, b types.Type) bool {
	x, ok := types.Unalias(a).(*types.Named)
	if y, alsoNamed := types.Unalias(b).(*types.Named); ok && alsoNamed {
		return x.Obj() == y.Obj()
	}
	return !ok && types.Identical(a, b)
}
