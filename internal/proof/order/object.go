package order

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// Channel identifies the channel e.
func (a *Analysis) Channel(e ast.Expr) Object {
	var o Object
	if p, ok := place.Of(a.Info, e); ok {
		o = a.object(p)
	}
	if t, ok := place.Underlying(a.Info, e).(*types.Chan); ok {
		o.elem = t.Elem()
	}
	return o
}

// Receiver identifies the lock or group whose method call calls.
func (a *Analysis) Receiver(call *ast.CallExpr) Object {
	if sel, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr); ok {
		if p, ok := place.Receiver(a.Info, sel); ok {
			return a.object(p)
		}
	}
	return Object{}
}

func (a *Analysis) object(p place.Place) Object {
	if slices.ContainsFunc(p.Path, func(s place.Step) bool { return s.Kind != place.Deref }) {
		return Object{Var: p.Var, path: p.String()}
	}
	o, ok := a.objects[p.Var]
	if !ok {
		o = Object{Var: p.Var}
		if local := a.Local(p.Var); local != nil {
			o.Private = a.isMadeHere(local) && !slices.ContainsFunc(local.Accesses, func(use place.Access) bool { return a.leaks(use, local) })
			o.wide = a.isWide(local.Value)
			o.serial = slices.ContainsFunc(local.Accesses, a.limitsToOne)
		}
		a.objects[p.Var] = o
	}
	return o
}

func (a *Analysis) isMadeHere(local *place.Local) bool {
	if !local.Fixed || local.Var.Kind() != types.LocalVar {
		return false
	}
	if !local.Value.Valid() {
		return local.Def.ParentEdgeKind() == edge.ValueSpec_Names
	}
	switch value := local.Value.Node().(type) {
	case *ast.CompositeLit:
		return len(value.Elts) == 0
	case *ast.UnaryExpr:
		lit, ok := value.X.(*ast.CompositeLit)
		return ok && value.Op == token.AND && len(lit.Elts) == 0
	case *ast.CallExpr:
		switch callee := typeutil.Callee(a.Info, value).(type) {
		case *types.Builtin:
			return true
		case *types.Func:
			return stdlib.MakesGroup(callee) && typekind.IsPointer(local.Var.Type())
		}
	}
	return false
}

// leaks reports whether use lets code that we do not follow operate on the object.
func (a *Analysis) leaks(use place.Access, local *place.Local) bool {
	for fn := syntax.EnclosingFunc(use.Ident); fn != local.Func; fn = syntax.EnclosingFunc(fn) {
		if syntax.Outer(fn).ParentEdgeKind() != edge.CallExpr_Fun && !a.isGoroutine(fn) {
			return true
		}
	}
	parent := use.Ident.Parent()
	switch use.Ident.ParentEdgeKind() {
	case edge.AssignStmt_Lhs, edge.SendStmt_Chan, edge.RangeStmt_X:
		return false
	case edge.UnaryExpr_X:
		return use.Mode == place.Address
	case edge.SelectorExpr_X:
		return parent.ParentEdgeKind() != edge.CallExpr_Fun
	case edge.CallExpr_Args:
		builtin, ok := typeutil.Callee(a.Info, parent.Node().(*ast.CallExpr)).(*types.Builtin)
		return !ok || builtin.Name() == "append"
	}
	return true
}

func (a *Analysis) isWide(value inspector.Cursor) bool {
	if !value.Valid() {
		return false
	}
	call, ok := value.Node().(*ast.CallExpr)
	if !ok || len(call.Args) != 2 || !a.Info.Types[call.Args[0]].IsType() {
		return false
	}
	return !a.isAtMostOne(call.Args[1])
}

func (a *Analysis) limitsToOne(use place.Access) bool {
	if use.Ident.ParentEdgeKind() != edge.SelectorExpr_X {
		return false
	}
	call, ok := use.Ident.Parent().Parent().Node().(*ast.CallExpr)
	if !ok {
		return false
	}
	fn := typeutil.StaticCallee(a.Info, call)
	return fn != nil && stdlib.LimitsGroup(fn) && a.isAtMostOne(call.Args[0])
}

// isAtMostOne reports whether e is 0 or 1, or a variable that always is.
func (a *Analysis) isAtMostOne(e ast.Expr) bool {
	if p, ok := place.Of(a.Info, e); ok && len(p.Path) == 0 {
		if local := a.Local(p.Var); local != nil && local.Value.Valid() {
			e = local.Value.Node().(ast.Expr)
		}
	}
	value := a.Info.Types[e].Value
	if value == nil {
		return false
	}
	n, exact := constant.Int64Val(constant.ToInt(value))
	return exact && (n == 0 || n == 1)
}

// isGoroutine reports whether the literal is started where it stands.
func (a *Analysis) isGoroutine(lit inspector.Cursor) bool {
	lit = syntax.Outer(lit)
	if lit.ParentEdgeKind() == edge.CallExpr_Fun {
		return lit.Parent().ParentEdgeKind() == edge.GoStmt_Call
	}
	return a.callback(lit) == stdlib.StartsGroup
}

// callback says what the standard library does with arg, if that is an argument.
func (a *Analysis) callback(arg inspector.Cursor) stdlib.Callback {
	if arg.ParentEdgeKind() == edge.CallExpr_Args {
		if fn, ok := typeutil.Callee(a.Info, arg.Parent().Node().(*ast.CallExpr)).(*types.Func); ok {
			return stdlib.CallbackOf(fn, a.Info.TypeOf(arg.Node().(ast.Expr)))
		}
	}
	return stdlib.NotKnown
}
