package loopfilter

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/rule"
)

var indexRule = &rule.Rule{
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
	Nodes:  loops,
	Check:  each(index),
}

// index rewrites
//
//	for i, v := range s { if cond { return i } }; return -1
//	for i, v := range s { if cond { at = i; break } }
//	for i, v := range s { if cond { use(i); break } }
func index(l *loop) (*rule.Finding, error) {
	s := l.search()
	if s == nil || !l.indexed() || len(s.elementUses) > 0 || !s.needsIndex() {
		return nil, nil
	}
	f, err := l.liftTest()
	if err != nil {
		return nil, err
	}
	message := func(c call) string {
		return fmt.Sprintf("loop only finds an index in %s; use %s", short(l.from), c.name)
	}

	hit, miss, ok := s.returns(1)
	if ok && l.is(hit[0], l.key) && l.isInt(miss[0], -1) && types.Identical(types.Default(l.Info.TypeOf(miss[0])), intType) {
		w := f.writer(passElement)
		c := w.lookup("Index", intType)
		w.needPlainTest(c)
		replaced, text := w.returning(c)
		return w.replace(replaced, text, message(c), "")
	}
	if t, value := s.sets(); t != nil && l.is(value, l.key) && t.start != nil && l.isInt(t.start, -1) && types.Identical(t.typ, intType) {
		if risk, err := f.checkTarget(t); err == nil && risk == "" {
			w := f.writer(passElement)
			c := w.lookup("Index", intType)
			w.needShort(c, 2)
			replaced, text := w.store(t, c)
			return w.replace(replaced, text, message(c), "")
		}
	}

	w := f.headerWriter()
	c := w.lookup("Index", intType)
	return w.replace(l.span(), s.conditional(w, c.within("if "+l.key.Name()+" := ", "; "+l.key.Name()+" >= 0")), message(c), "")
}

// needsIndex reports whether the hit uses the index for more than reaching the element.
func (s *search) needsIndex() bool {
	return slices.ContainsFunc(s.indexUses, func(use inspector.Cursor) bool {
		indexing, ok := use.Parent().Node().(ast.Expr)
		return !ok || !s.isIndexing(indexing)
	})
}
