package order

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/analyzers/capture/internal/library"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// primitive returns what the language or the table says that the node at does, and to which operand.
func (a *Analysis) primitive(at inspector.Cursor) (ops []Op, operand ast.Expr, known bool) {
	switch n := at.Node().(type) {
	case *ast.SendStmt:
		return []Op{{Kind: Send}}, n.Chan, true
	case *ast.UnaryExpr:
		if n.Op == token.ARROW {
			return a.receive(n.X, false), n.X, true
		}
	case *ast.RangeStmt:
		if _, ok := place.Underlying(a.pkg.Info, n.X).(*types.Chan); ok {
			return a.receive(n.X, true), n.X, true
		}
	case *ast.CallExpr:
		return a.primitiveCall(at, n)
	}
	return nil, nil, true
}

func (a *Analysis) receive(channel ast.Expr, streams bool) []Op {
	if call, ok := a.Value(channel).(*ast.CallExpr); ok && a.Listed(call).Sync == library.Ends {
		return []Op{{Kind: Cancelled}}
	}
	if t, ok := place.Underlying(a.pkg.Info, channel).(*types.Chan); ok && library.TypeName(t.Elem()) == "time.Time" {
		if local := a.Variable(channel); local == nil || !a.object(channel).Made {
			return []Op{{Kind: Pause}}
		}
	}
	return []Op{{Kind: Receive, streams: streams}}
}

var listedOps = map[library.Sync]Op{
	library.Locks: {Kind: Lock}, library.ReadLocks: {Kind: Lock, shared: true}, library.Unlocks: {Kind: Unlock}, library.ReadUnlocks: {Kind: Unlock, shared: true},
	library.Acquires: {Kind: Send}, library.Releases: {Kind: Receive}, library.Signals: {Kind: Done}, library.Waits: {Kind: Wait},
	library.RunsOnce: {Kind: Finished}, library.Rearms: {Kind: Signal}, library.Quiesces: {Kind: Quiesce}, library.Pauses: {Kind: Pause},
	library.Stores: {Kind: Store}, library.Adds: {Kind: Store}, library.Swaps: {Kind: Store},
}

func (a *Analysis) primitiveCall(at inspector.Cursor, call *ast.CallExpr) (ops []Op, operand ast.Expr, known bool) {
	if operand = a.receiver(call); operand == nil && len(call.Args) > 0 {
		operand = call.Args[0]
	}
	if builtin, ok := typeutil.Callee(a.pkg.Info, call).(*types.Builtin); ok && builtin.Name() == "close" {
		return []Op{{Kind: Close}}, operand, true
	}
	does := a.Listed(call).Sync
	switch {
	case a.isPlain(call):
		return nil, nil, true
	case library.IsCancel(a.pkg.Info.TypeOf(call.Fun)):
		return []Op{{Kind: Cancel}}, call.Fun, true
	case does == library.Counts:
		if _, isNegative := call.Args[0].(*ast.UnaryExpr); isNegative {
			does = library.Signals
		}
	case a.callee(call) == nil && a.stopsAfterFunc(call):
		does, operand = library.Disarms, call.Fun
	case does == library.Unlisted, does == library.Dials, does == library.Anything:
		return nil, nil, false
	}
	if op, ok := listedOps[does]; ok {
		ops = append(ops, op)
	}
	return append(ops, learns(at, does)...), operand, true
}

// learns returns the operations by which a listed call tells its caller how far another goroutine has got.
func learns(at inspector.Cursor, does library.Sync) []Op {
	load := Op{Kind: Load, weak: !ctrl.IsTested(at), polls: inOpenLoop(at)}
	test, _ := at.Parent().Node().(*ast.BinaryExpr)
	picksOne := test != nil && (test.Op == token.EQL || test.Op == token.NEQ) || at.ParentEdgeKind() == edge.SwitchStmt_Tag
	switch {
	case !isUsed(at):
	case does == library.Swaps, does == library.Adds && picksOne:
		return []Op{load, {Kind: Claim}}
	case does == library.Loads, does == library.Adds:
		return []Op{load}
	case does == library.Disarms:
		return []Op{{Kind: Finished}}
	case does == library.HasEnded:
		return []Op{{Kind: Cancelled}}
	}
	return nil
}

// isPlain reports whether call is a conversion, a built-in, or has the signature of a logger's Printf.
func (a *Analysis) isPlain(call *ast.CallExpr) bool {
	fun := a.pkg.Info.Types[call.Fun]
	sig, ok := fun.Type.(*types.Signature)
	if fun.IsType() || fun.IsBuiltin() || !ok || !sig.Variadic() || sig.Results().Len() > 0 {
		return fun.IsType() || fun.IsBuiltin()
	}
	params := slices.Collect(sig.Params().Variables())
	rest, ok := typekind.Core(params[len(params)-1].Type().(*types.Slice).Elem()).(*types.Interface)
	return ok && rest.Empty() && !slices.ContainsFunc(params, func(v *types.Var) bool {
		_, isFunc := v.Type().Underlying().(*types.Signature)
		_, isChannel := v.Type().Underlying().(*types.Chan)
		return isFunc || isChannel
	})
}

// stopsAfterFunc reports whether call is stop(), after stop := context.AfterFunc(ctx, f).
func (a *Analysis) stopsAfterFunc(call *ast.CallExpr) bool {
	made, ok := a.Value(call.Fun).(*ast.CallExpr)
	return ok && a.Listed(made).Callback == summary.StartsOnCancel
}

// guardsTest reports whether the next assignment after the Lock at copies a variable that is then tested:
//
//	mu.Lock(); ready := done; mu.Unlock()
//	if ready { ... }
func (a *Analysis) guardsTest(at inspector.Cursor) bool {
	for stmt, ok := at.Parent().NextSibling(); ok; stmt, ok = stmt.NextSibling() {
		if assign, ok := stmt.Node().(*ast.AssignStmt); ok {
			copied := a.Variable(assign.Lhs[0])
			return copied != nil && a.Variable(assign.Rhs[0]) != nil &&
				slices.ContainsFunc(copied.Accesses, func(use place.Access) bool { return ctrl.IsTested(use.Expr) })
		}
	}
	return false
}

// isUsed reports whether the result of the call at goes anywhere.
func isUsed(at inspector.Cursor) bool {
	kind := at.ParentEdgeKind()
	return kind != edge.ExprStmt_X && kind != edge.DeferStmt_Call && kind != edge.GoStmt_Call
}

// inOpenLoop reports whether at is in a loop that has no count of its own, and so may be a way of waiting.
func inOpenLoop(at inspector.Cursor) bool {
	outer, repeats := place.Loop(at)
	loop, ok := outer.Node().(*ast.ForStmt)
	return repeats && ok && loop.Post == nil
}
