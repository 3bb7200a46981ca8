package flow

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// follow takes the nth value of the expression at to wherever it goes next.
func (s step) follow(at inspector.Cursor, nth int, h hold) {
	if slot := SlotOf(s.pkg.Info, at, nth); slot.Kind != Operand {
		s.store(at.Node(), slot, h)
	} else {
		s.operand(syntax.Outer(at), h)
	}
}

func (s step) store(at ast.Node, slot Slot, h hold) {
	switch slot.Kind {
	case Variable:
		s.reach(location{v: slot.Var, hold: h})
		s.storeShared(at, slot, h)
	case Field:
		if s.ownersOf(fieldStore{slot.At, slot.Var}) != nil {
			s.reach(location{v: slot.Var, store: slot.At, hold: h})
			s.storeInSight(at, slot, h)
		} else {
			s.reach(location{v: slot.Var, hold: h})
			s.reach(location{v: slot.Var, around: true, hold: h})
			s.storeShared(at, slot, h)
		}
	case Element:
		s.element(slot.Type, h)
	case Key:
		if h.compared {
			s.note(Compared, at, "used as a map key")
		} else {
			s.everywhere(slot.Type, h) // ranging over the map gives it back
		}
	case Result:
		s.reach(location{fn: slot.At, index: slot.Index, hold: h})
	case Argument:
		s.argument(at, slot, h)
	case Conversion:
		s.follow(slot.At, 0, h)
	}
}

// storeShared accounts for code elsewhere that can read the variable or field of slot.
func (s step) storeShared(at ast.Node, slot Slot, h hold) {
	switch v := slot.Var; {
	case place.IsLocal(v):
	case v.IsField() && (v.Pkg() != s.pkg.Types || stdlib.HandlingOfField(v) != 0):
		s.handOver(at, v.Pkg(), stdlib.HandlingOfField(v), slot.Type, h, "stored in the field "+v.Name()+" of package "+v.Pkg().Name())
	case v.Pkg() != s.pkg.Types:
		s.handOver(at, v.Pkg(), 0, slot.Type, h, "stored in "+v.Pkg().Name()+"."+v.Name())
	case s.Public(v):
		s.export(at, slot.Type, h, "stored in the exported "+v.Name())
	default:
		s.passThrough(v, h)
	}
}

// storeInSight is like storeShared for a struct whose every use is known.
// Importers can read an exported field only if the struct gets to them.
func (s step) storeInSight(at ast.Node, slot Slot, h hold) {
	if slot.Var.Pkg() == s.pkg.Types && stdlib.HandlingOfField(slot.Var) == 0 {
		s.passThrough(slot.Var, h)
	} else {
		s.storeShared(at, slot, h)
	}
}

func (h hold) reachable() bool { return h.compared || h.visible }

func (s step) element(elem types.Type, h hold) {
	if param, ok := types.Unalias(elem).(*types.TypeParam); ok {
		// Outside the generic code, the same container has one of these element types.
		for _, arg := range s.indexed().arguments[param] {
			s.everywhere(arg, h)
		}
	}
	s.reach(location{elem: s.canonical(elem), hold: h})
}

func (s step) everywhere(t types.Type, h hold) {
	s.reach(location{elem: s.canonical(t), every: true, hold: h})
}

// leave accounts for a value that passes, as type t, to code that is not known.
func (s step) leave(at ast.Node, t types.Type, h hold, how string) {
	switch {
	case isEmptyInterface(t) || isSlice(t) && isEmptyInterface(elementOf(t)):
		s.note(Inspected, at, how)
	case !h.reachable():
	case s.private(t):
		if types.IsInterface(t) {
			s.everywhere(t, h)
		}
	case h.vouched == nil && !s.takesFuncs(t):
		s.note(Escaped, at, how)
	case h.visible:
		s.note(Probed, at, how)
	}
}

// export accounts for a value that importers get as type t.
func (s step) export(at ast.Node, t types.Type, h hold, how string) {
	if s.leave(at, t, h, how); h.direct && s.takesFuncs(t) {
		s.vertex.returning = append(s.vertex.returning, s.canonical(t))
	} else if h.reachable() && h.vouched != nil {
		s.vertex.returning = append(s.vertex.returning, h.vouched)
	}
}

// handOver accounts for a value that passes, as type t, to another package, which is nil if it is not known.
func (s step) handOver(at ast.Node, to *types.Package, handling summary.Handling, t types.Type, h hold, how string) {
	switch {
	case handling == 0 && h.reachable() && (s.inspects(to, t) || s.inspects(to, h.vouched)):
		s.note(Inspected, at, how+", whose package may compare or print it")
	case handling == 0 || isEmptyInterface(t):
		s.leave(at, t, h, how)
	case handling == summary.Compares:
		if h.compared {
			s.note(Inspected, at, how+", which compares it")
		}
	case handling != summary.Calls && h.visible:
		s.note(Probed, at, how)
	}
}

func isEmptyInterface(t types.Type) bool {
	iface, ok := t.Underlying().(*types.Interface)
	return ok && iface.NumMethods() == 0
}

// operand accounts for the operator or statement that uses the value of at.
func (s step) operand(at inspector.Cursor, h hold) {
	parent := at.Parent()
	switch at.ParentEdgeKind() {
	case edge.TypeAssertExpr_X:
		s.assertion(parent, h)
	case edge.SelectorExpr_X:
		s.unwrap(parent, h)
	case edge.UnaryExpr_X:
		s.element(s.pkg.Info.TypeOf(at.Node().(ast.Expr)), h)
	case edge.StarExpr_X:
		h.compared = h.compared || h.visible
		s.follow(parent, 0, h)
	default:
		s.comparison(at, h)
	}
}

func (s step) comparison(at inspector.Cursor, h hold) {
	if !h.compared {
		return
	}
	// A value of a concrete type equals neither the struct nor the func.
	mayEqual := func(other ast.Expr) bool {
		tv := s.pkg.Info.Types[other]
		return !tv.IsNil() && (!h.direct || types.IsInterface(tv.Type))
	}
	switch n := at.Parent().Node().(type) {
	case *ast.BinaryExpr:
		if (n.Op == token.EQL || n.Op == token.NEQ) && mayEqual(n.X) && mayEqual(n.Y) {
			s.note(Compared, n, "compared")
		}
	case *ast.SwitchStmt, *ast.CaseClause:
		s.note(Compared, at.Node(), "compared by a switch")
	}
}

func (s step) assertion(at inspector.Cursor, h hold) {
	// asserted reports whether the result may still hold the value.
	asserted := func(e ast.Expr) bool {
		tv := s.pkg.Info.Types[e]
		if h.direct && !tv.IsNil() {
			s.observe(Observation{Notice: Asserted, At: e, Type: tv.Type, How: "asserted to be " + types.ExprString(e)})
		}
		return !h.direct || types.IsInterface(tv.Type)
	}
	if target := at.Node().(*ast.TypeAssertExpr).Type; target != nil {
		if asserted(target) {
			s.follow(at, 0, h)
		}
		return
	}
	for _, clause := range at.Parent().Parent().Node().(*ast.TypeSwitchStmt).Body.List {
		for _, target := range clause.(*ast.CaseClause).List {
			asserted(target)
		}
		if v, ok := s.pkg.Info.Implicits[clause].(*types.Var); ok && (!h.direct || types.IsInterface(v.Type())) {
			s.reach(location{v: v, hold: h})
		}
	}
}

// unwrap follows the value out of a library's wrapper, such as a *log.Logger.
func (s step) unwrap(at inspector.Cursor, h hold) {
	sel := s.pkg.Info.Selections[at.Node().(*ast.SelectorExpr)]
	if h.direct || !h.visible || sel == nil || sel.Obj().Pkg() == s.pkg.Types || types.IsInterface(sel.Recv()) {
		return
	}
	if call, ok := CallOf(at); ok {
		at = call
	}
	for nth, t := range valuesOf(s.pkg.Info.TypeOf(at.Node().(ast.Expr))) {
		switch {
		case types.IsInterface(t) && !typekind.IsError(t):
			s.follow(at, nth, itself)
		case types.Identical(t, sel.Recv()):
			s.follow(at, nth, h)
		}
	}
}

func (s step) fromVariable(p location) {
	for _, use := range s.pkg.Uses(p.v) {
		if isKey := p.v.IsField() && use.ParentEdgeKind() == edge.KeyValueExpr_Key; !isKey {
			s.follow(Reference(s.pkg.Info, use), 0, p.hold)
		}
	}
	if p.v.Kind() == types.ResultVar {
		fn, index := s.resultOf(p.v)
		s.reach(location{fn: fn, index: index, hold: p.hold})
	}
}
