package loopfilter

import (
	"fmt"
	"go/ast"
	"go/types"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/analyzers/loopfilter/internal/write"
	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/helper"
	"github.com/funclint/funclint/internal/proof/match"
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
	Nodes:   loop.Nodes,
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
	Nodes: loop.Nodes,
	Check: each(sum),
}

// count rewrites
//
//	for _, v := range s { if cond { n++ } }
func count(l *loop.Loop) (*rule.Finding, error) {
	if !l.Guarded() || len(l.Tail) != 1 || l.Order != loop.Forwards || l.PointlessWithoutPipeline() {
		return nil, nil
	}
	t := l.TargetOf(l.Incremented(l.Sink()))
	if t == nil || !typekind.IsBasic(t.Typ, types.IsInteger) {
		return nil, nil
	}

	if g, ok := l.OnlyGuard(); ok && l.IsElement(g.Guard.Cond) {
		return nil, write.ErrLongClosure
	}

	w, risk, err := accumulator(l, t, helper.Count)
	if err != nil {
		return nil, err
	}
	return accumulate(w, t, w.Pipe(match.IntType, w.Predicate(true)), "counts", risk)
}

// sum rewrites
//
//	for _, v := range s { total += f(v) }
func sum(l *loop.Loop) (*rule.Finding, error) {
	total, term := l.Addition(l.Sink())
	if total == nil || l.Order != loop.Forwards || l.PointlessWithoutPipeline() || l.Invariant(term) {
		return nil, nil
	}
	t := l.TargetOf(total)
	if t == nil || !typekind.IsBasic(t.Typ, types.IsNumeric) {
		return nil, nil
	}
	steps, term := l.InlineLastStep(l.Tail[:len(l.Tail)-1], term)
	if l.Guarded() || len(steps) > 0 {
		return nil, write.ErrLongClosure
	}

	job := helper.SumFunc
	if l.IsElement(term) {
		job = helper.Sum
	}
	w, risk, err := accumulator(l, t, job, term)
	switch {
	case err != nil:
		return nil, err
	case job == helper.Sum:
		return accumulate(w, t, w.Pipe(t.Typ), "sums", risk)
	}
	c := w.Pipe(t.Typ, w.Mapper(nil, term, t.Typ))
	if _, isField := term.(*ast.SelectorExpr); !isField {
		w.NeedMainJob(c)
	}
	return accumulate(w, t, c, "sums", risk)
}

// accumulator proves what a count and a sum both need.
func accumulator(l *loop.Loop, t *loop.Target, job helper.Job, more ...ast.Node) (w *write.Writer, risk string, err error) {
	f, err := l.Lift(more...)
	switch {
	case err != nil:
		return nil, "", err
	case !l.Indexed():
		return nil, "", readable.Fault("no one call does what the loop does")
	case !t.Zero:
		return nil, "", readable.Fault("the call would have to add to what " + match.Short(t.Expr) + " holds")
	}
	if risk, err = f.CheckTarget(t); err != nil {
		return nil, "", err
	}
	w, err = write.ForHelper(f, job, t.Typ)
	return w, risk, err
}

func accumulate(w *write.Writer, t *loop.Target, c write.Call, verb, risk string) (*rule.Finding, error) {
	s, text := w.Store(t, c)
	if w.NeedShort(c, 1); verb == "sums" && !w.IsMainJob() {
		w.NeedOneLine(c, text)
	}
	return w.Replace(s, text, fmt.Sprintf("loop only %s into %s; use %s", verb, match.Short(t.Expr), c.Name), risk)
}
