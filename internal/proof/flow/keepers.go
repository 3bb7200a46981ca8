package flow

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/proof/typekind"
)

// The standard containers that predate generics take their elements as any, but only to give them back.

const heapPath = "container/heap"

// kept follows a value that is given to fn if that is such a container's, and reports whether it is.
func (s step) kept(at ast.Node, slot Slot, fn *types.Func, h hold) bool {
	call := slot.At.Node().(*ast.CallExpr)
	switch name := fn.FullName(); {
	case name == heapPath+".Push" && slot.Index == 1:
		return s.pushed(call, h)
	case strings.HasPrefix(name, "(*sync.Map).") && isEmptyInterface(slot.Type):
		calls, ok := s.callsOnReceiver(call)
		isKey := slot.Index == 0
		if ok && h.compared && (isKey || slices.ContainsFunc(calls, comparesValues)) {
			s.note(Compared, at, "compared by a sync.Map")
		}
		if ok && !isKey {
			s.loaded(calls, h)
		}
		return ok && s.ranged(calls, min(slot.Index, 1), h)
	case name == "(*sync.Pool).Put":
		calls, ok := s.callsOnReceiver(call)
		s.loaded(calls, h)
		return ok
	}
	return false
}

func comparesValues(call inspector.Cursor) bool {
	return strings.HasPrefix(methodName(call), "CompareAnd")
}

func methodName(call inspector.Cursor) string {
	return ast.Unparen(call.Node().(*ast.CallExpr).Fun).(*ast.SelectorExpr).Sel.Name
}

// callsOnReceiver returns all the calls on the receiver of call, if that is a
// variable of package sync's own type that serves for nothing else.
func (s step) callsOnReceiver(call *ast.CallExpr) ([]inspector.Cursor, bool) {
	method, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr)
	if !ok {
		return nil, false
	}
	name, _ := method.X.(*ast.Ident)
	v, ok := s.pkg.Info.Uses[name].(*types.Var)
	if !ok || v.Pkg() != s.pkg.Types || s.Public(v) || v.Kind() != types.PackageVar && v.Kind() != types.LocalVar {
		return nil, false
	}
	if named, ok := types.Unalias(v.Type()).(*types.Named); !ok || named.Obj().Pkg() == nil || named.Obj().Pkg().Path() != "sync" {
		return nil, false
	}
	var calls []inspector.Cursor
	for _, use := range s.pkg.Uses(v) {
		at, called := CallOf(use.Parent())
		if use.ParentEdgeKind() != edge.SelectorExpr_X || !called {
			return nil, false
		}
		calls = append(calls, at)
	}
	if !IsLocal(v) {
		s.passThrough(v, itself)
	}
	return calls, true
}

// loaded follows the value out of the calls that return an element.
func (s step) loaded(calls []inspector.Cursor, h hold) {
	for _, call := range calls {
		for nth, t := range valuesOf(s.pkg.Info.TypeOf(call.Node().(ast.Expr))) {
			if isEmptyInterface(t) {
				s.follow(call, nth, h)
			}
		}
	}
}

// ranged follows the value into the nth parameter of each callback of Range. It fails if one is not a literal.
func (s step) ranged(calls []inspector.Cursor, nth int, h hold) bool {
	for _, call := range calls {
		if methodName(call) != "Range" {
			continue
		}
		callback, ok := ast.Unparen(call.Node().(*ast.CallExpr).Args[0]).(*ast.FuncLit)
		if !ok {
			return false
		}
		s.reach(place{v: s.ownSignature(callback).Params().At(nth), hold: h})
	}
	return true
}

// pushed follows the value of heap.Push(queue, value) into the queue's Push, if that is known.
func (s step) pushed(call *ast.CallExpr, h hold) bool {
	member, _, _ := types.LookupFieldOrMethod(s.pkg.Info.TypeOf(call.Args[0]), false, nil, "Push")
	push, ok := member.(*types.Func)
	if !ok || !s.bodyOf(push, call.Pos()).Valid() {
		return false
	}
	s.reach(place{v: push.Signature().Params().At(0), hold: h})
	return true
}

// popsForHeap reports whether decl is the Pop of a type that no other package gets but container/heap.
func (s step) popsForHeap(decl *ast.FuncDecl) bool {
	if decl.Recv == nil || decl.Name.Name != "Pop" {
		return false
	}
	pop := s.pkg.Info.Defs[decl.Name].(*types.Func)
	queue := typekind.Pointee(pop.Signature().Recv().Type()).(*types.Named)
	if _, ok := s.heapPops(); !ok || isGeneric(pop) || s.Public(queue.Obj()) || s.pkg.UnseenMentions(queue.Obj().Name()) {
		return false
	}
	return !slices.ContainsFunc(s.Mentioning(queue), func(group *Group) bool {
		member, _, _ := types.LookupFieldOrMethod(group.Type, true, nil, "Pop")
		return member == pop && (len(group.Arguments) > 0 || slices.ContainsFunc(group.Values, s.boxedBeyondHeap))
	})
}

func (s step) boxedBeyondHeap(value Value) bool {
	slot := SlotOf(s.pkg.Info, value.At, value.Nth)
	if slot.Type == nil || !types.IsInterface(slot.Type) {
		return false
	}
	if slot.Kind != Argument || slot.Index != 0 {
		return true
	}
	callee := typeutil.StaticCallee(s.pkg.Info, slot.At.Node().(*ast.CallExpr))
	return callee == nil || callee.Pkg().Path() != heapPath
}

// heapPops returns the calls of heap.Pop and heap.Remove, unless one is used as a value.
func (s step) heapPops() ([]inspector.Cursor, bool) {
	imports := s.pkg.Types.Imports()
	i := slices.IndexFunc(imports, func(pkg *types.Package) bool { return pkg.Path() == heapPath })
	if i < 0 {
		return nil, false
	}
	var calls []inspector.Cursor
	for _, name := range []string{"Pop", "Remove"} {
		for _, use := range s.pkg.Uses(imports[i].Scope().Lookup(name)) {
			call, ok := CallOf(Reference(s.pkg.Info, use))
			if !ok {
				return nil, false
			}
			calls = append(calls, call)
		}
	}
	return calls, true
}

func (s step) fromHeaps(h hold) {
	calls, _ := s.heapPops()
	for _, call := range calls {
		s.follow(call, 0, h)
	}
}
