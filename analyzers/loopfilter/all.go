package loopfilter

import (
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
	Example: rule.Example{Pipeline: true},
	Go:      "go1.18",
	Fix:     rule.SafeOrUnsafeFix,
	Safety: "It needs a pipeline and the functional style. " +
		"The call stops where the loop did. The fix is unsafe if other code could see the flag after a panic.",
}, refuting)

// refuting is the shape of
//
//	for _, v := range s { if cond { return false } }; return true
//	ok := true; for _, v := range s { if cond { ok = false; break } }
var refuting = &loop.Shape{Read: func(l *loop.Loop) *loop.Form {
	s := l.Search()
	if s == nil || !l.Indexed() {
		return nil
	}
	if hit, miss, ok := s.Returns(1); ok && l.IsBool(hit[0], false) && l.AreOpposite(hit[0], miss[0]) && types.Identical(l.Results().At(0).Type(), match.BoolType) {
		return &loop.Form{Loop: l, Returns: []types.Type{match.BoolType}, Absorbs: 1}
	}
	if t, value := s.Sets(); t != nil && l.IsBool(value, false) && flips(l.Pass, t, value) {
		t.Initial = loop.Zero
		return &loop.Form{Loop: l, Results: []*loop.Target{t}}
	}
	return nil
}}

func all(l *loop.Loop) (*rule.Finding, error) {
	form := refuting.Match(l)
	if form == nil || l.Rule.Settings.BesideModernize && leftToModernize(l.Search()) {
		return nil, nil
	}
	return write.Pipe(form, write.Job{Kind: readable.Collector, Says: "loop only tests every element of " + match.Short(l.From)})
}
