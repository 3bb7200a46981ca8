package order

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// relays lists the points at which the goroutines of one declaration may wait,
// by the private object they wait on, or under nil.
type relays map[*types.Var][]relay

type relay struct {
	event
	fn inspector.Cursor
}

// Relayed returns releases, which the code at site performs, and those that
// other goroutines of the same declaration perform once they have been woken:
//
//	go func() { wg.Wait(); close(results) }()
func (a *Analysis) Relayed(site inspector.Cursor, releases []Op, r Rigour) []Op {
	waiting := a.relaysAround(site)
	for i := 0; i < len(releases); i++ {
		release := releases[i]
		candidates := waiting[privateVar(release.Object)]
		if len(candidates) > 16*maxOps {
			return []Op{{Kind: Anything}}
		}
		for _, w := range candidates {
			if !w.fn.Contains(site) && r.pairs(release, w.Op) {
				releases = Union(releases, a.passedOn(w)...)
			}
		}
	}
	return releases
}

// Through returns releases and those that b performs once they have woken it.
func (b *Body) Through(releases []Op, r Rigour) []Op {
	if len(b.events) > 16*maxOps {
		return []Op{{Kind: Anything}}
	}
	i := slices.IndexFunc(b.events, func(e event) bool { return e.Kind != Lock && r.wakes(releases, e.Op) })
	if i < 0 {
		return releases
	}
	_, after := b.Around(b.events[i].site, b.events[i].at)
	return Union(releases, after...)
}

func (a *Analysis) passedOn(w relay) []Op {
	_, after := a.Body(w.fn).Around(w.site, w.at)
	if arg := syntax.Outer(w.fn); arg.ParentEdgeKind() == edge.CallExpr_Args {
		after = Union(after, Op{Kind: Done, Object: a.Receiver(arg.Parent().Node().(*ast.CallExpr))})
	}
	return after
}

func (a *Analysis) relaysAround(site inspector.Cursor) relays {
	pos := site.Node().Pos()
	decl, _ := a.File(pos).Decl(pos)
	all, ok := a.relays[decl]
	if ok {
		return all
	}
	all = relays{}
	for lit := range decl.Preorder((*ast.FuncLit)(nil)) {
		if !a.IsGoroutine(lit) {
			continue
		}
		for _, e := range a.Body(lit).events {
			if e.within == nil && e.acquires() && e.Kind != Lock {
				all[privateVar(e.Object)] = append(all[privateVar(e.Object)], relay{e, lit})
			}
		}
	}
	a.relays[decl] = all
	return all
}

func privateVar(o Object) *types.Var {
	if o.Private {
		return o.Var
	}
	return nil
}

// closedByGoroutines returns the closings of fields that the goroutines of fn perform, and so follow what fn has done.
func (a *Analysis) closedByGoroutines(fn inspector.Cursor) (ops []Op) {
	for lit := range fn.Preorder((*ast.FuncLit)(nil)) {
		if !a.IsGoroutine(lit) {
			continue
		}
		for _, op := range a.Body(lit).Releases() {
			if op.Kind == Close && op.field != "" {
				ops = Union(ops, op)
			}
		}
	}
	return ops
}

// StartsWaker marks where fn starts a goroutine, other than sleeper, that may let sleeper get past one of acquires.
func (a *Analysis) StartsWaker(fn, sleeper inspector.Cursor, acquires []Op) ctrl.Marks {
	var times []ctrl.Time
	for lit := range fn.Preorder((*ast.FuncLit)(nil)) {
		if lit == sleeper || syntax.EnclosingFunc(lit) != fn || !a.IsGoroutine(lit) {
			continue
		}
		if slices.ContainsFunc(a.Body(lit).events, func(e event) bool { return e.Kind == Close && Strictly.Orders([]Op{e.Op}, acquires) }) {
			times = append(times, ctrl.End(lit.Node(), ctrl.Run))
		}
	}
	return ctrl.Moments(times)
}
