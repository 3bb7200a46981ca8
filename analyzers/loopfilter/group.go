package loopfilter

import (
	"go/ast"
	"go/token"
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
	Example: rule.Example{Pipeline: true, Functional: true},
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
	steps := l.StepsBeforeSink()
	if n := len(steps); n > 0 && match.EqualsItself(typ.Key()) && startsGroup(l, steps[n-1], list) {
		steps = steps[:n-1]
	}
	return &loop.Form{
		Loop: l, Steps: steps, Values: values, Results: []*loop.Target{t},
		Check: func(f *loop.Lifted) error { return f.CheckRepeatable(key, value) },
	}
}}

// startsGroup reports whether stmt only does what the append to list would do anyway, for a key that is not NaN:
//
//	if _, ok := m[key]; !ok { m[key] = []T{} }
//	if m[key] == nil { m[key] = make([]T, 0) }
func startsGroup(l *loop.Loop, stmt ast.Stmt, list ast.Expr) bool {
	guard, ok := stmt.(*ast.IfStmt)
	if !ok || guard.Else != nil || len(guard.Body.List) != 1 {
		return false
	}
	lhs, start, _ := match.Assignment(guard.Body.List[0], token.ASSIGN)
	lit, isLiteral := start.(*ast.CompositeLit)
	made, isMade := l.Builtin(start, "make")
	if empty := isLiteral && len(lit.Elts) == 0 || isMade && len(made.Args) == 2 && l.IsInt(made.Args[1], 0); !empty || !l.Equal(lhs, list) {
		return false
	}
	if test, ok := guard.Cond.(*ast.BinaryExpr); ok {
		return guard.Init == nil && test.Op == token.EQL && l.Equal(test.X, list) && l.Info.Types[test.Y].IsNil()
	}
	not, isNot := guard.Cond.(*ast.UnaryExpr)
	return isNot && not.Op == token.NOT && l.Equal(l.LookupInto(guard.Init, not.X), list)
}

func group(l *loop.Loop) (*rule.Finding, error) {
	form := grouping.Match(l)
	if form == nil {
		return nil, nil
	}
	return write.Pipe(form, write.Job{Kind: readable.Collector, Says: "loop only groups " + match.Short(l.From)})
}
