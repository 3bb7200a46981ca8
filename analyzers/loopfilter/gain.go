package loopfilter

import (
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// A closure's signature costs the reader about as much as a loop's header. So a
// call with one gains only by what else it removes, and the less that is, the
// plainer the closure has to be. Each rule says which of these it needs.

var errLongClosure = readable.Fault("the closure would be as long as the loop's body")

// statements returns the lines of c's body that are not comments.
func (c closure) statements() []string {
	return slices.DeleteFunc(slices.Clone(c.body), func(line string) bool { return strings.HasPrefix(line, "//") || strings.HasPrefix(line, "/*") })
}

// needShort fails the fix unless each of c's closures has at most n statements, and fewer line breaks within them.
func (w *writer) needShort(c call, n int) {
	for _, f := range c.funcs {
		if body := f.statements(); len(body) > n || strings.Count(strings.Join(body, ""), "\n") >= n {
			w.fix.Fail(errLongClosure)
		}
	}
}

// needOneLine fails the fix unless text, the statement that has c, fits on a
// line but for its comments, or the loop is what its function is for.
func (w *writer) needOneLine(c call, text string) {
	w.needShort(c, 1)
	var code []string
	for line := range strings.Lines(text) {
		if line, _, _ = strings.Cut(strings.TrimSpace(line), " // "); !strings.HasPrefix(line, "//") {
			code = append(code, line)
		}
	}
	if hasLiteral(c) && !w.fits(strings.Join(code, " ")) && !w.isMainJob() {
		w.fix.Fail(errLongClosure)
	}
}

// needFuncValue fails the fix if c has a closure, unless the loop is what its function is for.
func (w *writer) needFuncValue(c call) {
	w.needShort(c, 1)
	if hasLiteral(c) && !w.isMainJob() {
		w.fix.Fail(errLongClosure)
	}
}

func hasLiteral(c call) bool {
	return slices.ContainsFunc(c.funcs, func(f closure) bool { return len(f.body) > 0 })
}

// maxMainJobStatements allows for a declaration or two before a loop, and a use or two after it.
const maxMainJobStatements = 5

// isMainJob reports whether the loop is most of a short function, which the call then sums up.
func (l *loop) isMainJob() bool {
	body, ok := l.at.Parent().Node().(*ast.BlockStmt)
	return ok && l.at.Parent().Parent() == syntax.EnclosingFunc(l.at) && len(body.List) <= maxMainJobStatements &&
		l.Lines(body)-l.Lines(l.stmt) <= 2*maxMainJobStatements
}

// needPlainTest fails the fix unless c's predicate is one expression that can be read at a glance.
func (w *writer) needPlainTest(c call) {
	if !hasLiteral(c) {
		return
	}
	w.needShort(c, 1)
	operators := map[token.Token]bool{}
	for _, test := range code(w.stages) {
		for n := range ast.Preorder(test) {
			switch n := n.(type) {
			case *ast.BinaryExpr:
				operators[n.Op] = true
			case *ast.CallExpr:
				if _, name := w.calleeName(n); strings.HasPrefix(name, "slices.Contains") {
					w.fix.Fail(readable.Fault("one search would hide within another"))
				}
			}
		}
	}
	if operators[token.LAND] && operators[token.LOR] {
		w.fix.Fail(readable.Fault("the predicate would mix && and ||"))
	}
}
