package loopfilter

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/analyzers/loopfilter/internal/write"
	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/rule"
)

var indexRule = forLoops(index, &rule.Rule{
	Name:    "index",
	Summary: "a loop that looks for the position of the first match becomes slices.Index or IndexFunc",
	Why:     "The call says that the loop stops at the first match, and what it gives if there is none.",
	Before: `func firstLong(words []string) int {
	for i, w := range words {
		if len(w) > 8 {
			return i
		}
	}
	return -1
}`,
	After: `import "slices"

func firstLong(words []string) int {
	return slices.IndexFunc(words, func(w string) bool { return len(w) > 8 })
}`,
	Go:     "go1.21",
	Fix:    rule.SafeFix,
	Safety: "The condition must not need the index, or the address of an element.",
})

// index rewrites
//
//	for i, v := range s { if cond { return i } }; return -1
//	for i, v := range s { if cond { at = i; break } }
//	for i, v := range s { if cond { use(i); break } }
func index(l *loop.Loop) (*rule.Finding, error) {
	s := l.Search()
	if s == nil || !l.Indexed() || len(s.ElementUses) > 0 || !needsIndex(s) {
		return nil, nil
	}
	f, err := l.LiftTest()
	if err != nil {
		return nil, err
	}
	message := func(c write.Call) string {
		return fmt.Sprintf("loop only finds an index in %s; use %s", match.Short(l.From), c.Name)
	}

	hit, miss, ok := s.Returns(1)
	if ok && l.Is(hit[0], l.Key) && isMinusOne(l, miss[0]) && types.Identical(types.Default(l.Info.TypeOf(miss[0])), match.IntType) {
		w := write.New(f, loop.PassElement)
		c := w.Seek("Index", match.IntType)
		replaced, text := w.Returning(c)
		w.Judge(readable.Search, c, text)
		return w.Replace(replaced, text, message(c), "")
	}
	if t, value := s.Sets(); t != nil && l.Is(value, l.Key) && t.Start != nil && isMinusOne(l, t.Start) && types.Identical(t.Typ, match.IntType) {
		if risk, err := f.CheckTarget(t); err == nil && risk == "" {
			w := write.New(f, loop.PassElement)
			c := w.Seek("Index", match.IntType)
			replaced, text := w.Store(t, c)
			w.Judge(readable.Flag, c, text)
			return w.Replace(replaced, text, message(c), "")
		}
	}

	w := write.ForHeader(f)
	c := w.Seek("Index", match.IntType)
	return w.Replace(l.Span(), write.Conditional(s, w, c.Within("if "+l.Key.Name()+" := ", "; "+l.Key.Name()+" >= 0")), message(c), "")
}

// needsIndex reports whether the hit uses the index for more than reaching the element.
func needsIndex(s *loop.Search) bool {
	return slices.ContainsFunc(s.IndexUses, func(use inspector.Cursor) bool {
		indexing, ok := use.Parent().Node().(ast.Expr)
		return !ok || !s.IsIndexing(indexing)
	})
}

// isMinusOne reports whether e is -1 itself. A constant such as notFound says something that the call would not.
func isMinusOne(l *loop.Loop, e ast.Expr) bool {
	_, negated := match.As[*ast.UnaryExpr](e)
	return negated && l.IsInt(e, -1)
}
