package loopfilter

import (
	"errors"
	"fmt"
	"strings"

	"github.com/funclint/funclint/internal/rule"
)

var filterRule = &rule.Rule{
	Name:    "filter",
	Summary: "a loop that copies the elements that meet a condition becomes seq.Filter, or slices.DeleteFunc of a clone",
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
	Safety: "With seq the fix is exact. With no pipeline, or with samber/lo, the result may be empty where it was nil, " +
		"so the fix is safe only if no use of the result can tell. Any fix is unsafe if a panic could leave " +
		"part of the result where other code can see it.",
	Nodes: loops,
	Check: each(filter),
}

// filter rewrites
//
//	for _, v := range s { if cond { out = append(out, v) } }
func filter(l *loop) (*rule.Finding, error) {
	if !l.guarded() {
		return nil, nil
	}
	b := l.building()
	if b == nil || !l.copiesElement(b) && !l.copiesKey(b) {
		return nil, nil
	}

	f, risk, err := b.lift(l)
	if err != nil {
		return nil, err
	}
	if _, err := l.pipeline(); errors.Is(err, errNoPipeline) && l.indexed() {
		return f.filterByCloning(b, risk)
	}
	return f.pipe(b, "filters", risk)
}

// filterByCloning is the best that the standard library can do for a filter.
func (f *lifted) filterByCloning(b *building, risk string) (*rule.Finding, error) {
	if err := f.needsOnlyElement(); err != nil {
		return nil, err
	}
	if !f.intact(f.value) {
		return nil, f.mayChange(b.value)
	}
	what := fmt.Sprintf("loop only filters %s into %s", short(f.from), short(b.expr))
	bare := &rule.Finding{At: f.stmt, Message: what + "; after `funclint init` the fix is one call"}
	if f.opening(b) == occupied || f.needsGo("go1.21") != nil || f.mayWriteElements() && f.does.Unknown == nil {
		return bare, nil
	}

	if !f.nilUnseen(b.target) {
		risk = joinRisks(risk, "with no matches "+short(b.expr)+" may be empty rather than nil, or the reverse")
	}
	if f.mayWriteElements() {
		risk = joinRisks(risk, "the condition no longer sees changes that it makes to "+short(f.from))
	}
	message := what + "; use slices.DeleteFunc on a copy"
	if risk != "" {
		message += ", or run `funclint init` for an exact fix"
	}

	w := f.writer(passElement)
	clone := w.collection()
	if !w.isFresh(w.from) || w.kind == fromArray {
		clone = w.slices("Clone") + "(" + clone + ")"
	}
	s, text := b.finish(w, newCall(w.slices("DeleteFunc"), w.collectionType(), []string{clone}, w.predicate(false)), true)
	finding, err := w.replace(s, text, message, risk)
	if err != nil {
		return bare, nil
	}
	return finding, nil
}

func joinRisks(first, second string) string {
	return strings.TrimPrefix(first+", and "+second, ", and ")
}
