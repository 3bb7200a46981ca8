package write

import (
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/internal/edit/readable"
)

// A closure's signature costs the reader about as much as a loop's header. So a
// call with one gains only by what else it removes, and the less that is, the
// plainer the closure has to be. Each rule says which of these it needs.

// ErrLongClosure is the reason to decline a call that says no less than the loop.
var ErrLongClosure = readable.Fault("the closure would be as long as the loop's body")

// statements returns the lines of c's body that are not comments.
func (c Closure) statements() []string {
	return slices.DeleteFunc(slices.Clone(c.Body), func(line string) bool { return strings.HasPrefix(line, "//") || strings.HasPrefix(line, "/*") })
}

// NeedShort fails the fix unless each of c's closures has at most n statements, and fewer line breaks within them.
func (w *Writer) NeedShort(c Call, n int) {
	for _, f := range c.Funcs {
		if body := f.statements(); len(body) > n || strings.Count(strings.Join(body, ""), "\n") >= n {
			w.Fix.Fail(ErrLongClosure)
		}
	}
}

// NeedOneLine fails the fix unless text, the statement that has c, fits on a
// line but for its comments.
func (w *Writer) NeedOneLine(c Call, text string) {
	w.NeedShort(c, 1)
	var code []string
	for line := range strings.Lines(text) {
		if line, _, _ = strings.Cut(strings.TrimSpace(line), " // "); !strings.HasPrefix(line, "//") {
			code = append(code, line)
		}
	}
	if hasLiteral(c) && !Fits(w.Loop, strings.Join(code, " ")) {
		w.Fix.Fail(ErrLongClosure)
	}
}

// NeedMainJob fails the fix if c has a closure, unless the loop is what its function is for.
func (w *Writer) NeedMainJob(c Call) {
	w.NeedShort(c, 1)
	if hasLiteral(c) && !w.IsMainJob() {
		w.Fix.Fail(ErrLongClosure)
	}
}

// NeedNamedFunc fails the fix if c has a closure at all.
func (w *Writer) NeedNamedFunc(c Call) {
	if hasLiteral(c) {
		w.Fix.Fail(ErrLongClosure)
	}
}

func hasLiteral(c Call) bool {
	return slices.ContainsFunc(c.Funcs, func(f Closure) bool { return len(f.Body) > 0 })
}

// NeedPlainTest fails the fix unless c's predicate is one expression that can be read at a glance.
func (w *Writer) NeedPlainTest(c Call) {
	if !hasLiteral(c) {
		return
	}
	w.NeedShort(c, 1)
	operators := map[token.Token]bool{}
	for _, test := range loop.CodeOf(w.Stages) {
		for n := range ast.Preorder(test) {
			switch n := n.(type) {
			case *ast.BinaryExpr:
				operators[n.Op] = true
			case *ast.CallExpr:
				if _, name := w.CalleeName(n); strings.HasPrefix(name, "slices.Contains") {
					w.Fix.Fail(readable.Fault("one search would hide within another"))
				}
			}
		}
	}
	if operators[token.LAND] && operators[token.LOR] {
		w.Fix.Fail(readable.Fault("the predicate would mix && and ||"))
	}
}
