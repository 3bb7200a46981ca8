package escape

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// queued are the guards of a func that is sent on a channel. Its one receiver may run such funcs in turn.
func queued() Guards { return Guards{After: unseen().After, Locks: unseen().Locks} }

// sending returns the fate of a value that the statement at sends.
func (a *Analysis) sending(at inspector.Cursor, c cargo) Fate {
	if send := at.Node().(*ast.SendStmt); isFuncAt(a.Info.TypeOf(send.Value), c) {
		if start, ok := a.workers(send.Chan); ok {
			return Fate{Kind: Spawned, At: at, Start: start, cargo: c, extra: Guards{After: unseen().After}}
		}
	}
	return Fate{Kind: Sent, At: at, cargo: c, extra: queued()}
}

// workers returns the code that starts, in a loop, the goroutines that receive funcs from channel.
func (a *Analysis) workers(channel ast.Expr) (start inspector.Cursor, found bool) {
	name, _ := channel.(*ast.Ident)
	if sel, ok := channel.(*ast.SelectorExpr); ok {
		name = sel.Sel
	}
	v, ok := a.Info.Uses[name].(*types.Var)
	if !ok {
		return start, false
	}
	for _, use := range a.Uses(v) {
		if use.ParentEdgeKind() == edge.SelectorExpr_Sel {
			use = use.Parent()
		}
		receive, ok := use.Parent().Node().(*ast.UnaryExpr)
		if fn := syntax.EnclosingFunc(use); fn.Valid() && (ok && receive.Op == token.ARROW || use.ParentEdgeKind() == edge.RangeStmt_X) {
			starts := a.starts(fn)
			if i := slices.IndexFunc(starts, func(at inspector.Cursor) bool { return isCounted(at, v) }); i >= 0 {
				return starts[i], true
			}
		}
	}
	return start, false
}

// isFuncAt reports whether c is the whole of a func of type t, or a field that is one.
func isFuncAt(t types.Type, c cargo) bool {
	if c.path != "" {
		field := fieldAt(t, c)
		if field == nil {
			return false
		}
		t = field.Type()
	}
	_, ok := t.Underlying().(*types.Signature)
	return ok
}

// isCounted reports whether at lies in a loop whose rounds share the channel v: one that only counts.
func isCounted(at inspector.Cursor, v *types.Var) bool {
	outer, ok := place.Loop(at)
	if !ok || syntax.Contains(outer.Node(), v.Pos()) {
		return false
	}
	if loop, ok := outer.Node().(*ast.RangeStmt); ok && loop.Value != nil {
		return false
	}
	// A loop that makes something may be giving each worker a queue of its own.
	return !v.IsField() || !slices.ContainsFunc(place.Block(outer).List, func(stmt ast.Stmt) bool {
		_, assigns := stmt.(*ast.AssignStmt)
		return assigns
	})
}

// starts returns the calls that run the function fn on a new goroutine.
func (a *Analysis) starts(fn inspector.Cursor) (calls []inspector.Cursor) {
	values := []inspector.Cursor{fn}
	if decl, ok := fn.Node().(*ast.FuncDecl); ok {
		values = slices.Clone(a.Uses(a.Info.Defs[decl.Name]))
	}
	for _, value := range values {
		if value.ParentEdgeKind() == edge.SelectorExpr_Sel {
			value = value.Parent()
		}
		if a.IsGoroutine(value) {
			calls = append(calls, syntax.Outer(value).Parent())
		}
	}
	return calls
}
