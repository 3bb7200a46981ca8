package loopfilter

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"

	"github.com/funclint/funclint/internal/proof/effect"
	"github.com/funclint/funclint/internal/rule"
)

var collectRule = &rule.Rule{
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
	Nodes: loops,
	Check: each(collect),
}

// collect rewrites
//
//	for k := range m { keys = append(keys, k) }
//
// and the sort that may follow.
func collect(l *loop) (*rule.Finding, error) {
	if l.indexed() || l.guarded() {
		return nil, nil
	}
	b := l.building()
	if b == nil || !l.copiesElement(b) && !l.copiesKey(b) {
		return nil, nil
	}

	f, risk, err := b.lift(l)
	if err != nil {
		return nil, err
	}
	w := f.writer(passElement)
	name, comparison := w.sortAfter(b)
	switch opening := l.opening(b); {
	case opening == absent:
	case name == "Collect" && opening != empty:
		return nil, errors.New("the call would not preallocate the result: " + short(b.expr))
	case l.nilUnseen(b.target):
	case name == "Collect":
		return nil, errors.New("with nothing to add, the call would give nil: " + short(b.expr))
	default:
		risk = joinRisks(risk, "with nothing to add, "+short(b.expr)+" is nil rather than empty")
	}
	if name != "Collect" {
		w.absorbs++
	}

	values := w.collection()
	if l.copiesKey(b) {
		values = w.qualify("maps", "Keys", "go1.23") + "(" + values + ")"
	} else if l.kind == fromMap {
		values = w.qualify("maps", "Values", "go1.23") + "(" + values + ")"
	}
	c := newCall(w.qualify("slices", name, "go1.23"), types.NewSlice(b.item), []string{values + comparison})
	s, text := b.finish(w, c)
	return w.replace(s, text, fmt.Sprintf("loop only collects into %s; use slices.%s", short(b.expr), name), risk)
}

// sortAfter returns the function of package slices that collects and also does
// the work of the statement after the loop, with any further argument. If that
// statement is no sort of the result, the function is Collect.
func (w *writer) sortAfter(b *building) (name, comparison string) {
	sort, function := w.calleeName(evaluated(w.sibling(1)))
	if sort == nil || len(sort.Args) == 0 || !w.same(sort.Args[0], b.expr) {
		return "Collect", ""
	}
	switch function {
	case "sort.Strings", "sort.Ints", "sort.Float64s", "slices.Sort":
		return "Sorted", ""
	case "sort.Slice":
		if totallyOrdered(b.item) && w.comparesElements(sort.Args[1], b.expr) {
			return "Sorted", ""
		}
	case "slices.SortFunc", "slices.SortStableFunc":
		cmp := sort.Args[1]
		private := b.local != nil && w.effects.Private(effect.Variable(b.local), sort.End()) && !w.survivesPanic(b.target)
		if private && !w.mentions(b.local, cmp) && w.canGoFirst(cmp) {
			return "Sorted" + function[len("slices.Sort"):], ", " + w.Text(cmp)
		}
	}
	return "Collect", ""
}

// canGoFirst reports whether e has the same value before the loop as after it.
func (w *writer) canGoFirst(e ast.Expr) bool {
	does := w.effects.Of(e)
	return does.Inert() && !w.effects.Disturbs(w.effects.Of(w.stmt), does)
}

// comparesElements reports whether less is func(i, j int) bool { return s[i] < s[j] }.
func (p *pass) comparesElements(less, s ast.Expr) bool {
	lit, ok := as[*ast.FuncLit](less)
	if !ok || len(lit.Body.List) != 1 || len(returned(lit.Body.List[0])) != 1 {
		return false
	}
	params := p.Info.TypeOf(lit).(*types.Signature).Params()
	isElement := func(e ast.Expr, param int) bool {
		index, ok := as[*ast.IndexExpr](e)
		return ok && p.same(index.X, s) && p.is(index.Index, params.At(param))
	}
	test, ok := as[*ast.BinaryExpr](returned(lit.Body.List[0])[0])
	return ok && test.Op == token.LSS && isElement(test.X, 0) && isElement(test.Y, 1)
}
