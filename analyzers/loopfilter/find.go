package loopfilter

import (
	"errors"
	"fmt"
	"go/types"

	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/helper"
	"github.com/funclint/funclint/internal/rule"
)

var findRule = &rule.Rule{
	Name:    "find",
	Summary: "a loop that looks for the first matching element and returns it with true, or else false, becomes seq.Find",
	Why:     "The call says that the loop stops at the first match, and what it gives if there is none.",
	Before: `func firstLong(words []string) (string, bool) {
	for _, w := range words {
		if len(w) > 8 {
			return w, true
		}
	}
	return "", false
}`,
	After: `import "example.com/m/internal/seq"

func firstLong(words []string) (string, bool) {
	return seq.Find(words, func(w string) bool { return len(w) > 8 })
}`,
	Example: rule.Example{Pipeline: true},
	Go:      "go1.18",
	Fix:     rule.SafeFix,
	Safety:  "It needs a pipeline. A helper that reads the element again, such as lo.Find, is used only if the condition cannot change it.",
	Nodes:   loops,
	Check:   each(find),
}

// find rewrites
//
//	for _, v := range s { if cond { return v, true } }; return zero, false
func find(l *loop) (*rule.Finding, error) {
	s := l.search()
	if s == nil || !l.indexed() || l.pointlessWithoutPipeline() || len(returned(s.hit[0])) != 2 || !l.isElement(returned(s.hit[0])[0]) {
		return nil, nil
	}
	after, ok := s.returnsZeroAndFalse()
	if !ok {
		return nil, readable.Fault("the call would leave a test of its result to write")
	}
	f, err := l.lift(returned(s.hit[0])[0])
	if err != nil {
		return nil, err
	}
	if !f.intact(l.value) {
		return nil, errors.New("the condition may change its copy of the element: " + l.value.Name())
	}
	w, err := f.helperWriter(helper.Find, nil)
	if err != nil {
		return nil, err
	}
	w.absorbs = after - 1
	c := w.pipe(nil, w.predicate(true))
	w.needPlainTest(c)
	replaced, text := w.returning(c)
	return w.replace(replaced, text, fmt.Sprintf("loop only finds an element of %s; use %s", short(l.from), c.name), "")
}

// returnsZeroAndFalse reports whether the hit returns true, and the statements
// after the loop zero and false. There are two of those if the first is var zero T.
func (s *search) returnsZeroAndFalse() (after int, ok bool) {
	zero, value, declared := setting(s.sibling(1))
	if after = 1; declared && value == nil {
		after = 2
	}
	hit, miss := returned(s.hit[0]), returned(s.sibling(after))
	if len(miss) != 2 || !s.isBool(hit[1], true) || !s.areOpposite(hit[1], miss[1]) || !types.Identical(s.results().At(0).Type(), s.elem) {
		return 0, false
	}
	if after == 1 {
		return after, s.isZero(miss[0], s.elem)
	}
	return after, s.same(zero, miss[0]) && types.Identical(s.Info.TypeOf(zero), s.elem)
}
