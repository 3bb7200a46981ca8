package loop

import (
	"fmt"
	"go/ast"
	"go/types"

	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// CheckNoEffect refuses to move code into a callback if it plainly acts. A reader
// takes seq.Count(paths, disk.Drop) to count, and does not look for the files that
// it deletes. tests are the parts of code that would be a predicate.
func (l *Loop) CheckNoEffect(code, tests []ast.Node, mayPrint bool) error {
	acts := l.Effects.FirstChange(l.Body, !mayPrint, code...)
	for _, test := range tests {
		for n := range ast.Preorder(test) {
			if call, ok := n.(*ast.CallExpr); ok && acts == nil && l.isAttempt(call) {
				acts = call
			}
		}
	}
	if acts == nil {
		return nil
	}
	what := "the statement"
	if call, ok := acts.(*ast.CallExpr); ok {
		what = "the call of " + match.Short(call.Fun)
	}
	return readable.Fault(fmt.Sprintf("it hides an effect in a callback: %s at line %d", what, l.Line(acts.Pos())))
}

// isAttempt reports whether call may have effects and returns an error, or hands a value to an iterator's consumer.
func (l *Loop) isAttempt(call *ast.CallExpr) bool {
	result := l.Info.TypeOf(call)
	if tuple, ok := result.(*types.Tuple); ok && tuple.Len() > 0 {
		result = tuple.At(tuple.Len() - 1).Type()
	}
	return (typekind.IsError(result) || types.ExprString(call.Fun) == "yield") && !l.Effects.Of(call).ReadOnly()
}
