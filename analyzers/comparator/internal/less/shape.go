package less

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// Marks for the elements in a shape. No source text has them.
const (
	firstMark  = "\x01"
	secondMark = "\x02"
)

// A shape spells an expression such that two with the same meaning, short of
// the order of evaluation, are likely to be equal, and no others are.
type shape string

// swapped returns the shape of e with its elements changing places.
func (l *Func) swapped(e ast.Expr) shape { return shaper{l.Info, l, true}.of(e) }

func (l *Func) shape(e ast.Expr) shape { return shaper{l.Info, l, false}.of(e) }

// sides says which elements occur in s.
func (s shape) sides() (hasFirst, hasSecond bool) {
	return strings.Contains(string(s), firstMark), strings.Contains(string(s), secondMark)
}

// sideOf returns the one element on which e depends.
func (l *Func) sideOf(e ast.Expr) (side, bool) {
	hasFirst, hasSecond := l.shape(e).sides()
	if hasSecond {
		return second, !hasFirst
	}
	return first, hasFirst
}

// mirrors reports whether x is to one element what y is to the other.
func (l *Func) mirrors(x, y ast.Expr) bool {
	_, ok := l.sideOf(x)
	return ok && l.shape(x) == l.swapped(y)
}

// isSymmetric reports whether it makes no difference to e which element comes first.
func (l *Func) isSymmetric(e ast.Expr) bool {
	return e == nil || l.shape(e) == l.swapped(e) || len(l.tied) > 0 && l.isTied(e)
}

// isTied reports whether e depends on the elements only through keys that are known to be equal.
func (l *Func) isTied(e ast.Expr) bool {
	if slices.Contains(l.tied, l.shape(e)) {
		return true
	}
	switch e := ast.Unparen(e).(type) {
	case *ast.UnaryExpr:
		return l.isSymmetric(e.X)
	case *ast.BinaryExpr:
		return l.isSymmetric(e.X) && l.isSymmetric(e.Y)
	}
	return false
}

// SameExpr reports whether x and y are the same expression over the same objects.
func SameExpr(info *types.Info, x, y ast.Expr) bool {
	return shaper{info: info}.of(x) == shaper{info: info}.of(y)
}

type shaper struct {
	info *types.Info
	less *Func // or nil
	swap bool
}

type shaped struct {
	expr ast.Expr
	swap bool
}

// of remembers and shortens the shapes within less, where each use of a
// variable would otherwise spell out all that it is computed from.
func (s shaper) of(e ast.Expr) shape {
	if e == nil {
		return ""
	}
	if s.less == nil {
		return s.spell(ast.Unparen(e))
	}
	key := shaped{e, s.swap}
	if _, ok := s.less.shapes[key]; !ok {
		s.less.shapes[key] = s.less.shorten(s.spell(ast.Unparen(e)))
	}
	return s.less.shapes[key]
}

func (l *Func) shorten(long shape) shape {
	short, ok := l.short[long]
	if !ok {
		short = shape(fmt.Sprint("#", len(l.short)))
		for _, mark := range []string{firstMark, secondMark} {
			if strings.Contains(string(long), mark) {
				short += shape(mark)
			}
		}
		l.short[long] = short
	}
	return short
}

func (s shaper) spell(e ast.Expr) shape {
	if known, ok := s.inLess(e); ok {
		return known
	}
	if s.info.Types[e].IsType() {
		return shape(types.ExprString(e) + " " + s.info.TypeOf(e).String())
	}
	// Constants go by their spelling: two that are equal here may differ in another build.
	switch e := e.(type) {
	case *ast.BasicLit:
		return shape(e.Value)
	case *ast.Ident:
		if v := VariableOf(s.info, e); v != nil && s.less != nil && syntax.Contains(place.Block(s.less.Decl), v.Pos()) {
			break // its value changes
		}
		return shape(fmt.Sprint(e.Name, "@", s.info.ObjectOf(e).Pos()))
	case *ast.SelectorExpr:
		return s.list("."+e.Sel.Name, e.X)
	case *ast.IndexExpr:
		return s.list("index", e.X, e.Index)
	case *ast.SliceExpr:
		return s.list("slice", e.X, e.Low, e.High, e.Max)
	case *ast.StarExpr:
		return s.list("deref", e.X)
	case *ast.TypeAssertExpr:
		return s.list("assert", e.X, e.Type)
	case *ast.UnaryExpr:
		return s.list(e.Op.String(), e.X)
	case *ast.BinaryExpr:
		return s.binary(e)
	case *ast.CallExpr:
		if IsBuiltin(s.info, e, "min") || IsBuiltin(s.info, e, "max") {
			return s.set(string(s.of(e.Fun)), e.Args...)
		}
		return s.list(fmt.Sprint("call", e.Ellipsis.IsValid()), append([]ast.Expr{e.Fun}, e.Args...)...)
	}
	return shape(fmt.Sprint(firstMark, secondMark, e.Pos(), s.swap)) // like nothing else
}

// inLess returns the shape of an element, a variable of less, or a test of two keys for equality.
func (s shaper) inLess(e ast.Expr) (shape, bool) {
	if s.less == nil {
		return "", false
	}
	if which, ok := s.less.elements[e]; ok {
		if (which == second) != s.swap {
			return secondMark, true
		}
		return firstMark, true
	}
	if held, ok := s.less.values[VariableOf(s.info, e)]; ok {
		return s.list(fmt.Sprint("result", held.nth), held.expr), true
	}
	if t, ok := s.less.callTest(e); ok && (t.op == token.EQL || t.op == token.NEQ) {
		return s.set(t.op.String()+t.family, t.x, t.y), true
	}
	return "", false
}

func (s shaper) binary(e *ast.BinaryExpr) shape {
	switch e.Op {
	case token.GTR:
		return s.list("<", e.Y, e.X)
	case token.GEQ:
		return s.list("<=", e.Y, e.X)
	case token.EQL, token.NEQ, token.LAND, token.LOR:
		return s.set(e.Op.String(), e.X, e.Y)
	}
	return s.list(e.Op.String(), e.X, e.Y)
}

func (s shaper) list(head string, operands ...ast.Expr) shape { return join(head, s.each(operands)) }

// set is list for operands whose order does not matter.
func (s shaper) set(head string, operands ...ast.Expr) shape {
	parts := s.each(operands)
	slices.Sort(parts)
	return join(head, parts)
}

func (s shaper) each(operands []ast.Expr) []string {
	parts := make([]string, len(operands))
	for i, e := range operands {
		parts[i] = string(s.of(e))
	}
	return parts
}

func join(head string, parts []string) shape {
	return shape(head + "(" + strings.Join(parts, ",") + ")")
}
