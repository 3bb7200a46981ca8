package loopfilter

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/analyzers/loopfilter/internal/write"
	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/helper"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/rule"
)

var mapRule = &rule.Rule{
	Name:    "map",
	Summary: "a loop that builds a slice from a value for each element, or for some, becomes seq.Map, MapOrNil, FilterMap or the like",
	Why:     "What is left is the one thing that differs from loop to loop: the value.",
	Before: `import "strconv"

func labels(ids []int) []string {
	out := make([]string, len(ids))
	for i, id := range ids {
		out[i] = strconv.Itoa(id)
	}
	return out
}`,
	After: `import (
	"strconv"

	"example.com/m/internal/seq"
)

func labels(ids []int) []string {
	return seq.Map(ids, strconv.Itoa)
}`,
	Example: rule.Example{Pipeline: true},
	Go:      "go1.18",
	Fix:     rule.SafeOrUnsafeFix,
	Safety: "It needs a pipeline. The fix is unsafe if a panic could leave part of the result where other code can see it, " +
		"and with a helper such as lo.Map if a nil result would become empty and that can be seen.",
	Nodes: loop.Nodes,
	Check: each(mapLoop),
}

// mapLoop rewrites
//
//	for _, v := range s { out = append(out, f(v)) }
//
// with or without guards.
func mapLoop(l *loop.Loop) (*rule.Finding, error) {
	if l.PointlessWithoutPipeline() {
		return nil, nil
	}
	b := l.Building()
	if b == nil || l.CopiesElement(b) || l.CopiesKey(b) {
		return nil, nil
	}
	job, err := mappingJob(l, b)
	if err != nil {
		return nil, err
	}
	f, risk, err := b.Lift(l)
	if err != nil {
		return nil, err
	}
	if job == helper.FilterMap {
		err = checkSplit(f, b)
	}
	w, nilRisk, other := write.ForBuilder(f, b, job)
	if err := cmp.Or(err, other); err != nil {
		return nil, err
	}

	result := types.NewSlice(b.Item)
	var c write.Call
	switch job {
	case helper.FilterMap:
		c = w.Pipe(result, w.Predicate(true), w.Mapper(nil, b.Value, b.Item))
		if len(c.Funcs[0].Body) == 0 {
			w.Tests = nil // Its name stands beside the mapper's, and the two run in turn as they did.
		}
	case helper.FlatMap:
		c = w.Pipe(result, w.Mapper(b.Steps, b.Value, result))
	default:
		c = w.Pipe(result, w.Mapper(b.Steps, b.Value, b.Item))
	}
	s, text := write.Finish(b, w, c)
	needGain(w, b, c, text)
	return w.Replace(s, text, fmt.Sprintf("loop only maps %s into %s; use %s", match.Short(l.From), match.Short(b.Expr), c.Name), write.JoinRisks(risk, nilRisk))
}

// needGain fails the fix unless c says more than its closure's signature costs.
// That holds for a field or a call. A literal or a conversion only repeats the types,
// and the element itself says nothing.
func needGain(w *write.Writer, b *loop.Building, c write.Call, text string) {
	if _, isFunc := b.Item.(*types.Signature); isFunc || w.IsElement(b.Value) && !b.Spread {
		w.NeedNamedFunc(c)
	}
	repeatsType := w.IsElement(b.Value)
	switch value := b.Value.(type) {
	case *ast.CompositeLit, *ast.TypeAssertExpr, *ast.FuncLit:
		repeatsType = true
	case *ast.UnaryExpr:
		repeatsType = value.Op == token.AND
	case *ast.CallExpr:
		repeatsType = w.Info.Types[value.Fun].IsType()
	}
	idleKey := w.Kind == loop.FromMap && !w.UsesKey
	if w.NeedShort(c, 1); repeatsType || idleKey {
		w.NeedMainJob(c)
	}
	if repeatsType || w.Kind == loop.FromMap || w.UsesKey || !w.IsMainJob() {
		w.NeedOneLine(c, text)
	}
}

// mappingJob returns the job of the helper that would build b.
func mappingJob(l *loop.Loop, b *loop.Building) (helper.Job, error) {
	switch {
	case types.Identical(b.Item, errorType):
		return 0, readable.Fault("the loop runs for its effects, and only gathers their errors")
	case l.Kind == loop.FromIterator, l.Guarded() && b.Spread, l.Kind == loop.FromMap && (l.Guarded() || b.Spread):
		return 0, readable.Fault("no one call does what the loop does")
	case l.Kind == loop.FromMap:
		return helper.MapEntries, nil
	case l.Guarded():
		return helper.FilterMap, nil
	case b.Spread:
		return helper.FlatMap, nil
	}
	return helper.Map, nil
}

var errorType = types.Universe.Lookup("error").Type()

// checkSplit checks that the stages and the value can be two short functions
// that each get a copy of the element.
func checkSplit(f *loop.Lifted, b *loop.Building) error {
	_, simple := f.OnlyGuard()
	switch {
	case !simple || len(b.Steps) > 0:
		return readable.Fault("the test and the value are more than an expression each")
	case !f.Intact(f.Value):
		return errors.New("the condition may change its copy of the element: " + f.Value.Name())
	}
	return f.CheckExtraCopy()
}
