package race

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/analyzers/capture/internal/occasion"
	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/summary"
)

// hiddenJoins marks where o.Fn may learn that o is over, though it does nothing that is known to wait for it.
// The occasions of local in o.Fn are others.
func (c *Finder) hiddenJoins(local *place.Local, o *occasion.Occasion, others []*occasion.Occasion, rigour order.Rigour) ctrl.Marks {
	pollsUnderLock := ctrl.Where(others, func(other *occasion.Occasion) bool {
		return other.Task.Valid() && c.Callback(other.Task).Callback == summary.Polls && order.Exclude(c.Locks(o), c.Locks(other))
	})
	return ctrl.Either(pollsUnderLock, c.FlagTests(o.Site, o.Var), c.handovers(local, o), c.requests(o, rigour), c.lentChannels(o), c.groupResults(o), c.gates(o))
}

// gates marks where a loop that starts the goroutine of o consults an atomic variable which that changes when it is done.
func (c *Finder) gates(o *occasion.Occasion) ctrl.Marks {
	if _, repeats := place.Loop(o.Site); !repeats {
		return nil
	}
	counts := slices.DeleteFunc(slices.Clone(c.Below(o).After), func(op order.Op) bool { return op.Kind != order.Publish || !op.Private })
	return c.Body(o.Fn).Joins(o.Site, counts, order.Loosely)
}

// requests marks where o.Fn calls code that cannot be seen, if the goroutine of o takes requests
// from such code and answers them, or reads a variable to cancel it: the call may wait for that.
func (c *Finder) requests(o *occasion.Occasion, rigour order.Rigour) ctrl.Marks {
	has := func(ops []order.Op, kinds ...order.Kind) bool {
		return slices.ContainsFunc(ops, func(op order.Op) bool { return slices.Contains(kinds, op.Kind) && !op.IsLocal() })
	}
	around := c.Below(o)
	answers := has(around.Before, order.Receive) && has(around.After, order.Send, order.Cancel)
	cancels := o.Expr.ParentEdgeKind() == edge.CallExpr_Fun && has(around.After, order.Cancel)
	if rigour == order.Strictly || !answers && !cancels {
		return nil
	}
	return c.Body(o.Fn).Calls()
}

// lentChannels marks where o.Fn waits on a channel that the goroutine of o hands to other code.
func (c *Finder) lentChannels(o *occasion.Occasion) (marks ctrl.Marks) {
	if !o.Task.Valid() || !slices.Contains(c.Below(o).After, order.Op{Kind: order.Signal}) {
		return nil
	}
	for _, v := range c.FreeVariables(o.Task) {
		if _, isChannel := v.Type().Underlying().(*types.Chan); !isChannel || c.Local(v) == nil {
			continue
		}
		uses := c.Local(v).Within(o.Task.Node().Pos(), o.Task.Node().End())
		if i := slices.IndexFunc(uses, c.isArgument); i >= 0 {
			closed := order.Op{Kind: order.Close, Object: c.Channel(uses[i].Expr.Node().(ast.Expr))}
			marks = ctrl.Either(marks, c.Body(o.Fn).Joins(o.Site, []order.Op{closed}, order.Strictly))
		}
	}
	return marks
}

// groupResults marks where o.Fn asks the object that has started o for a result, as in group.Err().
func (c *Finder) groupResults(o *occasion.Occasion) ctrl.Marks {
	start, ok := o.Fate.At.Node().(*ast.CallExpr)
	if !ok || !o.Task.Valid() || c.Callback(o.Task).Callback != summary.Starts {
		return nil
	}
	group := c.Receiver(start)
	if group.Var == nil || c.Local(group.Var) == nil {
		return nil
	}
	return c.Where(c.Local(group.Var), func(use *occasion.Occasion) bool {
		for at := range use.Ident.Enclosing((*ast.CallExpr)(nil)) {
			call := at.Node().(*ast.CallExpr)
			return use.Fn == o.Fn && len(call.Args) == 0 && c.Receiver(call) == group && at.ParentEdgeKind() != edge.ExprStmt_X
		}
		return false
	})
}

// handovers marks where o.Fn gives the channel local, which the goroutine of o only uses, to a call or waits on it.
// The variable has then served its purpose, and may be used again.
func (c *Finder) handovers(local *place.Local, o *occasion.Occasion) ctrl.Marks {
	if _, isChannel := local.Var.Type().Underlying().(*types.Chan); !isChannel || o.Writes() {
		return nil
	}
	return c.Where(local, func(use *occasion.Occasion) bool {
		return use.Fn == o.Fn && (c.isArgument(use.Access) || use.Expr.ParentEdgeKind() == edge.UnaryExpr_X)
	})
}

// isArgument reports whether use gives its value to a function that is not built in.
func (c *Finder) isArgument(use place.Access) bool {
	return use.Expr.ParentEdgeKind() == edge.CallExpr_Args && !c.Info.Types[use.Expr.Parent().Node().(*ast.CallExpr).Fun].IsBuiltin()
}
