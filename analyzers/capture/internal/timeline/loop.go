package timeline

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/analyzers/capture/internal/escape"
	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// LoopBody returns the body of a for statement of either kind.
func LoopBody(loop ast.Node) *ast.BlockStmt {
	if loop, ok := loop.(*ast.RangeStmt); ok {
		return loop.Body
	}
	return loop.(*ast.ForStmt).Body
}

// LoopTargets returns what the header of loop assigns at the start, and with which token.
func LoopTargets(loop ast.Node) ([]ast.Expr, token.Token, token.Pos) {
	switch loop := loop.(type) {
	case *ast.RangeStmt:
		if loop.Value != nil {
			return []ast.Expr{loop.Key, loop.Value}, loop.Tok, loop.TokPos
		} else if loop.Key != nil {
			return []ast.Expr{loop.Key}, loop.Tok, loop.TokPos
		}
	case *ast.ForStmt:
		if init, ok := loop.Init.(*ast.AssignStmt); ok {
			return init.Lhs, init.Tok, init.TokPos
		}
	}
	return nil, token.ILLEGAL, token.NoPos
}

// DeclaringLoop returns the loop whose header declares local.
func DeclaringLoop(local *place.Local) (inspector.Cursor, bool) {
	switch stmt := local.Def.Parent(); {
	case stmt.ParentEdgeKind() == edge.ForStmt_Init:
		return stmt.Parent(), true
	case local.Def.ParentEdgeKind() == edge.RangeStmt_Key, local.Def.ParentEdgeKind() == edge.RangeStmt_Value:
		return stmt, true
	}
	return inspector.Cursor{}, false
}

// Outliving returns an event of access, which lies in loop, that may come
// after one of changes has given the variable another iteration's value.
func (a *Analysis) Outliving(access place.Access, loop inspector.Cursor, changes ctrl.Points) *Event {
	fn := syntax.EnclosingFunc(loop)
	if access.Mode != place.Address && syntax.EnclosingFunc(access.Ident) == fn {
		return nil
	}
	for _, o := range a.Events(access, fn, DeclaredIn(loop.Node())) {
		if o.Fn == fn && loop.Contains(o.Site) && a.outlives(o, loop.Node(), changes) {
			return o
		}
	}
	return nil
}

func (a *Analysis) outlives(o *Event, loop ast.Node, changes ctrl.Points) bool {
	if o.Timing == Inline || o.Timing == Unknown {
		return false
	}
	graph, leaves := a.order.Graph(o.Fn), ctrl.Outside(loop.Pos(), loop.End())
	switch {
	case o.Timing == Spawned:
		return a.SurvivesIteration(o, loop) && graph.Reaches(o.At, changes, ctrl.Either(leaves, a.Joins(o, order.Certain)))
	case o.Timing == Deferred && o.Sink.IsWrapped():
		return false // closing a server does not run its handler
	case o.Sink.Kind == escape.Stored:
		return a.heldTooLong(o, loop, changes)
	case o.Sink.Kind == escape.Sent:
		// The receiver's answer would show that it has finished with the value.
		return graph.Reaches(o.At, ctrl.Moment(ctrl.Iteration(loop)), ctrl.Either(leaves, a.order.Body(o.Fn).Waits())) &&
			graph.Reaches(o.At, changes, leaves)
	}
	return graph.Reaches(o.Begins(), changes, leaves)
}

// SurvivesIteration reports whether the goroutine of o may still be running when loop moves on.
// An unknown call is not taken for a wait if the function waits for the goroutine after the loop.
func (a *Analysis) SurvivesIteration(o *Event, loop ast.Node) bool {
	graph, need := a.order.Graph(o.Fn), order.Possible
	if graph.Reaches(ctrl.End(loop, ctrl.Store), a.Joins(o, order.Certain), nil) {
		need = order.Certain
	}
	next := ctrl.Iteration(loop)
	if loop, ok := loop.(*ast.RangeStmt); ok {
		next = ctrl.At(loop.Range, ctrl.Evaluate) // before it receives, if it ranges over a channel
	}
	return graph.Reaches(o.At, ctrl.Moment(next), ctrl.Either(ctrl.Outside(loop.Pos(), loop.End()), a.Joins(o, need)))
}

// ReachesIteration reports whether loop may move on after o.
func (a *Analysis) ReachesIteration(o *Event, loop ast.Node) bool {
	return a.order.Graph(o.Fn).Reaches(o.At, ctrl.Moment(ctrl.Iteration(loop)), ctrl.Outside(loop.Pos(), loop.End()))
}

// heldTooLong reports whether the place in which o stores a closure or address
// may be read after a change, with no reset or new store in between.
func (a *Analysis) heldTooLong(o *Event, loop ast.Node, changes ctrl.Points) bool {
	into, graph := o.Sink.Into, a.order.Graph(o.Fn)
	var resets, reads ctrl.Points
	holder := a.pkg.Local(into.Var)
	// A hook that each iteration sets anew is stale only if it is called before that.
	isRenewed := o.Sink.Replaces && o.Site.Parent().Parent().Node() == LoopBody(loop)
	if holder != nil {
		resets = a.Where(holder, func(use *Event) bool { return a.resets(use.Access, into) })
		reads = a.Where(holder, func(use *Event) bool {
			return use.Mode != place.Write && (use.Leads(into) && !isRenewed || into.Leads(use.Place)) &&
				!place.Empties(a.pkg.Info, use.Access) && (!o.Sink.Replaces || !o.Site.Contains(use.Ident))
		})
	}
	if o.Sink.Replaces {
		resets = ctrl.Either(resets, ctrl.Moment(o.At))
	}
	if o.Task.Valid() {
		// An iteration that waits for the closure's signal has seen it run.
		resets = ctrl.Either(resets, a.order.Body(o.Fn).Joins(o.Site, a.Below(o).After, order.Certain))
	}
	switch outlasts := holder == nil || holder.Func != o.Fn || into.Var.Kind() != types.LocalVar; {
	case !o.Sink.Replaces:
		reads = ctrl.Either(reads, ctrl.Moment(ctrl.Exit(place.Block(o.Fn))))
	case outlasts && !o.Task.Valid():
		// Whoever else can reach the holder gets the address when the loop is done. A hook is mostly for the next call.
		reads = ctrl.Either(reads, ctrl.Moment(ctrl.End(loop, ctrl.Store)))
	}
	changed, ok := graph.Find(o.At, changes, ctrl.Either(ctrl.Outside(loop.Pos(), loop.End()), resets))
	if _, isReset := ctrl.Either(resets)(ctrl.Span{From: changed, To: changed}); !ok || isReset {
		return false
	}
	return graph.Reaches(changed, reads, resets)
}

// resets reports whether use drops what is stored in p.
func (a *Analysis) resets(use place.Access, p place.Place) bool {
	if use.Expr.ParentEdgeKind() == edge.CallExpr_Args {
		return use.Writes() && use.Leads(p) // delete or clear
	}
	return use.Mode == place.Write && use.Leads(p) && !use.Varies() && !IsReturn(use) && !place.BuildsOn(a.pkg.Info, use.Expr, use.Place)
}
