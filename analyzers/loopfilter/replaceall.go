package loopfilter

import (
	"fmt"
	"go/token"

	"github.com/funclint/funclint/internal/proof/helper"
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
	Nodes:   loops,
	Check:   each(replaceAll),
}

// replaceAll rewrites
//
//	for i, v := range s { s[i] = f(v) }
func replaceAll(l *loop) (*rule.Finding, error) {
	slot, value, ok := assignment(l.sink(), token.ASSIGN)
	if !ok || !l.indexed() || l.order != forwards || l.guarded() || !l.isIndexing(slot) || l.pointlessWithoutPipeline() {
		return nil, nil
	}
	steps, value := l.inlineLastStep(l.tail[:len(l.tail)-1], value)
	if l.invariant(value) {
		return nil, nil
	}

	f, err := l.lift(append(nodesOf(steps), value)...)
	if err != nil {
		return nil, err
	}
	if err := firstError(f.needsOnlyElement(), f.checkSourceStays(), f.checkExtraCopy()); err != nil {
		return nil, err
	}
	w, err := f.helperWriter(helper.MapInPlace, l.elem)
	if err != nil {
		return nil, err
	}
	c := w.pipe(nil, w.mapper(steps, value, l.elem))
	w.needFuncValue(c)
	return w.replace(l.span(), l.layOut(c), fmt.Sprintf("loop only replaces each element of %s; use %s", short(l.from), c.name), "")
}
