package flow

import (
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/stdlib"
)

func (s step) argument(at ast.Node, slot Slot, h hold) {
	call := slot.At.Node().(*ast.CallExpr)
	how := "passed to " + types.ExprString(call.Fun)
	callee := typeutil.Callee(s.pkg.Info, call)
	if builtin, ok := callee.(*types.Builtin); ok {
		switch builtin.Name() {
		case "append", "new":
			s.element(slot.Type, h)
		case "delete":
			s.store(at, Slot{Kind: Key, Type: slot.Type}, h)
		default:
			s.note(Inspected, at, how)
		}
		return
	}
	if param := s.parameter(slot, callee); param != nil {
		if core(s.pkg.Info.TypeOf(call.Fun)).(*types.Signature).Variadic() && isSlice(param.Type()) {
			s.element(elementOf(param.Type()), h)
		} else {
			s.reach(place{v: param, hold: h})
		}
		return
	}
	switch fn, ok := callee.(*types.Func); {
	case !ok:
		s.leave(at, slot.Type, h, how)
	case fn.Pkg() == s.pkg.Types && !fn.Exported():
		s.passThrough(fn, h)
		s.everywhere(slot.Type, h) // Only this package can implement an unexported method.
	default:
		s.foreignArgument(at, slot, fn, h, how)
	}
}

func isSlice(t types.Type) bool {
	_, ok := t.(*types.Slice)
	return ok
}

// parameter is [Parameter], but also sees through a variable that holds a function literal.
func (s step) parameter(arg Slot, callee types.Object) *types.Var {
	fun := ast.Unparen(arg.At.Node().(*ast.CallExpr).Fun)
	if v, ok := callee.(*types.Var); ok {
		fun = s.vars.Initialiser(v)
	}
	if lit, ok := fun.(*ast.FuncLit); ok {
		return s.pkg.Info.TypeOf(lit).(*types.Signature).Params().At(arg.Index)
	}
	return Parameter(s.pkg, arg)
}

func (s step) foreignArgument(at ast.Node, slot Slot, fn *types.Func, h hold, how string) {
	if sig := fn.Origin().Signature(); sig.TypeParams().Len()+sig.RecvTypeParams().Len() > 0 {
		// The instances of generic code are examined with the elements of their type.
		s.element(slot.Type, h)
		s.everywhere(slot.Type, h)
		return
	}
	handling := stdlib.HandlingOf(fn)
	s.handOver(at, handling, slot.Type, h, how)
	if h.direct && handling == 0 && fn.Pkg() != nil && s.takesFuncs(slot.Type) {
		s.reach(place{registry: fn.Pkg(), elem: s.canonical(slot.Type), hold: h})
	}
	switch handling {
	case stdlib.Embeds:
		s.follow(slot.At, 0, hold{compared: h.compared})
	case stdlib.Exposes:
		s.follow(slot.At, 0, hold{visible: h.visible})
	}
}

// fromRegistry follows a value back out of the package that it was given to, by
// way of any method there that returns its interface, such as ServeMux.Handler.
func (s step) fromRegistry(p place) {
	for _, name := range p.registry.Scope().Names() {
		owner, ok := p.registry.Scope().Lookup(name).(*types.TypeName)
		if !ok || !owner.Exported() {
			continue
		}
		if named, ok := owner.Type().(*types.Named); ok {
			for method := range named.Methods() {
				s.followResults(method, p)
			}
		}
	}
}

func (s step) followResults(method *types.Func, p place) {
	for nth, t := range valuesOf(method.Signature().Results()) {
		if !Same(t, p.elem) {
			continue
		}
		for _, use := range s.pkg.Uses(method) {
			if call, ok := CallOf(Reference(s.pkg.Info, use)); ok {
				s.follow(call, nth, p.hold)
			}
		}
	}
}

// fromResult follows a function's result to its callers.
func (s step) fromResult(p place) {
	t := SignatureOf(s.pkg.Info, p.fn).Results().At(p.index).Type()
	references := s.references(p.fn)
	if decl, ok := p.fn.Node().(*ast.FuncDecl); ok {
		s.returnShared(decl, t, p.hold)
		if decl.Recv != nil && !decl.Name.IsExported() && s.pkg.InInterface(decl.Name.Name) {
			s.everywhere(t, p.hold)
		}
	}
	for _, ref := range references {
		if call, ok := CallOf(ref); ok {
			s.follow(call, p.index, p.hold)
		} else {
			s.leave(ref.Node(), t, p.hold, "returned by a function that is used as a value")
		}
	}
}

// returnShared accounts for the callers of decl that the package does not show.
func (s step) returnShared(decl *ast.FuncDecl, t types.Type, h hold) {
	switch name := decl.Name; {
	case s.Public(s.pkg.Info.Defs[name]) || decl.Recv != nil && name.IsExported():
		s.leave(name, t, h, "returned by the exported "+name.Name)
	default:
		s.passThrough(s.pkg.Info.Defs[name], h)
	}
}

// references returns the expressions that denote the function fn.
func (s step) references(fn inspector.Cursor) []inspector.Cursor {
	var name types.Object
	if decl, ok := fn.Node().(*ast.FuncDecl); ok {
		name = s.pkg.Info.Defs[decl.Name]
	} else if slot := SlotOf(s.pkg.Info, fn, 0); slot.Kind == Variable && slot.Var.Kind() == types.LocalVar {
		name = slot.Var
	} else {
		return []inspector.Cursor{fn}
	}
	var found []inspector.Cursor
	for _, use := range s.pkg.Uses(name) {
		if use.ParentEdgeKind() != edge.AssignStmt_Lhs {
			found = append(found, Reference(s.pkg.Info, use))
		}
	}
	return found
}
