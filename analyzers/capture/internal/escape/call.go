package escape

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/analyzers/capture/internal/library"
	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/internal/proof/callee"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// started adjusts the sinks that call gives a value for a go or defer before it.
func (a *Analysis) started(call inspector.Cursor, sinks []Sink) []Sink {
	var kind Kind
	switch call.ParentEdgeKind() {
	case edge.GoStmt_Call:
		kind = Spawned
	case edge.DeferStmt_Call:
		kind = Deferred
	default:
		return sinks
	}
	for i, f := range sinks {
		switch {
		case f.Kind == Unknown:
			sinks[i] = a.unseen(f)
			sinks[i].Kind, sinks[i].Start = kind, call.Parent()
		case f.Kind == Used, f.Kind == Written:
			sinks[i].Kind, sinks[i].Joined, sinks[i].Start = kind, false, call.Parent()
		case f.Kind == Spawned && f.Joined:
			sinks[i].Kind, sinks[i].Joined = kind, false
		}
	}
	return sinks
}

// method follows a value that lies in the receiver of the method selection at.
func (a *Analysis) method(at inspector.Cursor, c accessPath) []Sink {
	selection := a.pkg.Info.Selections[at.Node().(*ast.SelectorExpr)]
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
		if fn, ok := a.pkg.Callee(call); ok {
			return a.started(call, a.through(call, fn, a.pkg.Signature(fn).Recv(), c))
		}
		return a.started(call, only(Unknown, call, c))
	}
	return a.follow(at, accessPath{wrapped: true})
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
func (a *Analysis) argument(at inspector.Cursor, i int, c accessPath) []Sink {
	call := at.Node().(*ast.CallExpr)
	if t := a.pkg.Info.Types[call.Fun]; t.IsType() {
		switch t.Type.Underlying().(type) {
		case *types.Basic, *types.Array:
			return only(Used, at, c)
		}
		return a.follow(at, c)
	}
	target := typeutil.Callee(a.pkg.Info, call)
	if builtin, ok := target.(*types.Builtin); ok {
		return a.started(at, a.builtin(at, builtin.Name(), i, c))
	}
	if a.order.Listed(call).Role == library.KeepsElements {
		return a.started(at, a.builtin(at, "append", i, c))
	}
	if param := a.order.Callback(at.ChildAt(edge.CallExpr_Args, i)); param.Callback != summary.NotKnown {
		return a.started(at, a.treated(at, param, c))
	}
	fn, ok := a.pkg.Callee(at)
	if _, isTuple := a.pkg.Info.TypeOf(call.Args[i]).(*types.Tuple); !ok || isTuple || callee.For(a.pkg).Of(call).IsMethodExpr() {
		return a.started(at, only(Unknown, at, c))
	}
	sig := a.pkg.Signature(fn)
	if last := sig.Params().Len() - 1; sig.Variadic() && i >= last && !call.Ellipsis.IsValid() {
		i, c = last, c.within(element)
	}
	return a.started(at, a.through(at, fn, sig.Params().At(i), c))
}

func (a *Analysis) builtin(at inspector.Cursor, name string, i int, c accessPath) []Sink {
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
	p, ok := place.Receiver(a.pkg.Info, sel)
	if ok && types.IsInterface(a.pkg.Info.TypeOf(sel.X)) {
		p = p.With(place.Step{Kind: place.Deref})
	}
	return p, ok
}

// through returns the sinks of a value that call passes to fn as param.
func (a *Analysis) through(call, fn inspector.Cursor, param *types.Var, c accessPath) []Sink {
	var sinks []Sink
	for _, f := range a.outline(fn, holding{param, c}) {
		switch {
		case f.Kind == Returned:
			sinks = append(sinks, a.follow(call, f.inside)...)
		case f.Kind == Stored && syntax.Contains(fn.Node(), f.Into.Var.Pos()):
			sinks = append(sinks, a.storedInArgument(call, fn, f))
		default:
			inner := f
			f.At, f.guards = call, func() order.Guards { return a.order.Bind(call, fn, inner.Guards()) }
			sinks = append(sinks, a.limited(f))
		}
	}
	return sinks
}

// storedInArgument restates, in the caller's terms, that fn stores a value in
// something reached from one of its parameters.
func (a *Analysis) storedInArgument(at, fn inspector.Cursor, f Sink) Sink {
	call, sig := at.Node().(*ast.CallExpr), a.pkg.Signature(fn)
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
		if base, ok = place.Referent(a.pkg.Info, call.Args[i]); len(rest) == len(f.Into.Path) {
			base, ok = place.Of(a.pkg.Info, call.Args[i])
		}
	}
	if !ok {
		return Sink{Kind: Unknown, At: at}
	}
	inner, _ := f.inside.atSteps(f.Into.Path)
	return a.store(at, base.With(rest...), inner, f.Replaces)
}

// unseen returns f with the guards that code which cannot be followed may add.
func (a *Analysis) unseen(f Sink) Sink {
	return f.within(func() order.Guards { return a.order.Unseen(f.At) })
}

// limited returns f with a lock, if its call hands the value to a pool that has one worker.
func (a *Analysis) limited(f Sink) Sink {
	if f.Kind != Spawned {
		return f
	}
	return f.within(func() (g order.Guards) {
		if a.order.HasOneWorker(f.At.Node().(*ast.CallExpr), f.Many) {
			g.Locks = a.order.Unseen(f.At).Locks
		}
		return g
	})
}
