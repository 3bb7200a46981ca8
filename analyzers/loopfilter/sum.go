package loopfilter

import (
	"go/ast"
	"go/types"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/analyzers/loopfilter/internal/write"
	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/proof/typekind"
	"github.com/funclint/funclint/internal/rule"
)

var countRule = forLoops(count, &rule.Rule{
	Name:    "count",
	Summary: "a loop that counts the elements that meet a condition becomes seq.Count",
	Why:     "The call names what the counter was for.",
	Before: `func blanks(lines []string) int {
	n := 0
	for _, line := range lines {
		if line == "" {
			n++
		}
	}
	return n
}`,
	After: `import "example.com/m/internal/seq"

func blanks(lines []string) int {
	return seq.Count(lines, func(line string) bool { return line == "" })
}`,
	Example: rule.Example{Pipeline: true},
	Go:      "go1.18",
	Fix:     rule.SafeOrUnsafeFix,
	Safety:  "It needs a pipeline. The fix is unsafe if a panic could leave part of the count where other code can see it.",
}, counting)

var sumRule = forLoops(sum, &rule.Rule{
	Name:    "sum",
	Summary: "a loop that adds up a number for each element becomes seq.Sum, SumFunc or SumIf",
	Why:     "The call names what the total was for.",
	Before: `func letters(words []string) int {
	total := 0
	for _, w := range words {
		total += len(w)
	}
	return total
}`,
	After: `import "example.com/m/internal/seq"

func letters(words []string) int {
	return seq.SumFunc(words, func(w string) int { return len(w) })
}`,
	Example: rule.Example{Pipeline: true},
	Go:      "go1.18",
	Fix:     rule.SafeOrUnsafeFix,
	Safety: "It needs a pipeline, and the total must start at zero. A sum of only some elements needs the functional style. " +
		"The fix is unsafe if a panic could leave part of the total where other code can see it.",
}, summing)

// counting is the shape of
//
//	for _, v := range s { if cond { n++ } }
var counting = &loop.Shape{Read: func(l *loop.Loop) *loop.Form {
	if !l.Guarded() || len(l.Tail) != 1 || l.Order != loop.Forwards {
		return nil
	}
	t := l.TargetOf(l.Incremented(l.Sink()))
	if t == nil || !typekind.IsBasic(t.Typ, types.IsInteger) {
		return nil
	}
	return &loop.Form{Loop: l, Results: []*loop.Target{t}}
}}

func count(l *loop.Loop) (*rule.Finding, error) {
	form := counting.Match(l)
	if form == nil {
		return nil, nil
	}
	if g, ok := l.OnlyGuard(); ok && l.IsElement(g.Guard.Cond) {
		return nil, readable.ErrLongClosure
	}
	return write.Pipe(form, write.Job{Kind: readable.Count, Says: "loop only counts into " + match.Short(form.Results[0].Expr)})
}

// summing is the shape of
//
//	for _, v := range s { if cond { total += term } }
var summing = &loop.Shape{Read: func(l *loop.Loop) *loop.Form {
	total, term := l.Addition(l.Sink())
	if total == nil || l.Order != loop.Forwards || l.Invariant(term) {
		return nil
	}
	t := l.TargetOf(total)
	// In a helper, the constraint of a type parameter decides what can be summed.
	if t == nil || !typekind.IsBasic(t.Typ, types.IsNumeric) && (l.Rule != nil || !typekind.IsTypeParam(t.Typ)) {
		return nil
	}
	return &loop.Form{Loop: l, Steps: l.StepsBeforeSink(), Values: []loop.Value{{Expr: term, Type: t.Typ}}, Results: []*loop.Target{t}, ZeroIsNeutral: true}
}}

func sum(l *loop.Loop) (*rule.Finding, error) {
	form := summing.Match(l)
	if form == nil {
		return nil, nil
	}
	kind, term := readable.Formula, form.Values[0].Expr
	switch _, isField := term.(*ast.SelectorExpr); {
	case l.Guarded():
		kind = readable.Collector
	case isField:
		kind = readable.Value
	case l.LengthOf(term) != nil:
		kind = readable.Term
	}
	return write.Pipe(form, write.Job{Kind: kind, Says: "loop only sums into " + match.Short(form.Results[0].Expr)})
}
