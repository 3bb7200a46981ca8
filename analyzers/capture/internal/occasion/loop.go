package occasion

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/analyzers/capture/internal/escape"
	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// LoopBody returns the body of a for statement of either kind.
func LoopBody(loop ast.Node) *ast.BlockStmt {
	if loop, ok := loop.(*ast.RangeStmt); ok {
		return loop.Body
	}
	return loop.(*ast.ForStmt).Body
}

// LoopTargets returns what the header of loop assigns at the start, and with which token.
func LoopTargets(loop ast.Node) ([]ast.Expr, token.Token, token.Pos) {
	switch loop := loop.(type) {
	case *ast.RangeStmt:
		if loop.Value != nil {
			return []ast.Expr{loop.Key, loop.Value}, loop.Tok, loop.TokPos
		} else if loop.Key != nil {
			return []ast.Expr{loop.Key}, loop.Tok, loop.TokPos
		}
	case *ast.ForStmt:
		if init, ok := loop.Init.(*ast.AssignStmt); ok {
			return init.Lhs, init.Tok, init.TokPos
		}
	}
	return nil, token.ILLEGAL, token.NoPos
}

// DeclaringLoop returns the loop whose header declares local.
func DeclaringLoop(local *place.Local) (inspector.Cursor, bool) {
	switch stmt := local.Def.Parent(); {
	case stmt.ParentEdgeKind() == edge.ForStmt_Init:
		return stmt.Parent(), true
	case local.Def.ParentEdgeKind() == edge.RangeStmt_Key, local.Def.ParentEdgeKind() == edge.RangeStmt_Value:
		return stmt, true
	}
	return inspector.Cursor{}, false
}

// SharesLoopVariables reports whether all rounds of loop have the same variables.
func (c *Analysis) SharesLoopVariables(loop ast.Node) bool {
	return c.Source().SharesLoopVariables(loop.Pos())
}

// Outliving returns an occasion of access, which lies in loop, that may come
// after one of changes has given the variable another round's value.
func (c *Analysis) Outliving(access place.Access, loop inspector.Cursor, changes ctrl.Marks) *Occasion {
	fn := syntax.EnclosingFunc(loop)
	if access.Mode != place.Address && syntax.EnclosingFunc(access.Ident) == fn {
		return nil
	}
	for _, o := range c.Occasions(access, fn, DeclaredIn(loop.Node())) {
		if o.Fn == fn && loop.Contains(o.Site) && c.outlives(o, loop.Node(), changes) {
			return o
		}
	}
	return nil
}

func (c *Analysis) outlives(o *Occasion, loop ast.Node, changes ctrl.Marks) bool {
	if o.Timing == Inline || o.Timing == Unknown {
		return false
	}
	graph, leaves := c.Graph(o.Fn), ctrl.Outside(loop.Pos(), loop.End())
	switch {
	case o.Timing == Spawned:
		return c.SurvivesRound(o, loop) && graph.Reaches(o.At, changes, ctrl.Either(leaves, c.Joins(o, order.Strictly), c.FlagTests(o.Site, o.Var)))
	case o.Timing == Deferred && o.Fate.IsWrapped() && order.CallsEnding(o.Site):
		return false // closing a server does not run its handler
	case o.Fate.Kind == escape.Stored:
		return c.heldTooLong(o, loop, changes)
	case o.Fate.Kind == escape.Sent:
		// The receiver's answer would show that it has finished with the value.
		return graph.Reaches(o.At, ctrl.Moment(ctrl.Round(loop)), ctrl.Either(leaves, c.Body(o.Fn).Waits())) &&
			graph.Reaches(o.At, changes, leaves)
	}
	return graph.Reaches(o.Begins(), changes, leaves)
}

// SurvivesRound reports whether the goroutine of o may still be running when
// loop moves on. What blocks after that, such as the Accept of the next round,
// is more likely to be waiting for work than for the goroutine.
func (c *Analysis) SurvivesRound(o *Occasion, loop ast.Node) bool {
	stop := ctrl.Either(ctrl.Outside(loop.Pos(), loop.End()), c.Joins(o, order.Loosely))
	next := ctrl.Round(loop)
	if loop, ok := loop.(*ast.RangeStmt); ok {
		next = ctrl.At(loop.Range, ctrl.Evaluate) // before it receives, if it ranges over a channel
	}
	return c.Graph(o.Fn).Reaches(o.At, ctrl.Moment(next), stop)
}

// ReachesRound reports whether loop may move on after o.
func (c *Analysis) ReachesRound(o *Occasion, loop ast.Node) bool {
	return c.Graph(o.Fn).Reaches(o.At, ctrl.Moment(ctrl.Round(loop)), ctrl.Outside(loop.Pos(), loop.End()))
}

// heldTooLong reports whether the place in which o stores a closure or address
// may be read after a change, with no reset or new store in between.
func (c *Analysis) heldTooLong(o *Occasion, loop ast.Node, changes ctrl.Marks) bool {
	into, graph := o.Fate.Into, c.Graph(o.Fn)
	var resets, reads ctrl.Marks
	holder := c.Local(into.Var)
	// A hook that each round sets anew is stale only if it is called before that.
	isRenewed := o.Fate.Replaces && o.Site.Parent().Parent().Node() == LoopBody(loop)
	if holder != nil {
		resets = c.Where(holder, func(use *Occasion) bool { return c.resets(use.Access, into) })
		reads = c.Where(holder, func(use *Occasion) bool {
			return use.Mode != place.Write && (use.Leads(into) && !isRenewed || into.Leads(use.Place)) &&
				!place.Empties(c.Info, use.Access) && (!o.Fate.Replaces || !o.Site.Contains(use.Ident))
		})
	}
	resets = ctrl.Either(resets, c.overwrites(o.Site))
	if o.Fate.Replaces {
		resets = ctrl.Either(resets, ctrl.Moment(o.At), c.sameWayEachRound(o.Site))
	}
	if o.Task.Valid() {
		// A round that waits for the closure's signal has seen it run.
		resets = ctrl.Either(resets, c.Body(o.Fn).Joins(o.Site, c.Below(o).After, order.Strictly))
	}
	switch outlasts := holder == nil || holder.Func != o.Fn || into.Var.Kind() != types.LocalVar; {
	case !o.Fate.Replaces:
		reads = ctrl.Either(reads, ctrl.Moment(ctrl.Exit(place.Block(o.Fn))))
	case outlasts && !o.Carried && !precedesCall(o.Site):
		// Whoever else can reach the holder gets it when the loop is done.
		reads = ctrl.Either(reads, ctrl.Moment(ctrl.End(loop, ctrl.Store)))
	}
	changed, ok := graph.Find(o.At, changes, ctrl.Either(ctrl.Outside(loop.Pos(), loop.End()), resets))
	if _, isReset := ctrl.Either(resets)(ctrl.Span{From: changed, To: changed}); !ok || isReset {
		return false
	}
	return graph.Reaches(changed, reads, resets)
}

// overwrites marks the assignments to what target names, which may be another name for the holder.
func (c *Analysis) overwrites(target inspector.Cursor) ctrl.Marks {
	e, ok := target.Node().(ast.Expr)
	if !ok {
		return nil
	}
	p, ok := place.Of(c.Info, e)
	if !ok || c.Local(p.Var) == nil {
		return nil
	}
	return c.Where(c.Local(p.Var), func(use *Occasion) bool { return use.Expr != target && c.resets(use.Access, p) })
}

// sameWayEachRound marks the outermost if or switch around site that leads to it
// either in every round or in none, because the loop changes nothing that it tests.
func (c *Analysis) sameWayEachRound(site inspector.Cursor) (marks ctrl.Marks) {
	loop, ok := place.Loop(site)
	for at := site; ok && at != loop; at = at.Parent() {
		var test ast.Expr
		switch stmt := at.Node().(type) {
		case *ast.IfStmt:
			test = stmt.Cond
		case *ast.SwitchStmt:
			test = stmt.Tag
		case *ast.TypeSwitchStmt, *ast.SelectStmt:
		default:
			continue
		}
		if test == nil || !c.isInvariant(test, loop.Node()) {
			break
		}
		marks = ctrl.Moment(ctrl.At(test.Pos(), ctrl.Evaluate))
	}
	return marks
}

func (c *Analysis) isInvariant(e ast.Expr, loop ast.Node) bool {
	for n := range ast.Preorder(e) {
		switch n := n.(type) {
		case *ast.CallExpr:
			return false
		case *ast.Ident:
			v, ok := c.Info.Uses[n].(*types.Var)
			if !ok || v.IsField() {
				continue
			}
			local := c.Local(v)
			changes := func(a place.Access) bool { return a.Mode != place.Read }
			if local == nil || syntax.Contains(loop, v.Pos()) || slices.ContainsFunc(local.Within(loop.Pos(), loop.End()), changes) {
				return false
			}
		}
	}
	return true
}

// resets reports whether use drops what is stored in p.
func (c *Analysis) resets(use place.Access, p place.Place) bool {
	if use.Expr.ParentEdgeKind() == edge.CallExpr_Args {
		return use.Writes() && use.Leads(p) // delete or clear
	}
	return use.Mode == place.Write && use.Leads(p) && !use.Varies() && !IsReturn(use) && !place.BuildsOn(c.Info, use.Expr, use.Place)
}

// precedesCall reports whether the statement at site is followed by a call,
// which is then taken to be what a hook or option was set for.
func precedesCall(site inspector.Cursor) bool {
	const statements = 4
	stmt, ok := site.Parent().NextSibling()
	for n := 0; ok && n < statements; n++ {
		for range stmt.Preorder((*ast.CallExpr)(nil)) {
			return true
		}
		stmt, ok = stmt.NextSibling()
	}
	return false
}
