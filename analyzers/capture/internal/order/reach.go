package order

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/library"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// A root is something through which goroutines may synchronise: what a variable
// holds, what a call returns, or what the caller of a function has.
type root struct {
	v      *types.Var
	call   *ast.CallExpr
	caller ast.Node // the declaration that is called
}

func (r root) within(n ast.Node) bool {
	return r.caller == n || r.v != nil && place.IsLocal(r.v) && syntax.Contains(n, r.v.Pos()) || r.call != nil && syntax.Contains(n, r.call.Rparen)
}

// A reach is the roots that a value leads to, or was made from. After
//
//	r, w := io.Pipe()
//	in := bufio.NewReader(r)
//
// both in and w reach the call of Pipe. A root is false if the only way to it is
// through a context, which can watch it but not act on it.
type reach map[root]bool

func (r reach) add(other reach) {
	for at, acts := range other {
		r[at] = r[at] || acts
	}
}

// meets reports whether r can act on something that other can too, or if viaContext, can watch.
func (r reach) meets(other reach, viaContext bool) bool {
	fewer := r
	if len(other) < len(r) {
		fewer = other
	}
	for at := range fewer {
		if theirs, ok := other[at]; ok && r[at] && (theirs || viaContext) {
			return true
		}
	}
	return false
}

// Shared returns the first declared of the variables that the operations a and b both reach, or nil.
func Shared(a []Op, b Op) (first *types.Var) {
	for at := range b.reach {
		if at.v != nil && (first == nil || at.v.Pos() < first.Pos()) && slices.ContainsFunc(a, func(op Op) bool { return op.reach[at] }) {
			first = at.v
		}
	}
	return first
}

// maxVariables bounds the search for what one value reaches.
const maxVariables = 100

// reachOf returns what the expressions reach between them.
func (a *Analysis) reachOf(values ...ast.Expr) reach {
	r := reach{}
	for _, value := range values {
		for _, l := range a.links(value) {
			for at, acts := range a.reachFrom(l.root) {
				r[at] = r[at] || acts && l.acts
			}
		}
	}
	return r
}

// A link leads from a value to one of the variables or calls that it is made from.
type link struct {
	root
	acts bool
}

func (a *Analysis) reachFrom(start root) reach {
	r, ok := a.reaches[start]
	if ok {
		return r
	}
	r = reach{}
	seen := map[link]bool{}
	for queue := []link{{start, true}}; len(queue) > 0 && len(seen) < maxVariables; queue = queue[1:] {
		l := queue[0]
		if seen[l] {
			continue
		}
		seen[l] = true
		if l.v == nil || a.canSynchronise(l.v.Type()) {
			r[l.root] = r[l.root] || l.acts
		}
		for _, next := range a.sources(l.v) {
			queue = append(queue, link{next.root, next.acts && l.acts})
		}
	}
	a.reaches[start] = r
	return r
}

// links returns the variables and calls in value. Of a func literal, it returns the variables that it captures.
func (a *Analysis) links(value ast.Expr) (all []link) {
	var visit func(n ast.Node, acts bool, lit *ast.FuncLit)
	visit = func(top ast.Node, acts bool, lit *ast.FuncLit) {
		ast.Inspect(top, func(n ast.Node) bool {
			e, ok := n.(ast.Expr)
			if !ok {
				return true
			}
			t := a.pkg.Info.TypeOf(e)
			if t != nil && acts && library.IsContext(t) {
				visit(e, false, lit)
				return false
			}
			switch e := e.(type) {
			case *ast.FuncLit:
				if lit == nil {
					visit(e.Body, acts, e)
					return false
				}
			case *ast.CallExpr:
				if lit == nil && t != nil && a.canSynchronise(t) {
					all = append(all, link{root{call: e}, acts})
				}
			case *ast.Ident:
				if v, ok := a.pkg.Info.ObjectOf(e).(*types.Var); ok && !v.IsField() && !typekind.IsError(t) && !isStandard(v) && (lit == nil || !syntax.Contains(lit, v.Pos())) {
					all = append(all, link{root{v: v}, acts})
				}
			}
			return true
		})
	}
	visit(value, true, nil)
	return all
}

// isStandard reports whether v is one of the standard library's variables, such as os.Stderr, which everyone shares.
func isStandard(v *types.Var) bool { return !place.IsLocal(v) && stdlib.IsPublic(v.Pkg()) }

// sources returns what v, which may be nil, is made from or given to keep.
func (a *Analysis) sources(v *types.Var) []link {
	all, ok := a.sourcesOf[v]
	if ok || v == nil || a.pkg.Local(v) == nil {
		return all
	}
	local := a.pkg.Local(v)
	values := a.givenAt(local.Def)
	if v.Kind() == types.ParamVar {
		values = a.arguments(local)
	}
	for _, use := range local.Accesses {
		values = append(values, a.givenAt(use.Expr)...)
		if a.canSynchronise(v.Type()) && !library.IsContext(v.Type()) {
			values = append(values, a.passedTo(use.Expr)...)
		}
	}
	for _, value := range values {
		all = append(all, a.links(value)...)
	}
	// The caller of func(ctx, cancel), or of func(done, wait func()), may have connected the two.
	if sig, ok := v.Type().Underlying().(*types.Signature); v.Kind() == types.ParamVar && !isLiteral(local.Func) {
		if isContext := library.IsContext(v.Type()); isContext || ok && sig.Results().Len() == 0 && (sig.Params().Len() == 0 || library.IsCancel(v.Type())) {
			all = append(all, link{root{caller: local.Func.Node()}, !isContext})
		}
	}
	a.sourcesOf[v] = all
	return all
}

// givenAt returns the values that are assigned or sent to the expression at.
func (a *Analysis) givenAt(at inspector.Cursor) []ast.Expr {
	switch at.ParentEdgeKind() {
	case edge.RangeStmt_Key, edge.RangeStmt_Value:
		return []ast.Expr{at.Parent().Node().(*ast.RangeStmt).X}
	case edge.SendStmt_Chan:
		if value := at.Parent().Node().(*ast.SendStmt).Value; a.canSynchronise(a.pkg.Info.TypeOf(value)) {
			return []ast.Expr{value}
		}
	}
	if value := place.Assigned(at); value.Valid() {
		return []ast.Expr{value.Node().(ast.Expr)}
	}
	return nil
}

// passedTo returns the other operands of a call of which at is the first, and so
// may keep them: ch for the server of server.Notify(ch), or of notify(server, ch).
func (a *Analysis) passedTo(at inspector.Cursor) []ast.Expr {
	for call := range at.Parent().Enclosing((*ast.CallExpr)(nil), (*ast.BlockStmt)(nil)) {
		n, ok := call.Node().(*ast.CallExpr)
		if !ok || a.Listed(n).Sync != library.Unlisted || a.isPlain(n) {
			break
		}
		operands := slices.DeleteFunc(a.operands(n), func(e ast.Expr) bool { return library.IsContext(a.pkg.Info.TypeOf(e)) })
		if len(operands) > 0 && syntax.Contains(operands[0], at.Node().Pos()) {
			return operands[1:]
		}
		break
	}
	return nil
}

// arguments returns what a parameter of a literal may be given: its arguments, or the operands of the call that gets the literal.
func (a *Analysis) arguments(param *place.Local) (values []ast.Expr) {
	uses := []inspector.Cursor{syntax.Outer(param.Func)}
	if kind, i := param.Func.ParentEdge(); kind == edge.AssignStmt_Rhs {
		if name := a.Variable(param.Func.Parent().Node().(*ast.AssignStmt).Lhs[i]); name != nil {
			uses = a.pkg.Uses(name.Var)
		}
	}
	i := slices.Index(slices.Collect(a.pkg.Signature(param.Func).Params().Variables()), param.Var)
	for _, use := range uses {
		switch call, _ := use.Parent().Node().(*ast.CallExpr); {
		case call == nil || i < 0:
		case use.ParentEdgeKind() == edge.CallExpr_Args:
			values = append(values, slices.DeleteFunc(a.operands(call), func(e ast.Expr) bool { return e == use.Node() })...)
		case i < len(call.Args):
			values = append(values, call.Args[i])
		}
	}
	return values
}

// operands returns the receiver or func value of call, and its arguments, as far as they can synchronise.
func (a *Analysis) operands(call *ast.CallExpr) []ast.Expr {
	all := call.Args
	if recv := a.receiver(call); recv != nil {
		all = slices.Concat([]ast.Expr{recv}, all)
	} else if a.callee(call) == nil {
		all = slices.Concat([]ast.Expr{call.Fun}, all)
	}
	return slices.DeleteFunc(slices.Clone(all), func(e ast.Expr) bool { return !a.canSynchronise(a.pkg.Info.TypeOf(e)) })
}

// canSynchronise reports whether a value of type t may hold a channel, a lock, or code that cannot be seen.
func (a *Analysis) canSynchronise(t types.Type) bool {
	can, ok := a.capable[t]
	if ok {
		return can
	}
	a.capable[t] = false // a type that holds itself gains nothing by that
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		pkg := t.Obj().Pkg()
		isPrimitive := pkg != nil && (pkg.Path() == "sync" || pkg.Path() == "sync/atomic")
		can = library.IsContext(t) || library.IsCancel(t) || !library.IsInert(t) && (isPrimitive || a.canSynchronise(t.Underlying()))
	case *types.Basic:
		can = t.Kind() == types.UnsafePointer
	case *types.Struct:
		can = slices.ContainsFunc(slices.Collect(t.Fields()), func(v *types.Var) bool { return a.canSynchronise(v.Type()) })
	case *types.Tuple:
		can = slices.ContainsFunc(slices.Collect(t.Variables()), func(v *types.Var) bool { return a.canSynchronise(v.Type()) })
	case *types.Chan:
		can = true
	case interface{ Elem() types.Type }:
		can = a.canSynchronise(t.Elem())
	default:
		can = t != nil
	}
	a.capable[t] = can
	return can
}

// withoutAddress returns the x of &x, and any other expression as it is.
func withoutAddress(e ast.Expr) ast.Expr {
	if addr, ok := ast.Unparen(e).(*ast.UnaryExpr); ok && addr.Op == token.AND {
		return addr.X
	}
	return ast.Unparen(e)
}
