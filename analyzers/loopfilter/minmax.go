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
	"github.com/funclint/funclint/internal/proof/effect"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/rule"
)

var minMaxRule = forLoops(minMax, &rule.Rule{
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
})

// An extremum is a sink that keeps the better of its target and a candidate.
type extremum struct {
	*loop.Target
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
func minMax(l *loop.Loop) (*rule.Finding, error) {
	e := extremumOf(l)
	if e == nil {
		return nil, nil
	}
	switch {
	case !e.builtin && !e.method && !match.TotallyOrdered(l.Info.TypeOf(e.key)):
		return nil, fmt.Errorf("the key may be NaN: %s", match.Short(e.key))
	case e.lastWins && !l.Same(e.bestKey, e.Expr):
		return nil, errors.New("the last of equal elements wins, but in the call the first does")
	}
	f, err := l.LiftCode([]ast.Node{e.key, e.candidate})
	if err != nil {
		return nil, err
	}
	if !f.Does.ReadOnly() {
		return nil, fmt.Errorf("the key may have effects: %s", match.Short(e.key))
	}
	if e.Local == nil || !l.Effects.Private(effect.Variable(e.Local), l.Stmt.End()) || l.Mentions(e.Local, e.key) || l.SurvivesPanic(e.Target) {
		return nil, fmt.Errorf("the loop may see its own result: %s", match.Short(e.Expr))
	}
	if err := f.NeedsOnlyElement(); err != nil {
		return nil, err
	}
	if whole, field := startsFromFirst(f, e); whole != nil {
		return extremeElement(f, e, whole, field)
	}
	return nil, fmt.Errorf("the result does not start as the first element: %s", match.Short(e.Expr))
}

func extremumOf(l *loop.Loop) *extremum {
	lhs, value, ok := match.Assignment(l.Sink(), token.ASSIGN)
	if !ok || l.Order == loop.Backwards || len(l.Tail) != 1 || l.Invariant(value) {
		return nil
	}
	e := comparedByGuard(l, value)
	if !l.Guarded() {
		e = comparedByBuiltin(l, lhs, value)
	}
	if e == nil {
		return nil
	}
	byElement := l.IsElement(e.candidate) && shapeOf(l, e.key, l.IsElement) == shapeOf(l, e.bestKey, func(x ast.Expr) bool { return l.Same(x, lhs) })
	byKey := l.Same(e.bestKey, lhs) && l.Text(e.key) == l.Text(e.candidate)
	if e.Target = l.TargetOf(lhs); e.Target == nil || !byElement && !byKey {
		return nil
	}
	return e
}

func comparedByBuiltin(l *loop.Loop, best, value ast.Expr) *extremum {
	call, greatest := l.Builtin(value, "max")
	if _, least := l.Builtin(value, "min"); !greatest && !least || len(call.Args) != 2 {
		return nil
	}
	bestKey, key := ast.Unparen(call.Args[0]), ast.Unparen(call.Args[1])
	if !l.Same(bestKey, best) {
		bestKey, key = key, bestKey
	}
	return &extremum{candidate: key, key: key, bestKey: bestKey, greatest: greatest, builtin: true}
}

func comparedByGuard(l *loop.Loop, value ast.Expr) *extremum {
	g, ok := l.OnlyGuard()
	if !ok {
		return nil
	}
	e := &extremum{candidate: value}
	var op token.Token
	if test, ok := match.As[*ast.BinaryExpr](g.Guard.Cond); ok {
		e.key, op, e.bestKey = ast.Unparen(test.X), test.Op, ast.Unparen(test.Y)
	} else if call, name := l.CalleeName(g.Guard.Cond); name == "(time.Time).Before" || name == "(time.Time).After" {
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
	if l.Invariant(e.key) {
		e.key, op, e.bestKey = e.bestKey, syntax.Converse(op), e.key
	}
	e.greatest = (op == token.GTR || op == token.GEQ) != g.Skips
	e.lastWins = (op == token.LEQ || op == token.GEQ) != g.Skips
	if e.method && e.lastWins {
		return nil // equal instants may still differ in their zones
	}
	return e
}

// hole stands for the element in the shape of a key. No Go source contains it.
const hole = "\x00"

// shapeOf returns the text of e with a hole for each part that matches.
func shapeOf(l *loop.Loop, e ast.Expr, matches func(ast.Expr) bool) string {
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
func startsFromFirst(f *loop.Lifted, e *extremum) (whole ast.Expr, field string) {
	whole = f.From
	if rest, ok := whole.(*ast.SliceExpr); ok && f.Order == loop.Forwards && rest.Low != nil && f.IsInt(rest.Low, 1) && rest.High == nil {
		whole = rest.X
	}
	if e.Setter == nil || e.Start == nil || !match.IsSlice(f.Info.TypeOf(whole)) || !types.Identical(e.Typ, f.Info.TypeOf(e.candidate)) {
		return nil, ""
	}
	shape := shapeOf(f.Loop, e.Start, func(x ast.Expr) bool {
		first, ok := x.(*ast.IndexExpr)
		return ok && f.Same(first.X, whole) && f.IsInt(first.Index, 0)
	})
	field, startsWithElement := strings.CutPrefix(shape, hole)
	if !startsWithElement || shape != shapeOf(f.Loop, e.candidate, f.IsElement) || field != "" && (!f.Same(e.Start, e.Start) || !match.TotallyOrdered(e.Typ)) {
		return nil, ""
	}
	return whole, field
}

func extremeElement(f *loop.Lifted, e *extremum, whole ast.Expr, field string) (*rule.Finding, error) {
	w := write.New(f, loop.PassElement)
	name := "Min"
	if e.greatest {
		name = "Max"
	}
	c := write.NewCall(w.Slices(name), e.Typ, []string{f.Text(whole)})
	if !f.IsElement(e.key) || e.method {
		c = write.NewCall(w.Slices(name+"Func"), e.Typ, []string{f.Text(whole)}, comparison(f.Loop, w, e)).Within("", field)
		w.Fix.Fail(f.CheckExtraCopy())
	}
	risk := ""
	if f.Does.Panics && field == "" && whole == f.From && f.Order == loop.Forwards {
		risk = fmt.Sprintf("%s is not evaluated, and so cannot panic, if there is only one element", match.Short(e.key))
	}
	s, text := w.Store(e.Target, c)
	return w.Replace(s, text, fmt.Sprintf("loop only finds an extreme of %s; use %s", match.Short(whole), c.Name), risk)
}

// comparison writes a function that compares two elements by their keys.
func comparison(l *loop.Loop, w *write.Writer, e *extremum) write.Closure {
	a, b := write.UnusedName(l, "a", "x"), write.UnusedName(l, "b", "y")
	key := shapeOf(l, e.key, l.IsElement)
	left, right := strings.ReplaceAll(key, hole, a), strings.ReplaceAll(key, hole, b)
	result := left + ".Compare(" + right + ")"
	if !e.method {
		result = w.Qualify("cmp", "Compare", "go1.21") + "(" + left + ", " + right + ")"
	}
	return write.Closure{Head: fmt.Sprintf("func(%s, %s %s) %s", a, b, w.TypeName(l.Elem), w.TypeName(match.IntType)), Body: []string{"return " + result}}
}
