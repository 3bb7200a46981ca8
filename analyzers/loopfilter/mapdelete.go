package loopfilter

import (
	"fmt"
	"go/ast"

	"github.com/funclint/funclint/internal/rule"
)

var mapDeleteRule = &rule.Rule{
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
	Nodes:  loops,
	Check:  each(mapDelete),
}

// mapDelete rewrites
//
//	for k, v := range m { if cond { delete(m, k) } }
//
// as a call of maps.DeleteFunc.
func mapDelete(l *loop) (*rule.Finding, error) {
	if l.kind != fromMap || !l.guarded() || len(l.tail) != 1 {
		return nil, nil
	}
	del, ok := l.builtin(evaluated(l.sink()), "delete")
	if !ok || !l.same(del.Args[0], l.from) || len(del.Args) != 2 || !l.is(del.Args[1], l.key) {
		return nil, nil
	}

	f, err := l.lift()
	if err != nil {
		return nil, err
	}
	if !f.intact(l.key) {
		return nil, f.mayChange(ast.Unparen(del.Args[1]))
	}
	if err := f.checkSourceStays(); err != nil {
		return nil, err
	}

	w := f.writer(passEntry)
	c := newCall(w.qualify("maps", "DeleteFunc", "go1.21"), nil, []string{w.collection()}, w.predicate(true))
	text := l.layOut(c)
	w.needPlainTest(c)
	w.needOneLine(c, text)
	return w.replace(l.span(), text, fmt.Sprintf("loop only deletes from %s; use maps.DeleteFunc", short(l.from)), "")
}
