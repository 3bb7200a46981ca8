package loopfilter

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/analyzers/loopfilter/internal/write"
	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/rule"
)

var allRule = forLoops(all, &rule.Rule{
	Name:    "all",
	Summary: "a loop that asks whether all elements meet a condition, or none does, becomes seq.All or None",
	Why:     "The condition is stated as it should hold, with no early return to turn around.",
	Before: `func allAdults(ages []int) bool {
	for _, age := range ages {
		if age < 18 {
			return false
		}
	}
	return true
}`,
	After: `import "example.com/m/internal/seq"

func allAdults(ages []int) bool {
	return seq.All(ages, func(age int) bool { return age >= 18 })
}`,
	Example: rule.Example{Pipeline: true, Functional: true},
	Go:      "go1.18",
	Fix:     rule.SafeOrUnsafeFix,
	Safety: "It needs a pipeline and the functional style. " +
		"A loop that goes on after a match must have a condition with no effects. The fix is unsafe if other code could see the flag after a panic.",
}, refuting)

// refuting is the shape of
//
//	for _, v := range s { if cond { return false } }; return true
//	ok := true; for _, v := range s { if cond { ok = false; break } }
var refuting = &loop.Shape{Read: func(l *loop.Loop) *loop.Form {
	if !l.Indexed() || !l.Guarded() || l.Order != loop.Forwards {
		return nil
	}
	form, s := &loop.Form{Loop: l, Searches: true}, l.Search()
	flag, value := flagOf(l, s)
	if flag != nil && l.IsBool(value, false) && flips(l.Pass, flag, value) {
		flag.Initial, form.Results = loop.Zero, []*loop.Target{flag}
		if s == nil {
			form.Check = checkStopsUnseen
		}
		return form
	}
	if s == nil {
		return nil
	}
	hit, miss, ok := s.Returns(1)
	if !ok || !l.IsBool(hit[0], false) || !l.AreOpposite(hit[0], miss[0]) || !types.Identical(l.Results().At(0).Type(), match.BoolType) {
		return nil
	}
	form.Returns, form.Absorbs = []types.Type{match.BoolType}, 1
	return form
}}

// flagOf returns what a match sets, and to what. The user's loop may go on afterwards, but a helper's must not.
func flagOf(l *loop.Loop, s *loop.Search) (*loop.Target, ast.Expr) {
	if s != nil {
		return s.Sets()
	}
	if lhs, value, ok := match.Assignment(l.Sink(), token.ASSIGN); ok && len(l.Tail) == 1 && l.Rule != nil && l.IsBool(value, false) {
		return l.TargetOf(lhs), value
	}
	return nil, nil
}

func all(l *loop.Loop) (*rule.Finding, error) {
	form := refuting.Match(l)
	if form == nil || l.Rule.Settings.BesideModernize && l.Search() != nil && leftToModernize(l.Search()) {
		return nil, nil
	}
	return write.Pipe(form, write.Job{Kind: readable.Collector, Says: "loop only tests every element of " + match.Short(l.From)})
}
