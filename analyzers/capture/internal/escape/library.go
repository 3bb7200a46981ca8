package escape

import (
	"fmt"
	"go/ast"
	"go/types"
	"path"
	"path/filepath"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// treated returns the sinks of a value that the call at, of another package's function, treats as param says.
func (a *Analysis) treated(at inspector.Cursor, param summary.Treatment, c accessPath) []Sink {
	f := Sink{Kind: Spawned, At: at, Start: at, Origin: param.Origin, inside: c}
	switch param.Callback {
	case summary.CallsAndWaits:
		f.Kind, f.Joined = Used, true
	case summary.Subtest:
		f.Kind = Subtest
	case summary.RunsParallel, summary.RunsManyParallel:
		f.Kind, f.Many = Parallel, param.Callback == summary.RunsManyParallel
	case summary.Starts, summary.StartsMany, summary.StartsGroup, summary.StartsOnTime, summary.StartsOnCancel:
		f.Many = param.Callback == summary.StartsMany
	case summary.Runs, summary.RunsMany:
		f.Joined, f.Many = true, param.Callback == summary.RunsMany
	case summary.Queues:
		f.Kind = Sent
	case summary.Keeps, summary.RunsLast:
		if recv, ok := a.receiver(at.Node().(*ast.CallExpr)); ok {
			return []Sink{a.store(at, recv, c.within(element), false)}
		}
		f.Kind = Kept
	case summary.Wraps:
		return a.follow(at, accessPath{wrapped: true})
	default:
		f.Kind, f.Repeats = Used, param.Callback == summary.CallsEach
	}
	f.guards = func() order.Guards { return a.guardsOf(at, param) }
	return []Sink{a.limited(f)}
}

// guardsOf returns the synchronisation that the call at puts around a func that it treats as param says.
func (a *Analysis) guardsOf(at inspector.Cursor, param summary.Treatment) (g order.Guards) {
	unseen := a.order.Unseen(at)
	on := func(kind order.Kind) []order.Op { return []order.Op{a.order.On(at, kind)} }
	if param.Guarded {
		g.Locks = unseen.Locks
	}
	if param.Triggered {
		g.Before, g.Gated = unseen.Before, true
	}
	switch param.Callback {
	case summary.CallsOnce:
		g.Locks, g.After = on(order.Claim), on(order.Finish)
	case summary.StartsGroup:
		g.After = on(order.Done)
	case summary.StartsOnTime, summary.StartsOnCancel:
		g.Before, g.After = unseen.Before, on(order.Finish)
	case summary.Starts, summary.StartsMany:
		g.After = unseen.After
	case summary.Queues: // one goroutine may run all that are queued, in turn
		g.Locks, g.After = unseen.Locks, unseen.After
	}
	return g
}

// Treats says, for other packages, what the function declared at fn does with
// the func, or each of the funcs, that it is given as its i'th parameter.
func (a *Analysis) Treats(fn inspector.Cursor, i int) summary.Treatment {
	sig := a.pkg.Signature(fn)
	param, c := sig.Params().At(i), accessPath{}
	t := param.Type()
	if sig.Variadic() && i == sig.Params().Len()-1 {
		t, c = t.(*types.Slice).Elem(), c.within(element)
	}
	if _, isFunc := typekind.Core(t).(*types.Signature); !isFunc {
		return summary.Treatment{}
	}
	var worst summary.Treatment
	lost := false
	for _, f := range a.outline(fn, holding{param, c}) {
		how := callbackOf(f, sig)
		if lost = lost || how == summary.NotKnown; rank(how) > rank(worst.Callback) {
			around := f.Guards()
			worst = summary.Treatment{Callback: how, Guarded: len(around.Locks) > 0, Triggered: around.Gated && len(around.Before) > 0, Origin: a.origin(f)}
		}
	}
	if lost && rank(worst.Callback) <= rank(summary.CallsEach) {
		return summary.Treatment{}
	}
	return worst
}

// origin tells readers of other packages where the goroutine of f starts, if it has one.
func (a *Analysis) origin(f Sink) string {
	if f.Kind != Spawned || f.Origin != "" {
		return f.Origin
	}
	at := a.pkg.Fset.Position(f.Start.Node().Pos())
	return fmt.Sprintf("%s/%s:%d", path.Base(a.pkg.Types.Path()), filepath.Base(at.Filename), at.Line)
}

// rank orders the callbacks by how much they can go wrong.
func rank(how summary.Callback) int {
	return slices.Index([]summary.Callback{
		summary.NotKnown, summary.CallsNow, summary.CallsEach, summary.Subtest, summary.Wraps, summary.Keeps, summary.Runs,
		summary.Queues, summary.RunsParallel, summary.Starts, summary.RunsManyParallel, summary.RunsMany, summary.StartsMany,
	}, how)
}

func callbackOf(f Sink, sig *types.Signature) summary.Callback {
	switch {
	case f.Kind == Used && f.Repeats:
		return summary.CallsEach
	case f.Kind == Used:
		return summary.CallsNow
	case f.Kind == Subtest:
		return summary.Subtest
	case f.Kind == Parallel && f.Many:
		return summary.RunsManyParallel
	case f.Kind == Parallel:
		return summary.RunsParallel
	case f.Kind == Spawned && f.Joined && f.Many:
		return summary.RunsMany
	case f.Kind == Spawned && f.Joined:
		return summary.Runs
	case f.Kind == Spawned && f.Many:
		return summary.StartsMany
	case f.Kind == Spawned:
		return summary.Starts
	case f.Kind == Sent:
		return summary.Queues
	case f.Kind == Returned && sig.Results().Len() == 1:
		return summary.Wraps
	case f.Kind == Stored && !f.Replaces && (f.Into.Var == sig.Recv() || sig.Recv() == nil && !place.IsLocal(f.Into.Var)):
		return summary.Keeps
	}
	return summary.NotKnown
}
