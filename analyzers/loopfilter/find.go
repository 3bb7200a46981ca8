package loopfilter

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/analyzers/loopfilter/internal/write"
	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/rule"
)

var findRule = forLoops(find, &rule.Rule{
	Name:    "find",
	Summary: "a loop that looks for the first matching element becomes seq.Find or FindOrZero",
	Why:     "The call says that the loop stops at the first match, and what it gives if there is none.",
	Before: `func firstLong(words []string) (string, bool) {
	for _, w := range words {
		if len(w) > 8 {
			return w, true
		}
	}
	return "", false
}`,
	After: `import "example.com/m/internal/seq"

func firstLong(words []string) (string, bool) {
	return seq.Find(words, func(w string) bool { return len(w) > 8 })
}`,
	Example: rule.Example{Pipeline: true},
	Go:      "go1.18",
	Fix:     rule.SafeOrUnsafeFix,
	Safety: "It needs a pipeline. A search that gives only the element, or else nil, needs the functional style. " +
		"A helper that reads the element again, such as lo.Find, is used only if the condition cannot change it.",
}, finding, findingOrZero)

// finding is the shape of
//
//	for _, v := range s { if cond { return v, true } }; return zero, false
var finding = &loop.Shape{Read: func(l *loop.Loop) *loop.Form { return returnsElement(l, l.Elem, match.BoolType) }}

// findingOrZero is the shape of
//
//	for _, v := range s { if cond { return v } }; return zero
//	var found T; for _, v := range s { if cond { found = v; break } }
var findingOrZero = &loop.Shape{Read: func(l *loop.Loop) *loop.Form {
	s := l.Search()
	if s == nil || !l.Indexed() {
		return nil
	}
	if t, value := s.Sets(); t != nil && l.IsElement(value) && types.Identical(t.Typ, l.Elem) && t.Zero {
		t.Initial = loop.Zero
		return &loop.Form{Loop: l, Values: []loop.Value{{Expr: value, Type: l.Elem}}, Results: []*loop.Target{t}, Searches: true}
	}
	return returnsElement(l, l.Elem)
}}

func find(l *loop.Loop) (*rule.Finding, error) {
	s := l.Search()
	if s == nil || !l.Indexed() {
		return nil, nil
	}
	says := "loop only finds an element of " + match.Short(l.From)
	if form := finding.Match(l); form != nil {
		return write.Pipe(form, write.Job{Kind: readable.Search, Says: says})
	}
	if form := findingOrZero.Match(l); form != nil {
		return write.Pipe(form, write.Job{Kind: readable.Collector, Says: says, Wider: finding})
	}
	if hit := match.Returned(s.Hit[0]); len(hit) > 0 && l.IsElement(hit[0]) {
		return nil, readable.Fault("the call would leave a test of its result to write")
	}
	return nil, nil
}

// returnsElement reads a search in a function with the given results: the element, and perhaps true.
// What follows the loop must return zero values, perhaps after var zero T.
func returnsElement(l *loop.Loop, results ...types.Type) *loop.Form {
	s := l.Search()
	if s == nil || !l.Indexed() {
		return nil
	}
	hit, declared := match.Returned(s.Hit[0]), slices.Collect(l.Results().Variables())
	if len(hit) != len(results) || !l.IsElement(hit[0]) || len(hit) == 2 && !l.IsBool(hit[1], true) ||
		!slices.EqualFunc(declared, results, func(v *types.Var, t types.Type) bool { return types.Identical(v.Type(), t) }) {
		return nil
	}
	form := &loop.Form{Loop: l, Values: []loop.Value{{Expr: hit[0], Type: l.Elem}}, Returns: results, Absorbs: 1, Searches: true}
	zero, value, declares := match.Setting(l.Sibling(1))
	if declares && value == nil {
		form.Absorbs++
	}
	miss, ok := l.Sibling(form.Absorbs).(*ast.ReturnStmt)
	if !ok || len(miss.Results) != 0 && len(miss.Results) != len(results) {
		return nil
	}
	for i, result := range declared {
		var e ast.Expr
		v := result // what a bare return gives
		if len(miss.Results) > 0 {
			e = miss.Results[i]
			v = l.Variable(e)
		}
		// A named result is zero if this return is its only use.
		untouched := v == result && len(l.Uses(v)) == min(len(miss.Results), 1)
		isZero := form.Absorbs == 2 && l.Same(e, zero) && types.Identical(l.Info.TypeOf(zero), result.Type())
		if !untouched && !isZero && (e == nil || !l.IsZero(e, result.Type())) {
			return nil
		}
	}
	return form
}
