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
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/rule"
)

var containsRule = forLoops(containsLoop, &rule.Rule{
	Name:    "contains",
	Summary: "a loop that asks whether any element equals a value or meets a condition becomes slices.Contains or ContainsFunc",
	Why:     "The answer is an expression, with no flag or early return to follow.",
	Before: `import "strings"

func anyHidden(names []string) bool {
	for _, name := range names {
		if strings.HasPrefix(name, ".") {
			return true
		}
	}
	return false
}`,
	After: `import (
	"slices"
	"strings"
)

func anyHidden(names []string) bool {
	return slices.ContainsFunc(names, func(name string) bool {
		return strings.HasPrefix(name, ".")
	})
}`,
	Go:  "go1.21",
	Fix: rule.SafeFix,
	Safety: "A loop that goes on after a match must have a condition with no effects. In gopls and golangci-lint, " +
		"loops that only compare with a value or call a predicate are left to modernize.",
})

// containsLoop rewrites
//
//	for _, v := range s { if cond { return true } }; return false
//	for _, v := range s { if cond { found = true; break } }
//	for _, v := range s { if cond { ...; return } }
func containsLoop(l *loop.Loop) (*rule.Finding, error) {
	if !l.Indexed() {
		return nil, nil
	}
	s := l.Search()
	if s == nil {
		return flagWithoutBreak(l)
	}
	if len(s.IndexUses)+len(s.ElementUses) > 0 || l.Rule.Settings.BesideModernize && leftToModernize(s) {
		return nil, nil
	}
	f, err := l.LiftTest()
	if err != nil {
		return nil, err
	}

	hit, miss, ok := s.Returns(1)
	if ok && types.AssignableTo(match.BoolType, s.Results().At(0).Type()) && l.AreOpposite(hit[0], miss[0]) {
		if l.IsBool(hit[0], false) && l.ComparedWith() == nil {
			return nil, nil // It asks whether all elements pass, which is another rule's.
		}
		w := write.New(f, loop.PassElement)
		c := containment(w, l.IsBool(hit[0], true))
		replaced, text := w.Returning(c)
		w.Judge(readable.Search, c, text)
		return w.Replace(replaced, text, containsMessage(l, c), "")
	}
	if t, value := s.Sets(); t != nil && flips(l.Pass, t, value) {
		if risk, err := f.CheckTarget(t); err == nil && risk == "" {
			return setFlag(f, t, value)
		}
	}
	w := write.ForHeader(f)
	c := containment(w, true)
	return w.Replace(l.Span(), write.Conditional(s, w, c.Within("if ", "")), containsMessage(l, c), "")
}

// flagWithoutBreak rewrites a loop that sets a flag and goes on. The call stops
// at the first match, so the conditions that it leaves out must not matter.
func flagWithoutBreak(l *loop.Loop) (*rule.Finding, error) {
	lhs, value, ok := match.Assignment(l.Sink(), token.ASSIGN)
	if !ok || !l.Guarded() || len(l.Tail) != 1 || l.Order != loop.Forwards || !l.IsBool(value, true) && !l.IsBool(value, false) {
		return nil, nil
	}
	t := l.TargetOf(lhs)
	if t == nil || !flips(l.Pass, t, value) {
		return nil, nil
	}
	f, err := l.LiftTest()
	if err != nil {
		return nil, err
	}
	if err := checkStopsUnseen(f); err != nil {
		return nil, err
	}
	if risk, err := f.CheckTarget(t); err != nil || risk != "" {
		return nil, cmp.Or(err, errors.New(risk))
	}
	return setFlag(f, t, value)
}

// checkStopsUnseen checks that a call may stop at the first match although the loop goes on.
func checkStopsUnseen(f *loop.Lifted) error {
	if f.Does.Inert() {
		return nil
	}
	return loop.WithAdvice(errors.New("the loop goes on after a match, and its condition may have effects or panic"), "add a break if the rest need not be tested")
}

func setFlag(f *loop.Lifted, t *loop.Target, value ast.Expr) (*rule.Finding, error) {
	w := write.New(f, loop.PassElement)
	if test, negated := onlyTestOf(f.Loop, t); test != nil {
		c := containment(w, f.IsBool(value, true) != negated)
		if header := "if " + c.Text(write.OneLine); len(c.Funcs) == 0 && write.Fits(f.Loop, header+" {") {
			replaced := match.Span{First: f.At.Node(), Last: test.Cond}
			if t.Setter != nil {
				replaced.First = t.Setter
			} else {
				w.Deleted = []ast.Stmt{t.Distant}
			}
			return w.Replace(replaced, header, containsMessage(f.Loop, c), "")
		}
		w = write.New(f, loop.PassElement)
	}
	c := containment(w, f.IsBool(value, true))
	replaced, text := w.Store(t, c)
	w.Judge(readable.Flag, c, text)
	return w.Replace(replaced, text, containsMessage(f.Loop, c), "")
}

// onlyTestOf returns the if found or if !found that follows the loop, if that
// is all that the flag is for, so that the flag can go.
func onlyTestOf(l *loop.Loop, flag *loop.Target) (test *ast.IfStmt, negated bool) {
	test, ok := l.Sibling(1).(*ast.IfStmt)
	declared := flag.Distant != nil || flag.Setter != nil && match.Declares(flag.Setter)
	if !ok || test.Init != nil || !declared || len(l.Uses(flag.Local)) != 2 || len(l.Comments(l.Stmt.End(), test.Cond.End())) > 0 {
		return nil, false
	}
	if not, ok := test.Cond.(*ast.UnaryExpr); ok && not.Op == token.NOT && l.Is(not.X, flag.Local) {
		return test, true
	} else if l.Is(test.Cond, flag.Local) {
		return test, false
	}
	return nil, false
}

// containment writes whether some element gets through the stages or, unless some, whether none does.
func containment(w *write.Writer, some bool) write.Call {
	if some {
		return w.Seek("Contains", match.BoolType)
	}
	return w.Seek("Contains", match.BoolType).Within("!", "")
}

func containsMessage(l *loop.Loop, c write.Call) string {
	return fmt.Sprintf("loop only tests the elements of %s; use %s", match.Short(l.From), c.Name)
}

// flips reports whether the flag t starts as the opposite of value.
func flips(p *loop.Pass, t *loop.Target, value ast.Expr) bool {
	return types.Identical(t.Typ, match.BoolType) && (t.Zero && p.IsBool(value, true) || t.Start != nil && p.AreOpposite(t.Start, value))
}

// leftToModernize reports whether that analyzer turns the loop into slices.Contains or
// ContainsFunc, as it does for the conditions v == x and f(v).
func leftToModernize(s *loop.Search) bool {
	g, ok := s.OnlyGuard()
	if _, ranges := s.Stmt.(*ast.RangeStmt); !ok || !ranges || g.Skips || s.Kind != loop.FromSlice || len(s.Body.List) != 1 || s.Label != nil {
		return false
	}
	if _, jumps := s.Sink().(*ast.BranchStmt); jumps && !s.Breaks {
		return false
	}
	operand := s.ComparedWith()
	if call, ok := g.Guard.Cond.(*ast.CallExpr); ok && len(call.Args) == 1 && s.IsElement(call.Args[0]) && s.Invariant(call.Fun) {
		if sig, ok := s.Info.TypeOf(call.Fun).(*types.Signature); ok && !sig.Variadic() && types.Identical(sig.Params().At(0).Type(), s.Elem) {
			return s.Same(call.Fun, call.Fun)
		}
	}
	return operand != nil && (s.Info.Types[operand].Value != nil || s.Same(operand, operand)) &&
		(s.Info.Types[operand].IsNil() || types.Identical(types.Default(s.Info.TypeOf(operand)), s.Elem))
}
