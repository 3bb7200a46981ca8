// Package place names the memory that an expression denotes, as a variable and
// a path from it. It lists the accesses to a local variable, and so answers
// whether the variable keeps its value: see [Index.Constant] and [Index.Settled].
//
// It knows nothing of aliases, so *p and *q are different places even if p == q.
// Package effect asks which memory may overlap.
package place

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// A Step is one selection in a [Place].
type Step = summary.Step

// The kinds of step.
const (
	Field   = summary.Field
	Deref   = summary.Deref
	Element = summary.Element
	Every   = summary.Every
	Entry   = summary.Entry
)

// A Place is a variable, or something reached from it.
type Place struct {
	Var  *types.Var
	Path []Step
}

// Of returns the place that e denotes, if it starts at a variable.
func Of(info *types.Info, e ast.Expr) (Place, bool) {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		v, ok := info.ObjectOf(e).(*types.Var)
		return Place{Var: v}, ok && !v.IsField()
	case *ast.SelectorExpr:
		if info.Selections[e] == nil {
			return Of(info, e.Sel)
		}
		return extend(info, e, e.X)
	case *ast.IndexExpr:
		return extend(info, e, e.X)
	case *ast.StarExpr:
		return extend(info, e, e.X)
	}
	return Place{}, false
}

// Referent returns the place that e points to: x for &x, and *p for p.
func Referent(info *types.Info, e ast.Expr) (Place, bool) {
	if addr, ok := ast.Unparen(e).(*ast.UnaryExpr); ok && addr.Op == token.AND {
		return Of(info, addr.X)
	}
	p, ok := Of(info, e)
	return p.With(Step{Kind: Deref}), ok
}

// Receiver returns the place of the value on which sel selects a method,
// following embedded fields and a final pointer.
func Receiver(info *types.Info, sel *ast.SelectorExpr) (Place, bool) {
	p, ok := Of(info, sel.X)
	selection := info.Selections[sel]
	if !ok || selection == nil {
		return Place{}, false
	}
	steps, t := Embedded(selection)
	if typekind.IsPointer(t) {
		steps = append(steps, Step{Kind: Deref})
	}
	return p.With(steps...), true
}

func extend(info *types.Info, e, operand ast.Expr) (Place, bool) {
	steps, ok := Steps(info, e)
	if !ok {
		return Place{}, false
	}
	p, ok := Of(info, operand)
	return p.With(steps...), ok
}

// Steps returns the path from the operand of a field selection, an index
// expression or an indirection to its result.
func Steps(info *types.Info, e ast.Node) ([]Step, bool) {
	switch e := e.(type) {
	case *ast.StarExpr:
		return []Step{{Kind: Deref}}, true
	case *ast.SelectorExpr:
		if selection := info.Selections[e]; selection != nil && selection.Kind() == types.FieldVal {
			steps, _ := fields(selection.Recv(), selection.Index())
			return steps, true
		}
	case *ast.IndexExpr:
		var index string
		if value := info.Types[e.Index].Value; value != nil {
			index = value.ExactString()
		}
		switch Underlying(info, e.X).(type) {
		case *types.Array:
			return []Step{{Kind: Element, Name: index}}, true
		case *types.Slice, *types.Pointer:
			return []Step{{Kind: Deref}, {Kind: Element, Name: index}}, true
		case *types.Map:
			return []Step{{Kind: Deref}, {Kind: Entry, Name: index}}, true
		}
	}
	return nil, false
}

// Embedded returns the path to the embedded field that has the selected method,
// and the type found there.
func Embedded(method *types.Selection) ([]Step, types.Type) {
	index := method.Index()
	return fields(method.Recv(), index[:len(index)-1])
}

func fields(t types.Type, index []int) ([]Step, types.Type) {
	var steps []Step
	for _, i := range index {
		if pointer, ok := t.Underlying().(*types.Pointer); ok {
			steps, t = append(steps, Step{Kind: Deref}), pointer.Elem()
		}
		record, ok := t.Underlying().(*types.Struct)
		if !ok {
			break
		}
		steps, t = append(steps, Step{Kind: Field, Name: record.Field(i).Name()}), record.Field(i).Type()
	}
	return steps, t
}

// Underlying returns the underlying type of e, or nil if e has no type. For a
// type parameter such as S ~[]E it returns the one type that the constraint allows.
func Underlying(info *types.Info, e ast.Expr) types.Type {
	t := info.TypeOf(e)
	if t == nil {
		return nil
	}
	return typekind.Core(t)
}

// With returns the place that steps lead to from p.
func (p Place) With(steps ...Step) Place {
	if p.IsAddress() && len(steps) > 0 && isDeref(steps[0]) {
		return Place{p.Var, slices.Concat(p.Path[:len(p.Path)-1], steps[1:])}
	}
	return Place{p.Var, slices.Concat(p.Path, steps)}
}

// IsAddress reports whether p stands for a pointer to some memory, which has no place itself.
func (p Place) IsAddress() bool {
	return len(p.Path) > 0 && p.Path[len(p.Path)-1].Kind == summary.Address
}

// Indirect reports whether p lies outside its variable's own memory.
func (p Place) Indirect() bool { return slices.ContainsFunc(p.Path, isDeref) }

func isDeref(s Step) bool { return s.Kind == Deref }

// Varies reports whether p depends on an index or key that is not constant.
func (p Place) Varies() bool {
	return slices.ContainsFunc(p.Path, func(s Step) bool { return s.Kind != Deref && s.Name == "" })
}

// Leads reports whether q may be p or something reached from p.
func (p Place) Leads(q Place) bool {
	return p.Var == q.Var && len(p.Path) <= len(q.Path) &&
		slices.EqualFunc(p.Path, q.Path[:len(p.Path)], func(a, b Step) bool {
			return a.Name == b.Name || a.Name == "" || b.Name == ""
		})
}

// String spells p much as Go does, without its indirections.
func (p Place) String() string {
	var b strings.Builder
	b.WriteString(p.Var.Name())
	for i, step := range p.Path {
		switch {
		case step.Kind == Field:
			b.WriteString("." + step.Name)
		case step.Kind == Deref, step.Kind != Element && i == len(p.Path)-1:
		case step.Name == "" || step.Kind == Every:
			b.WriteString("[...]")
		default:
			b.WriteString("[" + step.Name + "]")
		}
	}
	return b.String()
}
