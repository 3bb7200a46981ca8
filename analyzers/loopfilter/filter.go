package loopfilter

import (
	"fmt"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/analyzers/loopfilter/internal/write"
	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/rule"
)

var filterRule = forLoops(filter, &rule.Rule{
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
	Safety: "The fix needs a pipeline; without one the loop is only reported. With seq it is exact, however the result starts. A helper that " +
		"never returns nil, such as lo.Filter, is safe for a nil slice only if no use of the result can tell. Any fix is unsafe if a panic " +
		"could leave part of the result where other code can see it.",
}, appending)

// appending is the shape of
//
//	for _, v := range s { if cond { out = append(out, value) } }
//	for i, v := range s { out[i] = value }
var appending = &loop.Shape{Read: func(l *loop.Loop) *loop.Form {
	if b := l.Building(); b != nil && !b.Spread {
		return b.Form(l)
	}
	return nil
}}

// filter rewrites the loops that append the element itself.
func filter(l *loop.Loop) (*rule.Finding, error) {
	b := l.Building()
	if b == nil || !l.Guarded() || !l.Indexed() || !l.CopiesElement(b) {
		return nil, nil
	}
	says := fmt.Sprintf("loop only filters %s into %s", match.Short(l.From), match.Short(b.Expr))
	return write.Pipe(appending.Match(l), write.Job{Kind: readable.Filter, Says: says, Insist: true})
}
