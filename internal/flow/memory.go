package flow

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/stdlib"
)

// fromMemory follows a value out of a field or the elements of containers. It
// also examines each expression whose type shows that it may contain them.
func (s step) fromMemory(p place) {
	carriers := newCarriers(s.Tracer, p)
	if p.v != nil {
		s.followUses(p)
	}
	for _, group := range s.indexed().groups {
		if p.elem != nil && Same(group.Type, p.elem) {
			s.readElements(group.Values, p)
		} else if h, ok := carriers.holdOf(group.Type); ok {
			for _, value := range group.Values {
				s.carrier(value, h, carriers)
			}
		}
	}
	for _, name := range s.indexed().instances {
		s.instance(name, carriers)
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
	s.arrival(value, h)
	slot := SlotOf(s.pkg.Info, value.At, value.Nth)
	switch slot.Kind {
	case Discarded:
		return
	case Operand:
		s.comparison(Parenthesized(value.At), h)
		s.ranging(Parenthesized(value.At), carriers.place)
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
		s.storeShared(at, slot, h)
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
	if _, builtin := callee.(*types.Builtin); builtin || s.parameter(slot, callee) != nil {
		return
	}
	var handling stdlib.Handling
	if fn, ok := callee.(*types.Func); ok {
		if fn.Origin().Signature().TypeParams().Len() > 0 {
			return // see instance
		}
		handling = stdlib.HandlingOf(fn)
	}
	s.handOver(at, handling, slot.Type, h, "held by what is passed to "+types.ExprString(call.Fun))
}

// arrival accounts for a container that other packages may have had all along.
func (s step) arrival(value Value, h hold) {
	if !h.visible || !isContainer(value.Type) {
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
		s.leave(value.At.Node(), value.Type, h, "held by "+origin.Name()+", which other packages can reach")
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

// instance accounts for generic code that has the value's type, or one that contains it, as a type argument.
func (s step) instance(name *ast.Ident, carriers *carriers) {
	generic := s.pkg.Info.Uses[name]
	args := s.pkg.Info.Instances[name].TypeArgs
	for i := range args.Len() {
		h, ok := carriers.holdOf(args.At(i))
		isElement := carriers.elem != nil && Same(args.At(i), carriers.elem)
		if isElement {
			h, ok = carriers.hold, true
		}
		switch fn, isFunc := generic.(*types.Func); {
		case !ok || !h.reachable():
		case h.compared && types.Comparable(TypeParameters(generic).At(i)):
			s.note(Compared, name, "compared by "+name.Name)
		case !isFunc || !stdlib.OnlyCallsFuncs(fn):
			s.note(Escaped, name, "handled by the generic "+name.Name)
		case isElement:
			s.everywhere(carriers.elem, h) // The function hands elements to its callbacks.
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

// carriers works out which types contain a place, and how.
type carriers struct {
	place
	own   *types.Package
	named map[*types.Named]containment
}

type containment struct{ present, compared, visible bool }

func newCarriers(t *Tracer, p place) *carriers {
	held := p.elem
	if p.v != nil {
		held = p.v.Type()
	}
	p.hold.vouched = p.hold.vouched || t.takesFuncs(held)
	return &carriers{p, t.pkg.Types, map[*types.Named]containment{}}
}

func (c *carriers) holdOf(t types.Type) (hold, bool) {
	in := c.within(t)
	return hold{compared: in.compared, visible: in.visible, vouched: c.hold.vouched}, in.present
}

func (c *carriers) within(t types.Type) containment {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		in, ok := c.named[t]
		if !ok && c.mayContain(t) {
			c.named[t] = containment{} // ends a recursion
			in = c.within(t.Underlying())
			c.named[t] = in
		}
		return in
	case *types.Struct:
		return c.withinStruct(t)
	case *types.Array:
		return c.member(t.Elem(), c.elem != nil)
	case interface{ Elem() types.Type }:
		in := c.member(t.Elem(), c.elem != nil)
		in.compared = false
		return in
	}
	return containment{}
}

// mayContain rules out the types of other packages, unless one declares the field.
func (c *carriers) mayContain(t *types.Named) bool {
	_, isStruct := t.Underlying().(*types.Struct)
	return !isStruct || t.Obj().Pkg() == c.own || t.TypeArgs().Len() > 0 || c.v != nil && t.Obj().Pkg() == c.v.Pkg()
}

// member is like within for a member of type t, which may be the place itself if counts is set.
func (c *carriers) member(t types.Type, counts bool) containment {
	if counts && Same(t, c.elem) {
		return containment{true, c.hold.compared, c.hold.visible}
	}
	return c.within(t)
}

func (c *carriers) withinStruct(t *types.Struct) containment {
	var all containment
	for field := range t.Fields() {
		in := containment{true, c.hold.compared, c.hold.visible}
		if field.Origin() != c.v {
			in = c.member(field.Type(), c.every)
		}
		all.present = all.present || in.present
		all.compared = all.compared || in.compared
		all.visible = all.visible || in.visible && (field.Exported() || field.Embedded() && !types.IsInterface(field.Type()))
	}
	return all
}
