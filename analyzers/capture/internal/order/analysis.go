package order

import (
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/analyzers/capture/internal/library"
	"github.com/funclint/funclint/internal/proof/callee"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// An Analysis holds what is known about the functions of one package.
type Analysis struct {
	pkg   *place.Index
	calls *callee.Analysis

	bodies    map[inspector.Cursor]*Body
	graphs    map[inspector.Cursor]*ctrl.Graph
	outlines  map[inspector.Cursor][]Op
	syncs     map[inspector.Cursor]summary.Sync
	heights   map[inspector.Cursor]int // how many calls down the synchronisation of a function goes
	relays    map[inspector.Cursor]relays
	reaches   map[root]reach
	sourcesOf map[*types.Var][]link
	capable   map[types.Type]bool
	known     map[*types.Func]library.Func
}

// New returns an Analysis of pkg, which works on each function when first asked about it.
func New(pkg source.Holder) *Analysis {
	return &Analysis{
		pkg:       place.For(pkg),
		calls:     callee.For(pkg),
		bodies:    map[inspector.Cursor]*Body{},
		graphs:    map[inspector.Cursor]*ctrl.Graph{},
		outlines:  map[inspector.Cursor][]Op{},
		syncs:     map[inspector.Cursor]summary.Sync{},
		heights:   map[inspector.Cursor]int{},
		relays:    map[inspector.Cursor]relays{},
		reaches:   map[root]reach{},
		sourcesOf: map[*types.Var][]link{},
		capable:   map[types.Type]bool{},
		known:     map[*types.Func]library.Func{},
	}
}

// Graph returns the control flow of a function declaration or literal.
func (a *Analysis) Graph(fn inspector.Cursor) *ctrl.Graph {
	g, ok := a.graphs[fn]
	if !ok {
		const maxDepth = 4
		var doubts []ctrl.Time
		g = ctrl.New(place.Block(fn), func(call *ast.CallExpr) bool {
			returns := !a.calls.Of(call).NeverReturns()
			if returns && a.seemsToExit(call, maxDepth) {
				doubts = append(doubts, ctrl.End(call, ctrl.Store))
			}
			return returns
		})
		g.Doubts = ctrl.Moments(doubts)
		a.graphs[fn] = g
	}
	return g
}

// seemsToExit reports whether call is likely not to return. That may hold back a finding, but no fix rests on it.
func (a *Analysis) seemsToExit(call *ast.CallExpr, depth int) bool {
	var body *ast.BlockStmt
	if lit, ok := call.Fun.(*ast.FuncLit); ok {
		body = lit.Body
	} else if c := a.calls.Of(call); c.Decl.Valid() {
		body = place.Block(c.Decl)
	} else {
		return c.NeverReturns() || a.Listed(call).Role == library.Exits || library.SeemsToExit(syntax.CalledName(call))
	}
	if len(body.List) > 0 && depth > 0 {
		if last, ok := body.List[len(body.List)-1].(*ast.ExprStmt); ok {
			inner, ok := last.X.(*ast.CallExpr)
			return ok && a.seemsToExit(inner, depth-1)
		}
	}
	return false
}

// Listed returns what the table says of the function that n calls, if n is a call.
func (a *Analysis) Listed(n ast.Node) library.Func {
	call, ok := n.(*ast.CallExpr)
	if !ok {
		return library.Func{}
	}
	fn := a.callee(call)
	f, ok := a.known[fn]
	if !ok {
		f = library.Of(fn)
		a.known[fn] = f
	}
	return f
}

// Callback says what the table, a summary or else the function's name has on arg, if that is an argument.
func (a *Analysis) Callback(arg inspector.Cursor) summary.Treatment {
	if arg.ParentEdgeKind() != edge.CallExpr_Args {
		return summary.Treatment{}
	}
	call, t := a.calls.Of(arg.Parent().Node().(*ast.CallExpr)), a.pkg.Info.TypeOf(arg.Node().(ast.Expr))
	if call.Func == nil || call.IsMethodExpr() {
		return summary.Treatment{}
	}
	sig, isFunc := t.Underlying().(*types.Signature)
	if how := a.Listed(arg.Parent().Node()).Callback; how != summary.NotKnown && (isFunc || how == summary.Keeps || how == summary.Wraps) {
		return summary.Treatment{Callback: how}
	}
	known := a.pkg.Summary(call.Func).Param(min(arg.ParentEdgeIndex(), call.Func.Signature().Params().Len()-1)).Treatment
	if isFunc && known.Callback == summary.NotKnown && !call.Decl.Valid() {
		return library.GuessTreatment(call.Func, arg.ParentEdgeIndex(), sig)
	}
	return known
}

// receiver returns the x of x.m(), or nil if call has no receiver.
func (a *Analysis) receiver(call *ast.CallExpr) ast.Expr {
	if sel, ok := syntax.Uninstantiated(call.Fun).(*ast.SelectorExpr); ok {
		if s := a.pkg.Info.Selections[sel]; s != nil && s.Kind() == types.MethodVal {
			return sel.X
		}
	}
	return nil
}

func (a *Analysis) callee(call *ast.CallExpr) *types.Func {
	fn, _ := typeutil.Callee(a.pkg.Info, call).(*types.Func)
	return fn
}
