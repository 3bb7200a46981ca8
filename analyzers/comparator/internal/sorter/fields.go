package sorter

import (
	"errors"
	"go/ast"
	"go/types"
	"maps"
	"slices"

	"github.com/funclint/funclint/internal/proof/effect"
	"github.com/funclint/funclint/internal/proof/place"
)

// otherFields returns what the new function says for each field that Less reads,
// and the expressions that it will therefore evaluate at each comparison.
func (r *Removal) otherFields(site *Site) (subst map[ast.Node]string, live []ast.Expr, err error) {
	texts := map[*types.Var]string{}
	fields := slices.SortedFunc(maps.Keys(site.fields), func(a, b *types.Var) int { return int(site.fields[a].Pos() - site.fields[b].Pos()) })
	for _, field := range fields {
		value := site.fields[field]
		switch {
		case !slices.Contains(slices.Collect(maps.Values(r.others)), field):
			return nil, nil, errors.New("the type is used for more than sorting: Less does not read " + field.Name())
		case r.isSteady(value, site) && types.Identical(r.Info.TypeOf(value), field.Type()):
			texts[field], live = r.Text(value), append(live, value)
		}
	}
	subst = map[ast.Node]string{}
	for sel, field := range r.others {
		if site.whole && r.isSteady(site.slice, site) {
			texts[field], live = r.selectFrom(site.slice, field), []ast.Expr{site.slice}
		}
		if subst[sel] = texts[field]; subst[sel] == "" {
			return nil, nil, errors.New("a field has no value to capture: in " + r.named.Obj().Name())
		}
	}
	return subst, live, nil
}

// isSteady reports whether e is a variable or field that keeps its value during
// the sort, and whose name the new function does not hide.
func (r *Removal) isSteady(e ast.Expr, site *Site) bool {
	analysis := effect.For(r.Context)
	p, ok := place.Of(r.Info, e)
	if !ok || p.Varies() || r.order.Declares(p.Var.Name()) {
		return false
	}
	reads := analysis.Of(e)
	if analysis.MayRead(reads, effect.Contents(r.order.Slice)) {
		return false
	}
	// A whole struct was followed to its slice anyway, so a panic is nothing new.
	return site.whole || reads.Inert() && r.commutesWithTheRest(e, site)
}

// commutesWithTheRest reports whether e can be evaluated before or after the sorter's other values.
func (r *Removal) commutesWithTheRest(e ast.Expr, site *Site) bool {
	analysis := effect.For(r.Context)
	return !slices.ContainsFunc(append(slices.Collect(maps.Values(site.fields)), site.slice), func(other ast.Expr) bool {
		return other != e && !analysis.Commute(analysis.Of(e), analysis.Of(other))
	})
}

// selectFrom returns the text of the given field of the struct e.
func (r *Removal) selectFrom(e ast.Expr, field *types.Var) string {
	if star, ok := e.(*ast.StarExpr); ok {
		if _, isPlain := types.Unalias(r.Info.TypeOf(star.X)).(*types.Pointer); isPlain {
			e = star.X
		}
	}
	switch e.(type) {
	case *ast.StarExpr, *ast.UnaryExpr, *ast.CompositeLit:
		return "(" + r.Text(e) + ")." + field.Name()
	}
	return r.Text(e) + "." + field.Name()
}
