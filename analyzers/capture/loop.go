package capture

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/ctrl"
	"github.com/funclint/funclint/internal/proof/escape"
	"github.com/funclint/funclint/internal/proof/order"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

func loopBody(loop ast.Node) *ast.BlockStmt {
	if loop, ok := loop.(*ast.RangeStmt); ok {
		return loop.Body
	}
	return loop.(*ast.ForStmt).Body
}

// loopTargets returns what the header of loop assigns at the start, and with which token.
func loopTargets(loop ast.Node) ([]ast.Expr, token.Token, token.Pos) {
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

// declaringLoop returns the loop whose header declares local.
func declaringLoop(local *place.Local) (inspector.Cursor, bool) {
	switch stmt := local.Def.Parent(); {
	case stmt.ParentEdgeKind() == edge.ForStmt_Init:
		return stmt.Parent(), true
	case local.Def.ParentEdgeKind() == edge.RangeStmt_Key, local.Def.ParentEdgeKind() == edge.RangeStmt_Value:
		return stmt, true
	}
	return inspector.Cursor{}, false
}

// outliving returns an occasion of access, which lies in loop, that may come
// after one of changes has given the variable another round's value.
func (c *checker) outliving(access place.Access, loop inspector.Cursor, changes ctrl.Marks) *occasion {
	fn := syntax.EnclosingFunc(loop)
	if access.Mode != place.Address && syntax.EnclosingFunc(access.Ident) == fn {
		return nil
	}
	for _, o := range c.occasions(access, fn, declaredIn(loop.Node())) {
		if o.fn == fn && loop.Contains(o.site) && c.outlives(o, loop.Node(), changes) {
			return o
		}
	}
	return nil
}

func (c *checker) outlives(o *occasion, loop ast.Node, changes ctrl.Marks) bool {
	if o.timing == inline || o.timing == unknown {
		return false
	}
	graph, leaves := c.Graph(o.fn), ctrl.Outside(loop.Pos(), loop.End())
	switch {
	case o.timing == spawned:
		return c.survivesRound(o, loop) && graph.Reaches(o.at, changes, ctrl.Either(leaves, c.joins(o, order.Strictly)))
	case o.fate.Kind == escape.Stored:
		return c.heldTooLong(o, loop, changes)
	case o.fate.Kind == escape.Sent:
		// The receiver's answer would show that it has finished with the value.
		return graph.Reaches(o.at, ctrl.Moment(ctrl.Round(loop)), ctrl.Either(leaves, c.Body(o.fn).Waits())) &&
			graph.Reaches(o.at, changes, leaves)
	}
	return graph.Reaches(o.begins(), changes, leaves)
}

// begins returns when the code at o.site runs, even if it only defers o.
func (o *occasion) begins() ctrl.Time { return min(o.at, ctrl.End(o.site.Parent().Node(), ctrl.Store)) }

// survivesRound reports whether the goroutine of o may still be running when
// loop moves on. What blocks after that, such as the Accept of the next round,
// is more likely to be waiting for work than for the goroutine.
func (c *checker) survivesRound(o *occasion, loop ast.Node) bool {
	stop := ctrl.Either(ctrl.Outside(loop.Pos(), loop.End()), c.joins(o, order.Loosely))
	return c.Graph(o.fn).Reaches(o.at, ctrl.Moment(ctrl.Round(loop)), stop)
}

// heldTooLong reports whether the place in which o stores a closure or address
// may be read after a change, with no reset or new store in between.
func (c *checker) heldTooLong(o *occasion, loop ast.Node, changes ctrl.Marks) bool {
	into, graph := o.fate.Into, c.Graph(o.fn)
	var resets, reads ctrl.Marks
	holder := c.Local(into.Var)
	if holder != nil {
		resets = c.where(holder, func(use *occasion) bool { return c.resets(use.Access, into) })
		reads = c.where(holder, func(use *occasion) bool {
			return use.Mode != place.Write && (use.Leads(into) || into.Leads(use.Place)) &&
				!place.Empties(c.Info, use.Access) && (!o.fate.Replaces || !o.site.Contains(use.Ident))
		})
	}
	if o.fate.Replaces {
		resets = ctrl.Either(resets, ctrl.Moment(o.at), c.sameWayEachRound(o.site))
	}
	switch outlasts := holder == nil || holder.Func != o.fn || into.Var.Kind() != types.LocalVar; {
	case !o.fate.Replaces:
		reads = ctrl.Either(reads, ctrl.Moment(ctrl.Exit(place.Block(o.fn))))
	case outlasts && !o.carried && !precedesCall(o.site):
		// Whoever else can reach the holder gets it when the loop is done.
		reads = ctrl.Either(reads, ctrl.Moment(ctrl.End(loop, ctrl.Store)))
	}
	changed, ok := graph.Find(o.at, changes, ctrl.Either(ctrl.Outside(loop.Pos(), loop.End()), resets))
	if _, isReset := ctrl.Either(resets)(ctrl.Span{From: changed, To: changed}); !ok || isReset {
		return false
	}
	return graph.Reaches(changed, reads, resets)
}

// sameWayEachRound marks the outermost if or switch around site that leads to it
// either in every round or in none, because the loop changes nothing that it tests.
func (c *checker) sameWayEachRound(site inspector.Cursor) (marks ctrl.Marks) {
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

func (c *checker) isInvariant(e ast.Expr, loop ast.Node) bool {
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
func (c *checker) resets(use place.Access, p place.Place) bool {
	if use.Expr.ParentEdgeKind() == edge.CallExpr_Args {
		return use.Writes() && use.Leads(p) // delete or clear
	}
	return use.Mode == place.Write && use.Leads(p) && !use.Varies() && !isReturn(use) && !place.BuildsOn(c.Info, use.Expr, use.Place)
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

// subject names what o keeps alive beyond its round, as in "goroutine uses v".
func (o *occasion) subject() string {
	name := o.Var.Name()
	if !o.task.Valid() {
		return map[timing]string{spawned: "goroutine", deferred: "deferred call", kept: o.keeper()}[o.timing] + " has the address of " + name
	}
	switch o.timing {
	case spawned:
		return "goroutine uses " + name
	case parallel:
		return "parallel subtest uses " + name
	case deferred:
		return "deferred closure uses " + name
	}
	if o.fate.Kind == escape.Stored {
		return fmt.Sprintf("closure kept in %s uses %s", o.keeper(), name)
	}
	return fmt.Sprintf("closure given to %s uses %s", o.keeper(), name)
}

// keeper names where a closure or address goes.
func (o *occasion) keeper() string {
	switch n := o.fate.At.Node().(type) {
	case *ast.SendStmt:
		return types.ExprString(n.Chan)
	case *ast.ReturnStmt:
		return "the caller"
	case *ast.CallExpr:
		if o.fate.Kind != escape.Stored {
			return types.ExprString(n.Fun)
		}
	case ast.Expr:
		if o.fate.Kind != escape.Stored {
			return types.ExprString(n)
		}
	}
	return strings.TrimSuffix(o.fate.Into.String(), "[...]")
}
