package escape

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/proof/callee"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// started adjusts the fates that call gives a value for a go or defer before it.
func started(call inspector.Cursor, fates []Fate) []Fate {
	var kind Kind
	switch call.ParentEdgeKind() {
	case edge.GoStmt_Call:
		kind = Spawned
	case edge.DeferStmt_Call:
		kind = Deferred
	default:
		return fates
	}
	for i, f := range fates {
		switch {
		case f.Kind == Unknown:
			fates[i].Kind, fates[i].extra, fates[i].Start = kind, unseen(), call.Parent()
		case f.Kind == Used, f.Kind == Written:
			fates[i].Kind, fates[i].Joined, fates[i].Start = kind, false, call.Parent()
		case f.Kind == Spawned && f.Joined:
			fates[i].Kind, fates[i].Joined = kind, false
		}
	}
	return fates
}

// method follows a value that lies in the receiver of the method selection at.
func (a *Analysis) method(at inspector.Cursor, c cargo) []Fate {
	selection := a.Info.Selections[at.Node().(*ast.SelectorExpr)]
	if selection == nil {
		return nil
	}
	steps, t := place.Embedded(selection)
	recv := selection.Obj().(*types.Func).Signature().Recv()
	if c.path != "" {
		var inside bool
		if c, inside = c.atSteps(steps); !inside {
			return nil
		}
	} else if copies(recv, t) || len(steps) > 0 && typekind.IsPointer(t) {
		return only(Used, at, c)
	}
	if kind := at.ParentEdgeKind(); kind == edge.IndexExpr_X || kind == edge.IndexListExpr_X {
		at = at.Parent() // a generic method
	}
	if fun := syntax.Outer(at); fun.ParentEdgeKind() == edge.CallExpr_Fun {
		call := fun.Parent()
		if fn, ok := a.Callee(call); ok {
			return started(call, a.through(call, fn, a.Signature(fn).Recv(), c))
		}
		return started(call, only(Unknown, call, c))
	}
	return a.follow(at, cargo{wrapped: true})
}

// copies reports whether a method takes a copy of the struct or other data that
// it is selected on, so that no reference to the original goes with it.
func copies(recv *types.Var, operand types.Type) bool {
	switch operand.Underlying().(type) {
	case *types.Signature, *types.Interface, *types.Slice:
		return false
	}
	return recv != nil && !typekind.IsPointer(recv.Type())
}

// argument follows a value that lies in the i'th argument of the call at.
func (a *Analysis) argument(at inspector.Cursor, i int, c cargo) []Fate {
	call := at.Node().(*ast.CallExpr)
	if t := a.Info.Types[call.Fun]; t.IsType() {
		switch t.Type.Underlying().(type) {
		case *types.Basic, *types.Array:
			return only(Used, at, c)
		}
		return a.follow(at, c)
	}
	target := typeutil.Callee(a.Info, call)
	if builtin, ok := target.(*types.Builtin); ok {
		return started(at, a.builtin(at, builtin.Name(), i, c))
	}
	if fn, ok := target.(*types.Func); ok && stdlib.ReturnsElements(fn) {
		return started(at, a.builtin(at, "append", i, c))
	}
	if param := a.Callback(at.ChildAt(edge.CallExpr_Args, i)); param.Callback != summary.NotKnown {
		return started(at, a.library(at, param, c))
	}
	fn, ok := a.Callee(at)
	if _, isTuple := a.Info.TypeOf(call.Args[i]).(*types.Tuple); !ok || isTuple || callee.For(a).Of(call).IsMethodExpr() {
		return started(at, only(Unknown, at, c))
	}
	sig := a.Signature(fn)
	if last := sig.Params().Len() - 1; sig.Variadic() && i >= last && !call.Ellipsis.IsValid() {
		i, c = last, c.within(element)
	}
	return started(at, a.through(at, fn, sig.Params().At(i), c))
}

func (a *Analysis) builtin(at inspector.Cursor, name string, i int, c cargo) []Fate {
	spread := at.Node().(*ast.CallExpr).Ellipsis.IsValid()
	switch {
	case name == "append" && i > 0 && !spread:
		return a.follow(at, c.within(element))
	case name == "append" && (i == 0 || c.path != ""), name == "new":
		return a.follow(at, c)
	case c.path != "":
		return nil
	case i == 0 && (name == "copy" || name == "clear"):
		return only(Written, at, c)
	}
	return only(Used, at, c)
}

// receiver returns the place of the value whose method call calls.
func (a *Analysis) receiver(call *ast.CallExpr) (place.Place, bool) {
	sel, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr)
	if !ok {
		return place.Place{}, false
	}
	p, ok := place.Receiver(a.Info, sel)
	if ok && types.IsInterface(a.Info.TypeOf(sel.X)) {
		p = p.With(place.Step{Kind: place.Deref})
	}
	return p, ok
}

// through returns the fates of a value that call passes to fn as param.
func (a *Analysis) through(call, fn inspector.Cursor, param *types.Var, c cargo) []Fate {
	var fates []Fate
	for _, f := range a.outline(fn, holding{param, c}) {
		switch {
		case f.Kind == Returned:
			fates = append(fates, a.follow(call, f.cargo)...)
		case f.Kind == Stored && syntax.Contains(fn.Node(), f.Into.Var.Pos()):
			fates = append(fates, a.storedInArgument(call, fn, f))
		case f.Kind == Spawned && c.inField() && (len(f.via) > 1 || !fn.Contains(f.Start)):
			// What a hook is used for, far from the call, depends on the rest of its struct.
			fates = append(fates, only(Unknown, call, c)...)
		default:
			f.At = call
			fates = append(fates, f)
		}
	}
	return fates
}

// storedInArgument restates, in the caller's terms, that fn stores a value in
// something reached from one of its parameters.
func (a *Analysis) storedInArgument(at, fn inspector.Cursor, f Fate) Fate {
	call, sig := at.Node().(*ast.CallExpr), a.Signature(fn)
	var (
		base place.Place
		ok   bool
	)
	rest := f.Into.Path
	if rest[0].Kind == place.Deref {
		rest = rest[1:]
	}
	if f.Into.Var == sig.Recv() {
		if base, ok = a.receiver(call); !typekind.IsPointer(sig.Recv().Type()) {
			rest = f.Into.Path
		}
	} else if i := slices.Index(slices.Collect(sig.Params().Variables()), f.Into.Var); 0 <= i && i < len(call.Args) {
		if base, ok = place.Referent(a.Info, call.Args[i]); len(rest) == len(f.Into.Path) {
			base, ok = place.Of(a.Info, call.Args[i])
		}
	}
	if !ok {
		return Fate{Kind: Unknown, At: at}
	}
	inner, _ := f.cargo.atSteps(f.Into.Path)
	return a.store(at, base.With(rest...), inner, f.Replaces)
}
