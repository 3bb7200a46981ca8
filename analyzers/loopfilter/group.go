package loopfilter

import (
	"go/types"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/analyzers/loopfilter/internal/write"
	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/proof/typekind"
	"github.com/funclint/funclint/internal/rule"
)

var groupRule = forLoops(group, &rule.Rule{
	Name:    "group",
	Summary: "a loop that gathers the elements under their keys becomes seq.GroupBy or GroupValues",
	Why:     "The key is written once, and the name says what the map is.",
	Before: `func byLength(words []string) map[int][]string {
	groups := map[int][]string{}
	for _, w := range words {
		groups[len(w)] = append(groups[len(w)], w)
	}
	return groups
}`,
	After: `import "example.com/m/internal/seq"

func byLength(words []string) map[int][]string {
	return seq.GroupBy(words, func(w string) int { return len(w) })
}`,
	Example: rule.Example{Pipeline: true},
	Go:      "go1.18",
	Fix:     rule.SafeOrUnsafeFix,
	Safety: "It needs a pipeline and the functional style. " +
		"A key that the loop computes twice must have no effects. " +
		"The fix is unsafe if a panic could leave part of the map where other code can see it.",
}, grouping)

// grouping is the shape of
//
//	for _, v := range s { m[key] = append(m[key], value) }
var grouping = &loop.Shape{Read: func(l *loop.Loop) *loop.Form {
	list, value := l.Appended(l.Sink())
	m, key, typ := l.Entry(list)
	if typ == nil || !match.IsSlice(typ.Elem()) || !l.Indexed() || l.Order != loop.Forwards || l.Invariant(key) {
		return nil
	}
	t := l.TargetOf(m)
	if t == nil {
		return nil
	}
	values := []loop.Value{{Expr: key, Type: typ.Key()}, {Expr: value, Type: typekind.Core(typ.Elem()).(*types.Slice).Elem()}}
	return &loop.Form{
		Loop: l, Steps: l.StepsBeforeSink(), Values: values, Results: []*loop.Target{t},
		Check: func(f *loop.Lifted) error { return f.CheckRepeatable(key, value) },
	}
}}

func group(l *loop.Loop) (*rule.Finding, error) {
	form := grouping.Match(l)
	if form == nil {
		return nil, nil
	}
	return write.Pipe(form, write.Job{Kind: readable.Collector, Says: "loop only groups " + match.Short(l.From)})
}
