package comparator

import (
	"errors"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"

	"golang.org/x/tools/go/ast/edge"

	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/proof/effect"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// otherFields returns what the new function says for each field that Less reads,
// and the expressions that it will therefore evaluate at each comparison.
func (r *removal) otherFields(fix *edit.Fix, site *site) (subst map[ast.Node]string, live []ast.Expr, err error) {
	texts := map[*types.Var]string{}
	fields := slices.SortedFunc(maps.Keys(site.fields), func(a, b *types.Var) int { return int(site.fields[a].Pos() - site.fields[b].Pos()) })
	for _, field := range fields {
		value := site.fields[field]
		switch {
		case !slices.Contains(slices.Collect(maps.Values(r.others)), field):
			return nil, nil, errors.New("the type is used for more than sorting: Less does not read " + field.Name())
		case r.isSteady(value, site) && types.Identical(r.Info.TypeOf(value), field.Type()):
			texts[field], live = r.Text(value), append(live, value)
		case r.canHoist(value, site):
			texts[field] = r.hoist(fix, field, site)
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
func (r *removal) isSteady(e ast.Expr, site *site) bool {
	analysis := effect.For(r.Context)
	p, ok := place.Of(r.Info, e)
	if !ok || p.Varies() || r.less.declares(p.Var.Name()) {
		return false
	}
	reads := analysis.Of(e)
	if analysis.MayRead(reads, effect.Contents(r.less.slice)) {
		return false
	}
	// A whole struct was followed to its slice anyway, so a panic is nothing new.
	return site.whole || reads.Inert() && r.commutesWithTheRest(e, site)
}

// commutesWithTheRest reports whether e can be evaluated before or after the sorter's other values.
func (r *removal) commutesWithTheRest(e ast.Expr, site *site) bool {
	analysis := effect.For(r.Context)
	return !slices.ContainsFunc(append(slices.Collect(maps.Values(site.fields)), site.slice), func(other ast.Expr) bool {
		return other != e && !analysis.Commute(analysis.Of(e), analysis.Of(other))
	})
}

// canHoist reports whether value can get a variable on the line before the sort.
func (r *removal) canHoist(value ast.Expr, site *site) bool {
	if site.call.ParentEdgeKind() != edge.ExprStmt_X || site.call.Parent().ParentEdgeIndex() < 0 {
		return false
	}
	for jump := range syntax.EnclosingFunc(site.call).Preorder((*ast.BranchStmt)(nil)) {
		if jump.Node().(*ast.BranchStmt).Tok == token.GOTO {
			return false
		}
	}
	return r.commutesWithTheRest(value, site)
}

// hoist declares a variable for the value of field, and returns its name.
func (r *removal) hoist(fix *edit.Fix, field *types.Var, site *site) string {
	value, stmt := site.fields[field], site.call.Parent().Node()
	name := fix.FreshName(stmt.Pos(), r.variableName(field), r.less.fn.Node().(*ast.FuncDecl).Body)
	text := fix.MoveNode(value, stmt.Pos(), nil)
	if r.keepsItsType(value, field.Type()) {
		fix.InsertBefore(stmt, name+" := "+text)
	} else {
		fix.InsertBefore(stmt, "var "+name+" "+fix.Type(stmt.Pos(), field.Type())+" = "+text)
	}
	return name
}

// variableName returns the name of field, unless another sorter's fix might declare that too.
func (r *removal) variableName(field *types.Var) string {
	if claimsOf(r.Context).variables[field.Name()] > 1 {
		return r.named.Obj().Name() + capitalised(field.Name())
	}
	return field.Name()
}

// keepsItsType reports whether := gives a variable with the given value the type t.
func (r *removal) keepsItsType(value ast.Expr, t types.Type) bool {
	tv := r.Info.Types[value]
	if !types.Identical(tv.Type, t) || tv.IsNil() {
		return false
	}
	if t == types.Typ[types.Bool] || t == types.Typ[types.String] {
		return true
	}
	switch value := ast.Unparen(value).(type) {
	case *ast.BasicLit:
		return value.Kind == token.INT && t == types.Typ[types.Int]
	case *ast.CallExpr, *ast.CompositeLit, *ast.FuncLit, *ast.SelectorExpr, *ast.IndexExpr:
		_, isFunc := t.Underlying().(*types.Signature) // perhaps an instance that was inferred from the field
		_, isLiteral := value.(*ast.FuncLit)
		return tv.Value == nil && (!isFunc || isLiteral)
	}
	return false
}

// selectFrom returns the text of the given field of the struct e.
func (r *removal) selectFrom(e ast.Expr, field *types.Var) string {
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
