package loopfilter

import (
	"errors"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/analyzers/loopfilter/internal/write"
	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
	"github.com/funclint/funclint/internal/rule"
)

var distinctRule = forLoops(distinct, &rule.Rule{
	Name:    "distinct",
	Summary: "a loop that keeps the first of equal elements, or of those with one key, becomes seq.Distinct or DistinctBy",
	Why:     "The set of what has been seen goes, with its test and its update.",
	Before: `func unique(names []string) []string {
	seen := map[string]bool{}
	var out []string
	for _, name := range names {
		if !seen[name] {
			seen[name] = true
			out = append(out, name)
		}
	}
	return out
}`,
	After: `import "example.com/m/internal/seq"

func unique(names []string) []string {
	return seq.Distinct(names)
}`,
	Example: rule.Example{Pipeline: true, Functional: true},
	Go:      "go1.18",
	Fix:     rule.SafeOrUnsafeFix,
	Safety: "It needs a pipeline and the functional style. " +
		"Nothing but the loop may use the set. With a helper such as lo.Uniq, the fix is unsafe if a nil result would become empty and that can be seen.",
}, deduplicating)

// deduplicating is the shape of
//
//	for _, v := range s { if !seen[key] { seen[key] = true; out = append(out, v) } }
var deduplicating = &loop.Shape{Read: func(l *loop.Loop) *loop.Form {
	if !l.Guarded() || len(l.Tail) != 2 || !l.Indexed() || l.Order != loop.Forwards {
		return nil
	}
	mark := l.Tail[0]
	list, item := l.Appended(l.Tail[1])
	if list == nil {
		mark = l.Tail[1]
		list, item = l.Appended(l.Tail[0])
	}
	marked, value, _ := match.Assignment(mark, token.ASSIGN)
	seen, key, typ := l.Entry(marked)
	if list == nil || typ == nil || !l.IsElement(item) || l.ConstantOf(value) == "" {
		return nil
	}
	lookup, stages, steps := lookupOf(l)
	out, set := l.TargetsOf(list, seen)
	if !l.Equal(lookup, marked) || out == nil || !match.IsSlice(out.Typ) {
		return nil
	}
	_, first, _ := l.Entry(lookup)
	values := []loop.Value{{Expr: first, Type: typ.Key()}, {Expr: item, Type: typekind.Core(out.Typ).(*types.Slice).Elem()}}
	return &loop.Form{Loop: l.WithStages(stages, l.Tail), Steps: steps, Values: values, Results: []*loop.Target{out}, Scratch: set, Check: func(f *loop.Lifted) error {
		if uses := l.Uses(set.Local); len(uses) != 2 || set.Distant == nil && !syntax.Contains(set.Setter, set.Local.Pos()) {
			return errors.New("the set is used outside the loop too: " + set.Local.Name())
		}
		return f.CheckRepeatable(key, item)
	}}
}}

// lookupOf returns seen[key] if the last guard keeps the elements that are not
// in a set, with the stages and the steps before it. It reads
//
//	if !seen[key] { … }
//	if _, ok := seen[key]; ok { continue }
//	_, ok := seen[key]; if !ok { … }
func lookupOf(l *loop.Loop) (lookup ast.Expr, stages []loop.Stage, steps []ast.Stmt) {
	guard := l.Stages[len(l.Stages)-1]
	if stages = l.Stages[:len(l.Stages)-1]; len(stages) > 0 && stages[len(stages)-1].Guard == nil {
		stages, steps = stages[:len(stages)-1], stages[len(stages)-1].Steps
	}
	if guard.Guard.Init != nil {
		steps = append(slices.Clone(steps), guard.Guard.Init)
	}
	isSeen, skips := ast.Unparen(guard.Guard.Cond), guard.Skips
	if not, ok := isSeen.(*ast.UnaryExpr); ok && not.Op == token.NOT {
		isSeen, skips = not.X, !skips
	}
	switch {
	case !skips:
		return nil, nil, nil
	case l.Variable(isSeen) == nil || len(steps) == 0:
		return isSeen, stages, steps
	}
	return l.LookupInto(steps[len(steps)-1], isSeen), stages, steps[:len(steps)-1]
}

func distinct(l *loop.Loop) (*rule.Finding, error) {
	form := deduplicating.Match(l)
	if form == nil {
		return nil, nil
	}
	return write.Pipe(form, write.Job{Kind: readable.Collector, Says: "loop only keeps the distinct elements of " + match.Short(l.From)})
}
