package order

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"

	"github.com/funclint/funclint/analyzers/capture/internal/library"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// An Object is what an operation acts on: a channel, lock, group or context, or all that a call is given.
type Object struct {
	Var *types.Var // if the object is that variable, or what it refers to
	// Made means that the function of Var makes the object, as var mu sync.Mutex does.
	Made bool

	field    string     // if the object is a field
	elem     types.Type // of a channel
	global   bool       // it belongs to the package, so any unknown call may get to it
	buffered bool       // a channel or semaphore that has room for several
	reach    reach
}

// is reports whether o and p, which reach the same thing, are one object.
func (o Object) is(p Object) bool {
	return o.Var != nil && o.Var == p.Var || o.field != "" && o.field == p.field
}

// differs reports whether o and p are different fields. The L of a sync.Cond may be any lock.
func (o Object) differs(p Object) bool {
	return o.field != p.field && o.field != "" && p.field != "" && o.field != "L" && p.field != "L"
}

// mayBe reports whether o and p may be one lock. Two that the function does not make may have two names.
func (o Object) mayBe(p Object) bool {
	return !o.differs(p) && (!o.Made && !p.Made || o.reach.meets(p.reach, false))
}

// MadeIn reports whether each run of the code n makes an o of its own.
func (o Object) MadeIn(n ast.Node) bool { return o.Made && syntax.Contains(n, o.Var.Pos()) }

// Within reports whether all that o reaches is declared or made in n.
func (o Object) Within(n ast.Node) bool {
	for at := range o.reach {
		if !at.within(n) {
			return false
		}
	}
	return true
}

// object identifies the channel, lock, group or context e.
func (a *Analysis) object(e ast.Expr) Object {
	o := Object{reach: a.reachOf(e)}
	if t, ok := place.Underlying(a.pkg.Info, e).(*types.Chan); ok {
		o.elem = t.Elem()
	}
	e, local := a.resolve(e)
	if p, ok := place.Of(a.pkg.Info, e); ok {
		o.global = !place.IsLocal(p.Var) && p.Var.Pkg() == a.pkg.Types
		o.reach[root{v: p.Var}] = true // an atomic may be a plain integer
		for _, step := range p.Path {
			if step.Kind == place.Field {
				o.field = step.Name
			}
		}
		if len(p.Path) == 0 {
			o.Var = p.Var
		}
	}
	if local == nil || !local.Fixed || local.Var.Kind() != types.LocalVar {
		return o
	}
	if o.Made = local.Def.ParentEdgeKind() == edge.ValueSpec_Names; local.Value.Valid() {
		switch value := withoutAddress(local.Value.Node().(ast.Expr)).(type) {
		case *ast.CompositeLit:
			o.Made = len(value.Elts) == 0
		case *ast.CallExpr: // make(chan T, n), or semaphore.NewWeighted(n)
			o.Made = a.pkg.Info.Types[value.Fun].IsBuiltin()
			if n := len(value.Args); n > 0 && a.pkg.Info.Types[value.Args[n-1]].IsValue() && (o.Made || o.elem == nil) {
				o.buffered = !a.IsAtMostOne(value.Args[n-1])
			}
		default:
			o.Made = false
		}
	}
	return o
}

// resolve looks through the other names of e: it returns s.done for the ch of ch := s.done.
// If that is a local variable, it returns that too.
func (a *Analysis) resolve(e ast.Expr) (ast.Expr, *place.Local) {
	const maxAliases = 4
	for i := 0; ; i++ {
		e = withoutAddress(e)
		local := a.Variable(e)
		if local == nil || !local.Fixed || i == maxAliases {
			return e, local
		}
		var value ast.Expr
		if local.Value.Valid() {
			value = local.Value.Node().(ast.Expr)
		} else if local.Var.Kind() == types.ParamVar && local.Func.ParentEdgeKind() == edge.CallExpr_Fun {
			value = append(a.arguments(local), nil)[0]
		}
		if _, ok := place.Of(a.pkg.Info, withoutAddress(value)); !ok {
			return e, local
		}
		e = value
	}
}

// Variable returns the local variable that e names, or nil.
func (a *Analysis) Variable(e ast.Expr) *place.Local {
	if p, ok := place.Of(a.pkg.Info, e); ok && len(p.Path) == 0 {
		return a.pkg.Local(p.Var)
	}
	return nil
}

// Value returns the only value of the variable e, and any other expression as it is.
func (a *Analysis) Value(e ast.Expr) ast.Expr {
	if _, local := a.resolve(e); local != nil && local.Value.Valid() {
		return local.Value.Node().(ast.Expr)
	}
	return ast.Unparen(e)
}

// IsAtMostOne reports whether e is 0 or 1, or a variable that always is.
func (a *Analysis) IsAtMostOne(e ast.Expr) bool { return a.isConstant(e, 0) || a.isConstant(e, 1) }

func (a *Analysis) isConstant(e ast.Expr, want int64) bool {
	value := a.pkg.Info.Types[a.Value(e)].Value
	if value == nil {
		return false
	}
	n, exact := constant.Int64Val(constant.ToInt(value))
	return exact && n == want
}

// HasOneWorker reports whether call hands a func to a pool that runs one at a time. The number is
// the first integer among the arguments of a call that starts many, or of one that sets up its receiver:
//
//	forEach(1, work)
//	p := pool.New(1); p.Submit(work)
//	g.SetLimit(1); g.Go(work)
func (a *Analysis) HasOneWorker(call *ast.CallExpr, many bool) bool {
	givesOne := func(n ast.Node) bool {
		call, ok := n.(*ast.CallExpr)
		if !ok {
			return false
		}
		i := slices.IndexFunc(call.Args, func(arg ast.Expr) bool { return typekind.IsBasic(a.pkg.Info.TypeOf(arg), types.IsInteger) })
		return i >= 0 && a.isConstant(call.Args[i], 1)
	}
	recv := a.receiver(call)
	if many && givesOne(call) || recv == nil {
		return many && givesOne(call)
	}
	if slices.ContainsFunc(slices.Collect(ast.Preorder(a.Value(recv))), givesOne) {
		return true
	}
	pool := a.Variable(recv)
	return pool != nil && slices.ContainsFunc(pool.Accesses, func(use place.Access) bool {
		setter := use.Ident.Parent().Parent().Node()
		return a.Listed(setter).Role == library.LimitsWorkers && givesOne(setter)
	})
}

// RunsOnce reports whether loop counts up to 1, as one that starts a single worker does.
func (a *Analysis) RunsOnce(loop ast.Node) bool {
	if loop, ok := loop.(*ast.RangeStmt); ok {
		return a.isConstant(loop.X, 1)
	}
	test, ok := loop.(*ast.ForStmt).Cond.(*ast.BinaryExpr)
	return ok && test.Op == token.LSS && a.isConstant(test.Y, 1) && loop.(*ast.ForStmt).Post != nil
}
