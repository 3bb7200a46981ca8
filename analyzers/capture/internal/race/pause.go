package race

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/analyzers/capture/internal/occasion"
	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/analyzers/capture/internal/touch"
	"github.com/funclint/funclint/internal/proof/callee"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// Code that sleeps or polls for a value expects another goroutine to write it, and has no better way to wait.

// sleepsFor reports whether the read o follows a pause, or is tried again and
// again, with nothing else going on that could bring the write about.
func (c *Finder) sleepsFor(o *occasion.Occasion) bool {
	switch {
	case o.Writes() || o.Timing != occasion.Inline:
		return false
	case o.Task.Valid():
		return c.isPoll(o.Site, o.Task)
	}
	stmt, ok := syntax.Statement(o.Site)
	if !ok {
		return false
	}
	if loop, repeats := place.Loop(o.Site); repeats && c.hasPause(loop) && c.isQuiet(loop) {
		return true
	}
	if c.expectsNothing(o) {
		return false
	}
	const maxChecks = 4
	for range maxChecks + 1 {
		if stmt, ok = stmt.PrevSibling(); !ok || stmt.ParentEdgeKind() == edge.CommClause_Comm {
			break
		}
		if _, isSimple := stmt.Node().(*ast.ExprStmt); isSimple && c.hasPause(stmt) && c.isQuiet(stmt) {
			return true
		}
		if !c.isQuiet(stmt) && !c.isAssertion(stmt) {
			break
		}
	}
	return false
}

// isPoll reports whether the call at tries condition, which only looks, until it holds.
func (c *Finder) isPoll(at, condition inspector.Cursor) bool {
	call, ok := at.Node().(*ast.CallExpr)
	return ok && c.Polls(at) && c.isQuiet(condition) && !order.CallsWord(call, "never", "consistently")
}

// describesPoll reports whether the read o is for the message of a poll, which needs no current value.
func (c *Finder) describesPoll(o *occasion.Occasion) bool {
	for call := range o.Site.Parent().Enclosing((*ast.CallExpr)(nil)) {
		if o.Fn.Contains(call) && c.Polls(call) {
			return true
		}
	}
	return false
}

// PolledBuffer returns a read of the buffer local in the condition lit, which is
// tried until it holds, and the access that has given the buffer away to be written.
func (c *Finder) PolledBuffer(local *place.Local, lit inspector.Cursor) (read, lent place.Access, ok bool) {
	reads := local.Within(lit.Node().Pos(), lit.Node().End())
	if !stdlib.IsBuffer(typekind.Pointee(local.Var.Type())) || len(reads) == 0 || !c.isPoll(lit.Parent(), lit) {
		return read, lent, false
	}
	for _, use := range local.Within(local.Var.Pos(), lit.Node().Pos()) {
		kind := use.Expr.ParentEdgeKind()
		isGiven := kind == edge.CallExpr_Args || kind == edge.KeyValueExpr_Value || kind == edge.AssignStmt_Rhs
		if isGiven && typekind.IsPointer(c.Info.TypeOf(use.Expr.Node().(ast.Expr))) && len(touch.For(c).Through(use)) == 0 {
			return reads[0], use, len(c.Body(lit).Held(ctrl.Reading(reads[0].Ident))) == 0
		}
	}
	return read, lent, false
}

// expectsNothing reports whether the read o checks that its variable has not been written.
func (c *Finder) expectsNothing(o *occasion.Occasion) bool {
	stmt, ok := syntax.Statement(o.Site)
	if !ok || o.Writes() {
		return false
	}
	at := o.Site
	if call, ok := at.Parent().Node().(*ast.CallExpr); ok && c.Info.Types[call.Fun].IsBuiltin() {
		at = at.Parent()
	}
	if test, ok := at.Parent().Node().(*ast.BinaryExpr); ok && (test.Op == token.NEQ || test.Op == token.GTR) {
		return c.isZero(test.Y)
	}
	if either, ok := at.Parent().Node().(*ast.BinaryExpr); ok && either.Op == token.LOR || at.ParentEdgeKind() == edge.IfStmt_Cond {
		return true
	}
	if _, isCheck := stmt.Node().(*ast.ExprStmt); !isCheck {
		return false
	}
	for inner := range stmt.Preorder((*ast.CallExpr)(nil)) {
		call := inner.Node().(*ast.CallExpr)
		namesNothing := order.CallsWord(call, "false", "zero", "empty", "nil", "no") && !order.CallsWord(call, "not")
		if namesNothing || slices.ContainsFunc(call.Args, c.isZero) {
			return true
		}
	}
	return false
}

func (c *Finder) isZero(e ast.Expr) bool {
	tv := c.Info.Types[e]
	return tv.IsNil() || tv.Value != nil && (tv.Value.String() == "0" || tv.Value.String() == `""` || tv.Value.Kind() == constant.Bool && !constant.BoolVal(tv.Value))
}

// hasPause reports whether the code at sleeps, or waits for a timer.
func (c *Finder) hasPause(at inspector.Cursor) bool {
	for inner := range at.Preorder((*ast.CallExpr)(nil), (*ast.UnaryExpr)(nil)) {
		if call, ok := inner.Node().(*ast.CallExpr); ok && c.SyncOf(call) == stdlib.Pauses || c.AwaitsTimer(inner.Node()) {
			return true
		}
	}
	return false
}

// isQuiet reports whether the code at does nothing that could run a callback or wait for a goroutine.
func (c *Finder) isQuiet(at inspector.Cursor) bool {
	for inner := range at.Preorder((*ast.CallExpr)(nil), (*ast.UnaryExpr)(nil), (*ast.SendStmt)(nil), (*ast.RangeStmt)(nil)) {
		switch n := inner.Node().(type) {
		case *ast.CallExpr:
			fn, tv := callee.For(c).Of(n).Func, c.Info.Types[n.Fun]
			if !tv.IsBuiltin() && !tv.IsType() && c.SyncOf(n) != stdlib.Pauses && (fn == nil || !stdlib.OrdersNothing(fn) && !asserts(fn)) {
				return false
			}
		case *ast.UnaryExpr:
			if n.Op == token.ARROW && !c.AwaitsTimer(n) {
				return false
			}
		case *ast.RangeStmt:
			if _, isChannel := place.Underlying(c.Info, n.X).(*types.Chan); isChannel {
				return false
			}
		default:
			return false
		}
	}
	return true
}

// isAssertion reports whether stmt compares a value, which it gets by calls that take no arguments.
func (c *Finder) isAssertion(stmt inspector.Cursor) bool {
	found := false
	for inner := range stmt.Preorder((*ast.CallExpr)(nil)) {
		call := inner.Node().(*ast.CallExpr)
		if fn := callee.For(c).Of(call).Func; fn != nil && asserts(fn) {
			found = found || !order.CallsWord(call, "error", "succeed")
		} else if len(call.Args) > 0 && !c.Info.Types[call.Fun].IsBuiltin() {
			return false
		}
	}
	return found
}

// asserts reports whether fn belongs to a package of checks for tests, and does not wait.
func asserts(fn *types.Func) bool {
	return fn.Pkg() != nil && slices.Contains([]string{"assert", "require", "must", "gomega"}, fn.Pkg().Name()) && !order.SoundsBlocking(fn.Name())
}
