package loopfilter

import (
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"strings"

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
	Safety: "It needs a pipeline. A floating-point total must start at zero, so that it is rounded in the same order. " +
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

	w, risk, err := l.accumulator(t)
	if err != nil {
		return nil, err
	}
	name, from := "Count", w.collection()
	if pipeline, _ := l.pipeline(); pipeline.Lo {
		name = "CountBy"
	} else if !l.indexed() {
		name, from = "CountSeq", w.iterator()
	}
	return w.accumulate(t, newCall(w.piped(name), intType, []string{from}, w.predicate(true)), "counts", risk)
}

// sum rewrites
//
//	for _, v := range s { total += f(v) }
//
// with or without guards.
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
	w, risk, err := l.accumulator(t, append(nodesOf(steps), term)...)
	if err != nil {
		return nil, err
	}
	if !t.zero && !typekind.IsBasic(t.typ, types.IsInteger) {
		return nil, fmt.Errorf("the total would be rounded differently: %s does not start at zero", short(t.expr))
	}
	c := w.summation(steps, term, t.typ, true)
	if sideBySide(w.layOut(c.within(w.Text(total)+" := ", ""))) {
		w = w.writer(w.passes)
		c = w.summation(steps, term, t.typ, false)
	}
	return w.accumulate(t, c, "sums", risk)
}

// accumulator proves what a count and a sum both need.
func (l *loop) accumulator(t *target, more ...ast.Node) (w *writer, risk string, err error) {
	pipeline, err := l.pipeline()
	if err == nil && pipeline.Lo && !l.indexed() {
		err = errNotInLo
	}
	if err != nil {
		return nil, "", err
	}
	f, err := l.lift(more...)
	if err != nil {
		return nil, "", err
	}
	risk, err = f.checkTarget(t)
	if err := firstError(err, f.needsOnlyElement()); err != nil {
		return nil, "", err
	}
	w, err = f.iteratorWriter()
	return w, risk, err
}

func (w *writer) summation(steps []ast.Stmt, term ast.Expr, typ types.Type, split bool) call {
	pipeline, _ := w.pipeline()
	plain := len(steps) == 0 && types.Identical(w.parameters()[0].typ, typ) &&
		(w.isElement(term) || w.passes == passKey && w.is(term, w.key))
	terms := func() closure {
		if w.guarded() {
			return w.orZero(steps, term, typ)
		}
		return w.mapper(steps, term, typ)
	}
	from := []string{w.collection()}
	switch {
	case !w.indexed() && plain && !w.guarded():
		return newCall(w.piped("SumSeq"), typ, []string{w.iterator()})
	case !w.indexed() && plain && w.guarded() && w.intact(w.value) && w.intact(w.key):
		return w.sumOfStage("FilterSeq", w.predicate(true), typ)
	case !w.indexed() && w.guarded():
		return w.sumOfStage("ChooseSeq", w.chooser(steps, term, typ), typ)
	case !w.indexed():
		return w.sumOfStage("MapSeq", terms(), typ)
	case plain && !w.guarded():
		return newCall(w.piped("Sum"), typ, from)
	case pipeline.Lo:
		return newCall(w.piped("SumBy"), typ, from, terms())
	case w.guarded() && split && w.splits(steps, term) && w.size(w.elem) <= registerBytes:
		return newCall(w.piped("SumIf"), typ, from, w.predicate(true), w.mapper(steps, term, typ))
	}
	return newCall(w.piped("SumFunc"), typ, from, terms())
}

func (w *writer) sumOfStage(name string, stage closure, typ types.Type) call {
	c := newCall(w.piped(name), typ, []string{w.iterator()}, stage).within(w.piped("SumSeq")+"(", ")")
	c.name = w.piped("SumSeq")
	return c
}

// accumulate writes the statement that adds c to t. Integer addition wraps
// around, so it makes no difference whether the old total is added first or last.
func (w *writer) accumulate(t *target, c call, verb, risk string) (*rule.Finding, error) {
	message := fmt.Sprintf("loop only %s into %s; use %s", verb, short(t.expr), c.name)
	// To assign would leave a start value that is spelt out unused, and linters say so.
	if t.zero && (t.setter != nil || t.start == nil) {
		s, text := w.store(t, c, true)
		return w.replace(s, text, message, risk)
	}
	text := w.layOut(w.convert(c, t.typ, false).within(w.Text(t.expr)+" += ", ""))
	if !t.zero && strings.Count(text, "\n")+1 >= w.Lines(w.stmt) {
		return nil, errors.New("it would be harder to read: the call is as long as the loop")
	}
	return w.replace(w.span(), text, message, risk)
}
