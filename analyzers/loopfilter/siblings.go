package loopfilter

import (
	"go/ast"
	"reflect"
	"slices"
)

// maxSiblingGap is how many other statements may stand between two loops that a reader takes as a pair.
const maxSiblingGap = 2

// maxSiblings bounds the search in each direction.
const maxSiblings = 8

// siblings returns the run of loops around this one, in its block, that are made of the same statements.
func (l *loop) siblings() []ast.Node {
	var found []ast.Node
	own := l.skeleton(l.stmt)
	for _, step := range []int{-1, 1} {
		for n, gap, seen := step, 0, 0; gap <= maxSiblingGap && seen < maxSiblings && l.sibling(n) != nil; n += step {
			stmt := l.sibling(n)
			if labelled, ok := stmt.(*ast.LabeledStmt); ok {
				stmt = labelled.Stmt
			}
			if gap++; bodyOf(stmt) != nil && slices.Equal(l.skeleton(stmt), own) {
				found, gap, seen = append(found, stmt), 0, seen+1
			}
		}
	}
	return found
}

// skeleton returns the kinds of the statements in a loop, with its calls of append.
func (p *pass) skeleton(loop ast.Stmt) []reflect.Type {
	var kinds []reflect.Type
	for n := range ast.Preorder(bodyOf(loop)) {
		call, _ := n.(ast.Expr)
		_, appends := p.builtin(call, "append")
		if _, isStatement := n.(ast.Stmt); isStatement || appends {
			kinds = append(kinds, reflect.TypeOf(n))
		}
	}
	return kinds
}
