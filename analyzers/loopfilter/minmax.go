package loopfilter

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"github.com/funclint/funclint/internal/proof/effect"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/rule"
)

var minMaxRule = &rule.Rule{
	Name:    "min-max",
	Summary: "a loop that keeps the least or greatest element becomes slices.Min, Max, MinFunc or MaxFunc",
	Why:     "The name says which end is wanted, so nobody has to work it out from an operator.",
	Before: `func longest(words []string) string {
	best := words[0]
	for _, w := range words[1:] {
		if len(w) > len(best) {
			best = w
		}
	}
	return best
}`,
	After: `import (
	"cmp"
	"slices"
)

func longest(words []string) string {
	return slices.MaxFunc(words, func(a, b string) int { return cmp.Compare(len(a), len(b)) })
}`,
	Go:  "go1.21",
	Fix: rule.SafeOrUnsafeFix,
	Safety: "The key must have no effects and no NaN, and the first of equal elements must win. The loop must start " +
		"from the first element. The fix is unsafe if the key can panic and the loop compares the first " +
		"element with itself, which the call does not.",
	Nodes: loops,
	Check: each(minMax),
}

// An extremum is a sink that keeps the better of its target and a candidate.
type extremum struct {
	*target
	candidate ast.Expr // what is assigned
	// key and bestKey are what is compared, for the element and for the target.
	key, bestKey ast.Expr
	greatest     bool
	lastWins     bool // on a tie
	builtin      bool // it is written with min or max, which pass NaN on
	method       bool // it is written with time.Time's Before or After
}

// minMax rewrites
//
//	best := s[0]; for _, v := range s[1:] { if key(v) > key(best) { best = v } }
//	best := s[0]; for _, v := range s { best = max(best, v) }
func minMax(l *loop) (*rule.Finding, error) {
	e := l.extremum()
	if e == nil {
		return nil, nil
	}
	switch {
	case !e.builtin && !e.method && !totallyOrdered(l.Info.TypeOf(e.key)):
		return nil, fmt.Errorf("the key may be NaN: %s", short(e.key))
	case e.lastWins && !l.same(e.bestKey, e.expr):
		return nil, errors.New("the last of equal elements wins, but in the call the first does")
	}
	f, err := l.liftCode([]ast.Node{e.key, e.candidate})
	if err != nil {
		return nil, err
	}
	if !f.does.ReadOnly() {
		return nil, fmt.Errorf("the key may have effects: %s", short(e.key))
	}
	if e.local == nil || !l.effects.Private(effect.Variable(e.local), l.stmt.End()) || l.mentions(e.local, e.key) || l.survivesPanic(e.target) {
		return nil, fmt.Errorf("the loop may see its own result: %s", short(e.expr))
	}
	if err := f.needsOnlyElement(); err != nil {
		return nil, err
	}
	if whole, field := f.startsFromFirst(e); whole != nil {
		return f.extremeElement(e, whole, field)
	}
	return nil, fmt.Errorf("the result does not start as the first element: %s", short(e.expr))
}

func (l *loop) extremum() *extremum {
	lhs, value, ok := assignment(l.sink(), token.ASSIGN)
	if !ok || l.order == backwards || len(l.tail) != 1 || l.invariant(value) {
		return nil
	}
	e := l.comparedByGuard(value)
	if !l.guarded() {
		e = l.comparedByBuiltin(lhs, value)
	}
	if e == nil {
		return nil
	}
	byElement := l.isElement(e.candidate) && l.shape(e.key, l.isElement) == l.shape(e.bestKey, func(x ast.Expr) bool { return l.same(x, lhs) })
	byKey := l.same(e.bestKey, lhs) && l.Text(e.key) == l.Text(e.candidate)
	if e.target = l.targetOf(lhs); e.target == nil || !byElement && !byKey {
		return nil
	}
	return e
}

func (l *loop) comparedByBuiltin(best, value ast.Expr) *extremum {
	call, greatest := l.builtin(value, "max")
	if _, least := l.builtin(value, "min"); !greatest && !least || len(call.Args) != 2 {
		return nil
	}
	bestKey, key := ast.Unparen(call.Args[0]), ast.Unparen(call.Args[1])
	if !l.same(bestKey, best) {
		bestKey, key = key, bestKey
	}
	return &extremum{candidate: key, key: key, bestKey: bestKey, greatest: greatest, builtin: true}
}

func (l *loop) comparedByGuard(value ast.Expr) *extremum {
	g, ok := l.onlyGuard()
	if !ok {
		return nil
	}
	e := &extremum{candidate: value}
	var op token.Token
	if test, ok := as[*ast.BinaryExpr](g.guard.Cond); ok {
		e.key, op, e.bestKey = ast.Unparen(test.X), test.Op, ast.Unparen(test.Y)
	} else if call, name := l.calleeName(g.guard.Cond); name == "(time.Time).Before" || name == "(time.Time).After" {
		sel, ok := call.Fun.(*ast.SelectorExpr)
		if !ok || len(call.Args) != 1 || !types.Identical(l.Info.TypeOf(sel.X), l.Info.TypeOf(call.Args[0])) {
			return nil
		}
		e.key, op, e.bestKey, e.method = sel.X, token.GTR, call.Args[0], true
		if sel.Sel.Name == "Before" {
			op = token.LSS
		}
	}
	if op != token.LSS && op != token.LEQ && op != token.GTR && op != token.GEQ {
		return nil
	}
	if l.invariant(e.key) {
		e.key, op, e.bestKey = e.bestKey, syntax.Converse(op), e.key
	}
	e.greatest = (op == token.GTR || op == token.GEQ) != g.skips
	e.lastWins = (op == token.LEQ || op == token.GEQ) != g.skips
	if e.method && e.lastWins {
		return nil // equal instants may still differ in their zones
	}
	return e
}

// hole stands for the element in the shape of a key. No Go source contains it.
const hole = "\x00"

// shape returns the text of e with a hole for each part that matches.
func (l *loop) shape(e ast.Expr, matches func(ast.Expr) bool) string {
	var out strings.Builder
	done := e.Pos()
	ast.Inspect(e, func(n ast.Node) bool {
		part, ok := n.(ast.Expr)
		if !ok || !matches(part) {
			return true
		}
		out.WriteString(l.TextBetween(done, part.Pos()) + hole)
		done = part.End()
		return false
	})
	return out.String() + l.TextBetween(done, e.End())
}

// startsFromFirst returns the slice whose first element, or the given field of
// it, the target starts as, if the loop goes on to visit all the others.
func (f *lifted) startsFromFirst(e *extremum) (whole ast.Expr, field string) {
	whole = f.from
	if rest, ok := whole.(*ast.SliceExpr); ok && f.order == forwards && rest.Low != nil && f.isInt(rest.Low, 1) && rest.High == nil {
		whole = rest.X
	}
	if e.setter == nil || e.start == nil || !isSlice(f.Info.TypeOf(whole)) || !types.Identical(e.typ, f.Info.TypeOf(e.candidate)) {
		return nil, ""
	}
	shape := f.shape(e.start, func(x ast.Expr) bool {
		first, ok := x.(*ast.IndexExpr)
		return ok && f.same(first.X, whole) && f.isInt(first.Index, 0)
	})
	field, startsWithElement := strings.CutPrefix(shape, hole)
	if !startsWithElement || shape != f.shape(e.candidate, f.isElement) || field != "" && (!f.same(e.start, e.start) || !totallyOrdered(e.typ)) {
		return nil, ""
	}
	return whole, field
}

func (f *lifted) extremeElement(e *extremum, whole ast.Expr, field string) (*rule.Finding, error) {
	w := f.writer(passElement)
	name := "Min"
	if e.greatest {
		name = "Max"
	}
	c := newCall(w.slices(name), e.typ, []string{w.Text(whole)})
	if !f.isElement(e.key) || e.method {
		c = newCall(w.slices(name+"Func"), e.typ, []string{w.Text(whole)}, w.comparison(e)).within("", field)
		w.fix.Fail(f.checkExtraCopy())
	}
	risk := ""
	if f.does.Panics && field == "" && whole == f.from && f.order == forwards {
		risk = fmt.Sprintf("%s is not evaluated, and so cannot panic, if there is only one element", short(e.key))
	}
	s, text := w.store(e.target, c)
	return w.replace(s, text, fmt.Sprintf("loop only finds an extreme of %s; use %s", short(whole), c.name), risk)
}

// comparison writes a function that compares two elements by their keys.
func (w *writer) comparison(e *extremum) closure {
	a, b := w.unusedName("a", "x"), w.unusedName("b", "y")
	key := w.shape(e.key, w.isElement)
	left, right := strings.ReplaceAll(key, hole, a), strings.ReplaceAll(key, hole, b)
	result := left + ".Compare(" + right + ")"
	if !e.method {
		result = w.qualify("cmp", "Compare", "go1.21") + "(" + left + ", " + right + ")"
	}
	return closure{fmt.Sprintf("func(%s, %s %s) %s", a, b, w.typeName(w.elem), w.typeName(intType)), []string{"return " + result}}
}
