package capture

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/ctrl"
	"github.com/funclint/funclint/internal/proof/escape"
	"github.com/funclint/funclint/internal/proof/order"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// A race is two accesses that nothing orders. They are the same occasion if
// several goroutines run the same code.
type race struct {
	goroutine *occasion
	other     *occasion // on another goroutine, or in the function that started this one
}

// races returns, for each access to local by a goroutine, the first that races with it.
func (c *checker) races(local *place.Local) []race {
	if local.Var.Kind() != types.ResultVar && !slices.ContainsFunc(local.Accesses, place.Access.Writes) {
		return nil
	}
	all, byFunc := c.timeline(local)
	var found []race
	for _, o := range all {
		if o.fate.Many && o.Writes() && !o.carried && !c.ordered(race{o, o}, order.Strictly) {
			found = append(found, race{o, o})
		} else if o.concurrent() {
			if other := c.rival(local, o, byFunc[o.fn]); other != nil {
				found = append(found, race{o, other})
			}
		}
	}
	return found
}

// timeline returns the occasions of local whose timing is known, and again for
// each function in order of time.
func (c *checker) timeline(local *place.Local) (all []*occasion, byFunc map[inspector.Cursor][]*occasion) {
	const maxAtOnce = 24 // of the reads, or the writes, in one closure
	type moment struct {
		at     ctrl.Time
		writes bool
	}
	crowd := map[moment]int{}
	byFunc = map[inspector.Cursor][]*occasion{}
	add := func(o *occasion) {
		now := moment{o.at, o.Writes()}
		if crowd[now]++; crowd[now] <= maxAtOnce && !o.loose {
			all, byFunc[o.fn] = append(all, o), append(byFunc[o.fn], o)
		}
	}
	for _, access := range c.accesses(local) {
		for _, o := range c.occasions(access, local.Func, c.Names) {
			if c.isQueued(o) {
				o.timing, o.loose = spawned, false
			}
			if o.inner == nil || o.task.Valid() {
				add(o)
			}
		}
	}
	if local.Var.Kind() == types.ResultVar {
		add(finalRead(local))
	}
	for _, occasions := range byFunc {
		ctrl.Sort(occasions)
	}
	return all, byFunc
}

// isQueued reports whether o sends its closure to a worker, which is as good as starting it.
func (c *checker) isQueued(o *occasion) bool {
	if o.fate.Kind != escape.Sent || o.carried || o.inner.loose {
		return false
	}
	send, isHere := o.site.Node().(*ast.SendStmt)
	return !isHere || !c.Channel(send.Chan).Private
}

// finalRead returns the occasion on which a named result goes to the caller.
func finalRead(local *place.Local) *occasion {
	access := place.Access{Place: place.Place{Var: local.Var}, Ident: local.Def, Expr: local.Def}
	return &occasion{Access: access, fn: local.Func, site: local.Def, at: ctrl.Exit(place.Block(local.Func))}
}

// rival returns one of others that may happen at the same time as o.
func (c *checker) rival(local *place.Local, o *occasion, others []*occasion) *occasion {
	graph, renewals := c.Graph(o.fn), c.renewals(local, o.fn)
	conflicts := func(other *occasion) bool {
		return o.Conflicts(other.Access) && (o.timing == parallel) == (other.timing == parallel)
	}
	if !graph.Reaches(o.at, ctrl.Where(others, conflicts), renewals) {
		return nil
	}
	for _, rigour := range []order.Rigour{order.Strictly, order.Loosely} {
		unordered := func(other *occasion) bool {
			r := race{o, other}
			return conflicts(other) && c.rigour(local, r) == rigour && !c.ordered(r, rigour)
		}
		if at, ok := graph.Find(o.at, ctrl.Where(others, unordered), ctrl.Either(renewals, c.joins(o, rigour))); ok {
			then := ctrl.During(others, ctrl.Span{From: at, To: at})
			if i := slices.Index(then, o); i >= 0 && unordered(o) {
				return o
			}
			return then[slices.IndexFunc(then, unordered)]
		}
	}
	return nil
}

// rigour says how good the evidence for an order must be. Goroutines that run
// the same code cannot be taking turns through unseen code, and nobody arranges
// an order for a variable that carries no value from one goroutine to another.
func (c *checker) rigour(local *place.Local, r race) order.Rigour {
	return order.Rigour(r.twins() || r.other.Assigns() && c.isScratch(local, r.goroutine.task))
}

// isScratch reports whether task sets local in order to read it itself.
func (c *checker) isScratch(local *place.Local, task inspector.Cursor) bool {
	uses := local.Within(task.Node().Pos(), task.Node().End())
	return slices.ContainsFunc(uses, func(a place.Access) bool { return !a.Assigns() }) && c.setsBeforeReading(local, task, place.Block(task))
}

// twins reports whether both sides of r are runs of the same closure, started by the same code.
func (r race) twins() bool {
	return r.goroutine == r.other || r.other.concurrent() && r.goroutine.fate.At == r.other.fate.At && r.goroutine.site == r.other.site
}

// ordered reports whether locks, or signals between the two sides, may keep them apart.
func (c *checker) ordered(r race, rigour order.Rigour) bool {
	o, other := r.goroutine, r.other
	if order.Exclude(c.commonLocks(r), c.locks(other)) || c.callerMayLock(r) {
		return true
	}
	if r.twins() {
		return c.twinsOrdered(r)
	}
	waits := c.below(o).Before
	if c.streams(o) {
		// A full channel holds up only the rounds after the next.
		waits = slices.DeleteFunc(slices.Clone(waits), func(op order.Op) bool { return op.Kind == order.Send })
	}
	releases := c.releases(o, rigour)
	if other.concurrent() && rigour == order.Strictly && repeats(o) && repeats(other) {
		// Stages that a parent feeds from one another all run at once.
		return rigour.Orders(releases, c.below(other).Before) || rigour.Orders(c.releases(other, rigour), waits)
	}
	if other.concurrent() {
		parent := c.Body(o.fn)
		return rigour.Orders(parent.Through(releases, rigour), c.below(other).Before) ||
			rigour.Orders(parent.Through(c.releases(other, rigour), rigour), waits)
	}
	return rigour.Orders(releases, c.below(other).Before) || rigour.Orders(c.below(other).After, waits) ||
		len(waits) > 0 && c.Graph(o.fn).Reaches(other.at, c.Body(o.fn).Wakes(waits, rigour), nil)
}

// repeats reports whether the access of o is written in a loop.
func repeats(o *occasion) bool {
	_, ok := place.Loop(o.Ident)
	return ok
}

func (c *checker) twinsOrdered(r race) bool {
	a, b := c.below(r.goroutine), c.below(r.other)
	if order.Strictly.Orders(a.After, b.Before) || order.Strictly.Orders(b.After, a.Before) {
		return true
	}
	if loop, ok := place.Loop(r.goroutine.site); ok && r.goroutine.timing == spawned && !r.goroutine.fate.Many {
		if !c.survivesRound(r.goroutine, loop.Node()) && c.reachesRound(r.goroutine, loop.Node()) {
			return true
		}
	}
	return c.singledOut(r.goroutine) || c.singledOut(r.other)
}

func (c *checker) reachesRound(o *occasion, loop ast.Node) bool {
	return c.Graph(o.fn).Reaches(o.at, ctrl.Moment(ctrl.Round(loop)), ctrl.Outside(loop.Pos(), loop.End()))
}

// callerMayLock reports whether the goroutine locks data that the function was
// given, in which case the function's caller may hold the same lock.
func (c *checker) callerMayLock(r race) bool {
	kind := r.other.Var.Kind()
	return !r.other.concurrent() && r.written().Indirect() && (kind == types.RecvVar || kind == types.ParamVar) &&
		order.Exclude(c.locks(r.goroutine), []order.Op{{Kind: order.Lock}})
}

// commonLocks returns the locks of r's goroutine that the other side can hold
// too. A lock that each twin declares for itself excludes nobody.
func (c *checker) commonLocks(r race) []order.Op {
	o := r.goroutine
	region := o.task.Node()
	if loop, ok := place.Loop(o.site); ok && r.twins() && !syntax.Contains(loop.Node(), o.Var.Pos()) && loop.Contains(o.task) {
		region = loop.Node()
	}
	return slices.DeleteFunc(slices.Clone(c.locks(o)), func(lock order.Op) bool {
		return lock.Private && syntax.Contains(region, lock.Var.Pos())
	})
}

// singledOut reports whether o happens only for a certain value of a loop
// variable or parameter, as under if i == 0, and so perhaps on one goroutine.
func (c *checker) singledOut(o *occasion) bool {
	for ; o != nil; o = o.inner {
		for at := o.site; at != o.fn && at.Valid(); at = at.Parent() {
			if c.picksOne(at, o.Var) {
				return true
			}
		}
	}
	return false
}

// picksOne reports whether the branch at is taken for one value of a variable
// that differs among those who share v.
func (c *checker) picksOne(at inspector.Cursor, v *types.Var) bool {
	differs := func(e ast.Expr) bool {
		p, ok := place.Of(c.Info, e)
		if !ok || c.Local(p.Var) == nil || p.Var.Pos() < v.Pos() || typekind.IsError(p.Var.Type()) {
			return false
		}
		local := c.Local(p.Var)
		if local.Value.Valid() { // i := i
			if copied, ok := place.Of(c.Info, local.Value.Node().(ast.Expr)); ok && c.Local(copied.Var) != nil {
				local = c.Local(copied.Var)
			}
		}
		_, isLoopVar := declaringLoop(local)
		return isLoopVar || local.Var.Kind() == types.ParamVar
	}
	var equates func(ast.Expr) bool
	equates = func(e ast.Expr) bool {
		test, ok := ast.Unparen(e).(*ast.BinaryExpr)
		if ok && test.Op == token.LAND {
			return equates(test.X) || equates(test.Y)
		}
		return ok && test.Op == token.EQL && !c.Info.Types[test.Y].IsNil() && (differs(test.X) || differs(test.Y))
	}
	switch at.ParentEdgeKind() {
	case edge.IfStmt_Body:
		return equates(at.Parent().Node().(*ast.IfStmt).Cond)
	case edge.CaseClause_Body:
		cases := at.Parent().Node().(*ast.CaseClause).List
		choice, ok := at.Parent().Parent().Parent().Node().(*ast.SwitchStmt)
		return ok && len(cases) == 1 && (choice.Tag != nil && differs(choice.Tag) || choice.Tag == nil && equates(cases[0]))
	}
	return false
}
