package loopfilter

import (
	"fmt"
	"go/types"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/analyzers/loopfilter/internal/write"
	"github.com/funclint/funclint/internal/proof/helper"
	"github.com/funclint/funclint/internal/proof/match"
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
	Nodes: loop.Nodes,
	Check: each(filter),
}

// filter rewrites
//
//	for _, v := range s { if cond { out = append(out, v) } }
func filter(l *loop.Loop) (*rule.Finding, error) {
	if !l.Guarded() || !l.Indexed() {
		return nil, nil
	}
	b := l.Building()
	if b == nil || !l.CopiesElement(b) {
		return nil, nil
	}

	f, risk, err := b.Lift(l)
	if err != nil {
		return nil, err
	}
	if !f.Intact(l.Value) {
		return nil, f.MayChange(b.Value)
	}
	w, nilRisk, err := write.ForBuilder(f, b, helper.Filter)
	if err != nil {
		return nil, err
	}
	result := types.Type(types.NewSlice(b.Item))
	if w.Helper.KeepsType {
		result = w.CollectionType()
	}
	c := w.Pipe(result, w.Predicate(true))
	w.NeedShort(c, 4)
	what := fmt.Sprintf("loop only filters %s into %s; ", match.Short(l.From), match.Short(b.Expr))
	s, text := write.Finish(b, w, c)
	finding, err := w.Replace(s, text, what+"use "+c.Name, write.JoinRisks(risk, nilRisk))
	if err == nil && finding.AfterInit {
		finding.Message = what + "after `funclint init` it becomes " + c.Quoted()
	}
	return finding, err
}
