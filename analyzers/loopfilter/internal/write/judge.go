package write

import (
	"go/ast"
	"go/token"
	"strings"

	"github.com/funclint/funclint/internal/edit/readable"
)

// Judge fails the fix unless the team's style allows c, in the statement text, as a call of its kind.
func (w *Writer) Judge(kind readable.Kind, c Call, text string) {
	call := readable.Call{Kind: kind, Steps: w.steps, Alone: w.loop.IsMainJob(), ComplexTest: w.hasComplexTest(), OneLine: Fits(w.loop.Loop, joinCode(text))}
	for _, f := range c.Funcs {
		call.Lines = max(call.Lines, codeLines(strings.Join(f.Body, "\n")))
	}
	if len(c.Funcs) > 1 && call.Lines > 1 {
		w.Fix.Fail(readable.Fault("the test and the value are more than an expression each"))
	}
	w.Fix.Fail(w.loop.Style.CheckCall(call))
}

// joinCode returns text on one line, less its comments.
func joinCode(text string) string {
	var code []string
	for line := range strings.Lines(text) {
		if line, _, _ = strings.Cut(strings.TrimSpace(line), " // "); !strings.HasPrefix(line, "//") {
			code = append(code, line)
		}
	}
	return strings.Join(code, " ")
}

// hasComplexTest reports whether the predicate mixes && with ||, or holds another search.
func (w *Writer) hasComplexTest() bool {
	operators := map[token.Token]bool{}
	for _, test := range w.tests {
		for n := range ast.Preorder(test) {
			switch n := n.(type) {
			case *ast.BinaryExpr:
				operators[n.Op] = true
			case *ast.CallExpr:
				if _, name := w.loop.CalleeName(n); strings.HasPrefix(name, "slices.Contains") {
					return true
				}
			}
		}
	}
	return operators[token.LAND] && operators[token.LOR]
}

// checkEffects refuses to move into a callback what plainly acts. text is the new statement.
func (w *Writer) checkEffects(text string) error {
	if w.loop.Does.ReadOnly() {
		return nil
	}
	// Where named functions build a slice or an iterator, what they print comes out as the reader expects.
	mayPrint := (w.loop.Building() != nil || w.loop.Form != nil && w.loop.Form.Yields) && !strings.Contains(text, "func(")
	return w.loop.CheckNoEffect(w.loop.Code, w.tests, mayPrint)
}
