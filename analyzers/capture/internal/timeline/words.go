package timeline

import (
	"fmt"
	"go/ast"
	"go/types"
	"strings"

	"github.com/funclint/funclint/analyzers/capture/internal/escape"
)

// Subject names what o keeps alive beyond its iteration, as in "goroutine uses v".
func (o *Event) Subject() string {
	name := o.Var.Name()
	if !o.Task.Valid() {
		return map[Timing]string{Spawned: "goroutine", Deferred: "deferred call", Kept: o.Keeper()}[o.Timing] + " has the address of " + name
	}
	switch o.Timing {
	case Spawned:
		return "goroutine uses " + name
	case Parallel:
		return "parallel subtest uses " + name
	case Deferred:
		return "deferred closure uses " + name
	}
	if o.Sink.Kind == escape.Stored {
		return fmt.Sprintf("closure kept in %s uses %s", o.Keeper(), name)
	}
	return fmt.Sprintf("closure given to %s uses %s", o.Keeper(), name)
}

// Keeper names where a closure or address goes.
func (o *Event) Keeper() string {
	switch n := o.Sink.At.Node().(type) {
	case *ast.SendStmt:
		return types.ExprString(n.Chan)
	case *ast.ReturnStmt:
		return "the caller"
	case *ast.CallExpr:
		if o.Sink.Kind != escape.Stored {
			return types.ExprString(n.Fun)
		}
	case ast.Expr:
		if o.Sink.Kind != escape.Stored {
			return types.ExprString(n)
		}
	}
	return strings.TrimSuffix(o.Sink.Into.String(), "[...]")
}

// Actor names what runs o.
func (o *Event) Actor() string {
	if o.Timing == Parallel {
		return "parallel subtest"
	}
	if o.Sink.Kind == escape.Sent {
		return "queued closure"
	}
	return "goroutine"
}

// Verb says what o does to its variable.
func (o *Event) Verb() string {
	if o.Writes() {
		return "writes"
	}
	return "reads"
}
