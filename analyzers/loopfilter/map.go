package loopfilter

import "github.com/funclint/funclint/internal/rule"

var mapRule = &rule.Rule{
	Name:    "map",
	Summary: "a loop that builds a slice from a value for each element, or for some, becomes seq.Map, FilterMap or the like",
	Why:     "What is left is the one thing that differs from loop to loop: the value.",
	Before: `import "strconv"

func labels(ids []int) []string {
	out := make([]string, len(ids))
	for i, id := range ids {
		out[i] = strconv.Itoa(id)
	}
	return out
}`,
	After: `import (
	"strconv"

	"example.com/m/internal/seq"
)

func labels(ids []int) []string {
	return seq.Map(ids, strconv.Itoa)
}`,
	Example: rule.Example{Pipeline: true},
	Go:      "go1.18",
	Fix:     rule.SafeOrUnsafeFix,
	Safety: "It needs a pipeline. The fix is unsafe if a panic could leave part of the result where other code can see it, " +
		"and with samber/lo if a nil result would become empty and that can be seen.",
	Nodes: loops,
	Check: each(mapLoop),
}

// mapLoop rewrites
//
//	for _, v := range s { out = append(out, f(v)) }
//
// with or without guards.
func mapLoop(l *loop) (*rule.Finding, error) {
	if l.pointlessWithoutPipeline() {
		return nil, nil
	}
	b := l.building()
	if b == nil || l.copiesElement(b) || l.copiesKey(b) {
		return nil, nil
	}
	if _, err := l.pipeline(); err != nil {
		return nil, err
	}
	f, risk, err := b.lift(l)
	if err != nil {
		return nil, err
	}
	return f.pipe(b, "maps", risk)
}
