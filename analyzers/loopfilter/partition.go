package loopfilter

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/analyzers/loopfilter/internal/write"
	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/proof/typekind"
	"github.com/funclint/funclint/internal/rule"
)

var partitionRule = forLoops(partition, &rule.Rule{
	Name:    "partition",
	Summary: "a loop that puts each element in one of two slices becomes seq.Partition",
	Why:     "The reader need not check that the two branches differ only in their slice.",
	Before: `func split(all []int) (int, int) {
	var negative, others []int
	for _, n := range all {
		if n < 0 {
			negative = append(negative, n)
		} else {
			others = append(others, n)
		}
	}
	return len(negative), len(others)
}`,
	After: `import "example.com/m/internal/seq"

func split(all []int) (int, int) {
	negative, others := seq.Partition(all, func(n int) bool { return n < 0 })
	return len(negative), len(others)
}`,
	Example: rule.Example{Pipeline: true, Functional: true},
	Go:      "go1.18",
	Fix:     rule.SafeOrUnsafeFix,
	Safety: "It needs a pipeline and the functional style. " +
		"Both slices must be local variables. With a helper such as lo.FilterReject, the fix is unsafe if a nil result would become empty and that can be seen.",
}, partitioning)

// partitioning is the shape of
//
//	for _, v := range s { if cond { a = append(a, v) } else { b = append(b, v) } }
//	for _, v := range s { if cond { a = append(a, v); continue }; b = append(b, v) }
var partitioning = &loop.Shape{Read: func(l *loop.Loop) *loop.Form {
	at := slices.IndexFunc(l.Tail, func(stmt ast.Stmt) bool { _, ok := stmt.(*ast.IfStmt); return ok })
	if at < 0 || l.Guarded() || !l.Indexed() || l.Order != loop.Forwards {
		return nil
	}
	test := l.Tail[at].(*ast.IfStmt)
	then, otherwise := test.Body.List, l.Tail[at+1:]
	if block, ok := test.Else.(*ast.BlockStmt); ok && len(otherwise) == 0 {
		otherwise = block.List
	} else if test.Else == nil && len(then) == 2 && l.Branches(then[1], token.CONTINUE) {
		then = then[:1]
	} else {
		return nil
	}
	if len(then) != 1 || len(otherwise) != 1 {
		return nil
	}
	matching, item := l.Appended(then[0])
	others, other := l.Appended(otherwise[0])
	if !l.IsElement(item) || !l.Equal(item, other) {
		return nil
	}
	first, second := l.TargetsOf(matching, others)
	if first == nil || !match.IsSlice(first.Typ) {
		return nil
	}
	stages := []loop.Stage{{Guard: test}}
	if at > 0 {
		stages = []loop.Stage{{Steps: l.Tail[:at]}, {Guard: test}}
	}
	value := loop.Value{Expr: item, Type: typekind.Core(first.Typ).(*types.Slice).Elem()}
	return &loop.Form{Loop: l.WithStages(stages, then), Values: []loop.Value{value}, Results: []*loop.Target{first, second}}
}}

func partition(l *loop.Loop) (*rule.Finding, error) {
	form := partitioning.Match(l)
	if form == nil {
		return nil, nil
	}
	return write.Pipe(form, write.Job{Kind: readable.Collector, Says: "loop only splits " + match.Short(l.From) + " in two"})
}
