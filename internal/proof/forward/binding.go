package forward

import (
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/proof/builds"
	"github.com/funclint/funclint/internal/proof/callee"
	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// bindsAlike checks that evaluating the callee once, where the closure is made,
// gives what evaluating it at each call would, and cannot panic. It rules out
//
//	retry := func() error { return conn.Ping() }
//	conn = dial() // the value conn.Ping would still ping the old one
func (p *Prover) bindsAlike(c Closure) error {
	info := p.pkg.Info
	fun := ast.Unparen(c.Call.Fun)
	fn, declared := typeutil.Callee(info, c.Call).(*types.Func)
	if !declared {
		if err := p.keepsValue(c, fun); err != nil {
			return err
		}
		if !c.OnlyCalled && !flow.NotNil(p.pkg, fun) {
			return mayBeNil(fun)
		}
		return nil
	}
	if fn.Signature().Recv() == nil {
		return nil
	}
	sel, ok := fun.(*ast.SelectorExpr)
	switch {
	case !ok || fn.Origin().Signature().TypeParams().Len() > 0:
		return errors.New("the method is generic: keep the closure, since funclint does not rewrite those")
	case info.Selections[sel].Kind() == types.MethodExpr:
		return nil
	case c.receiverParameter(info) == nil:
		return p.receiverBindsAlike(c, sel.X, info.Selections[sel])
	}
	if found, _, _ := types.LookupFieldOrMethod(info.TypeOf(sel.X), false, fn.Pkg(), fn.Name()); found == nil {
		return fmt.Errorf("%w: %s takes a pointer and the closure takes a value, so the closure is needed", ErrTypesDiffer, fn.Name())
	}
	return nil
}

// receiverBindsAlike is bindsAlike for the method value x.m. What must stay the same
// depends on the receiver: x itself, its address, or the variable that it points to.
func (p *Prover) receiverBindsAlike(c Closure, x ast.Expr, method *types.Selection) error {
	// The receiver is reached from x through the embedded fields in the method's path.
	t, throughPointer := method.Recv(), false
	for i, index := range method.Index()[:len(method.Index())-1] {
		if pointer, ok := t.Underlying().(*types.Pointer); ok {
			if i > 0 {
				return changes(x)
			}
			t, throughPointer = pointer.Elem(), true
		}
		t = t.Underlying().(*types.Struct).Field(index).Type()
	}
	_, isPointer := t.Underlying().(*types.Pointer)
	wantsPointer := typekind.IsPointerMethod(method.Obj().(*types.Func))
	switch {
	case wantsPointer && !isPointer && throughPointer:
		return p.keepsTarget(c, x)
	case wantsPointer && !isPointer:
		return p.keepsAddress(c, x)
	case throughPointer:
		return changes(x)
	case isPointer && !wantsPointer:
		return fmt.Errorf("the receiver would be copied early: a method value copies *%s at once and misses later changes; keep the closure, or give %s a pointer receiver",
			types.ExprString(x), method.Obj().Name())
	case types.IsInterface(t) && (len(method.Index()) > 1 || !flow.NotNil(p.pkg, x)):
		return mayBeNil(x)
	}
	return p.keepsValue(c, x)
}

func changes(e ast.Expr) error {
	return fmt.Errorf("it may change before the call: the closure reads %s each time it runs; keep it, or copy %[1]s into a local variable that is never assigned again", types.ExprString(e))
}

func mayBeNil(e ast.Expr) error {
	return fmt.Errorf("it may be nil: without the closure, a nil %s would panic or be noticed sooner; keep the closure, or rewrite it by hand if %[1]s is never nil", types.ExprString(e))
}

// keepsValue checks that e is a settled variable, or a field within one.
// It rules out p.f for a pointer p, since other code may assign to that field.
func (p *Prover) keepsValue(c Closure, e ast.Expr) error {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		if v := p.outerVariable(c, e); v != nil && p.vars.Settled(v, c.At) {
			return nil
		}
	case *ast.SelectorExpr:
		if field := p.pkg.Info.Selections[e]; field != nil && !place.FollowsPointer(field.Recv(), field.Index()) {
			return p.keepsValue(c, e.X)
		}
	}
	if p.pkg.Info.Types[e].Value != nil {
		return nil
	}
	return changes(e)
}

// keepsAddress checks that &e is always the same, and cannot panic. It rules out items[i].
func (p *Prover) keepsAddress(c Closure, e ast.Expr) error {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		if p.outerVariable(c, e) != nil {
			return nil
		}
	case *ast.SelectorExpr:
		switch field := p.pkg.Info.Selections[e]; {
		case field == nil:
			return nil // a variable of another package
		case !place.FollowsPointer(field.Recv(), field.Index()):
			return p.keepsAddress(c, e.X)
		case len(field.Index()) == 1:
			return p.keepsTarget(c, e.X)
		}
	}
	return changes(e)
}

// keepsTarget checks that the pointer e always points to the same variable.
func (p *Prover) keepsTarget(c Closure, e ast.Expr) error {
	if err := p.keepsValue(c, e); err != nil {
		return err
	}
	if !flow.NotNil(p.pkg, e) {
		return mayBeNil(e)
	}
	return nil
}

// outerVariable returns the variable that name denotes, unless it is a parameter or result of c.
func (p *Prover) outerVariable(c Closure, name *ast.Ident) *types.Var {
	v, _ := p.pkg.Info.Uses[name].(*types.Var)
	if slices.Contains(slices.Collect(c.Signature.Params().Variables()), v) ||
		slices.Contains(slices.Collect(c.Signature.Results().Variables()), v) {
		return nil
	}
	return v
}

// needsNoFrame checks that the callee cannot tell that the closure has gone from above it. It rules out
//
//	defer func() { rescue() }() // with defer rescue(), its call of recover would start to work
func (p *Prover) needsNoFrame(c Closure) error {
	switch callee := typeutil.Callee(p.pkg.Info, c.Call).(type) {
	case *types.Var:
		// If the literal forwards too, another fix may be about to put its callee in its place.
		if lit, ok := p.vars.OnlyValue(callee).(*ast.FuncLit); ok && !p.forwards(lit) {
			def, _ := p.pkg.Def(callee)
			at, _ := def.Parent().FindNode(lit)
			return p.IgnoresCaller(at)
		}
	case *types.Func:
		if known, err := p.declaredNeedsNoFrame(c, callee.Origin()); known {
			return err
		}
	}
	if c.OnlyCalled && p.mayReadStack(c.Call) {
		return fmt.Errorf("it depends on its caller: %s may read the call stack", types.ExprString(c.Call.Fun))
	}
	if c.OnlyCalled {
		return nil
	}
	return fmt.Errorf("an unknown callee may recover or read the call stack: funclint cannot see the body of %s", types.ExprString(c.Call.Fun))
}

func (p *Prover) forwards(lit *ast.FuncLit) bool {
	call := flow.OnlyCall(lit.Body)
	return call != nil && Closure{Signature: p.pkg.Info.TypeOf(lit).(*types.Signature), Call: call}.Forwards(p.pkg.Info)
}

func (p *Prover) declaredNeedsNoFrame(c Closure, fn *types.Func) (known bool, err error) {
	if fn.Pkg() != nil && fn.Pkg() != p.pkg.Types && stdlib.NamesItsCaller(fn) {
		return true, fmt.Errorf("it depends on its caller: %s reports it by file and line", fn.Name())
	}
	if recv := fn.Signature().Recv(); recv != nil && types.IsInterface(recv.Type()) {
		return false, nil
	}
	switch decl, declared := builds.For(p.pkg).Declaration(fn, c.At); {
	case declared && !strings.HasPrefix(fn.Name(), "_Cfunc_"):
		return true, p.IgnoresCaller(decl)
	case stdlib.Declares(fn) && fn.Pkg() != p.pkg.Types:
		return true, nil
	case fn.Pkg() != p.pkg.Types && (p.pkg.Imported(fn.Pkg()) == nil || builds.For(p.pkg).DeclVaries(fn, c.At)):
		return false, nil
	case fn.Pkg() != p.pkg.Types:
		return true, ignoresCaller(p.pkg.Summary(fn).Caller, p.pkg.Summary(fn).Recovers)
	case builds.For(p.pkg).DeclVaries(fn, c.At):
		return true, fmt.Errorf("other builds declare it differently: %s", fn.Name())
	}
	return true, fmt.Errorf("it is not written in Go: %s", fn.Name())
}

// OnlyCalled reports whether the func value of the expression at is known to be
// called and nothing else, as [Closure.OnlyCalled] means it. It rules out defer f(), f == nil and s.hook = f.
func (p *Prover) OnlyCalled(at inspector.Cursor) bool {
	if call, ok := flow.CallOf(at); ok {
		return call.ParentEdgeKind() != edge.DeferStmt_Call && call.ParentEdgeKind() != edge.GoStmt_Call
	}
	switch slot := flow.SlotOf(p.pkg.Info, at, 0); slot.Kind {
	case flow.Variable:
		return place.IsLocal(slot.Var) && slot.Var.Kind() != types.ResultVar && p.variableOnlyCalled(slot.Var)
	case flow.Argument:
		fn := typeutil.StaticCallee(p.pkg.Info, slot.At.Node().(*ast.CallExpr))
		if _, isFunc := slot.Type.Underlying().(*types.Signature); fn == nil || !isFunc {
			return false
		}
		if fn.Pkg() != p.pkg.Types {
			return stdlib.OnlyCallsFuncs(fn) && !fn.Signature().Variadic()
		}
		param := callee.For(p.pkg).Parameter(slot)
		return param != nil && p.variableOnlyCalled(param)
	}
	return false
}

func (p *Prover) variableOnlyCalled(v *types.Var) bool {
	only, ok := p.called[v]
	if !ok {
		p.called[v] = false // ends a recursion
		only = !slices.ContainsFunc(p.pkg.Uses(v), func(use inspector.Cursor) bool { return !p.OnlyCalled(use) })
		p.called[v] = only
	}
	return only
}

// IsPlain reports whether the func value fn, an operand of the expression at, can
// stand for a function that only calls it: it is not nil and ignores its caller.
func (p *Prover) IsPlain(at inspector.Cursor, fn ast.Expr) bool {
	if lit, ok := ast.Unparen(fn).(*ast.FuncLit); ok {
		at, _ = at.FindNode(lit)
		return p.IgnoresCaller(at) == nil
	}
	return flow.NotNil(p.pkg, fn) && p.needsNoFrame(Closure{Call: &ast.CallExpr{Fun: fn}, At: fn.Pos()}) == nil
}
