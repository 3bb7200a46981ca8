package loopfilter

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"

	"github.com/funclint/funclint/internal/proof/effect"
	"github.com/funclint/funclint/internal/rule"
)

var collectRule = &rule.Rule{
	Name:    "collect",
	Summary: "a loop that gathers the keys or values of a map, or an iterator, becomes slices.Collect, Sorted or AppendSeq",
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
	Safety: "A slice that was made beforehand is passed to slices.AppendSeq, so that it stays non-nil and is allocated once. " +
		"The fix is unsafe only if the result is a field behind a pointer that may be nil.",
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
	w, err := f.iteratorWriter()
	if err != nil {
		return nil, err
	}

	s, text, name := w.collectInto(b, call{before: w.iterator()})
	return w.replace(s, text, fmt.Sprintf("loop only collects into %s; use %s", short(b.expr), name), risk)
}

// collectInto writes the statement that gathers the values of an iterator, and
// names the function that it uses.
func (w *writer) collectInto(b *building, values call) (s span, text, name string) {
	opening := w.opening(b)
	if opening != absent && (opening != empty || !w.nilUnseen(b.target)) {
		start, afresh := w.Text(b.expr), false
		if b.stored || opening != occupied && len(values.funcs) == 0 {
			start, afresh = w.emptyStart(b), true
		}
		c := values.within(w.qualify("slices", "AppendSeq", "go1.23")+"("+start+", ", ")")
		if c.typ = b.typ; afresh {
			c.typ = w.Info.TypeOf(b.start)
		}
		s, text = b.finish(w, c, afresh)
		return s, text, "slices.AppendSeq"
	}

	name, comparison := w.sortAfter(b)
	if name != "Collect" {
		w.absorbs++
	}
	c := values.within(w.qualify("slices", name, "go1.23")+"(", comparison+")")
	c.typ = types.NewSlice(b.item)
	s, text = b.finish(w, c, true)
	return s, text, "slices." + name
}

// emptyStart writes the slice that the setter makes, with its length set to zero.
func (w *writer) emptyStart(b *building) string {
	made, ok := w.builtin(b.start, "make")
	if !ok || !b.stored {
		return w.Text(b.start)
	}
	return fmt.Sprintf("make(%s, 0, %s(%s))", w.Text(made.Args[0]), w.predeclared("len"), w.Text(w.from))
}

// sortAfter returns the function of package slices that collects and also does
// the work of the statement after the loop, with any further argument. If that
// statement is no sort of the result, the function is Collect.
func (w *writer) sortAfter(b *building) (name, comparison string) {
	sort, callee := w.calleeName(evaluated(w.sibling(1)))
	if sort == nil || len(sort.Args) == 0 || !w.same(sort.Args[0], b.expr) {
		return "Collect", ""
	}
	switch callee {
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
			return "Sorted" + callee[len("slices.Sort"):], ", " + w.Text(cmp)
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
