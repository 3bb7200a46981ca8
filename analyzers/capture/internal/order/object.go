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

	"github.com/funclint/funclint/internal/proof/callee"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/summary"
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
		o := Object{Var: p.Var, path: p.String()}
		for _, step := range p.Path {
			if step.Kind == place.Field {
				o.field = step.Name
			}
		}
		return o
	}
	o, ok := a.objects[p.Var]
	if !ok {
		o = Object{Var: p.Var}
		if local := a.Local(p.Var); local != nil {
			made := a.isMadeHere(local)
			o.Private = made && !slices.ContainsFunc(local.Accesses, func(use place.Access) bool { return a.leaks(use, local) })
			if _, declared := local.Func.Node().(*ast.FuncDecl); made || declared && local.Fixed && p.Var.Kind() == types.ParamVar {
				decl, _ := a.File(p.Var.Pos()).Decl(p.Var.Pos())
				o.home = decl.Node().Pos()
			}
			o.wide = a.isWide(local.Value)
			o.narrow = !o.wide && (made || !o.home.IsValid())
			o.serial = a.isSerial(local)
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
			return stdlib.SyncOf(callee) == stdlib.MakesGroup && typekind.IsPointer(local.Var.Type())
		}
	}
	return false
}

// leaks reports whether use lets code that we do not follow operate on the object.
func (a *Analysis) leaks(use place.Access, local *place.Local) bool {
	for fn := syntax.EnclosingFunc(use.Ident); fn != local.Func; fn = syntax.EnclosingFunc(fn) {
		if syntax.Outer(fn).ParentEdgeKind() != edge.CallExpr_Fun && !a.IsGoroutine(fn) {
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

// isSerial reports whether local is a group that runs one goroutine at a time.
func (a *Analysis) isSerial(local *place.Local) bool {
	if local.Value.Valid() && slices.ContainsFunc(slices.Collect(local.Value.Preorder((*ast.CallExpr)(nil))), a.limitsToOne) {
		return true
	}
	return slices.ContainsFunc(local.Accesses, func(use place.Access) bool {
		return use.Ident.ParentEdgeKind() == edge.SelectorExpr_X && a.limitsToOne(use.Ident.Parent().Parent())
	})
}

func (a *Analysis) limitsToOne(at inspector.Cursor) bool {
	call, ok := at.Node().(*ast.CallExpr)
	return ok && a.SyncOf(call) == stdlib.LimitsGroup && a.isAtMostOne(call.Args[0])
}

// SyncOf returns the part that the table gives to the function of call.
func (a *Analysis) SyncOf(call *ast.CallExpr) stdlib.Sync {
	if fn, ok := typeutil.Callee(a.Info, call).(*types.Func); ok {
		return stdlib.SyncOf(fn)
	}
	return stdlib.NoPart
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

// IsGoroutine reports whether the func lit is started where it stands.
func (a *Analysis) IsGoroutine(lit inspector.Cursor) bool {
	lit = syntax.Outer(lit)
	if lit.ParentEdgeKind() == edge.CallExpr_Fun {
		return lit.Parent().ParentEdgeKind() == edge.GoStmt_Call
	}
	return a.Callback(lit).Callback == summary.StartsGroup
}

// Callback says what the table, a summary or else the function's name has on arg, if that is an argument.
func (a *Analysis) Callback(arg inspector.Cursor) summary.Treatment {
	if arg.ParentEdgeKind() != edge.CallExpr_Args {
		return summary.Treatment{}
	}
	call, t := callee.For(a).Of(arg.Parent().Node().(*ast.CallExpr)), a.Info.TypeOf(arg.Node().(ast.Expr))
	if call.Func == nil || call.IsMethodExpr() {
		return summary.Treatment{}
	}
	if how := stdlib.CallbackOf(call.Func, t); how != summary.NotKnown {
		return summary.Treatment{Callback: how}
	}
	known := a.Summary(call.Func).Param(min(arg.ParentEdgeIndex(), call.Func.Signature().Params().Len()-1)).Treatment
	if sig, isFunc := t.Underlying().(*types.Signature); isFunc && known.Callback == summary.NotKnown && !call.Decl.Valid() {
		return guessTreatment(call.Func, arg.ParentEdgeIndex(), sig)
	}
	return known
}

// admitsSeveral reports whether the semaphore whose method call calls is made in the function, with a weight that may exceed one.
func (a *Analysis) admitsSeveral(call *ast.CallExpr) bool {
	o := a.Receiver(call)
	if o.Var == nil || o.field != "" || a.Local(o.Var) == nil || !a.Local(o.Var).Value.Valid() {
		return false
	}
	made, ok := a.Local(o.Var).Value.Node().(*ast.CallExpr)
	return ok && len(made.Args) == 1 && !a.isAtMostOne(made.Args[0])
}
