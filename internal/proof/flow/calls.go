package flow

import (
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/summary"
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
	if params := s.parameters(slot); params != nil {
		for _, param := range params {
			if core(s.pkg.Info.TypeOf(call.Fun)).(*types.Signature).Variadic() && isSlice(param.Type()) {
				s.element(elementOf(param.Type()), h)
			} else {
				s.reach(location{v: param, hold: h})
			}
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

// parameters is like [Parameter], but also sees through a func value whose every
// source is in the package. It returns nil unless all are known.
func (s step) parameters(arg Slot) []*types.Var {
	if param := Parameter(s.pkg, arg); param != nil {
		return []*types.Var{param}
	}
	sources, _ := s.sourcesOf(arg.At.ChildAt(edge.CallExpr_Fun, -1))
	var params []*types.Var
	for _, source := range sources {
		sig := s.ownSignature(source.At.Node())
		if sig == nil {
			return nil
		}
		params = append(params, sig.Params().At(arg.Index))
	}
	return params
}

// ownSignature returns the type of a function literal, or of the package's own function that fn names, or nil.
func (s step) ownSignature(fn ast.Node) *types.Signature {
	switch fn := fn.(type) {
	case *ast.FuncLit:
		return s.pkg.Info.TypeOf(fn).(*types.Signature)
	case *ast.Ident:
		if obj := s.pkg.Info.Uses[fn].(*types.Func); s.bodyOf(obj, fn.Pos()).Valid() {
			return obj.Signature()
		}
	}
	return nil
}

func (s step) foreignArgument(at ast.Node, slot Slot, fn *types.Func, h hold, how string) {
	if isGeneric(fn) {
		// The instances of generic code are examined with the elements of their type.
		s.element(slot.Type, h)
		s.everywhere(slot.Type, h)
		return
	}
	handling := stdlib.HandlingOf(fn)
	if handling == 0 && h.direct && !isMethodExpr(s.pkg.Info, slot.At) {
		handling = s.pkg.Summary(fn).Param(slot.Index).Value
	}
	s.handOver(at, fn.Pkg(), handling, slot.Type, h, how)
	if h.direct && handling == 0 && fn.Pkg() != nil && s.takesFuncs(slot.Type) {
		s.reach(location{registry: fn.Pkg(), elem: s.canonical(slot.Type), hold: h})
	}
	switch handling {
	case summary.Embeds:
		s.follow(slot.At, 0, hold{compared: h.compared})
	case summary.Exposes:
		s.follow(slot.At, 0, hold{visible: h.visible})
	}
}

func isMethodExpr(info *types.Info, call inspector.Cursor) bool {
	sel, ok := ast.Unparen(call.Node().(*ast.CallExpr).Fun).(*ast.SelectorExpr)
	return ok && info.Selections[sel] != nil && info.Selections[sel].Kind() == types.MethodExpr
}

// fromRegistry follows a value back out of the package that it was given to, by
// way of any function there that returns its interface, such as ServeMux.Handler.
func (s step) fromRegistry(p location) {
	for _, name := range p.registry.Scope().Names() {
		switch member := p.registry.Scope().Lookup(name).(type) {
		case *types.Func:
			s.followResults(member, p)
		case *types.TypeName:
			if named, ok := member.Type().(*types.Named); ok {
				for method := range named.Methods() {
					s.followResults(method, p)
				}
			}
		}
	}
}

func (s step) followResults(method *types.Func, p location) {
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
func (s step) fromResult(p location) {
	t := place.For(s.pkg).Signature(p.fn).Results().At(p.index).Type()
	references := s.references(p.fn)
	if decl, ok := p.fn.Node().(*ast.FuncDecl); ok {
		s.returnShared(decl, t, p.hold)
		if decl.Recv != nil && !decl.Name.IsExported() && s.pkg.InInterface(decl.Name.Name) {
			s.everywhere(t, p.hold)
		}
	}
	for _, ref := range references {
		calls, ok := s.callsOf(ref)
		if !ok {
			s.leave(ref.Node(), t, p.hold, "returned by a function that is used as a value")
		}
		for _, call := range calls {
			s.follow(call, p.index, p.hold)
		}
	}
}

// returnShared accounts for the callers of decl that the package does not show.
func (s step) returnShared(decl *ast.FuncDecl, t types.Type, h hold) {
	switch name := decl.Name; {
	case s.Public(s.pkg.Info.Defs[name]) || decl.Recv != nil && name.IsExported():
		s.export(name, t, h, "returned by the exported "+name.Name)
	default:
		s.passThrough(s.pkg.Info.Defs[name], h)
	}
}

// references returns the expressions that denote the function fn.
func (s step) references(fn inspector.Cursor) []inspector.Cursor {
	decl, ok := fn.Node().(*ast.FuncDecl)
	if !ok {
		return []inspector.Cursor{fn}
	}
	var found []inspector.Cursor
	for _, use := range s.pkg.Uses(s.pkg.Info.Defs[decl.Name]) {
		found = append(found, Reference(s.pkg.Info, use))
	}
	return found
}
