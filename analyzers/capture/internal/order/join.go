package order

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// Joins returns the points at which b may wait for a goroutine that starts at start and performs releases.
func (b *Body) Joins(start inspector.Cursor, releases []Op, need Evidence) ctrl.Points {
	return ctrl.Where(b.events, func(e event) bool { return b.joins(e, start, releases, need) })
}

// JoinUnder returns a wait for releases, ahead of the code at, that has a condition which at has too:
//
//	if wait { <-done }
//	if wait { use(n) }
func (b *Body) JoinUnder(at inspector.Cursor, releases []Op, need Evidence) (Op, bool) {
	for _, ours := range ctrl.Conditions(at) {
		same := func(c ctrl.Condition) bool {
			return c.Stmt != ours.Stmt && c.Holds == ours.Holds && types.ExprString(c.Test) == types.ExprString(ours.Test)
		}
		earlier := ctrl.During(b.events, ctrl.Span{To: ctrl.At(ours.Stmt.Node().Pos(), ctrl.Evaluate)})
		for _, e := range earlier[max(0, len(earlier)-maxNearby):] {
			if _, waits := Orders(releases, []Op{e.Op}, need); waits && slices.ContainsFunc(ctrl.Conditions(e.Site), same) {
				return e.Op, true
			}
		}
	}
	return Op{}, false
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

// Flags returns the points at which b tests a variable that it sets as it starts a
// goroutine at start. The function may keep out of the goroutine's way by that:
//
//	if !busy { busy = true; go work() }
//	case <-tick: tick = nil; go work()
func (b *Body) Flags(start inspector.Cursor) ctrl.Points {
	info := b.order.pkg.Info
	var times []ctrl.Time
	add := func(flag ast.Expr, branch ast.Node, t ctrl.Time) {
		p, ok := place.Of(info, flag)
		sets := func(use place.Access) bool { return use.Writes() && use.Leads(p) && !start.Contains(use.Ident) }
		if ok && b.order.pkg.Local(p.Var) != nil && slices.ContainsFunc(b.order.pkg.Local(p.Var).Within(flag.End(), branch.End()), sets) {
			times = append(times, t)
		}
	}
	for _, c := range ctrl.Conditions(start) {
		flag := c.Test
		if x, y, equal := c.Compares(true); equal && info.Types[y].IsNil() {
			flag = x
		}
		branch := c.Stmt
		if !branch.Contains(start) {
			if flag != c.Test {
				continue // an early exit on an error says nothing about the goroutine
			}
			branch = branch.Parent()
		}
		add(flag, branch.Node(), ctrl.At(c.Test.Pos(), ctrl.Evaluate))
	}
	for at := range start.Enclosing((*ast.CommClause)(nil)) {
		clause := at.Node().(*ast.CommClause)
		if receive, ok := clause.Comm.(*ast.ExprStmt); ok {
			add(ast.Unparen(receive.X).(*ast.UnaryExpr).X, clause, ctrl.At(clause.Colon, ctrl.Evaluate))
		}
	}
	return ctrl.Moments(times)
}
