package order

import (
	"go/ast"
	"go/types"
	"maps"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/internal/proof/place"
)

// maxOps is how many operations of a function are told apart. The rest count as an unknown call.
const maxOps = 16

// maxGlobals is how many package-level variables an operation of a function can be said to reach.
const maxGlobals = 4

// outline returns the operations of the function fn that may matter to its callers, each once.
func (a *Analysis) outline(fn inspector.Cursor) []Op {
	ops, ok := a.outlines[fn]
	if ok {
		return ops
	}
	a.outlines[fn] = nil // a recursive call adds nothing
	body := a.Body(fn)
	var all []Op
	for _, e := range body.events {
		// A function with no results cannot tell its caller that it gave up waiting.
		givesUp := e.Kind == Receive && !e.InLoop() && a.pkg.Signature(fn).Results().Len() == 0 && body.isOptional(e, ctrl.Exit(place.Block(fn)))
		if !givesUp && (e.echo == nil || e.Kind == Receive || e.Kind == Send) {
			all = append(all, e.Op)
		}
	}
	if slices.ContainsFunc(all, isGate) {
		all = append(all, body.started...) // go func() { wg.Wait(); close(done) }(); <-done
	}
	for _, op := range all {
		// A lock that is taken and given back guards something that another goroutine may poll.
		if op.Kind == Lock && has(all, Unlock, op.Object) {
			op.Kind, op.weak = Load, true
		} else if op.Kind == Unlock && has(all, Lock, op.Object) {
			op.Kind, op.weak = Store, true
		}
		ops = merge(ops, op, fn)
	}
	a.outlines[fn] = ops
	return ops
}

func has(ops []Op, kind Kind, o Object) bool {
	return slices.ContainsFunc(ops, func(op Op) bool { return op.Kind == kind && op.field == o.field && op.reach.meets(o.reach, false) })
}

// merge adds op to the outline of fn, or widens a like operation that is there already.
func merge(ops []Op, op Op, fn inspector.Cursor) []Op {
	if op.Var != nil && (op.Var.Kind() == types.LocalVar || op.Made) && (root{v: op.Var}).within(fn.Node()) {
		op.Var, op.Made = nil, false
	}
	like := func(o Op) bool {
		return o.Kind == op.Kind && o.Var == op.Var && o.field == op.field && o.elem == op.elem && o.shared == op.shared && o.buffered == op.buffered
	}
	if len(ops) >= maxOps && (op.Releases() || op.Acquires()) && !slices.ContainsFunc(ops, like) {
		kind := Signal
		if op.Acquires() {
			kind = Block
		}
		op = Op{Kind: kind, Object: Object{reach: op.reach}}
	}
	i := slices.IndexFunc(ops, like)
	if i < 0 {
		return append(ops, op)
	}
	o := &ops[i]
	o.reach = maps.Clone(o.reach)
	if o.reach != nil {
		o.reach.add(op.reach)
	}
	o.offers = o.offers && op.offers
	o.weak, o.polls, o.streams = o.weak && op.weak, o.polls || op.polls, o.streams && op.streams
	return ops
}

// bind returns the operations of the package's own function fn, as its call at performs them.
func (a *Analysis) bind(at, fn inspector.Cursor) (ops []Op) {
	b, outline := a.binding(at, fn), a.outline(fn)
	_, isDeclared := fn.Node().(*ast.FuncDecl)
	for _, op := range outline {
		if lit, ok := b.literal(op.Var); ok && (op.Kind == Block || op.Kind == Signal) {
			// The callee calls a literal that it is given.
			if op.Kind == Block {
				ops = append(ops, a.called(lit)...)
			} else if !has(outline, Block, op.Object) {
				ops = append(ops, setsOff(a.outline(lit))...)
			}
			continue
		}
		if op.Kind == Load && !op.polls && !isUsed(at) || isDeclared && (op.Kind == Enter || op.Kind == Leave || op.Kind == Claim && !ctrl.IsTested(at)) {
			continue
		}
		op.weak = op.weak || isDeclared && (op.Kind == Load || op.Kind == Store)
		op.polls = op.polls || op.Kind == Load && inOpenLoop(at)
		if op = b.translate(op); len(op.reach) > 0 || op.Kind == Quiesce || op.Kind == Pause && !isDeclared {
			if isDeclared && op.Acquires() && op.Releases() && (has(outline, Send, op.Object) && has(outline, Receive, op.Object)) {
				op.weak = true // it gives back what it takes
			}
			ops = append(ops, op)
		}
	}
	return ops
}

// called returns the operations of a literal that a callee calls. The callee may repeat one that has a result until it likes that.
func (a *Analysis) called(lit inspector.Cursor) []Op {
	ops := slices.Clone(a.outline(lit))
	for i := range ops {
		ops[i].polls = ops[i].polls || a.pkg.Signature(lit).Results().Len() > 0
	}
	return ops
}

// Bind restates guards, which lie in the package's own function fn, in terms of its call at.
func (a *Analysis) Bind(at, fn inspector.Cursor, guards Guards) Guards {
	b := a.binding(at, fn)
	each := func(ops []Op) []Op {
		ops = slices.Clone(ops)
		for i, op := range ops {
			op = b.translate(op)
			op.reach[root{call: at.Node().(*ast.CallExpr)}] = true // the callee may return what it has made
			ops[i] = op
		}
		return ops
	}
	guards.Before, guards.After, guards.Locks = each(guards.Before), each(guards.After), each(guards.Locks)
	return guards
}

// A binding has the arguments of one call, by parameter.
type binding struct {
	order *Analysis
	fn    inspector.Cursor
	args  map[*types.Var]inspector.Cursor
	given map[*types.Var]reach
}

func (a *Analysis) binding(at, fn inspector.Cursor) binding {
	b := binding{a, fn, map[*types.Var]inspector.Cursor{}, map[*types.Var]reach{}}
	call, sig := at.Node().(*ast.CallExpr), a.pkg.Signature(fn)
	params := slices.Collect(sig.Params().Variables())
	if recv := a.receiver(call); recv != nil {
		b.given[sig.Recv()] = a.reachOf(recv)
	} else if sig.Recv() != nil {
		params = slices.Insert(params, 0, sig.Recv())
	}
	for i, arg := range slices.Collect(at.Children())[1:] {
		param := params[min(i, len(params)-1)]
		if b.given[param] == nil {
			b.given[param] = reach{}
		}
		b.args[param] = arg
		if a.canSynchronise(a.pkg.Info.TypeOf(call.Args[i])) {
			b.given[param].add(a.reachOf(call.Args[i]))
		}
	}
	return b
}

// literal returns the func literal that param is given.
func (b binding) literal(param *types.Var) (inspector.Cursor, bool) {
	if arg, ok := b.args[param]; ok {
		return b.order.pkg.Literal(arg)
	}
	return inspector.Cursor{}, false
}

// translate restates what op reaches. An object that the callee makes is reached by each
// argument that it is put in: for s.requests <- reply; <-reply, the receive reaches s.
func (b binding) translate(op Op) Op {
	r := reach{}
	for at, acts := range op.reach {
		if !at.within(b.fn.Node()) {
			r[at] = acts
		}
	}
	if _, isDeclared := b.fn.Node().(*ast.FuncDecl); isDeclared && len(r) > maxGlobals {
		clear(r)
	}
	for param, given := range b.given {
		if own := b.order.reachFrom(root{v: param}); own.meets(op.reach, true) {
			acts := own.meets(op.reach, false)
			for at, given := range given {
				r[at] = r[at] || acts && given
			}
		}
	}
	if arg, ok := b.args[op.Var]; ok {
		o := b.order.object(arg.Node().(ast.Expr))
		o.buffered = o.buffered || op.buffered
		op.Object = o
		r.add(o.reach)
	} else if op.Var != nil && (root{v: op.Var}).within(b.fn.Node()) {
		op.Var, op.Made = nil, false
	}
	op.reach = r
	return op
}
