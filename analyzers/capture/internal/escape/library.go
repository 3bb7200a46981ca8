package escape

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/types"
	"path"
	"path/filepath"
	"slices"
	"time"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// library returns the fates of a value that the call at, of another package's function, treats as param says.
func (a *Analysis) library(at inspector.Cursor, param summary.Treatment, c cargo) []Fate {
	call := at.Node().(*ast.CallExpr)
	f := Fate{Kind: Spawned, At: at, Start: at, Origin: param.Origin, cargo: c}
	if param.Guarded {
		f.extra.Locks = unseen().Locks
	}
	if param.Triggered {
		f.extra.Before = unseen().Before
	}
	switch param.Callback {
	case summary.CallsOnce:
		f.Kind, f.extra.Locks = Used, []order.Op{{Kind: order.Claim, Object: a.Receiver(call)}}
	case summary.CallsAndWaits:
		f.Kind, f.Joined = Used, true
	case summary.Subtest:
		f.Kind = Subtest
	case summary.RunsParallel, summary.RunsManyParallel:
		f.Kind, f.Many = Parallel, param.Callback == summary.RunsManyParallel
	case summary.Starts, summary.StartsMany:
		f.Many, f.extra.After = param.Callback == summary.StartsMany, order.Union(unseen().After, order.Op{Kind: order.Done})
	case summary.StartsGroup:
		f.extra.After = []order.Op{{Kind: order.Done, Object: a.Receiver(call)}}
	case summary.StartsOnTime:
		if f.extra.After = []order.Op{{Kind: order.Fire}}; a.isArmedLater(at) {
			f.extra.Before = unseen().Before
		}
	case summary.StartsOnCancel:
		f.extra.Before, f.extra.After = []order.Op{{Kind: order.Cancelled}}, unseen().After
	case summary.Runs, summary.RunsMany:
		f.Joined, f.Many = true, param.Callback == summary.RunsMany
	case summary.Queues:
		f.Kind, f.extra = Sent, queued()
	case summary.Keeps, summary.RunsLast:
		if recv, ok := a.receiver(call); ok {
			return []Fate{a.store(at, recv, c.within(element), false)}
		}
		f.Kind = Kept
	case summary.Wraps:
		return a.follow(at, cargo{wrapped: true})
	default:
		f.Kind, f.Repeats = Used, param.Callback == summary.CallsEach
	}
	return []Fate{f}
}

// isArmedLater reports whether the timer that the call at makes is not meant to fire as it is set there.
func (a *Analysis) isArmedLater(at inspector.Cursor) bool {
	if delay := a.Info.Types[at.Node().(*ast.CallExpr).Args[0]].Value; delay != nil {
		if n, _ := constant.Int64Val(constant.ToInt(delay)); time.Duration(n) >= time.Minute {
			return true
		}
	}
	if at.ParentEdgeKind() != edge.AssignStmt_Rhs {
		return false
	}
	timer, ok := place.Of(a.Info, at.Parent().Node().(*ast.AssignStmt).Lhs[at.ParentEdgeIndex()])
	return ok && a.Local(timer.Var) != nil && slices.ContainsFunc(a.Local(timer.Var).Accesses, func(use place.Access) bool {
		sel, ok := use.Expr.Parent().Node().(*ast.SelectorExpr)
		if !ok || at.Contains(use.Ident) {
			return false
		}
		method, ok := a.Info.Uses[sel.Sel].(*types.Func)
		return ok && stdlib.SyncOf(method) == stdlib.Rearms
	})
}

// Treats says, for other packages, what the function declared at fn does with
// the func, or each of the funcs, that it is given as its i'th parameter.
func (a *Analysis) Treats(fn inspector.Cursor, i int) summary.Treatment {
	sig := a.Signature(fn)
	param, c := sig.Params().At(i), cargo{}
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
			around := a.GuardsOf(f)
			worst = summary.Treatment{Callback: how, Guarded: len(around.Locks) > 0, Triggered: len(around.Before) > 0, Origin: a.origin(f)}
		}
	}
	if lost && rank(worst.Callback) <= rank(summary.CallsEach) {
		return summary.Treatment{}
	}
	return worst
}

// origin tells readers of other packages where the goroutine of f starts, if it has one.
func (a *Analysis) origin(f Fate) string {
	if f.Kind != Spawned || f.Origin != "" {
		return f.Origin
	}
	at := a.Fset.Position(f.Start.Node().Pos())
	return fmt.Sprintf("%s/%s:%d", path.Base(a.Types.Path()), filepath.Base(at.Filename), at.Line)
}

// rank orders the callbacks by how much they can go wrong.
func rank(how summary.Callback) int {
	return slices.Index([]summary.Callback{
		summary.NotKnown, summary.CallsNow, summary.CallsEach, summary.Subtest, summary.Wraps, summary.Keeps, summary.Runs,
		summary.Queues, summary.RunsParallel, summary.Starts, summary.RunsManyParallel, summary.RunsMany, summary.StartsMany,
	}, how)
}

func callbackOf(f Fate, sig *types.Signature) summary.Callback {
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
