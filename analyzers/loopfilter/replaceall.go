package loopfilter

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/analyzers/loopfilter/internal/write"
	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/rule"
)

var replaceAllRule = forLoops(replaceAll, &rule.Rule{
	Name:    "replace-all",
	Summary: "a loop that replaces each element by a function of it becomes seq.MapInPlace",
	Why:     "The call has no index to get wrong.",
	Before: `import "strings"

func trim(words []string) {
	for i, w := range words {
		words[i] = strings.TrimSpace(w)
	}
}`,
	After: `import (
	"strings"

	"example.com/m/internal/seq"
)

func trim(words []string) {
	seq.MapInPlace(words, strings.TrimSpace)
}`,
	Example: rule.Example{Pipeline: true},
	Go:      "go1.18",
	Fix:     rule.SafeFix,
	Safety:  "It needs a pipeline. Computing a new element must not be able to put another slice in the place of this one.",
}, replacing)

// replacing is the shape of
//
//	for i, v := range s { s[i] = value }
var replacing = &loop.Shape{Read: func(l *loop.Loop) *loop.Form {
	slot, value, ok := match.Assignment(l.Sink(), token.ASSIGN)
	if !ok || !l.Indexed() || l.Order != loop.Forwards || l.Guarded() || !l.IsIndexing(slot) {
		return nil
	}
	return &loop.Form{Loop: l, Steps: l.StepsBeforeSink(), Values: []loop.Value{{Expr: value, Type: l.Elem}}, Check: func(f *loop.Lifted) error {
		return cmp.Or(f.NeedsOnlyElement(), f.CheckSourceStays(), f.CheckExtraCopy())
	}}
}}

func replaceAll(l *loop.Loop) (*rule.Finding, error) {
	form := replacing.Match(l)
	if form == nil || l.Invariant(form.Values[0].Expr) || l.NeedsKey(form.Values[0].Expr) {
		return nil, nil
	}
	kind := readable.Bare
	if isArithmetic(l, form.Values[0].Expr) {
		kind = readable.Arithmetic
	}
	return write.Pipe(form, write.Job{Kind: kind, Says: "loop only replaces each element of " + match.Short(l.From)})
}

// isArithmetic reports whether value uses no function, and no variable but the element, as v*2 does.
// The call removes only an index, which pays for no closure longer than that.
func isArithmetic(l *loop.Loop, value ast.Expr) bool {
	return !l.MentionsAny(func(obj types.Object) bool {
		v, isVariable := obj.(*types.Var)
		_, isFunc := obj.(*types.Func)
		return isFunc || isVariable && v != l.Key && v != l.Value && !l.Mentions(v, l.From)
	}, value)
}
