package loopfilter

import (
	"errors"
	"fmt"
	"go/types"

	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/helper"
	"github.com/funclint/funclint/internal/rule"
)

var mapRule = &rule.Rule{
	Name:    "map",
	Summary: "a loop that builds a slice from a value for each element, or for some, becomes seq.Map, MapOrNil, FilterMap or the like",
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
		"and with a helper such as lo.Map if a nil result would become empty and that can be seen.",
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
	job, err := l.mappingJob(b)
	if err != nil {
		return nil, err
	}
	f, risk, err := b.lift(l)
	if err != nil {
		return nil, err
	}
	if job == helper.FilterMap {
		err = f.checkSplit(b)
	}
	w, nilRisk, other := f.builderWriter(b, job)
	if err := firstError(err, other); err != nil {
		return nil, err
	}

	result := types.NewSlice(b.item)
	var c call
	switch job {
	case helper.FilterMap:
		c = w.pipe(result, w.predicate(true), w.mapper(nil, b.value, b.item))
		if len(c.funcs[0].body) == 0 {
			w.tests = nil // Its name stands beside the mapper's, and the two run in turn as they did.
		}
	case helper.FlatMap:
		c = w.pipe(result, w.mapper(b.steps, b.value, result))
	default:
		c = w.pipe(result, w.mapper(b.steps, b.value, b.item))
	}
	s, text := b.finish(w, c)
	if w.needOneLine(c, text); l.isElement(b.value) {
		w.needFuncValue(c) // The closure would only convert.
	}
	return w.replace(s, text, fmt.Sprintf("loop only maps %s into %s; use %s", short(l.from), short(b.expr), c.name), joinRisks(risk, nilRisk))
}

// mappingJob returns the job of the helper that would build b.
func (l *loop) mappingJob(b *building) (helper.Job, error) {
	switch {
	case types.Identical(b.item, errorType):
		return 0, readable.Fault("the loop runs for its effects, and only gathers their errors")
	case l.kind == fromIterator, l.guarded() && b.spread, l.kind == fromMap && (l.guarded() || b.spread):
		return 0, readable.Fault("no one call does what the loop does")
	case l.kind == fromMap:
		return helper.MapEntries, nil
	case l.guarded():
		return helper.FilterMap, nil
	case b.spread:
		return helper.FlatMap, nil
	}
	return helper.Map, nil
}

var errorType = types.Universe.Lookup("error").Type()

// checkSplit checks that the stages and the value can be two short functions
// that each get a copy of the element.
func (f *lifted) checkSplit(b *building) error {
	_, simple := f.onlyGuard()
	switch {
	case !simple || len(b.steps) > 0:
		return readable.Fault("the test and the value are more than an expression each")
	case !f.intact(f.value):
		return errors.New("the condition may change its copy of the element: " + f.value.Name())
	}
	return f.checkExtraCopy()
}
