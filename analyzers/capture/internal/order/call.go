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
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// operations are the kinds of node that may synchronise.
var operations = []ast.Node{(*ast.FuncLit)(nil), (*ast.CallExpr)(nil), (*ast.SendStmt)(nil), (*ast.UnaryExpr)(nil), (*ast.RangeStmt)(nil)}

// Performs returns the operations of the node at, without those of its operands.
func (a *Analysis) Performs(at inspector.Cursor) []Op {
	ops, operand, known := a.primitive(at)
	if operand != nil && len(ops) > 0 {
		object := a.object(operand)
		if call, ok := at.Node().(*ast.CallExpr); ok && ops[0].Kind == Send && !a.IsAtMostOne(call.Args[len(call.Args)-1]) {
			object.buffered = false // taking all of a semaphore waits for all who hold some
		}
		for i := range ops {
			ops[i].Object = object
		}
	}
	if _, isCall := at.Node().(*ast.CallExpr); isCall {
		ops = append(ops, a.call(at, known)...)
	}
	if i := slices.IndexFunc(ops, func(op Op) bool { return op.Kind == Lock }); i >= 0 && inOpenLoop(at) {
		ops = append(ops, Op{Kind: Load, Object: ops[i].Object, weak: true, polls: true}) // it may be polling what the lock guards
	}
	for i := range ops {
		ops[i].Site = at
	}
	return ops
}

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
	if call, ok := a.Value(channel).(*ast.CallExpr); ok && a.listed(call).Sync == library.Ends {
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
	does := a.listed(call).Sync
	switch {
	case a.isPlain(call):
		return nil, nil, true
	case library.IsCancel(a.pkg.Info.TypeOf(call.Fun)):
		return []Op{{Kind: Cancel}}, call.Fun, true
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
	return ok && a.listed(made).Callback == summary.StartsOnCancel
}

// call returns the operations of the callee of at, unless they are known already, and of the literals that it runs.
func (a *Analysis) call(at inspector.Cursor, known bool) (ops []Op) {
	if fn, ok := a.pkg.Callee(at); ok && !known && !a.isDeep(fn) {
		ops = a.bind(at, fn)
		if recv := a.receiver(at.Node().(*ast.CallExpr)); recv != nil && slices.ContainsFunc(a.outline(fn), func(op Op) bool {
			return !op.weak && (op.Kind == Claim || op.Kind == Store || op.Kind == Done || op.Kind == Wait)
		}) {
			ops = append(ops, a.brackets(at, Object{reach: a.object(recv).reach})...)
		}
		return ops
	}
	call := at.Node().(*ast.CallExpr)
	if a.isPlain(call) {
		return nil
	}
	operands := a.operands(call)
	if a.listed(call).Sync == library.Dials {
		operands = append(operands, call.Args...)
		if recv := a.receiver(call); recv != nil {
			operands = append(operands, recv)
		}
	}
	hands := false
	for i, e := range call.Args {
		arg := at.ChildAt(edge.CallExpr_Args, i)
		how := a.Callback(arg).Callback
		hands = hands || starts(how) && (a.receiver(call) != nil || isLiteral(arg))
		if lit, ok := a.pkg.Literal(arg); ok && how != summary.NotKnown {
			operands = slices.DeleteFunc(operands, func(operand ast.Expr) bool { return operand == e })
			ops = append(ops, a.runs(lit, how)...)
		} else if how == summary.Polls {
			ops = append(ops, Op{Kind: Block, Object: Object{reach: a.reachOf(e)}})
		}
	}
	if known {
		return ops
	}
	object := Object{reach: a.reachOf(operands...)}
	if called := a.Variable(call.Fun); called != nil && called.Var.Kind() == types.ParamVar {
		object.Var = called.Var // a caller may know which func that is
	}
	unseen := a.unseen(at)
	if len(object.reach) == 0 || len(unseen) == 0 {
		return ops
	}
	for _, op := range unseen {
		if op.Object = object; !hands || op.Kind != Block {
			ops = append(ops, op)
		}
	}
	return append(ops, a.brackets(at, object)...)
}

func starts(how summary.Callback) bool {
	return how == summary.Starts || how == summary.StartsGroup || how == summary.StartsMany || how == summary.Queues
}

// runs returns the operations that a call performs by treating the literal lit as how says.
func (a *Analysis) runs(lit inspector.Cursor, how summary.Callback) []Op {
	switch how {
	case summary.StartsOnTime, summary.StartsOnCancel, summary.RunsLast, summary.Keeps, summary.Wraps:
		return nil
	}
	ops := a.called(lit)
	if waits := slices.ContainsFunc(ops, func(op Op) bool { return op.Kind == Wait }); starts(how) && (!waits || how != summary.Starts) {
		return setsOff(ops)
	}
	return ops // whoever runs func() { wg.Wait() }, its caller wants to know when that returns
}

// setsOff returns those of a new goroutine's operations that come after all that its parent has done so far.
func setsOff(ops []Op) (releases []Op) {
	for _, op := range ops {
		op.offers = true
		if op.Releases() && op.Kind != Unlock && op.Kind != Receive {
			releases = append(releases, op)
		}
	}
	return releases
}

// unseen returns the operations, with no object yet, of a call that has no outline.
func (a *Analysis) unseen(at inspector.Cursor) (ops []Op) {
	does, summarised := a.summarised(at)
	if !summarised {
		return []Op{{Kind: Block}, {Kind: Signal}}
	}
	add := func(bits summary.Sync, op Op) {
		if does&bits != 0 {
			ops = append(ops, op)
		}
	}
	add(summary.Waits|summary.CallsUnknown, Op{Kind: Block})
	add(summary.Signals|summary.Waits|summary.CallsUnknown, Op{Kind: Signal})
	add(summary.Locks, Op{Kind: Lock})
	add(summary.Unlocks, Op{Kind: Unlock})
	add(summary.Guards, Op{Kind: Store, weak: true})
	if isUsed(at) {
		add(summary.Guards, Op{Kind: Load, weak: true, polls: inOpenLoop(at)})
	}
	return ops
}

// brackets returns Enter and Leave, as far as the call at has their signatures. One that
// takes a lock returns only an error, a bool or a way to give it back, which takes only a key.
func (a *Analysis) brackets(at inspector.Cursor, o Object) (ops []Op) {
	call := at.Node().(*ast.CallExpr)
	sig, ok := place.Underlying(a.pkg.Info, call.Fun).(*types.Signature)
	if !ok {
		return nil
	}
	enters, leaves := true, len(call.Args) <= 1
	for result := range sig.Results().Variables() {
		t := result.Type().Underlying()
		if handle, ok := t.(*types.Interface); ok && handle.NumMethods() == 1 {
			t = handle.Method(0).Type() // or the Error of an error
		}
		release, isFunc := t.(*types.Signature)
		isBool := typekind.IsBasic(t, types.IsBoolean)
		enters, leaves = enters && (isBool || isFunc && release.Params().Len() == 0), leaves && isBool
	}
	if enters {
		ops = append(ops, Op{Kind: Enter, Object: o})
	}
	if leaves {
		ops = append(ops, Op{Kind: Leave, Object: o})
	}
	return ops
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
	if how := a.table(call.Func).Callback; how != summary.NotKnown && (isFunc || how == summary.Keeps || how == summary.Wraps) {
		return summary.Treatment{Callback: how}
	}
	known := a.pkg.Summary(call.Func).Param(min(arg.ParentEdgeIndex(), call.Func.Signature().Params().Len()-1)).Treatment
	if isFunc && known.Callback == summary.NotKnown && !call.Decl.Valid() {
		return library.GuessTreatment(call.Func, arg.ParentEdgeIndex(), sig)
	}
	return known
}

// Unseen returns the guards that code which cannot be followed may put around a func that the code at hands to it.
func (a *Analysis) Unseen(at inspector.Cursor) Guards {
	o := Object{reach: reach{}}
	switch n := at.Node().(type) {
	case *ast.CallExpr:
		o.reach = a.reachOf(slices.DeleteFunc(a.operands(n), func(e ast.Expr) bool {
			_, isLiteral := a.Value(e).(*ast.FuncLit)
			return isLiteral
		})...)
		o.reach[root{call: n}] = true
	case *ast.SendStmt:
		o.reach = a.reachOf(n.Chan)
	case ast.Expr:
		o.reach, o.global = a.reachOf(n), a.object(n).global
	}
	return Guards{Gated: true, Before: []Op{{Kind: Block, Object: o, Site: at}}, After: []Op{{Kind: Signal, Object: o, Site: at}}, Locks: []Op{{Kind: Lock, Object: o, Site: at}}}
}

// On returns an operation on the receiver of the call at, or on its result if it has no receiver.
func (a *Analysis) On(at inspector.Cursor, kind Kind) Op {
	call := at.Node().(*ast.CallExpr)
	if recv := a.receiver(call); recv != nil {
		return Op{Kind: kind, Object: a.object(recv), Site: at}
	}
	return Op{Kind: kind, Object: Object{reach: reach{{call: call}: true}}, Site: at}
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

// listed returns what the table says of the function of call.
func (a *Analysis) listed(call *ast.CallExpr) library.Func { return a.table(a.callee(call)) }

// Listed returns what the table says of the function that n calls, if n is a call.
func (a *Analysis) Listed(n ast.Node) library.Func {
	if call, ok := n.(*ast.CallExpr); ok {
		return a.listed(call)
	}
	return library.Func{}
}

func (a *Analysis) table(fn *types.Func) library.Func {
	f, ok := a.known[fn]
	if !ok {
		f = library.Of(fn)
		a.known[fn] = f
	}
	return f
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
