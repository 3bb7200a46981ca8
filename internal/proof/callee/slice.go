package callee

import (
	"go/ast"
	"go/constant"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
)

const (
	anything summary.SliceUse = 0
	borrows                   = summary.Borrows
)

// Slice returns what the call may do with its i'th argument, a slice.
func (c Call) Slice(i int) summary.SliceUse {
	info, arg := c.a.pkg.Info, c.call.Args[i]
	spread := c.call.Ellipsis.IsValid() && i == len(c.call.Args)-1
	switch tv := info.Types[c.call.Fun]; {
	case tv.IsType() && typekind.IsBasic(tv.Type, types.IsString):
		return borrows
	case tv.IsType() && isSlice(tv.Type):
		return borrows | summary.Returns
	case c.builtin != "":
		return builtinUse(c.builtin, i, spread)
	case c.Func == nil || c.IsMethodExpr() || !isSlice(info.TypeOf(arg)):
		return anything
	case c.known.Effects&summary.Formats != 0:
		return c.formatted(arg)
	}
	params := c.Func.Signature().Params()
	if c.Func.Signature().Variadic() && i >= params.Len()-1 && !spread {
		return anything // it becomes an element
	}
	use := c.known.Param(i).Slice
	switch {
	case use.Keeps() && c.Decl.Valid():
		return c.a.parameter(params.At(i))
	case !isSlice(params.At(i).Type()) && mayHaveMethods(info.TypeOf(arg)):
		return anything
	}
	return use
}

// IsMethodExpr reports whether the call has its receiver among its arguments, as in T.m(x).
func (c Call) IsMethodExpr() bool {
	sel, ok := syntax.Uninstantiated(c.call.Fun).(*ast.SelectorExpr)
	return ok && c.a.pkg.Info.Selections[sel] != nil && c.a.pkg.Info.Selections[sel].Kind() == types.MethodExpr
}

func builtinUse(name string, i int, spread bool) summary.SliceUse {
	switch {
	case name == "len", name == "append" && spread, name == "copy" && i > 0:
		return borrows
	case name == "cap":
		return borrows | summary.Inspects
	case name == "copy", name == "clear":
		return borrows | summary.Writes
	case name == "append" && i == 0:
		return borrows | summary.Writes | summary.Returns
	}
	return anything
}

// formatted returns what a function of package fmt does with the slice arg.
func (c Call) formatted(arg ast.Expr) summary.SliceUse {
	if mayHaveMethods(c.a.pkg.Info.TypeOf(arg)) {
		return anything
	}
	if !strings.HasSuffix(c.Func.Name(), "f") {
		return borrows
	}
	showsIdentity := func(verb string) bool { // %#v or %p
		rest := strings.TrimLeft(verb, "+- 0123456789.*[]")
		return strings.HasPrefix(rest, "#") || strings.HasPrefix(rest, "p")
	}
	format := c.a.pkg.Info.Types[c.call.Args[0]].Value
	if format == nil || slices.ContainsFunc(strings.Split(constant.StringVal(format), "%")[1:], showsIdentity) {
		return borrows | summary.Inspects
	}
	return borrows
}

func mayHaveMethods(t types.Type) bool {
	named, ok := types.Unalias(t).(*types.Named)
	return ok && named.NumMethods() > 0 || typekind.IsTypeParam(t)
}

func isSlice(t types.Type) bool { return typekind.IsSlice(typekind.Core(t)) }

// parameter returns what a function does with the slice that it is given as v.
func (a *Analysis) parameter(v *types.Var) summary.SliceUse {
	if !isSlice(v.Type()) {
		return anything
	}
	return memo(a.params, v, func() summary.SliceUse { return a.newViews().variable(v) })
}

// views follows one array through the variables of a function.
type views struct {
	*Analysis
	seen map[*types.Var]bool
}

func (a *Analysis) newViews() views { return views{a, map[*types.Var]bool{}} }

func (w views) variable(v *types.Var) summary.SliceUse {
	use := borrows
	if w.seen[v] || v.Name() == "" || v.Name() == "_" {
		return use
	}
	w.seen[v] = true
	local := w.pkg.Local(v)
	if local == nil || !isSlice(v.Type()) {
		return anything
	}
	if v.Kind() == types.ResultVar {
		use = w.returned(local.Func, slices.Index(slices.Collect(w.pkg.Signature(local.Func).Results().Variables()), v))
	}
	for _, access := range local.Accesses {
		if use.Keeps() || !w.runsWithin(access.Ident, local.Func) {
			return anything
		}
		use = use.With(w.expression(access.Ident))
	}
	return use
}

func (w views) returned(fn inspector.Cursor, result int) summary.SliceUse {
	if _, declared := fn.Node().(*ast.FuncDecl); declared && result == 0 && isSlice(w.pkg.Signature(fn).Results().At(0).Type()) {
		return borrows | summary.Returns
	}
	return anything
}

// runsWithin reports whether the code at is over when fn, which holds it, returns.
// It rules out a use in go func() { ... }(), and in a closure that is stored.
func (w views) runsWithin(at, fn inspector.Cursor) bool {
	for lit := syntax.EnclosingFunc(at); lit != fn; lit = syntax.EnclosingFunc(lit) {
		call, ok := syntax.Outer(lit).Parent().Node().(*ast.CallExpr)
		if !ok || syntax.Outer(lit).Parent().ParentEdgeKind() == edge.GoStmt_Call {
			return false
		}
		if callee := w.Of(call).Func; ast.Unparen(call.Fun) != lit.Node() && (callee == nil || !stdlib.CallsAndForgets(callee)) {
			return false
		}
	}
	return true
}

// expression returns what becomes of the array of the slice at.
func (w views) expression(at inspector.Cursor) summary.SliceUse {
	parent := at.Parent()
	switch at.ParentEdgeKind() {
	case edge.AssignStmt_Lhs, edge.RangeStmt_Key, edge.RangeStmt_Value:
		return borrows
	case edge.ParenExpr_X:
		return w.expression(parent)
	case edge.SliceExpr_X:
		if e := parent.Node().(*ast.SliceExpr); e.High != nil && !place.Empties(w.pkg.Info, place.Access{Expr: at}) {
			return w.expression(parent).With(borrows | summary.Inspects)
		}
		return w.expression(parent)
	}
	switch slot := flow.SlotOf(w.pkg.Info, at, 0); slot.Kind {
	case flow.Variable:
		return w.variable(slot.Var)
	case flow.Result:
		return w.returned(slot.At, slot.Index)
	}
	use := w.Use(at)
	if !use.Keeps() && use.May(summary.Returns) {
		return (use &^ summary.Returns).With(w.expression(parent))
	}
	return use
}

// Use returns what the operation whose operand is the slice at may do with it. It
// follows the slice no further, so one that is stored or returned counts as kept.
//
//	for range s, len(s)    borrows it
//	s == nil, cap(s)       also inspects it
//	s[i] = x, clear(s)     also writes it
//	&s[i], go f(s), t = s  keeps it
func (a *Analysis) Use(at inspector.Cursor) summary.SliceUse {
	parent := at.Parent()
	switch kind, i := at.ParentEdge(); kind {
	case edge.RangeStmt_X:
		return borrows
	case edge.BinaryExpr_X, edge.BinaryExpr_Y:
		return borrows | summary.Inspects
	case edge.IndexExpr_X:
		switch mode := place.ModeOf(a.pkg.Info, parent); {
		case mode == place.Read:
			return borrows
		case mode.Writes():
			return borrows | summary.Writes
		}
	case edge.CallExpr_Args:
		if parent.ParentEdgeKind() != edge.GoStmt_Call {
			return a.Of(parent.Node().(*ast.CallExpr)).Slice(i)
		}
	default:
		if flow.SlotOf(a.pkg.Info, at, 0).Kind == flow.Discarded {
			return borrows
		}
	}
	return anything
}

// Parameter returns the variable that receives arg, a [flow.Argument], if the call
// is of a function or method whose body is in the package and the same in every build.
func (a *Analysis) Parameter(arg flow.Slot) *types.Var {
	called := a.Of(arg.At.Node().(*ast.CallExpr))
	if !called.Decl.Valid() || called.IsMethodExpr() {
		return nil
	}
	return called.Func.Signature().Params().At(arg.Index)
}
