package race

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"

	"github.com/funclint/funclint/analyzers/capture/internal/timeline"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/summary"
)

// accesses returns the accesses to local, and those that aliases and functions make through it.
func (f *Finder) accesses(local *place.Local) []place.Access {
	var all []place.Access
	for _, access := range f.events.Accesses(local) {
		if timeline.IsReturn(access) {
			all = append(all, access)
			continue
		}
		access = f.nameElements(local, access)
		made := f.touch.Through(access)
		if bytes, ok := f.readsBytes(access); ok && len(made) == 0 {
			made = append(made, bytes)
		}
		all = append(append(append(all, made...), access), f.throughAlias(local, access)...)
	}
	return all
}

// readsBytes returns the read of all its bytes, if access hands a buffer, or the start of one, to a call.
func (f *Finder) readsBytes(access place.Access) (place.Access, bool) {
	at := access.Expr
	if part, ok := at.Parent().Node().(*ast.SliceExpr); ok && part.Low == nil && at.ParentEdgeKind() == edge.SliceExpr_X {
		at = at.Parent()
	}
	call, ok := at.Parent().Node().(*ast.CallExpr)
	if !ok || access.Mode != place.Read || at.ParentEdgeKind() != edge.CallExpr_Args || f.pkg.Info.Types[call.Fun].IsBuiltin() {
		return access, false
	}
	t, ok := place.Underlying(f.pkg.Info, access.Expr.Node().(ast.Expr)).(*types.Slice)
	access.Place = access.With(place.Step{Kind: place.Deref}, place.Step{Kind: place.Every})
	return access, ok && types.Identical(t.Elem(), types.Typ[types.Byte])
}

// throughAlias returns the accesses by way of the variable that access gives its one value, a reference into local.
func (f *Finder) throughAlias(local *place.Local, access place.Access) (uses []place.Access) {
	alias, target := f.aliasMadeBy(access), access.Place
	if alias == nil || !alias.Fixed || access.Varies() {
		return nil
	}
	if access.Mode == place.Address {
		target = target.With(place.Step{Kind: summary.Address})
	} else if slices.ContainsFunc(local.Accesses, func(a place.Access) bool { return a.Writes() && a.Leads(access.Place) }) {
		return nil // the alias may be all that is left of an old value
	}
	for _, use := range alias.Accesses {
		for _, use := range append(f.touch.Through(use), use) {
			if use.Indirect() && use.Mode != place.Address {
				use.Place = target.With(use.Path...)
				uses = append(uses, use)
			}
		}
	}
	return uses
}

// aliasMadeBy returns the p of p := &v, or of func(p *T) { ... }(&v), if access is that &v or another reference.
func (f *Finder) aliasMadeBy(access place.Access) *place.Local {
	switch place.Underlying(f.pkg.Info, access.Expr.Node().(ast.Expr)).(type) {
	case *types.Pointer, *types.Map:
	default:
		return nil
	}
	switch kind, i := access.Expr.ParentEdge(); kind {
	case edge.AssignStmt_Rhs:
		if alias := f.order.Variable(access.Expr.Parent().Node().(*ast.AssignStmt).Lhs[i]); alias != nil && alias.Value == access.Expr {
			return alias
		}
	case edge.CallExpr_Args:
		if lit, ok := access.Expr.Parent().Node().(*ast.CallExpr).Fun.(*ast.FuncLit); ok {
			if sig := f.pkg.Info.TypeOf(lit).(*types.Signature); !sig.Variadic() {
				return f.pkg.Local(sig.Params().At(i))
			}
		}
	}
	return nil
}
