package loopfilter

import (
	"fmt"
	"go/ast"
	"go/types"

	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/helper"
	"github.com/funclint/funclint/internal/proof/typekind"
	"github.com/funclint/funclint/internal/rule"
)

var countRule = &rule.Rule{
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
	Nodes:   loops,
	Check:   each(count),
}

var sumRule = &rule.Rule{
	Name:    "sum",
	Summary: "a loop that adds up a number for each element becomes seq.Sum or SumFunc",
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
	Safety: "It needs a pipeline, and the total must start at zero. " +
		"The fix is unsafe if a panic could leave part of the total where other code can see it.",
	Nodes: loops,
	Check: each(sum),
}

// count rewrites
//
//	for _, v := range s { if cond { n++ } }
func count(l *loop) (*rule.Finding, error) {
	if !l.guarded() || len(l.tail) != 1 || l.order != forwards || l.pointlessWithoutPipeline() {
		return nil, nil
	}
	t := l.targetOf(l.incremented(l.sink()))
	if t == nil || !typekind.IsBasic(t.typ, types.IsInteger) {
		return nil, nil
	}

	w, risk, err := l.accumulator(t, helper.Count)
	if err != nil {
		return nil, err
	}
	return w.accumulate(t, w.pipe(intType, w.predicate(true)), "counts", risk)
}

// sum rewrites
//
//	for _, v := range s { total += f(v) }
func sum(l *loop) (*rule.Finding, error) {
	total, term := l.addition(l.sink())
	if total == nil || l.order != forwards || l.pointlessWithoutPipeline() || l.invariant(term) {
		return nil, nil
	}
	t := l.targetOf(total)
	if t == nil || !typekind.IsBasic(t.typ, types.IsNumeric) {
		return nil, nil
	}
	steps, term := l.inlineLastStep(l.tail[:len(l.tail)-1], term)
	if l.guarded() || len(steps) > 0 {
		return nil, errLongClosure
	}

	job := helper.SumFunc
	if l.isElement(term) {
		job = helper.Sum
	}
	w, risk, err := l.accumulator(t, job, term)
	switch {
	case err != nil:
		return nil, err
	case job == helper.Sum:
		return w.accumulate(t, w.pipe(t.typ), "sums", risk)
	}
	c := w.pipe(t.typ, w.mapper(nil, term, t.typ))
	if _, isField := term.(*ast.SelectorExpr); !isField {
		w.needFuncValue(c)
	}
	return w.accumulate(t, c, "sums", risk)
}

// accumulator proves what a count and a sum both need.
func (l *loop) accumulator(t *target, job helper.Job, more ...ast.Node) (w *writer, risk string, err error) {
	f, err := l.lift(more...)
	switch {
	case err != nil:
		return nil, "", err
	case !l.indexed():
		return nil, "", readable.Fault("no one call does what the loop does")
	case !t.zero:
		return nil, "", readable.Fault("the call would have to add to what " + short(t.expr) + " holds")
	}
	if risk, err = f.checkTarget(t); err != nil {
		return nil, "", err
	}
	w, err = f.helperWriter(job, t.typ)
	return w, risk, err
}

func (w *writer) accumulate(t *target, c call, verb, risk string) (*rule.Finding, error) {
	s, text := w.store(t, c)
	w.needShort(c, 1)
	return w.replace(s, text, fmt.Sprintf("loop only %s into %s; use %s", verb, short(t.expr), c.name), risk)
}
