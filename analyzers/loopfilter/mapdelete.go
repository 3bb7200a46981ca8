package loopfilter

import (
	"fmt"
	"go/ast"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/analyzers/loopfilter/internal/write"
	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/rule"
)

var mapDeleteRule = forLoops(mapDelete, &rule.Rule{
	Name:    "map-delete",
	Summary: "a loop that deletes the entries that meet a condition becomes maps.DeleteFunc",
	Why:     "The call says at once that entries go and that nothing else happens.",
	Before: `func expire(leases map[string]int, now int) {
	for id, until := range leases {
		if until < now {
			delete(leases, id)
		}
	}
}`,
	After: `import "maps"

func expire(leases map[string]int, now int) {
	maps.DeleteFunc(leases, func(_ string, until int) bool { return until < now })
}`,
	Go:     "go1.21",
	Fix:    rule.SafeFix,
	Safety: "The condition must not be able to change the key, or to put another map in the place of this one.",
})

// mapDelete rewrites
//
//	for k, v := range m { if cond { delete(m, k) } }
//
// as a call of maps.DeleteFunc.
func mapDelete(l *loop.Loop) (*rule.Finding, error) {
	if l.Kind != loop.FromMap || !l.Guarded() || len(l.Tail) != 1 {
		return nil, nil
	}
	del, ok := l.Builtin(match.Evaluated(l.Sink()), "delete")
	if !ok || !l.Same(del.Args[0], l.From) || len(del.Args) != 2 || !l.Is(del.Args[1], l.Key) {
		return nil, nil
	}

	f, err := l.Lift()
	if err != nil {
		return nil, err
	}
	if !f.Intact(l.Key) {
		return nil, f.MayChange(ast.Unparen(del.Args[1]))
	}
	if err := f.CheckSourceStays(); err != nil {
		return nil, err
	}

	w := write.New(f, loop.PassEntry)
	c := write.NewCall(w.Qualify("maps", "DeleteFunc", "go1.21"), nil, []string{w.Collection()}, w.Predicate(true))
	text := write.LayOut(l, c)
	w.Judge(readable.Deletion, c, text)
	return w.Replace(l.Span(), text, fmt.Sprintf("loop only deletes from %s; use maps.DeleteFunc", match.Short(l.From)), "")
}
