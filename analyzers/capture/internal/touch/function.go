package touch

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// Of returns, by parameter, the accesses that the function declared at fn makes for its caller.
func (a *Analysis) Of(fn inspector.Cursor) map[int][]summary.Touch {
	all, ok := a.functions[fn]
	if ok {
		return all
	}
	a.functions[fn] = nil // a recursive call adds nothing
	all = map[int][]summary.Touch{}
	sig := a.pkg.Signature(fn)
	var moved []place.Place // the parts of parameters that have been assigned
	for _, use := range a.unguardedUses(fn, sig) {
		if use.Writes() && !use.Indirect() {
			moved = append(moved, use.Place)
		}
		i := slices.Index(slices.Collect(sig.Params().Variables()), use.Var) // or summary.Receiver
		if path, ok := wholeResult(use, fn, sig); ok {
			all[i] = []summary.Touch{{Path: path, Mode: summary.Result}}
			continue
		}
		for _, access := range append(a.Through(use), use) {
			isMoved := slices.ContainsFunc(moved, func(p place.Place) bool { return p.Leads(access.Place) })
			if !isMoved && (!access.Writes() || !a.dependsOnItself(use)) {
				all[i] = addTouch(all[i], access)
			}
		}
	}
	for i, touches := range all {
		slices.SortFunc(touches, func(t, u summary.Touch) int {
			return cmp.Or(cmp.Compare(u.Mode, t.Mode), slices.CompareFunc(t.Path, u.Path, compareSteps))
		})
		all[i] = touches[:min(len(touches), maxTouches)]
	}
	a.functions[fn] = all
	return all
}

func compareSteps(s, t place.Step) int {
	return cmp.Or(cmp.Compare(s.Kind, t.Kind), cmp.Compare(s.Name, t.Name))
}

var scanned = []ast.Node{
	(*ast.FuncLit)(nil), (*ast.GoStmt)(nil), (*ast.CallExpr)(nil), (*ast.SendStmt)(nil),
	(*ast.UnaryExpr)(nil), (*ast.RangeStmt)(nil), (*ast.Ident)(nil),
}

// unguardedUses returns the uses of the parameters of fn that may refer to memory, up to where it first synchronises.
func (a *Analysis) unguardedUses(fn inspector.Cursor, sig *types.Signature) (uses []place.Access) {
	params, synchronised := append(slices.Collect(sig.Params().Variables()), sig.Recv()), false
	place.Body(fn).Inspect(scanned, func(at inspector.Cursor) bool {
		switch n := at.Node().(type) {
		case *ast.FuncLit, *ast.GoStmt:
			return ctrl.IsCalledInPlace(at)
		case *ast.Ident:
			for _, v := range params {
				if v != nil && v.Name() == n.Name && !synchronised && !typekind.IsBasic(v.Type(), ^0) && a.pkg.Info.Uses[n] == v {
					uses = append(uses, place.Classify(a.pkg.Info, place.Place{Var: v}, at))
				}
			}
		default:
			if call, ok := n.(*ast.CallExpr); ok && isLiteral(call.Fun) {
				break
			}
			synchronised = synchronised || a.order.SyncAt(at, fn)&^summary.CallsUnknown != 0
		}
		return !synchronised
	})
	return uses
}

func isLiteral(e ast.Expr) bool {
	_, ok := e.(*ast.FuncLit)
	return ok
}

// wholeResult returns the path to what use refers to, if fn always returns that, as a getter does.
func wholeResult(use place.Access, fn inspector.Cursor, sig *types.Signature) ([]place.Step, bool) {
	if use.Expr.ParentEdgeKind() != edge.ReturnStmt_Results || sig.Results().Len() > 1 || len(slices.Collect(fn.Preorder((*ast.ReturnStmt)(nil)))) > 1 {
		return nil, false
	}
	if use.Mode == place.Address {
		use.Place = use.With(place.Step{Kind: summary.Address})
	}
	switch sig.Results().At(0).Type().Underlying().(type) {
	case *types.Pointer, *types.Map:
		return use.Path, use.Expr.Parent().Parent() == place.Body(fn)
	}
	return nil, false
}

// dependsOnItself reports whether the state of its parameter decides if use happens.
// A cache that has been filled is only read:
//
//	if c.table == nil { c.table = build() }
func (a *Analysis) dependsOnItself(use place.Access) bool {
	return slices.ContainsFunc(ctrl.Conditions(use.Ident), func(c ctrl.Condition) bool {
		x, _, isNilCheck := c.Compares(false)
		if name, ok := x.(*ast.Ident); isNilCheck && ok && a.pkg.Info.Uses[name] == use.Var {
			return false
		}
		from := c.Test.Pos()
		if stmt, ok := c.Stmt.Node().(*ast.IfStmt); ok && stmt.Init != nil && !typekind.IsError(a.pkg.Info.TypeOf(x)) {
			from = stmt.Init.Pos()
		}
		return len(a.pkg.Local(use.Var).Within(min(from, c.Test.End()), c.Test.End())) > 0
	})
}
