package loopfilter

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/analyzers/loopfilter/internal/write"
	"github.com/funclint/funclint/internal/proof/helper"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/rule"
)

var replaceAllRule = &rule.Rule{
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
	Nodes:   loop.Nodes,
	Check:   each(replaceAll),
}

// replaceAll rewrites
//
//	for i, v := range s { s[i] = f(v) }
func replaceAll(l *loop.Loop) (*rule.Finding, error) {
	slot, value, ok := match.Assignment(l.Sink(), token.ASSIGN)
	if !ok || !l.Indexed() || l.Order != loop.Forwards || l.Guarded() || !l.IsIndexing(slot) || l.PointlessWithoutPipeline() {
		return nil, nil
	}
	steps, value := l.InlineLastStep(l.Tail[:len(l.Tail)-1], value)
	if l.Invariant(value) {
		return nil, nil
	}

	f, err := l.Lift(append(match.NodesOf(steps), value)...)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(f.NeedsOnlyElement(), f.CheckSourceStays(), f.CheckExtraCopy()); err != nil {
		return nil, err
	}
	w, err := write.ForHelper(f, helper.MapInPlace, l.Elem)
	if err != nil {
		return nil, err
	}
	c := w.Pipe(nil, w.Mapper(steps, value, l.Elem))
	text := write.LayOut(l, c)
	if !isArithmetic(l, value) {
		w.NeedNamedFunc(c)
	}
	w.NeedMainJob(c)
	w.NeedOneLine(c, text)
	return w.Replace(l.Span(), text, fmt.Sprintf("loop only replaces each element of %s; use %s", match.Short(l.From), c.Name), "")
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
