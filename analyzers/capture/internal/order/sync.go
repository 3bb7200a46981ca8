package order

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/summary"
)

// Sync returns what the function fn and its literals do to synchronise, in less detail than
// an outline and at far less cost.
func (a *Analysis) Sync(fn inspector.Cursor) summary.Sync {
	does, ok := a.syncs[fn]
	if ok {
		return does
	}
	a.syncs[fn] = 0 // a recursive call adds nothing
	for at := range place.Body(fn).Preorder(operations[1:]...) {
		does |= a.SyncAt(at, fn)
		if _, isCall := at.Node().(*ast.CallExpr); isCall {
			if callee, ok := a.pkg.Callee(at); ok && a.syncs[callee] != 0 && !isLiteral(callee) {
				a.heights[fn] = max(a.heights[fn], a.heights[callee]+1)
			}
		}
	}
	if both := summary.Locks | summary.Unlocks; does&both == both {
		does = does&^both | summary.Guards
	}
	a.syncs[fn] = does
	return does
}

// isDeep reports whether the synchronisation of the declared function fn lies so many calls
// down that an outline would cost much and tell little. Its [Analysis.Sync] is used instead.
func (a *Analysis) isDeep(fn inspector.Cursor) bool {
	const maxHeight = 3
	return !isLiteral(fn) && a.Sync(fn) != 0 && a.heights[fn] > maxHeight
}

var bits = map[Kind]summary.Sync{
	Send: summary.Signals | summary.Waits, Close: summary.Signals, Done: summary.Signals, Cancel: summary.Signals, Signal: summary.Signals,
	Receive: summary.Waits, Wait: summary.Waits, Cancelled: summary.Waits, Quiesce: summary.Waits,
	Lock: summary.Locks, Unlock: summary.Unlocks, Store: summary.Guards, Load: summary.Guards, Finished: summary.Guards,
}

// SyncAt is [Analysis.Sync] for one node of fn, without its operands. What fn keeps to itself does not count.
func (a *Analysis) SyncAt(at, fn inspector.Cursor) (does summary.Sync) {
	ops, operand, known := a.primitive(at)
	for _, op := range ops {
		if does |= bits[op.Kind]; op.Kind == Send && neverBlocks(at) {
			does &^= summary.Waits
		}
	}
	if known {
		if does != 0 && operand != nil && a.isPrivate(fn, operand) {
			return 0
		}
		return does
	}
	call := at.Node().(*ast.CallExpr)
	if callee, ok := a.pkg.Callee(at); ok {
		return a.Sync(callee)
	}
	if does, ok := a.summarised(at); ok || a.isPrivate(fn, a.operands(call)...) {
		return does
	}
	return summary.CallsUnknown
}

// isPrivate reports whether values have only what fn makes from nothing, and does not pass on.
func (a *Analysis) isPrivate(fn inspector.Cursor, values ...ast.Expr) bool {
	isShared := func(l link) bool { return l.call == nil || !a.isPlain(l.call) }
	isPassedOn := func(use place.Access) bool {
		kind := use.Ident.ParentEdgeKind()
		return use.Writes() || kind != edge.SelectorExpr_X && kind != edge.SendStmt_Chan && kind != edge.UnaryExpr_X || use.Expr.ParentEdgeKind() == edge.CallExpr_Args
	}
	for _, value := range values {
		name, isName := withoutAddress(value).(*ast.Ident)
		if !isName {
			if call, ok := value.(*ast.CallExpr); !ok || !a.isPlain(call) || slices.ContainsFunc(a.links(value), isShared) {
				return false
			}
			continue
		}
		v, ok := a.pkg.Info.Uses[name].(*types.Var)
		if !ok || v.Kind() != types.LocalVar || !(root{v: v}).within(fn.Node()) {
			return false
		}
		local := a.pkg.Local(v)
		if local == nil || slices.ContainsFunc(local.Accesses, isPassedOn) || slices.ContainsFunc(a.givenAt(local.Def), func(e ast.Expr) bool {
			return slices.ContainsFunc(a.links(e), isShared)
		}) {
			return false
		}
	}
	return true
}

// summarised returns what the call at does, if its function belongs to the module.
func (a *Analysis) summarised(at inspector.Cursor) (summary.Sync, bool) {
	call := at.Node().(*ast.CallExpr)
	fn := typeutil.StaticCallee(a.pkg.Info, call)
	if fn == nil || fn.Pkg() == nil || a.Listed(call).Sync != 0 {
		return 0, false
	}
	if decl, ok := a.pkg.Callee(at); ok {
		return a.Sync(decl), true
	}
	return a.pkg.Summary(fn).Sync, fn.Pkg() != a.pkg.Types && a.pkg.Imported(fn.Pkg()) != nil
}
