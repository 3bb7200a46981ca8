package loopfilter

import (
	"cmp"
	"errors"
	"fmt"
	"go/token"
	"go/types"
	"slices"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/analyzers/loopfilter/internal/write"
	"github.com/funclint/funclint/internal/proof/helper"
	"github.com/funclint/funclint/internal/proof/match"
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
	Nodes:   loop.Nodes,
	Check:   each(rangePipeline),
}

// rangePipeline rewrites
//
//	for _, v := range s { if cond { act(v) } }
//
// by moving the leading guards into the header.
func rangePipeline(whole *loop.Loop) (*rule.Finding, error) {
	l := leadingGuards(whole)
	if l == nil || l.Order != loop.Forwards || !l.Indexed() || l.Settings.Pipeline == "" {
		return nil, nil
	}
	if err := cmp.Or(l.NeedsGo("go1.23"), l.CheckExtraCopy()); err != nil {
		return nil, err
	}
	test, err := l.Lift()
	if err != nil {
		return nil, err
	}
	f, err := withActions(test)
	if err != nil {
		return nil, err
	}

	w, err := write.ForHelper(f, helper.Where, nil)
	if err != nil {
		return nil, err
	}
	w.Placed = l.Body.Rbrace
	c := w.Pipe(nil, w.Predicate(true))
	text := w.Compound(c.Within("for "+rangeClause(w), ""), l.Stages[len(l.Stages)-1], l.Tail)
	return w.Replace(match.Span{First: l.Stmt, Last: l.Stmt}, text, fmt.Sprintf("loop skips some elements of %s; range over %s", match.Short(l.From), c.Name), "")
}

// leadingGuards returns the loop with only its first plain guards as stages, or nil if it has none.
func leadingGuards(l *loop.Loop) *loop.Loop {
	n := slices.IndexFunc(l.Stages, func(s loop.Stage) bool { return s.Guard == nil || s.Guard.Init != nil })
	if n < 0 {
		n = len(l.Stages)
	}
	if n == 0 {
		return nil
	}
	shorter := *l
	shorter.Stages, shorter.Tail = l.Stages[:n], l.Stages[n-1].Rest
	return &shorter
}

// withActions proves that the tail can be the body of a loop over an iterator,
// and returns f with the tail's uses of the element added.
func withActions(f *loop.Lifted) (*loop.Lifted, error) {
	if err := f.NeedsOnlyElement(); err != nil {
		return nil, err
	}
	actions := match.NodesOf(f.Tail)
	switch {
	case !f.Intact(f.Value) || !f.Intact(f.Key):
		return nil, errors.New("the condition may change its copy of the element")
	case f.MentionsAny(func(obj types.Object) bool { return obj == types.Universe.Lookup("recover") }, actions...):
		return nil, errors.New("the loop does other work too: a recover")
	case f.Label != nil && !f.MentionsAny(func(obj types.Object) bool { return obj == f.Info.Defs[f.Label.Label] }, actions...):
		return nil, errors.New("the label would be left unused: " + f.Label.Label.Name)
	case len(f.Tail) == 1 && f.Branches(f.Tail[0], token.BREAK):
		return nil, errors.New("it does not act on the elements")
	}
	all := &loop.Lifted{Loop: f.Loop, Code: append(slices.Clone(f.Code), actions...)}
	all.FindReads()
	all.Does = f.Effects.OfExcept(all.IsRead, all.Code...)
	if err := cmp.Or(all.NeedsOnlyElement(), all.CheckReads(), all.CheckSource()); err != nil {
		return nil, err
	}
	all.Code = f.Code
	return all, nil
}

// rangeClause writes the header's start, with a variable only if the tail uses one.
func rangeClause(w *write.Writer) string {
	if actions := match.NodesOf(w.Tail); w.Mentions(w.Value, actions...) || w.Mentions(w.Key, actions...) {
		return w.Element + " := range "
	}
	return "range "
}
