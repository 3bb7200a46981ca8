package order

import (
	"go/ast"
	"maps"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/summary"
)

// relays lists the waits of the goroutines of one declaration, under each root that they reach.
type relays map[root][]*relay

// A relay is a wait, and what its goroutine releases afterwards.
type relay struct {
	wait      Op
	goroutine inspector.Cursor // the call that starts it
	then      func() []Op
	index     int
}

// Relayed returns releases, which the code at site performs, and those that other
// goroutines of the same declaration perform once they have been woken:
//
//	go func() { wg.Wait(); close(results) }()
func (a *Analysis) Relayed(site inspector.Cursor, releases []Op) []Op {
	waiting, limit := a.relaysAround(site), len(releases)+2*maxOps
	done := map[*relay]bool{}
	releases = slices.Clip(releases)
	for i := 0; i < len(releases) && len(releases) < limit; i++ {
		woken := map[*relay]Evidence{}
		for at := range releases[i].reach {
			for _, r := range waiting[at] {
				if _, tried := woken[r]; !tried && !done[r] && !r.goroutine.Contains(site) {
					woken[r] = pair(releases[i], r.wait)
				}
			}
		}
		maps.DeleteFunc(woken, func(_ *relay, evidence Evidence) bool { return evidence == None })
		for _, r := range slices.SortedFunc(maps.Keys(woken), func(r, s *relay) int { return r.index - s.index }) {
			done[r] = !releases[i].Again
			releases = passOn(releases, releases[i], woken[r], r.then())
		}
	}
	return releases
}

// passOn adds to releases those that follow a wait, for which release is evidence.
func passOn(releases []Op, release Op, evidence Evidence, then []Op) []Op {
	for _, op := range then {
		op.weak, op.Again = op.weak || evidence < Certain, release.Again
		same := func(o Op) bool {
			return o.Site == op.Site && o.Kind == op.Kind && (op.weak || !o.weak) && (op.Again || !o.Again)
		}
		if !slices.ContainsFunc(releases, same) {
			releases = append(releases, op)
		}
	}
	return releases
}

// Through returns releases, and those that b performs once they have woken it.
func (b *Body) Through(releases []Op) []Op {
	for _, e := range b.events[:min(len(b.events), maxNearby)] {
		for _, release := range releases {
			if !release.Again && pair(release, e.Op) == Certain {
				return passOn(slices.Clip(releases), release, Certain, b.releasesAfter(e))
			}
		}
	}
	return releases
}

// releasesAfter returns what b releases after wait, or in the call that makes it.
func (b *Body) releasesAfter(wait event) (ops []Op) {
	if isCallAt(wait.Site) && wait.echo == nil {
		wait.at--
	}
	for _, e := range b.after(wait.at) {
		if e.Releases() {
			ops = append(ops, e.Op)
		}
	}
	return ops
}

func (a *Analysis) relaysAround(site inspector.Cursor) relays {
	pos := site.Node().Pos()
	decl, _ := a.pkg.File(pos).Decl(pos)
	all, ok := a.relays[decl]
	if ok {
		return all
	}
	all = relays{}
	n := 0
	add := func(wait Op, start inspector.Cursor, then func() []Op) {
		n++
		r := &relay{wait, start, then, n}
		for at := range wait.reach {
			if wait.Acquires() && len(all[at]) < maxNearby {
				all[at] = append(all[at], r)
			}
		}
	}
	addLiteral := func(start, lit inspector.Cursor, last ...Op) {
		body := a.Body(lit)
		for _, e := range body.events {
			add(e.Op, start, func() []Op { return append(body.releasesAfter(e), last...) })
		}
	}
	for call := range decl.Preorder((*ast.CallExpr)(nil)) {
		fun := call.ChildAt(edge.CallExpr_Fun, -1)
		if last, _ := call.LastChild(); isLiteral(last) && a.Callback(last).Callback == summary.StartsGroup {
			addLiteral(call, last, a.On(call, Done))
		} else if call.ParentEdgeKind() == edge.GoStmt_Call && isLiteral(fun) {
			addLiteral(call, fun)
		} else if call.ParentEdgeKind() == edge.GoStmt_Call {
			ops := a.Performs(call)
			for _, op := range ops {
				add(op, call, func() []Op { return setsOff(ops) })
			}
		}
	}
	a.relays[decl] = all
	return all
}

func isLiteral(at inspector.Cursor) bool {
	_, ok := at.Node().(*ast.FuncLit)
	return ok
}

// IsGoroutine reports whether the func at is started where it stands.
func (a *Analysis) IsGoroutine(at inspector.Cursor) bool {
	if at.ParentEdgeKind() == edge.CallExpr_Fun {
		return at.Parent().ParentEdgeKind() == edge.GoStmt_Call
	}
	return a.Callback(at).Callback == summary.StartsGroup
}
