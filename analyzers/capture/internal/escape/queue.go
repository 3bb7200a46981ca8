package escape

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// sending returns the sink of a value that the statement at sends. If several
// workers receive funcs from the channel, that is as good as starting it.
func (a *Analysis) sending(at inspector.Cursor, c accessPath) Sink {
	f, how := Sink{Kind: Sent, At: at, inside: c}, summary.Queues
	if send := at.Node().(*ast.SendStmt); c.isFuncIn(a.pkg.Info.TypeOf(send.Value)) {
		if start, ok := a.workers(send.Chan); ok {
			f.Kind, f.Start, how = Spawned, start, summary.Starts
		}
	}
	f.guards = func() order.Guards { return a.guardsOf(at, summary.Treatment{Callback: how}) }
	return f
}

// workers returns the code that starts, in a loop, the goroutines that receive funcs from channel.
func (a *Analysis) workers(channel ast.Expr) (start inspector.Cursor, found bool) {
	name, _ := channel.(*ast.Ident)
	if sel, ok := channel.(*ast.SelectorExpr); ok {
		name = sel.Sel
	}
	v, ok := a.pkg.Info.Uses[name].(*types.Var)
	if !ok {
		return start, false
	}
	for _, use := range a.pkg.Uses(v) {
		if use.ParentEdgeKind() == edge.SelectorExpr_Sel {
			use = use.Parent()
		}
		receive, ok := use.Parent().Node().(*ast.UnaryExpr)
		if fn := ctrl.Function(use); fn.Valid() && (ok && receive.Op == token.ARROW || use.ParentEdgeKind() == edge.RangeStmt_X) {
			starts := a.starts(fn)
			if i := slices.IndexFunc(starts, func(at inspector.Cursor) bool { return a.isCounted(at, v) }); i >= 0 {
				return starts[i], true
			}
		}
	}
	return start, false
}

// isCounted reports whether at lies in a loop whose iterations share the channel v: one that only counts.
func (a *Analysis) isCounted(at inspector.Cursor, v *types.Var) bool {
	outer, ok := place.Loop(at)
	if !ok || syntax.Contains(outer.Node(), v.Pos()) || a.order.RunsOnce(outer.Node()) {
		return false
	}
	if loop, ok := outer.Node().(*ast.RangeStmt); ok && loop.Value != nil {
		return false
	}
	// A loop that makes something may be giving each worker a queue of its own.
	return !v.IsField() || !slices.ContainsFunc(place.Block(outer).List, func(stmt ast.Stmt) bool {
		_, assigns := stmt.(*ast.AssignStmt)
		return assigns
	})
}

// starts returns the calls that run the function fn on a new goroutine.
func (a *Analysis) starts(fn inspector.Cursor) (calls []inspector.Cursor) {
	values := []inspector.Cursor{fn}
	if decl, ok := fn.Node().(*ast.FuncDecl); ok {
		values = slices.Clone(a.pkg.Uses(a.pkg.Info.Defs[decl.Name]))
	}
	for _, value := range values {
		if value.ParentEdgeKind() == edge.SelectorExpr_Sel {
			value = value.Parent()
		}
		if a.order.IsGoroutine(value) {
			calls = append(calls, value.Parent())
		}
	}
	return calls
}
