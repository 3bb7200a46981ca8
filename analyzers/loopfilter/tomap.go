package loopfilter

import (
	"go/token"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/analyzers/loopfilter/internal/write"
	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/rule"
)

var setRule = forLoops(set, &rule.Rule{
	Name:    "set",
	Summary: "a loop that puts each element, or its key, in a set becomes seq.Set, SetBy, BoolSet or BoolSetBy",
	Why:     "The name says that the map is a set, and that nothing else goes in it.",
	Before: `func known(names []string) map[string]bool {
	set := map[string]bool{}
	for _, name := range names {
		set[name] = true
	}
	return set
}`,
	After: `import "example.com/m/internal/seq"

func known(names []string) map[string]bool {
	return seq.BoolSet(names)
}`,
	Example: rule.Example{Pipeline: true, Functional: true},
	Go:      "go1.18",
	Fix:     rule.SafeOrUnsafeFix,
	Safety: "It needs a pipeline and the functional style. " +
		"The fix is unsafe if a panic could leave part of the map where other code can see it.",
}, storing)

var toMapRule = forLoops(toMap, &rule.Rule{
	Name:    "to-map",
	Summary: "a loop that makes a map entry of each element becomes seq.KeyBy or ToMap",
	Why:     "What is left is the key, and the value if that is not the element.",
	Before: `type user struct{ id int }

func byID(users []*user) map[int]*user {
	index := make(map[int]*user, len(users))
	for _, u := range users {
		index[u.id] = u
	}
	return index
}`,
	After: `import "example.com/m/internal/seq"

type user struct{ id int }

func byID(users []*user) map[int]*user {
	return seq.KeyBy(users, func(u *user) int { return u.id })
}`,
	Example: rule.Example{Pipeline: true, Functional: true},
	Go:      "go1.18",
	Fix:     rule.SafeOrUnsafeFix,
	Safety: "It needs a pipeline and the functional style. " +
		"As in the loop, the last element with a key wins. " +
		"The fix is unsafe if a panic could leave part of the map where other code can see it.",
}, storing)

// storing is the shape of
//
//	for _, v := range s { m[key] = value }
var storing = &loop.Shape{Read: func(l *loop.Loop) *loop.Form {
	lhs, value, _ := match.Assignment(l.Sink(), token.ASSIGN)
	m, key, typ := l.Entry(lhs)
	if list, _ := l.Appended(l.Sink()); typ == nil || list != nil || !l.Indexed() || l.Order != loop.Forwards || l.Invariant(key) {
		return nil
	}
	t := l.TargetOf(m)
	if t == nil {
		return nil
	}
	values := []loop.Value{{Expr: key, Type: typ.Key()}, {Expr: value, Type: typ.Elem()}}
	return &loop.Form{Loop: l, Steps: l.StepsBeforeSink(), Values: values, Results: []*loop.Target{t}}
}}

func set(l *loop.Loop) (*rule.Finding, error) {
	form := storing.Match(l)
	if form == nil || l.ConstantOf(form.Values[1].Expr) == "" {
		return nil, nil
	}
	return write.Pipe(form, write.Job{Kind: readable.Collector, Says: "loop only makes a set of " + match.Short(l.From)})
}

func toMap(l *loop.Loop) (*rule.Finding, error) {
	form := storing.Match(l)
	if form == nil || l.ConstantOf(form.Values[1].Expr) != "" {
		return nil, nil
	}
	return write.Pipe(form, write.Job{Kind: readable.Collector, Says: "loop only makes a map of " + match.Short(l.From)})
}
