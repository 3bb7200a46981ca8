package order

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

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
		return c.NeverReturns() || a.listed(call).Role == library.Exits || library.SeemsToExit(syntax.CalledName(call))
	}
	if len(body.List) > 0 && depth > 0 {
		if last, ok := body.List[len(body.List)-1].(*ast.ExprStmt); ok {
			inner, ok := last.X.(*ast.CallExpr)
			return ok && a.seemsToExit(inner, depth-1)
		}
	}
	return false
}

// A Body is the synchronisation that one function performs on its own goroutine.
type Body struct {
	order    *Analysis
	fn       inspector.Cursor
	events   []event // in order of time
	locks    []event // those that take or give back a lock
	brackets []event // those that may
	started  []Op    // what its goroutines acquire
}

type event struct {
	Op
	at ctrl.Time
	// echo is set on the copy of a wait that stands at the end of a loop or branch around it.
	// The control flow has a way past for range n { <-done }, which the program does not take.
	echo ast.Node
}

func (e event) Time() ctrl.Time { return e.at }

// Body returns the body of a function declaration or literal.
func (a *Analysis) Body(fn inspector.Cursor) *Body {
	b, ok := a.bodies[fn]
	if ok {
		return b
	}
	a.bodies[fn] = &Body{order: a, fn: fn} // a recursive call adds nothing
	b = &Body{order: a, fn: fn}
	place.Body(fn).Inspect(operations, func(at inspector.Cursor) bool {
		if _, isLiteral := at.Node().(*ast.FuncLit); isLiteral {
			if ctrl.IsCalledInPlace(at) {
				b.started = append(b.started, a.Body(at).started...)
			}
			return false
		}
		ops := a.Performs(at)
		if at.ParentEdgeKind() == edge.GoStmt_Call {
			b.started = append(b.started, slices.DeleteFunc(slices.Clone(ops), func(op Op) bool { return !op.Acquires() })...)
			ops = setsOff(ops)
		}
		for _, op := range ops {
			op.offers = op.offers || neverBlocks(at)
			b.add(event{Op: op, at: b.timeOf(op)})
		}
		return true
	})
	ctrl.Sort(b.events)
	for _, e := range b.events {
		switch e.Kind {
		case Lock, Unlock, Claim:
			b.locks = append(b.locks, e)
		case Enter, Leave:
			b.brackets = append(b.brackets, e)
		}
	}
	a.bodies[fn] = b
	return b
}

// timeOf returns when op takes effect.
func (b *Body) timeOf(op Op) ctrl.Time {
	at := op.Site
	if loop, ok := at.Node().(*ast.RangeStmt); ok {
		return ctrl.At(loop.Range, ctrl.Synchronise)
	}
	if at.ParentEdgeKind() == edge.DeferStmt_Call {
		return ctrl.Deferred(place.Block(b.fn), at.Node().Pos(), ctrl.Synchronise)
	}
	if clause, ok := commClause(at); ok {
		return ctrl.At(clause.Node().(*ast.CommClause).Colon, ctrl.Synchronise)
	}
	if _, isCall := at.Node().(*ast.CallExpr); !isCall {
		if last, _ := at.LastChild(); isCallAt(last) {
			return ctrl.End(at.Node(), ctrl.Store) // <-f() comes after the call, which ends where it does
		}
	} else if t, ok := ctrl.WhenSet(at); ok && (op.Kind == Cancelled || op.Kind == Finished) {
		return t // ctx.Err() and timer.Stop() tell nothing by their other answer
	}
	return ctrl.End(at.Node(), ctrl.Synchronise)
}

func isCallAt(at inspector.Cursor) bool {
	_, ok := at.Node().(*ast.CallExpr)
	return ok
}

// add adds e and, if it may wait, its echoes.
func (b *Body) add(e event) {
	const maxEchoes = 4
	b.events = append(b.events, e)
	if !e.Acquires() && (e.Kind != Send || e.offers) || e.Site.ParentEdgeKind() == edge.DeferStmt_Call {
		return
	}
	leaves, n := false, 0
	for outer := range e.Site.Enclosing((*ast.FuncLit)(nil), (*ast.ForStmt)(nil), (*ast.RangeStmt)(nil), (*ast.IfStmt)(nil), (*ast.SwitchStmt)(nil)) {
		switch stmt := outer.Node().(type) {
		case *ast.FuncLit:
			return
		case *ast.ForStmt, *ast.RangeStmt:
			e.buffered, e.streams, leaves = false, false, false // filling a semaphore waits for all who hold it
		case *ast.IfStmt:
			if !syntax.Contains(stmt.Body, e.Site.Node().Pos()) && (stmt.Else == nil || !syntax.Contains(stmt.Else, e.Site.Node().Pos())) {
				continue
			}
			if inBody := syntax.Contains(stmt.Body, e.Site.Node().Pos()); inBody && syntax.EndsInReturn(stmt.Body.List) {
				return
			} else if inBody && ctrl.Leaves(stmt.Body) {
				leaves = true
			}
		}
		if e.at, e.echo = ctrl.End(outer.Node(), ctrl.Synchronise), outer.Node(); !leaves {
			b.events = append(b.events, e)
		}
		if n++; n == maxEchoes {
			return
		}
	}
}

// commClause returns the case of a select that the send or receive at heads.
func commClause(at inspector.Cursor) (inspector.Cursor, bool) {
	if _, isReceive := at.Node().(*ast.UnaryExpr); isReceive {
		at = syntax.Outer(at).Parent()
	}
	return at.Parent(), at.ParentEdgeKind() == edge.CommClause_Comm
}

// neverBlocks reports whether at heads a case of a select that has a default.
func neverBlocks(at inspector.Cursor) bool {
	clause, ok := commClause(at)
	return ok && slices.ContainsFunc(clause.Parent().Node().(*ast.BlockStmt).List, func(s ast.Stmt) bool { return s.(*ast.CommClause).Comm == nil })
}

// Where returns the points at which b performs an operation that satisfies keep.
func (b *Body) Where(keep func(Op) bool) ctrl.Points {
	return ctrl.Where(b.events, func(e event) bool { return e.echo == nil && keep(e.Op) })
}

// Joins returns the points at which b may wait for a goroutine that starts at start and performs releases.
func (b *Body) Joins(start inspector.Cursor, releases []Op, need Evidence) ctrl.Points {
	return ctrl.Where(b.events, func(e event) bool { return b.joins(e, start, releases, need) })
}

// JoinAt returns the operation at the time t, which is one of [Body.Joins].
func (b *Body) JoinAt(t ctrl.Time, start inspector.Cursor, releases []Op, need Evidence) Op {
	then := ctrl.During(b.events, ctrl.Span{From: t, To: t})
	return then[slices.IndexFunc(then, func(e event) bool { return b.joins(e, start, releases, need) })].Op
}

func (b *Body) joins(e event, start inspector.Cursor, releases []Op, need Evidence) bool {
	if !e.Acquires() {
		return false
	}
	paired := e.Kind == Quiesce || slices.ContainsFunc(releases, func(release Op) bool {
		evidence := pair(release, e.Op)
		return evidence >= need && (!release.Again || e.drains(evidence))
	})
	return paired && (e.echo == nil || !syntax.Contains(e.echo, start.Node().Pos()) && b.reliable(e.echo, start))
}

// drains reports whether e may take the last of the values that a goroutine sends as it goes.
// For go func() { for ... { n++; out <- x } }(), that is so after for range out { ... }, and not inside.
func (e event) drains(evidence Evidence) bool {
	switch e.echo.(type) {
	case *ast.ForStmt, *ast.RangeStmt:
		return true
	}
	return evidence == Certain && !e.InLoop()
}

// reliable reports whether the wait in branch can be taken to happen whenever the goroutine
// has started. Under a condition that is so only if the start has a condition too:
//
//	if background { wg.Go(work) }
//	if background { wg.Wait() }
func (b *Body) reliable(branch ast.Node, start inspector.Cursor) bool {
	stmt, ok := branch.(*ast.IfStmt)
	if !ok {
		return true
	}
	for outer := range start.Enclosing((*ast.IfStmt)(nil), (*ast.CaseClause)(nil), (*ast.CommClause)(nil), (*ast.ForStmt)(nil), (*ast.RangeStmt)(nil)) {
		if b.fn.Contains(outer) && !syntax.Contains(outer.Node(), stmt.Pos()) {
			return true
		}
		break
	}
	return false
}

// Wakes returns the points at which b may let a goroutine get past one of acquires, apart from the code except.
func (b *Body) Wakes(acquires []Op, need Evidence, except ...inspector.Cursor) ctrl.Points {
	return b.Where(func(op Op) bool {
		op.weak = op.weak || op.Kind == Cancel // a context has other ways to end
		_, wakes := Orders([]Op{op}, acquires, need)
		return wakes && op.Releases() && !slices.Contains(except, op.Site)
	})
}

// Waits returns the points at which b is known to wait for some other goroutine.
func (b *Body) Waits() ctrl.Points {
	return b.Where(func(op Op) bool { return isGate(op) || op.Kind == Cancelled || op.Kind == Quiesce })
}

// At returns the first operation that b performs at the time t, which is one of its points.
func (b *Body) At(t ctrl.Time) Op { return ctrl.During(b.events, ctrl.Span{From: t, To: t})[0].Op }

// Releases returns all that b does for others to wait for.
func (b *Body) Releases() (ops []Op) {
	for _, e := range b.events {
		if e.Releases() {
			ops = append(ops, e.Op)
		}
	}
	return ops
}

// A Sleep is a time at which a function has slept, or a timer has ended its wait.
type Sleep struct {
	At      ctrl.Time
	Instead []Op // the other cases of its select
}

// Pauses returns the sleeps of b.
func (b *Body) Pauses() (all []Sleep) {
	for _, e := range b.events {
		if e.Kind != Pause || len(all) == maxNearby {
			continue
		}
		sleep := Sleep{At: e.at}
		if clause, ok := commClause(e.Site); ok {
			for _, other := range b.cases(clause) {
				sleep.Instead = append(sleep.Instead, other.Op)
			}
		}
		all = append(all, sleep)
	}
	return all
}

// cases returns the waits that head the cases of the select of clause.
func (b *Body) cases(clause inspector.Cursor) []event {
	all := clause.Parent().Node()
	within := ctrl.During(b.events, ctrl.Span{From: ctrl.At(all.Pos(), ctrl.Evaluate), To: ctrl.End(all, ctrl.Evaluate)})
	return slices.DeleteFunc(slices.Clone(within), func(e event) bool {
		sibling, ok := commClause(e.Site)
		return !ok || e.echo != nil || sibling.Parent() != clause.Parent() || !e.Acquires()
	})
}
