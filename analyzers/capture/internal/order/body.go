package order

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/internal/proof/callee"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// An Analysis holds what is known about the functions of one package.
type Analysis struct {
	*place.Index
	bodies   map[inspector.Cursor]*Body
	graphs   map[inspector.Cursor]*ctrl.Graph
	outlines map[inspector.Cursor][]Op
	objects  map[*types.Var]Object
	relays   map[inspector.Cursor]relays
	flags    map[inspector.Cursor][]place.Place
}

// New returns an analysis that works on each function when first asked about it.
func New(index *place.Index) *Analysis {
	return &Analysis{
		Index:    index,
		bodies:   map[inspector.Cursor]*Body{},
		graphs:   map[inspector.Cursor]*ctrl.Graph{},
		outlines: map[inspector.Cursor][]Op{},
		objects:  map[*types.Var]Object{},
		relays:   map[inspector.Cursor]relays{},
		flags:    map[inspector.Cursor][]place.Place{},
	}
}

// A Body is the synchronisation that one function performs on its own goroutine.
type Body struct {
	Block  *ast.BlockStmt
	events []event        // in order of time
	holds  []hold         // in order of time
	asked  map[string]int // how many conditions have each operand
}

type event struct {
	Op
	at   ctrl.Time
	site inspector.Cursor
	// within is set on the echo of an operation at the end of a loop or branch
	// that contains it. Code that waits in a loop, or under a condition, has its
	// reasons for knowing that this is enough.
	within ast.Node
	// optional marks a case of a select that a timer may end instead.
	optional bool
}

func (e event) Time() ctrl.Time { return e.at }

// Body returns the body of a function declaration or literal.
func (a *Analysis) Body(fn inspector.Cursor) *Body {
	if b, ok := a.bodies[fn]; ok {
		return b
	}
	block := place.Body(fn)
	b := &Body{Block: block.Node().(*ast.BlockStmt)}
	a.bodies[fn] = b
	var events []event
	kinds := []ast.Node{(*ast.FuncLit)(nil), (*ast.CallExpr)(nil), (*ast.SendStmt)(nil), (*ast.UnaryExpr)(nil), (*ast.RangeStmt)(nil)}
	block.Inspect(kinds, func(at inspector.Cursor) bool {
		for _, op := range a.performs(at) {
			if (op.Kind == Wait || op.Kind == Spin) && a.throttles(at) || op.Kind == Receive && a.takesFirst(at, op) {
				continue
			}
			op.Tells = op.Tells || op.Kind == Lock && inOpenLoop(at)
			events = echo(events, event{Op: op, at: a.timeOf(b, at), site: at, optional: a.isOptional(at)})
		}
		_, isLiteral := at.Node().(*ast.FuncLit)
		return !isLiteral
	})
	ctrl.Sort(events)
	markTelling(events)
	b.events, b.holds = events, holds(events)
	return b
}

// markTelling sets [Op.Tells] on the unlocks among events that follow no lock of theirs.
func markTelling(events []event) {
	var locks []Op
	for i, e := range events {
		switch e.Kind {
		case Lock:
			locks = Union(locks, Op{Kind: Lock, Object: e.Object})
		case Unlock:
			events[i].Tells = !slices.ContainsFunc(locks, func(lock Op) bool { return !lock.differs(e.Object) })
		}
	}
}

// Graph returns the control flow of a function declaration or literal.
func (a *Analysis) Graph(fn inspector.Cursor) *ctrl.Graph {
	g, ok := a.graphs[fn]
	if !ok {
		var doubts []ctrl.Time
		g = ctrl.New(place.Block(fn), func(at *ast.CallExpr) bool {
			call := callee.For(a).Of(at)
			if !call.NeverReturns() && call.SeemsToExit() {
				doubts = append(doubts, ctrl.End(at, ctrl.Store))
			}
			return !call.NeverReturns()
		})
		g.Doubts = ctrl.Moments(doubts)
		a.graphs[fn] = g
	}
	return g
}

// performs returns the operations of the node at itself.
func (a *Analysis) performs(at inspector.Cursor) []Op {
	switch n := at.Node().(type) {
	case *ast.CallExpr:
		if at.ParentEdgeKind() != edge.GoStmt_Call {
			return a.Call(at)
		}
	case *ast.SendStmt:
		return []Op{{Kind: Send, Object: a.Channel(n.Chan)}}
	case *ast.UnaryExpr:
		if n.Op == token.ARROW {
			return a.receive(at, n.X)
		}
	case *ast.RangeStmt:
		if _, ok := place.Underlying(a.Info, n.X).(*types.Chan); ok {
			return a.receive(at, n.X)
		}
	}
	return nil
}

func (a *Analysis) receive(at inspector.Cursor, channel ast.Expr) []Op {
	if a.isEndOfContext(channel) {
		_, isChoice := commClause(at)
		return []Op{{Kind: Cancelled, Tells: !isChoice}}
	}
	from := a.Channel(channel)
	if from.isTimer() {
		return polls(at)
	}
	return []Op{{Kind: Receive, Object: from}}
}

func (a *Analysis) isEndOfContext(channel ast.Expr) bool {
	if p, ok := place.Of(a.Info, channel); ok && len(p.Path) == 0 && a.Local(p.Var) != nil && a.Local(p.Var).Value.Valid() {
		channel = a.Local(p.Var).Value.Node().(ast.Expr)
	}
	call, ok := ast.Unparen(channel).(*ast.CallExpr)
	return ok && a.SyncOf(call) == stdlib.EndOfContext
}

// timeOf returns when the operation at, in b, takes effect.
func (a *Analysis) timeOf(b *Body, at inspector.Cursor) ctrl.Time {
	switch n := at.Node().(type) {
	case *ast.RangeStmt:
		return ctrl.At(n.Range, ctrl.Synchronise)
	case *ast.CallExpr:
		if at.ParentEdgeKind() == edge.DeferStmt_Call {
			return ctrl.Deferred(b.Block, n.Pos(), ctrl.Synchronise)
		}
		if a.Polls(at) {
			return ctrl.End(n, ctrl.Store) // its first try waits for nothing
		}
	}
	if clause, ok := commClause(at); ok {
		return ctrl.At(clause.Node().(*ast.CommClause).Colon, ctrl.Synchronise)
	}
	if last, _ := at.LastChild(); last.ParentEdgeKind() == edge.SendStmt_Value || last.ParentEdgeKind() == edge.UnaryExpr_X {
		if _, isCall := last.Node().(*ast.CallExpr); isCall {
			return ctrl.End(at.Node(), ctrl.Store) // after the call, which ends where it does
		}
	}
	return ctrl.End(at.Node(), ctrl.Synchronise)
}

// Polls reports whether call runs a func that it is given until that succeeds.
func (a *Analysis) Polls(call inspector.Cursor) bool {
	for arg := range call.Children() {
		if _, ok := arg.Node().(*ast.FuncLit); ok && a.Callback(arg).Callback == summary.Polls {
			return true
		}
	}
	return false
}

// echo adds e to events, and again at the end of the nearest loops and branches around it.
func echo(events []event, e event) []event {
	const levels = 4
	events = append(events, e)
	if !e.acquires() && e.Kind != Send || e.Kind == Lock && !e.Tells || e.site.ParentEdgeKind() == edge.DeferStmt_Call {
		return events
	}
	n := 0
	for outer := range e.site.Enclosing((*ast.FuncLit)(nil), (*ast.ForStmt)(nil), (*ast.RangeStmt)(nil), (*ast.IfStmt)(nil), (*ast.SwitchStmt)(nil)) {
		switch stmt := outer.Node().(type) {
		case *ast.FuncLit:
			return events
		case *ast.ForStmt, *ast.RangeStmt:
			e.wide, e.narrow = false, true // filling a semaphore waits for all who hold it
		case *ast.IfStmt:
			if syntax.Contains(stmt.Body, e.site.Node().Pos()) && syntax.EndsInReturn(stmt.Body.List) {
				return events
			}
		}
		e.at, e.within = ctrl.End(outer.Node(), ctrl.Synchronise), outer.Node()
		events = append(events, e)
		if n++; n == levels {
			break
		}
	}
	return events
}

// Around returns the operations that may acquire before the time t, and those
// that may release after it. The code at site is what happens at t.
func (b *Body) Around(site inspector.Cursor, t ctrl.Time) (before, after []Op) {
	from, to := t, t
	if len(b.events) > 0 {
		for loop, ok := place.Loop(site); ok; loop, ok = place.Loop(loop) {
			from, to = ctrl.At(loop.Node().Pos(), ctrl.Evaluate), max(t, ctrl.End(loop.Node(), ctrl.Store))
		}
		if block, ok := blockOf(site).Node().(*ast.BlockStmt); ok && syntax.EndsInReturn(block.List) {
			from = t // no round follows
		}
	}
	return b.ops(site, ctrl.Span{To: to}, true), b.ops(site, ctrl.Span{From: from, To: ctrl.Exit(b.Block)}, false)
}

func (b *Body) ops(site inspector.Cursor, during ctrl.Span, before bool) []Op {
	keep := Op.releases
	if before {
		keep = Op.acquires
	}
	events := ctrl.During(b.events, during)
	if len(events) > 16*maxOps {
		return []Op{{Kind: Anything}}
	}
	var ops []Op
	for _, e := range events {
		isItself := e.site == site && (e.Kind == Signal && !e.Tells || e.Kind == Block) // the call of a func value that brings the access about
		if e.within == nil && keep(e.Op) && !isItself && !e.excludes(site, before) {
			ops = Union(ops, e.Op)
		}
	}
	return ops
}

// Releases returns all that b does for others to wait for.
func (b *Body) Releases() (ops []Op) {
	for _, e := range b.events {
		if e.releases() {
			ops = Union(ops, e.Op)
		}
	}
	return ops
}

// Joins marks where b may wait for a goroutine that starts at site and performs releases.
func (b *Body) Joins(site inspector.Cursor, releases []Op, r Rigour) ctrl.Marks {
	return ctrl.Where(b.events, func(e event) bool { return b.joins(e, site, releases, r) })
}

// Drains is [Body.Joins] for a goroutine that sends as it goes. A range over its
// channel has waited for it only when the loop is over.
func (b *Body) Drains(site inspector.Cursor, releases []Op, r Rigour) ctrl.Marks {
	return ctrl.Where(b.events, func(e event) bool {
		if loop, ok := e.site.Node().(*ast.RangeStmt); ok && e.within == nil && !syntax.Contains(loop, site.Node().Pos()) {
			return false
		}
		return b.joins(e, site, releases, r)
	})
}

func (b *Body) joins(e event, site inspector.Cursor, releases []Op, r Rigour) bool {
	return r.wakes(releases, e.Op) && (e.within == nil || !syntax.Contains(e.within, site.Node().Pos()) && b.reliable(e.within, site))
}

// Signals marks where b may wake another goroutine.
func (b *Body) Signals() ctrl.Marks {
	return ctrl.Where(b.events, func(e event) bool { return e.within == nil && e.Kind != Unlock && e.releases() })
}

// Calls marks where b calls code that cannot be seen.
func (b *Body) Calls() ctrl.Marks {
	return ctrl.Where(b.events, func(e event) bool { return e.Kind == Signal })
}

// Waits marks where b may wait for any other goroutine.
func (b *Body) Waits() ctrl.Marks {
	return ctrl.Where(b.events, func(e event) bool {
		return e.within == nil && (e.Kind == Receive || e.Kind == Wait || e.Kind == Cancelled || e.Kind == Quiesce || e.Kind == Block)
	})
}

// Wakes marks where b may let a goroutine get past one of acquires.
func (b *Body) Wakes(acquires []Op, r Rigour) ctrl.Marks {
	return ctrl.Where(b.events, func(e event) bool {
		if e.Kind == Cancel && e.site.ParentEdgeKind() == edge.DeferStmt_Call {
			return Strictly.Orders([]Op{e.Op}, acquires) // it only frees the context, which has other ways to end
		}
		return e.within == nil && e.Kind != Unlock && e.releases() && r.Orders([]Op{e.Op}, acquires)
	})
}
