package loop

import (
	"go/ast"
	"reflect"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/syntax"
)

// maxSiblingGap is how many lines may lie between two loops that a reader sees together.
const maxSiblingGap = 6

// Siblings returns the loops just before and after this one that a reader would
// set beside it: those made of the same statements and, if the call gains little
// by itself, any that start alike.
func (l *Loop) Siblings(slight bool) []ast.Node {
	all := l.loopsOf(syntax.EnclosingFunc(l.At))
	own, _ := slices.BinarySearchFunc(all, l.Stmt, func(a, b ast.Stmt) int { return int(a.Pos() - b.Pos()) })
	kinds := l.skeleton(l.Stmt)
	var found []ast.Node
	for _, other := range all[max(0, own-maxSiblingGap):min(len(all), own+maxSiblingGap)] {
		gap := max(l.Line(other.Pos())-l.Line(l.Stmt.End()), l.Line(l.Stmt.Pos())-l.Line(other.End()))
		if gap < 1 || gap > maxSiblingGap+1 {
			continue
		}
		if theirs := l.skeleton(other); slices.Equal(theirs, kinds) || slight && len(theirs) > 1 && theirs[1] == kinds[1] {
			found = append(found, other)
		}
	}
	return found
}

// loopsOf returns the loops within the function fn, in order.
func (p *Pass) loopsOf(fn inspector.Cursor) []ast.Stmt {
	if _, known := p.loops[fn]; !known {
		for at := range fn.Preorder(Nodes...) {
			p.loops[fn] = append(p.loops[fn], at.Node().(ast.Stmt))
		}
	}
	return p.loops[fn]
}

// skeleton returns the kinds of the statements in a loop, with its calls of append.
func (p *Pass) skeleton(loop ast.Stmt) []reflect.Type {
	var kinds []reflect.Type
	for n := range ast.Preorder(BodyOf(loop)) {
		call, _ := n.(ast.Expr)
		_, appends := p.Builtin(call, "append")
		if _, isStatement := n.(ast.Stmt); isStatement || appends {
			kinds = append(kinds, reflect.TypeOf(n))
		}
	}
	return kinds
}
