package occasion

import (
	"fmt"
	"go/ast"
	"go/types"
	"strings"

	"github.com/funclint/funclint/analyzers/capture/internal/escape"
)

// Subject names what o keeps alive beyond its round, as in "goroutine uses v".
func (o *Occasion) Subject() string {
	name := o.Var.Name()
	if !o.Task.Valid() {
		return map[Timing]string{Spawned: "goroutine", Deferred: "deferred call", Kept: o.keeper()}[o.Timing] + " has the address of " + name
	}
	switch o.Timing {
	case Spawned:
		return "goroutine uses " + name
	case Parallel:
		return "parallel subtest uses " + name
	case Deferred:
		return "deferred closure uses " + name
	}
	if o.Fate.Kind == escape.Stored {
		return fmt.Sprintf("closure kept in %s uses %s", o.keeper(), name)
	}
	return fmt.Sprintf("closure given to %s uses %s", o.keeper(), name)
}

// keeper names where a closure or address goes.
func (o *Occasion) keeper() string {
	switch n := o.Fate.At.Node().(type) {
	case *ast.SendStmt:
		return types.ExprString(n.Chan)
	case *ast.ReturnStmt:
		return "the caller"
	case *ast.CallExpr:
		if o.Fate.Kind != escape.Stored {
			return types.ExprString(n.Fun)
		}
	case ast.Expr:
		if o.Fate.Kind != escape.Stored {
			return types.ExprString(n)
		}
	}
	return strings.TrimSuffix(o.Fate.Into.String(), "[...]")
}

// Actor names what runs o.
func (o *Occasion) Actor() string {
	if o.Timing == Parallel {
		return "parallel subtest"
	}
	if o.Fate.Kind == escape.Sent {
		return "queued closure"
	}
	return "goroutine"
}

// Verb says what o does to its variable.
func (o *Occasion) Verb() string {
	if o.Writes() {
		return "writes"
	}
	return "reads"
}
