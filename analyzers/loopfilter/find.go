package loopfilter

import (
	"errors"
	"fmt"
	"go/types"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/analyzers/loopfilter/internal/write"
	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/helper"
	"github.com/funclint/funclint/internal/proof/match"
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
	Nodes:   loop.Nodes,
	Check:   each(find),
}

// find rewrites
//
//	for _, v := range s { if cond { return v, true } }; return zero, false
func find(l *loop.Loop) (*rule.Finding, error) {
	s := l.Search()
	if s == nil || !l.Indexed() || l.PointlessWithoutPipeline() || len(match.Returned(s.Hit[0])) != 2 || !l.IsElement(match.Returned(s.Hit[0])[0]) {
		return nil, nil
	}
	after, ok := returnsZeroAndFalse(s)
	if !ok {
		return nil, readable.Fault("the call would leave a test of its result to write")
	}
	f, err := l.Lift(match.Returned(s.Hit[0])[0])
	if err != nil {
		return nil, err
	}
	if !f.Intact(l.Value) {
		return nil, errors.New("the condition may change its copy of the element: " + l.Value.Name())
	}
	w, err := write.ForHelper(f, helper.Find, nil)
	if err != nil {
		return nil, err
	}
	w.Absorbs = after - 1
	c := w.Pipe(nil, w.Predicate(true))
	w.NeedPlainTest(c)
	replaced, text := w.Returning(c)
	return w.Replace(replaced, text, fmt.Sprintf("loop only finds an element of %s; use %s", match.Short(l.From), c.Name), "")
}

// returnsZeroAndFalse reports whether the hit returns true, and the statements
// after the loop zero and false. There are two of those if the first is var zero T.
func returnsZeroAndFalse(s *loop.Search) (after int, ok bool) {
	zero, value, declared := match.Setting(s.Sibling(1))
	if after = 1; declared && value == nil {
		after = 2
	}
	hit, miss := match.Returned(s.Hit[0]), match.Returned(s.Sibling(after))
	if len(miss) != 2 || !s.IsBool(hit[1], true) || !s.AreOpposite(hit[1], miss[1]) || !types.Identical(s.Results().At(0).Type(), s.Elem) {
		return 0, false
	}
	if after == 1 {
		return after, s.IsZero(miss[0], s.Elem)
	}
	return after, s.Same(zero, miss[0]) && types.Identical(s.Info.TypeOf(zero), s.Elem)
}
