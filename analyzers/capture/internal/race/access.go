package race

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"

	"github.com/funclint/funclint/analyzers/capture/internal/occasion"
	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/analyzers/capture/internal/touch"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// accesses returns the accesses to local, and those that aliases and functions make through it.
func (c *Finder) accesses(local *place.Local) []place.Access {
	var all []place.Access
	for _, access := range c.Accesses(local) {
		if occasion.IsReturn(access) {
			all = append(all, access)
			continue
		}
		access = c.nameElements(local, access)
		made := touch.For(c).Through(access)
		if bytes, ok := c.readsBytes(access); ok && len(made) == 0 {
			made = append(made, bytes)
		}
		if len(made) == 0 && syntax.EnclosingFunc(access.Ident) != local.Func {
			made = c.fillsBuffer(access)
		}
		all = append(append(append(all, made...), access), c.throughAlias(local, access)...)
	}
	return all
}

// readsBytes returns the read of all its bytes, if access hands a buffer, or the start of one, to a call.
func (c *Finder) readsBytes(access place.Access) (place.Access, bool) {
	at := access.Expr
	if part, ok := at.Parent().Node().(*ast.SliceExpr); ok && part.Low == nil && at.ParentEdgeKind() == edge.SliceExpr_X {
		at = at.Parent()
	}
	call, ok := at.Parent().Node().(*ast.CallExpr)
	if !ok || access.Mode != place.Read || at.ParentEdgeKind() != edge.CallExpr_Args || c.Info.Types[call.Fun].IsBuiltin() {
		return access, false
	}
	t, ok := place.Underlying(c.Info, access.Expr.Node().(ast.Expr)).(*types.Slice)
	access.Place = access.With(place.Step{Kind: place.Deref}, place.Step{Kind: place.Every})
	return access, ok && types.Identical(t.Elem(), types.Typ[types.Byte])
}

// fillsBuffer returns the write to a buffer that access hands to a call as an io.Writer, unless that only sets something up.
func (c *Finder) fillsBuffer(access place.Access) []place.Access {
	e := access.Expr.Node().(ast.Expr)
	if !c.isArgument(access) || !stdlib.IsBuffer(typekind.Pointee(c.Info.TypeOf(e))) {
		return nil
	}
	call := access.Expr.Parent()
	sig, isCall := c.Info.TypeOf(call.Node().(*ast.CallExpr).Fun).(*types.Signature)
	buffer, ok := place.Referent(c.Info, e)
	if i := access.Expr.ParentEdgeIndex(); !isCall || !ok || i >= sig.Params().Len() || sig.Params().At(i).Type().String() != "io.Writer" ||
		order.CallsWord(call.Node().(*ast.CallExpr), "new", "set", "with") {
		return nil
	}
	// It counts as atomic, because the callee may hold a lock against its other callers.
	return []place.Access{{Place: buffer, Mode: place.Update, Atomic: true, Ident: access.Ident, Expr: call}}
}

// throughAlias returns the accesses by way of the variable that access gives its one value, a reference into local.
func (c *Finder) throughAlias(local *place.Local, access place.Access) (uses []place.Access) {
	alias, target := c.aliasMadeBy(access), access.Place
	if alias == nil || !alias.Fixed || access.Varies() {
		return nil
	}
	if access.Mode == place.Address {
		target = target.With(place.Step{Kind: summary.Address})
	} else if slices.ContainsFunc(local.Accesses, func(a place.Access) bool { return a.Writes() && a.Leads(access.Place) }) {
		return nil // the alias may be all that is left of an old value
	}
	for _, use := range alias.Accesses {
		for _, use := range append(touch.For(c).Through(use), use) {
			if use.Indirect() && use.Mode != place.Address {
				use.Place = target.With(use.Path...)
				uses = append(uses, use)
			}
		}
	}
	return uses
}

// aliasMadeBy returns the p of p := &v, or of func(p *T) { ... }(&v), if access is that &v or another reference.
func (c *Finder) aliasMadeBy(access place.Access) *place.Local {
	switch place.Underlying(c.Info, access.Expr.Node().(ast.Expr)).(type) {
	case *types.Pointer, *types.Map:
	default:
		return nil
	}
	switch kind, i := access.Expr.ParentEdge(); kind {
	case edge.AssignStmt_Rhs:
		if alias := c.variable(access.Expr.Parent().Node().(*ast.AssignStmt).Lhs[i]); alias != nil && alias.Value == access.Expr {
			return alias
		}
	case edge.CallExpr_Args:
		if lit, ok := access.Expr.Parent().Node().(*ast.CallExpr).Fun.(*ast.FuncLit); ok {
			if sig := c.Info.TypeOf(lit).(*types.Signature); !sig.Variadic() {
				return c.Local(sig.Params().At(i))
			}
		}
	}
	return nil
}
