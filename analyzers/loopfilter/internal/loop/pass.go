// Package loop reads a for statement as a source, stages and a sink, and proves
// that a call can stand for it.
//
// [Loop.Lift] proves that the stages do the same in a function of the element: they
// only compute, a copy of the element will do, and the source stays as it is.
// [Lifted.CheckTarget] proves that the result can be assigned once, at the end:
// nothing in the loop can see it grow, and no panic can expose a part of it. A call
// that cannot be followed is taken to do anything, except touch a local variable
// that it was never shown.
//
// A [Shape] describes one kind of loop. [HelpersIn] finds the functions whose
// bodies have that shape, and [Lifted.Offers] those that can stand for a given loop.
package loop

import (
	"go/ast"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/effect"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/proof/owner"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/rule"
)

// A Pass holds what has been worked out about one package.
type Pass struct {
	*match.Matcher
	Rule    *rule.Context // nil for the package of the helpers
	Effects *effect.Analysis
	Owners  *owner.Analysis
	Vars    *place.Index

	// Every rule asks for the same loop in turn.
	lastAt   inspector.Cursor
	lastLoop *Loop

	loops map[inspector.Cursor][]ast.Stmt // in each function
}

// For returns the Pass of c.
func For(c *rule.Context) *Pass {
	return rule.Shared(c, func(c *rule.Context) *Pass {
		p := newPass(c.Package)
		p.Rule = c
		return p
	})
}

func newPass(pkg *source.Package) *Pass {
	return &Pass{
		Matcher: match.For(pkg),
		Effects: effect.For(pkg),
		Owners:  owner.For(pkg),
		Vars:    place.For(pkg),
		loops:   map[inspector.Cursor][]ast.Stmt{},
	}
}

// Nodes are the kinds of node that may be a Loop.
var Nodes = []ast.Node{(*ast.RangeStmt)(nil), (*ast.ForStmt)(nil)}

// LoopAt returns the loop at the cursor, or nil. The pipeline package has none:
// its loops are what the others become.
func (p *Pass) LoopAt(at inspector.Cursor) *Loop {
	if at != p.lastAt && p.Types.Path() != p.Rule.Settings.Pipeline {
		if p.lastAt, p.lastLoop = at, p.parseLoop(at); p.lastLoop != nil {
			p.lastLoop.Style = p.Rule.StyleAt(at.Node().Pos())
		}
	}
	return p.lastLoop
}
