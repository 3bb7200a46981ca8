package loopfilter

import (
	"errors"
	"fmt"
	"go/token"
	"go/types"
	"slices"

	"github.com/funclint/funclint/internal/proof/helper"
	"github.com/funclint/funclint/internal/rule"
)

var rangePipelineRule = &rule.Rule{
	Name:    "range-pipeline",
	Summary: "a loop that acts on some of its elements ranges over seq.Where",
	Why:     "The header says which elements the loop is about, and the body loses a level. Not every team likes the style.",
	Before: `import "fmt"

func greet(names []string) {
	for _, name := range names {
		if name != "" {
			fmt.Println("hello,", name)
		}
	}
}`,
	After: `import (
	"fmt"

	"example.com/m/internal/seq"
)

func greet(names []string) {
	for name := range seq.Where(names, func(name string) bool { return name != "" }) {
		fmt.Println("hello,", name)
	}
}`,
	Example: rule.Example{Pipeline: true},
	OptIn:   true,
	Go:      "go1.23",
	Fix:     rule.SafeFix,
	Safety:  "It needs a pipeline with such a function. The stage is lazy, so tests and actions alternate as they did.",
	Nodes:   loops,
	Check:   each(rangePipeline),
}

// rangePipeline rewrites
//
//	for _, v := range s { if cond { act(v) } }
//
// by moving the leading guards into the header.
func rangePipeline(whole *loop) (*rule.Finding, error) {
	l := whole.leadingGuards()
	if l == nil || l.order != forwards || !l.indexed() || l.Settings.Pipeline == "" {
		return nil, nil
	}
	if err := firstError(l.needsGo("go1.23"), l.checkExtraCopy()); err != nil {
		return nil, err
	}
	test, err := l.lift()
	if err != nil {
		return nil, err
	}
	f, err := test.withActions()
	if err != nil {
		return nil, err
	}

	w, err := f.helperWriter(helper.Where, nil)
	if err != nil {
		return nil, err
	}
	w.placed = l.body.Rbrace
	c := w.pipe(nil, w.predicate(true))
	text := w.compound(c.within("for "+w.rangeClause(), ""), l.stages[len(l.stages)-1], l.tail)
	return w.replace(span{l.stmt, l.stmt}, text, fmt.Sprintf("loop skips some elements of %s; range over %s", short(l.from), c.name), "")
}

// leadingGuards returns the loop with only its first plain guards as stages, or nil if it has none.
func (l *loop) leadingGuards() *loop {
	n := slices.IndexFunc(l.stages, func(s stage) bool { return s.guard == nil || s.guard.Init != nil })
	if n < 0 {
		n = len(l.stages)
	}
	if n == 0 {
		return nil
	}
	shorter := *l
	shorter.stages, shorter.tail = l.stages[:n], l.stages[n-1].rest
	return &shorter
}

// withActions proves that the tail can be the body of a loop over an iterator,
// and returns f with the tail's uses of the element added.
func (f *lifted) withActions() (*lifted, error) {
	if err := f.needsOnlyElement(); err != nil {
		return nil, err
	}
	actions := nodesOf(f.tail)
	switch {
	case !f.intact(f.value) || !f.intact(f.key):
		return nil, errors.New("the condition may change its copy of the element")
	case f.mentionsAny(func(obj types.Object) bool { return obj == types.Universe.Lookup("recover") }, actions...):
		return nil, errors.New("the loop does other work too: a recover")
	case f.label != nil && !f.mentionsAny(func(obj types.Object) bool { return obj == f.Info.Defs[f.label.Label] }, actions...):
		return nil, errors.New("the label would be left unused: " + f.label.Label.Name)
	case len(f.tail) == 1 && f.branches(f.tail[0], token.BREAK):
		return nil, errors.New("it does not act on the elements")
	}
	all := &lifted{loop: f.loop, code: append(slices.Clone(f.code), actions...)}
	all.findReads()
	all.does = f.effects.OfExcept(all.isRead, all.code...)
	if err := firstError(all.needsOnlyElement(), all.checkReads(), all.checkSource()); err != nil {
		return nil, err
	}
	all.code = f.code
	return all, nil
}

// rangeClause writes the header's start, with a variable only if the tail uses one.
func (w *writer) rangeClause() string {
	if actions := nodesOf(w.tail); w.mentions(w.value, actions...) || w.mentions(w.key, actions...) {
		return w.element + " := range "
	}
	return "range "
}
