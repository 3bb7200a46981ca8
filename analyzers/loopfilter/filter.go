package loopfilter

import (
	"fmt"
	"go/types"

	"github.com/funclint/funclint/internal/proof/helper"
	"github.com/funclint/funclint/internal/rule"
)

var filterRule = &rule.Rule{
	Name:    "filter",
	Summary: "a loop that copies the elements that meet a condition becomes seq.Filter",
	Why:     "The reader sees the condition at once, and need not check that the loop does nothing else.",
	Before: `func negatives(all []int) []int {
	var out []int
	for _, n := range all {
		if n < 0 {
			out = append(out, n)
		}
	}
	return out
}`,
	After: `import "example.com/m/internal/seq"

func negatives(all []int) []int {
	return seq.Filter(all, func(n int) bool { return n < 0 })
}`,
	Example: rule.Example{Pipeline: true},
	Go:      "go1.18",
	Fix:     rule.SafeOrUnsafeFix,
	Safety: "The fix needs a pipeline; without one the loop is only reported. With seq it is exact. A helper that never returns nil, " +
		"such as lo.Filter, is safe for a nil slice only if no use of the result can tell. Any fix is unsafe if a panic could leave " +
		"part of the result where other code can see it.",
	Nodes: loops,
	Check: each(filter),
}

// filter rewrites
//
//	for _, v := range s { if cond { out = append(out, v) } }
func filter(l *loop) (*rule.Finding, error) {
	if !l.guarded() || !l.indexed() {
		return nil, nil
	}
	b := l.building()
	if b == nil || !l.copiesElement(b) {
		return nil, nil
	}

	f, risk, err := b.lift(l)
	if err != nil {
		return nil, err
	}
	if !f.intact(l.value) {
		return nil, f.mayChange(b.value)
	}
	w, nilRisk, err := f.builderWriter(b, helper.Filter)
	if err != nil {
		return nil, err
	}
	result := types.Type(types.NewSlice(b.item))
	if w.helper.KeepsType {
		result = w.collectionType()
	}
	c := w.pipe(result, w.predicate(true))
	w.needShort(c, 4)
	what := fmt.Sprintf("loop only filters %s into %s; ", short(l.from), short(b.expr))
	s, text := b.finish(w, c)
	finding, err := w.replace(s, text, what+"use "+c.name, joinRisks(risk, nilRisk))
	if err == nil && finding.AfterInit {
		finding.Message = what + "after `funclint init` it becomes " + c.quoted()
	}
	return finding, err
}
