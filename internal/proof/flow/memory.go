package flow

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// fromMemory follows a value out of the elements of containers, and examines
// each expression whose type shows that it may contain them, or the field p.v.
func (s step) fromMemory(p location) {
	containers := newContainers(s.Analysis, p)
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
		} else if h, ok := containers.holdOf(group.Type); ok {
			for _, value := range group.Values {
				s.arrival(value, group.Type, h)
				s.container(value, h, containers)
			}
			s.instances(group, h, false)
		}
	}
}

// fromOwners examines the structs that may be the one with the value, and follows the value out of their field.
func (s step) fromOwners(p location) {
	containers := newContainers(s.Analysis, p)
	for _, value := range s.ownersOf(fieldStore{p.store, p.v}) {
		h, _ := containers.holdOf(s.typeOf(value))
		s.container(value, h, containers)
		around := syntax.Outer(value.At).Parent()
		if selector, ok := around.Node().(*ast.SelectorExpr); ok {
			if field, ok := s.pkg.Info.Uses[selector.Sel].(*types.Var); ok && field.Origin() == p.v {
				s.follow(around, 0, p.hold)
			}
		}
	}
}

func (s step) readElements(values []Value, p location) {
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

// container examines a value whose type contains the place. Wherever it goes with
// that type it is examined again, so only the ways out of sight matter here.
func (s step) container(value Value, h hold, containers *containers) {
	at := value.At.Node()
	slot := SlotOf(s.pkg.Info, value.At, value.Nth)
	switch slot.Kind {
	case Discarded:
		return
	case Operand:
		s.comparison(syntax.Outer(value.At), h)
		s.ranging(syntax.Outer(value.At), containers.location)
		return
	}
	if types.IsInterface(slot.Type) || slot.Kind == Key && h.compared {
		s.store(at, slot, h)
		return
	}
	if _, ok := containers.holdOf(slot.Type); !ok && h.reachable() {
		s.note(Escaped, at, "converted along with what holds it")
	}
	switch slot.Kind {
	case Variable, Field:
		if slot.Kind == Field && containers.store.Valid() {
			s.storeInSight(at, slot, h)
		} else {
			s.storeShared(at, slot, h)
		}
	case Argument:
		s.containerArgument(at, slot, h)
	case Result:
		if decl, ok := slot.At.Node().(*ast.FuncDecl); ok {
			s.returnShared(decl, slot.Type, h)
		} else {
			s.leave(at, slot.Type, h, "returned by a function literal")
		}
	}
}

func (s step) containerArgument(at ast.Node, slot Slot, h hold) {
	call := slot.At.Node().(*ast.CallExpr)
	callee := typeutil.Callee(s.pkg.Info, call)
	if _, builtin := callee.(*types.Builtin); builtin || s.parameters(slot) != nil {
		return
	}
	var handling summary.Handling
	var to *types.Package
	if fn, ok := callee.(*types.Func); ok {
		if fn.Origin().Signature().TypeParams().Len() > 0 {
			return // see instances
		}
		handling, to = stdlib.HandlingOf(fn), fn.Pkg()
	}
	s.handOver(at, to, handling, slot.Type, h, "held by what is passed to "+types.ExprString(call.Fun))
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
func (s step) ranging(at inspector.Cursor, p location) {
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

// Same reports whether two types are identical, or instances of one generic type.
func Same(a, b types.Type) bool {
	x, ok := types.Unalias(a).(*types.Named)
	if y, alsoNamed := types.Unalias(b).(*types.Named); ok && alsoNamed {
		return x.Obj() == y.Obj()
	}
	return !ok && types.Identical(a, b)
}
