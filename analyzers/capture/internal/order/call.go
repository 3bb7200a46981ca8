package order

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// Call returns the operations that the call at may perform.
func (a *Analysis) Call(at inspector.Cursor) []Op {
	call := at.Node().(*ast.CallExpr)
	if a.Info.Types[call.Fun].IsType() {
		return nil
	}
	var ops []Op
	switch callee := typeutil.Callee(a.Info, call).(type) {
	case *types.Builtin:
		if callee.Name() == "close" {
			return []Op{{Kind: Close, Object: a.Channel(call.Args[0])}}
		}
		return nil
	case *types.Func:
		ops = a.named(at, callee)
	default:
		ops = a.value(at)
	}
	for i := range call.Args {
		ops = Union(ops, a.argument(at.ChildAt(edge.CallExpr_Args, i))...)
	}
	return ops
}

// value returns the operations of a call of a func value.
func (a *Analysis) value(at inspector.Cursor) []Op {
	if lit, ok := a.Callee(at); ok {
		return a.outline(lit)
	}
	ops := []Op{{Kind: Signal}}
	name := syntax.CalledName(at.Node().(*ast.CallExpr))
	if lock, ok := locking(name); ok {
		return append(ops, lock)
	}
	t := a.Info.TypeOf(at.Node().(*ast.CallExpr).Fun).String()
	if strings.HasPrefix(t, "context.Cancel") || strings.Contains(strings.ToLower(name), "cancel") {
		return []Op{{Kind: Cancel}}
	}
	if SoundsBlocking(name) || len(at.Node().(*ast.CallExpr).Args) == 0 {
		ops = append(ops, Op{Kind: Block})
	}
	return ops
}

// argument returns the operations that a callee performs by way of arg.
func (a *Analysis) argument(arg inspector.Cursor) []Op {
	if method, ok := arg.Node().(*ast.SelectorExpr); ok && method.Sel.Name == "Wait" && a.Info.Selections[method] != nil {
		return []Op{{Kind: Wait}} // whoever runs it, the caller wants to know when it returns
	}
	lit, isLiteral := a.Literal(arg)
	if !isLiteral {
		return nil
	}
	call := arg.Parent().Node().(*ast.CallExpr)
	switch a.Callback(arg).Callback {
	case summary.StartsGroup:
		if group := a.Receiver(call); group.serial {
			return []Op{{Kind: Wait, Object: group}}
		}
		return nil
	case summary.Starts:
		if ops := a.outline(lit); len(ops) == 1 && ops[0].Kind == Wait {
			return ops
		}
		return nil
	case summary.StartsMany, summary.StartsOnTime, summary.StartsOnCancel, summary.RunsLast, summary.Keeps, summary.Wraps:
		return nil
	case summary.Polls:
		return Union(a.outline(lit), Op{Kind: Block})
	}
	return a.outline(lit)
}

func (a *Analysis) named(at inspector.Cursor, fn *types.Func) []Op {
	call := at.Node().(*ast.CallExpr)
	part := stdlib.SyncOf(fn)
	if lock, ok := locking(fn.Name()); ok && (part != stdlib.Weighted || !a.admitsSeveral(call)) {
		lock.Object = a.Receiver(call)
		if hasWord(fn.Name(), "context") {
			return []Op{lock, {Kind: Block}} // it also returns when the context ends
		}
		return []Op{lock}
	}
	switch part {
	case stdlib.Weighted:
		if fn.Name() == "Release" {
			return []Op{{Kind: Done}}
		} else if !a.isAtMostOne(call.Args[len(call.Args)-1]) {
			return []Op{{Kind: Wait}} // taking all of it waits for all who hold some
		}
		return nil
	case stdlib.Primitive:
		if ops, ok := a.primitive(call, fn); ok {
			return ops
		}
	case stdlib.MakesGroup, stdlib.LimitsGroup:
		return nil
	case stdlib.Atomic:
		return a.atomic(at, fn)
	case stdlib.Quiesces:
		return []Op{{Kind: Quiesce}}
	case stdlib.Pauses:
		return polls(at)
	case stdlib.Blocks:
		return []Op{{Kind: Signal}, {Kind: Block}}
	case stdlib.Rearms:
		return []Op{{Kind: Signal}}
	case stdlib.Disarms:
		if kind := at.ParentEdgeKind(); kind != edge.ExprStmt_X && kind != edge.DeferStmt_Call {
			return []Op{{Kind: Disarm}}
		}
	}
	var ops []Op
	if decl, isOwn := a.Callee(at); isOwn {
		ops = a.outline(decl)
	} else if !stdlib.OrdersNothing(fn) && a.Summary(fn).Effects == 0 {
		ops = a.unseen(call, fn)
	}
	if inLoopCondition(at) && !stdlib.OrdersNothing(fn) {
		ops = Union(ops, Op{Kind: Block})
	}
	return ops
}

// unseen returns the operations that a call of another package's function, or of an interface's method, may perform.
func (a *Analysis) unseen(call *ast.CallExpr, fn *types.Func) []Op {
	ops := append(a.lookalike(call, fn), Op{Kind: Signal})
	if SoundsBlocking(fn.Name()) || a.Summary(fn).Waits {
		ops = append(ops, Op{Kind: Block})
	}
	for _, arg := range call.Args {
		if _, isChannel := place.Underlying(a.Info, arg).(*types.Chan); isChannel && startsWith(fn.Name(), "await", "eventually", "wait") {
			ops = append(ops, Op{Kind: Receive, Object: a.Channel(arg)})
		}
	}
	if a.Summary(fn).Synchronises {
		ops = append(ops, Op{Kind: Signal, Tells: true})
	}
	if hasWord(fn.Name(), "cancel", "shutdown", "stop") {
		ops = append(ops, Op{Kind: Cancel})
	}
	return ops
}

// primitive handles the methods of WaitGroup, Cond, Once and errgroup.Group.
func (a *Analysis) primitive(call *ast.CallExpr, fn *types.Func) ([]Op, bool) {
	op := Op{Object: a.Receiver(call)}
	switch fn.Name() {
	case "Done", "Signal", "Broadcast":
		op.Kind = Done
	case "Add":
		if negative, ok := call.Args[0].(*ast.UnaryExpr); !ok || negative.Op != token.SUB {
			return nil, true
		}
		op.Kind = Done
	case "Wait", "WaitAndRecover":
		op.Kind = Wait
	case "Do":
		op.Kind, op.Shared = Claim, true
	case "Go", "TryGo", "Start", "StartWithChannel", "StartWithContext":
		return nil, true
	default:
		return nil, false
	}
	return []Op{op}, true
}

// lookalike handles another package's methods that are named like a WaitGroup's.
func (a *Analysis) lookalike(call *ast.CallExpr, fn *types.Func) []Op {
	if fn.Name() != "Done" && fn.Name() != "Wait" {
		return nil
	}
	ops, _ := a.primitive(call, fn)
	ops[0].Object = Object{}
	return ops
}

func (a *Analysis) atomic(at inspector.Cursor, fn *types.Func) []Op {
	object := a.Receiver(at.Node().(*ast.CallExpr))
	var ops []Op
	if !strings.HasPrefix(fn.Name(), "Load") {
		ops = append(ops, Op{Kind: Publish, Object: object})
	}
	if at.ParentEdgeKind() == edge.ExprStmt_X {
		return ops
	}
	test, ok := at.Parent().Node().(*ast.BinaryExpr)
	isTested := ok && (test.Op == token.EQL || test.Op == token.NEQ) || at.ParentEdgeKind() == edge.SwitchStmt_Tag
	if len(ops) > 0 && (isTested || strings.Contains(fn.Name(), "Swap")) {
		ops = append(ops, Op{Kind: Claim, Object: object})
	}
	if inLoopCondition(at) {
		return append(ops, Op{Kind: Spin, Object: object})
	}
	return append(ops, Op{Kind: Observe, Object: object})
}

// polls returns the operations of a pause: one in a loop that has no count of
// its own is a way of waiting for something.
func polls(pause inspector.Cursor) []Op {
	if inOpenLoop(pause) {
		return []Op{{Kind: Block}}
	}
	return nil
}

func inOpenLoop(at inspector.Cursor) bool {
	outer, repeats := place.Loop(at)
	loop, ok := outer.Node().(*ast.ForStmt)
	return repeats && ok && loop.Post == nil
}

func inLoopCondition(at inspector.Cursor) bool {
	for {
		if _, isExpr := at.Parent().Node().(ast.Expr); !isExpr {
			return at.ParentEdgeKind() == edge.ForStmt_Cond
		}
		at = at.Parent()
	}
}

// outline returns the operations of a function that matter to its callers.
func (a *Analysis) outline(fn inspector.Cursor) []Op {
	ops, ok := a.outlines[fn]
	if ok {
		return ops
	}
	a.outlines[fn] = nil // a recursive call adds nothing
	var all []Op
	for _, e := range a.Body(fn).events {
		if e.within == nil && (!e.Private || !syntax.Contains(fn.Node(), e.Var.Pos())) {
			all = Union(all, e.Op)
		}
	}
	_, isDeclared := fn.Node().(*ast.FuncDecl)
	if isDeclared {
		all = Union(all, a.closedByGoroutines(fn)...)
	}
	for _, op := range all {
		if isBalanced(op, all) {
			if op.Kind == Unlock && !op.Shared {
				ops = Union(ops, Op{Kind: Publish}) // what it has set under the lock may be polled for
			}
			continue
		}
		if isDeclared && op.Kind == Claim {
			continue
		}
		if op.Var != nil && (isDeclared || syntax.Contains(fn.Node(), op.Var.Pos())) {
			op.Var, op.path, op.home = nil, "", token.NoPos
		}
		ops = Union(ops, op)
	}
	a.outlines[fn] = ops
	return ops
}

// isBalanced reports whether op is half of a pair that takes and gives back a lock.
func isBalanced(op Op, all []Op) bool {
	has := func(kind Kind) bool {
		return slices.ContainsFunc(all, func(other Op) bool { return other.Kind == kind && other.mayBe(op.Object) })
	}
	return op.Kind == Lock && has(Unlock) || op.Kind == Unlock && has(Lock)
}
