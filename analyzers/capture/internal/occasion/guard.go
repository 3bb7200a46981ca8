package occasion

import (
	"go/ast"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/analyzers/capture/internal/escape"
	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// Below returns the synchronisation around o in the functions that o.Fn calls or starts.
func (c *Analysis) Below(o *Occasion) escape.Guards {
	if o.guards == nil {
		o.guards = new(escape.Guards)
		switch {
		case o.Carried:
			*o.guards = c.Below(o.Inner)
		case o.Task.Valid():
			*o.guards = c.Below(o.Inner).With(c.GuardsAt(o.Inner.Site, o.Inner.At)).With(c.GuardsOf(o.Fate))
		case o.Inner != nil:
			*o.guards = c.GuardsOf(o.Fate)
		}
	}
	return *o.guards
}

// Locks returns the locks that may be held during o.
func (c *Analysis) Locks(o *Occasion) []order.Op {
	if o.Concurrent() {
		return c.Below(o).Locks
	}
	return order.Union(c.Below(o).Locks, c.Body(o.Fn).Held(o.At)...)
}

// InnerLocks returns the locks that the closure of o takes itself.
func (c *Analysis) InnerLocks(o *Occasion) []order.Op { return c.Locks(o.Inner) }

// Releases returns what the goroutine of o, and those that it starts next, do afterwards that others may wait for.
func (c *Analysis) Releases(o *Occasion, r order.Rigour) []order.Op {
	releases := c.Below(o).After
	const statements = 8
	later, ok := syntax.Statement(o.Ident)
	for n := 0; ok && o.Task.Valid() && n < statements; n++ {
		if later, ok = later.NextSibling(); ok && isGo(later) {
			releases = order.Union(releases, c.Call(later.ChildAt(edge.GoStmt_Call, -1))...)
		}
	}
	return c.Relayed(o.Ident, releases, r)
}

func isGo(at inspector.Cursor) bool {
	_, ok := at.Node().(*ast.GoStmt)
	return ok
}

// Joins marks where o.Fn may wait for o to be over.
func (c *Analysis) Joins(o *Occasion, r order.Rigour) ctrl.Marks {
	if o.Timing != Spawned {
		return nil
	}
	if c.Streams(o) {
		return c.Body(o.Fn).Drains(o.Site, c.Releases(o, r), r)
	}
	return c.Body(o.Fn).Joins(o.Site, c.Releases(o, r), r)
}

// Streams reports whether o is in a loop that sends each round and goes on
// without waiting for an answer.
func (c *Analysis) Streams(o *Occasion) bool {
	loop, ok := place.Loop(o.Ident)
	if !ok || slices.ContainsFunc(c.Below(o).Before, func(op order.Op) bool { return op.Kind != order.Send && op.Kind != order.Block }) {
		return false
	}
	return slices.ContainsFunc(LoopBody(loop.Node()).List, func(stmt ast.Stmt) bool {
		_, sends := stmt.(*ast.SendStmt)
		return sends
	})
}
