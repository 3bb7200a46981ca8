package order

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/library"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/summary"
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
	if i := slices.IndexFunc(ops, func(op Op) bool { return op.Kind == Lock }); i >= 0 && (inOpenLoop(at) || a.guardsTest(at)) {
		ops = append(ops, Op{Kind: Load, Object: ops[i].Object, weak: true, polls: true}) // it may be polling what the lock guards
	}
	for i := range ops {
		ops[i].Site = at
	}
	return ops
}

// call returns the operations of the callee of at, unless they are known already, and of the literals that it runs.
func (a *Analysis) call(at inspector.Cursor, known bool) (ops []Op) {
	call := at.Node().(*ast.CallExpr)
	if fn, ok := a.pkg.Callee(at); ok && !known && !a.isDeep(fn) {
		if isLiteral(fn) || !slices.ContainsFunc(a.outline(fn), buildsLock) {
			return a.bind(at, fn)
		}
		return append(a.bind(at, fn), a.brackets(call)...)
	}
	if a.isPlain(call) {
		return nil
	}
	operands, startsOne := a.operands(call), false
	if a.Listed(call).Sync == library.Dials {
		operands = append(slices.Clone(call.Args), call.Fun)
	}
	for i, e := range call.Args {
		arg := at.ChildAt(edge.CallExpr_Args, i)
		how := a.Callback(arg).Callback
		startsOne = startsOne || starts(how) && (a.receiver(call) != nil || isLiteral(arg))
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
	object, unseen := Object{reach: a.reachOf(operands...)}, a.unseen(at)
	if len(object.reach) == 0 || len(unseen) == 0 {
		return ops
	}
	if called := a.Variable(call.Fun); called != nil && called.Var.Kind() == types.ParamVar {
		object.Var = called.Var // a caller may know which func that is
	}
	for _, op := range unseen {
		if op.Object = object; !startsOne || op.Kind != Block { // to start one goroutine is not to wait for another
			ops = append(ops, op)
		}
	}
	return append(ops, a.brackets(call)...)
}

// buildsLock reports whether op is one from which a lock can be built.
func buildsLock(op Op) bool {
	return !op.weak && (op.Kind == Claim || op.Kind == Store || op.Kind == Done || op.Kind == Wait)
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

// brackets returns Enter and Leave, as far as call has their signatures. One that takes
// a lock returns only an error, a bool or a way to give it back, which takes only a key.
func (a *Analysis) brackets(call *ast.CallExpr) (ops []Op) {
	sig, ok := place.Underlying(a.pkg.Info, call.Fun).(*types.Signature)
	if !ok {
		return nil
	}
	enters, leaves := true, len(call.Args) <= 1
	for result := range sig.Results().Variables() {
		t := result.Type().Underlying()
		if handle, ok := t.(*types.Interface); ok && handle.NumMethods() == 1 && len(call.Args) > 0 {
			t = handle.Method(0).Type() // or the Error of an error
		}
		release, isFunc := t.(*types.Signature)
		isBool := typekind.IsBasic(t, types.IsBoolean)
		enters, leaves = enters && (isBool || isFunc && release.Params().Len() == 0), leaves && isBool
	}
	target := cmp.Or(a.receiver(call), call.Fun)
	if a.callee(call) != nil && target == call.Fun && len(call.Args) > 0 {
		target = call.Args[0]
	}
	o := Object{reach: a.object(target).reach}
	if _, own := a.resolve(target); own != nil && !own.Value.Valid() { // a parameter or a loop's variable
		o.Var, o.Made = own.Var, true
	}
	if enters {
		ops = append(ops, Op{Kind: Enter, Object: o})
	}
	if leaves {
		ops = append(ops, Op{Kind: Leave, Object: o})
	}
	return ops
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
