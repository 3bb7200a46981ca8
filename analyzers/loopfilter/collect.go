package loopfilter

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/analyzers/loopfilter/internal/write"
	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/effect"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/rule"
)

var collectRule = forLoops(collect, &rule.Rule{
	Name:    "collect",
	Summary: "a loop that gathers the keys or values of a map, or an iterator, becomes slices.Collect or Sorted",
	Why:     "One expression replaces a declaration, a loop and often a sort.",
	Before: `import "sort"

func names(ages map[string]int) []string {
	var keys []string
	for k := range ages {
		keys = append(keys, k)
	}
	sort.Strings(keys)
	return keys
}`,
	After: `import (
	"maps"
	"slices"
)

func names(ages map[string]int) []string {
	return slices.Sorted(maps.Keys(ages))
}`,
	Go:  "go1.23",
	Fix: rule.SafeOrUnsafeFix,
	Safety: "With nothing to gather the call gives nil. For a slice that was made beforehand, the fix is safe only if no use of it can tell. " +
		"One that was given room is rewritten only together with its sort.",
})

// collect rewrites
//
//	for k := range m { keys = append(keys, k) }
//
// and the sort that may follow.
func collect(l *loop.Loop) (*rule.Finding, error) {
	if l.Indexed() || l.Guarded() {
		return nil, nil
	}
	b := l.Building()
	if b == nil || !l.CopiesElement(b) && !l.CopiesKey(b) {
		return nil, nil
	}

	f, err := b.Form(l).Prove()
	if err != nil {
		return nil, err
	}
	w := write.New(f, loop.PassElement)
	name, comparison := sortAfter(l, b)
	risk := f.Risk
	switch {
	case b.Initial == loop.Zero:
	case name == "Collect" && b.Initial != loop.Empty:
		return nil, errors.New("the call would not preallocate the result: " + match.Short(b.Expr))
	case l.NilUnseen(b.Target):
	case name == "Collect":
		return nil, errors.New("with nothing to add, the call would give nil: " + match.Short(b.Expr))
	default:
		risk = loop.JoinRisks(risk, "with nothing to add, "+match.Short(b.Expr)+" is nil rather than empty")
	}
	if name != "Collect" {
		w.Absorbs++
	}

	values := w.Collection()
	if l.CopiesKey(b) {
		values = w.Qualify("maps", "Keys", "go1.23") + "(" + values + ")"
	} else if l.Kind == loop.FromMap {
		values = w.Qualify("maps", "Values", "go1.23") + "(" + values + ")"
	}
	c := write.NewCall(w.Qualify("slices", name, "go1.23"), types.NewSlice(b.Item), []string{values + comparison})
	s, text := w.Store(b.Target, c)
	if name == "Collect" && l.Kind == loop.FromMap && strings.HasSuffix(text, ")))") && !types.Identical(b.Typ, types.NewSlice(b.Item)) {
		return nil, readable.Fault("a conversion would go around two calls")
	}
	return w.Replace(s, text, fmt.Sprintf("loop only collects into %s; use slices.%s", match.Short(b.Expr), name), risk)
}

// sortAfter returns the function of package slices that collects and also does
// the work of the statement after the loop, with any further argument. If that
// statement is no sort of the result, the function is Collect.
func sortAfter(l *loop.Loop, b *loop.Building) (name, comparison string) {
	sort, function := l.CalleeName(match.Evaluated(l.Sibling(1)))
	if sort == nil || len(sort.Args) == 0 || !l.Same(sort.Args[0], b.Expr) {
		return "Collect", ""
	}
	switch function {
	case "sort.Strings", "sort.Ints", "sort.Float64s", "slices.Sort":
		return "Sorted", ""
	case "sort.Slice":
		if match.TotallyOrdered(b.Item) && comparesElements(l.Pass, sort.Args[1], b.Expr) {
			return "Sorted", ""
		}
	case "slices.SortFunc", "slices.SortStableFunc":
		cmp := sort.Args[1]
		private := b.Local != nil && l.Effects.Private(effect.Variable(b.Local), sort.End()) && !l.SurvivesPanic(b.Target)
		if private && !l.Mentions(b.Local, cmp) && canGoFirst(l, cmp) {
			return "Sorted" + function[len("slices.Sort"):], ", " + l.Text(cmp)
		}
	}
	return "Collect", ""
}

// canGoFirst reports whether e has the same value before the loop as after it.
func canGoFirst(l *loop.Loop, e ast.Expr) bool {
	does := l.Effects.Of(e)
	return does.Inert() && !l.Effects.Disturbs(l.Effects.Of(l.Stmt), does)
}

// comparesElements reports whether less is func(i, j int) bool { return s[i] < s[j] }.
func comparesElements(p *loop.Pass, less, s ast.Expr) bool {
	lit, ok := match.As[*ast.FuncLit](less)
	if !ok || len(lit.Body.List) != 1 || len(match.Returned(lit.Body.List[0])) != 1 {
		return false
	}
	params := p.Info.TypeOf(lit).(*types.Signature).Params()
	isElement := func(e ast.Expr, param int) bool {
		index, ok := match.As[*ast.IndexExpr](e)
		return ok && p.Same(index.X, s) && p.Is(index.Index, params.At(param))
	}
	test, ok := match.As[*ast.BinaryExpr](match.Returned(lit.Body.List[0])[0])
	return ok && test.Op == token.LSS && isElement(test.X, 0) && isElement(test.Y, 1)
}
