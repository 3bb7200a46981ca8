package loopfilter

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"

	"github.com/funclint/funclint/internal/rule"
)

var containsRule = &rule.Rule{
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
	Nodes: loops,
	Check: each(containsLoop),
}

// containsLoop rewrites
//
//	for _, v := range s { if cond { return true } }; return false
//	for _, v := range s { if cond { found = true; break } }
//	for _, v := range s { if cond { ...; return } }
func containsLoop(l *loop) (*rule.Finding, error) {
	if !l.indexed() {
		return nil, nil
	}
	s := l.search()
	if s == nil {
		return flagWithoutBreak(l)
	}
	if len(s.indexUses)+len(s.elementUses) > 0 || l.Settings.BesideModernize && s.leftToModernize() {
		return nil, nil
	}
	f, err := l.liftTest()
	if err != nil {
		return nil, err
	}

	hit, miss, ok := s.returns(1)
	if ok && types.AssignableTo(boolType, s.results().At(0).Type()) && l.areOpposite(hit[0], miss[0]) {
		w := f.writer(passElement)
		c := w.containment(l.isBool(hit[0], true))
		w.needPlainTest(c)
		replaced, text := w.returning(c)
		return w.replace(replaced, text, containsMessage(l, c), "")
	}
	if t, value := s.sets(); t != nil && l.flips(t, value) {
		if risk, err := f.checkTarget(t); err == nil && risk == "" {
			return f.setFlag(t, value)
		}
	}
	w := f.headerWriter()
	c := w.containment(true)
	return w.replace(l.span(), s.conditional(w, c.within("if ", "")), containsMessage(l, c), "")
}

// flagWithoutBreak rewrites a loop that sets a flag and goes on. The call stops
// at the first match, so the conditions that it leaves out must not matter.
func flagWithoutBreak(l *loop) (*rule.Finding, error) {
	lhs, value, ok := assignment(l.sink(), token.ASSIGN)
	if !ok || !l.guarded() || len(l.tail) != 1 || l.order != forwards || !l.isBool(value, true) && !l.isBool(value, false) {
		return nil, nil
	}
	t := l.targetOf(lhs)
	if t == nil || !l.flips(t, value) {
		return nil, nil
	}
	f, err := l.liftTest()
	if err != nil {
		return nil, err
	}
	if !f.does.Inert() {
		return nil, errors.New("the loop goes on after a match, and its condition may have effects or panic")
	}
	if risk, err := f.checkTarget(t); err != nil || risk != "" {
		return nil, firstError(err, errors.New(risk))
	}
	return f.setFlag(t, value)
}

func (f *lifted) setFlag(t *target, value ast.Expr) (*rule.Finding, error) {
	w := f.writer(passElement)
	if test, negated := w.onlyTestOf(t); test != nil {
		c := w.containment(f.isBool(value, true) != negated)
		if header := "if " + c.text(oneLine); len(c.funcs) == 0 && f.fits(header+" {") {
			replaced := span{w.at.Node(), test.Cond}
			if w.deleted = t.distant; t.setter != nil {
				replaced.first = t.setter
			}
			return w.replace(replaced, header, containsMessage(f.loop, c), "")
		}
		w = f.writer(passElement)
	}
	c := w.containment(f.isBool(value, true))
	w.needShort(c, 2)
	replaced, text := w.store(t, c)
	return w.replace(replaced, text, containsMessage(f.loop, c), "")
}

// onlyTestOf returns the if found or if !found that follows the loop, if that
// is all that the flag is for, so that the flag can go.
func (l *loop) onlyTestOf(flag *target) (test *ast.IfStmt, negated bool) {
	test, ok := l.sibling(1).(*ast.IfStmt)
	declared := flag.distant != nil || flag.setter != nil && declares(flag.setter)
	if !ok || test.Init != nil || !declared || len(l.Uses(flag.local)) != 2 || len(l.Comments(l.stmt.End(), test.Cond.End())) > 0 {
		return nil, false
	}
	if not, ok := test.Cond.(*ast.UnaryExpr); ok && not.Op == token.NOT && l.is(not.X, flag.local) {
		return test, true
	} else if l.is(test.Cond, flag.local) {
		return test, false
	}
	return nil, false
}

// containment writes whether some element gets through the stages or, unless some, whether none does.
func (w *writer) containment(some bool) call {
	if some {
		return w.lookup("Contains", boolType)
	}
	return w.lookup("Contains", boolType).within("!", "")
}

func containsMessage(l *loop, c call) string {
	return fmt.Sprintf("loop only tests the elements of %s; use %s", short(l.from), c.name)
}

func (p *pass) areOpposite(x, y ast.Expr) bool {
	plain := func(e ast.Expr) bool { return types.Identical(types.Default(p.Info.TypeOf(e)), boolType) }
	return plain(x) && plain(y) && (p.isBool(x, true) && p.isBool(y, false) || p.isBool(x, false) && p.isBool(y, true))
}

// flips reports whether the flag t starts as the opposite of value.
func (p *pass) flips(t *target, value ast.Expr) bool {
	return types.Identical(t.typ, boolType) && (t.zero && p.isBool(value, true) || t.start != nil && p.areOpposite(t.start, value))
}

// leftToModernize reports whether that analyzer turns the loop into slices.Contains or
// ContainsFunc, as it does for the conditions v == x and f(v).
func (s *search) leftToModernize() bool {
	g, ok := s.onlyGuard()
	if _, ranges := s.stmt.(*ast.RangeStmt); !ok || !ranges || g.skips || s.kind != fromSlice || len(s.body.List) != 1 || s.label != nil {
		return false
	}
	if _, jumps := s.sink().(*ast.BranchStmt); jumps && !s.breaks {
		return false
	}
	operand := s.comparedWith()
	if call, ok := g.guard.Cond.(*ast.CallExpr); ok && len(call.Args) == 1 && s.isElement(call.Args[0]) && s.invariant(call.Fun) {
		if sig, ok := s.Info.TypeOf(call.Fun).(*types.Signature); ok && !sig.Variadic() && types.Identical(sig.Params().At(0).Type(), s.elem) {
			return s.same(call.Fun, call.Fun)
		}
	}
	return operand != nil && (s.Info.Types[operand].Value != nil || s.same(operand, operand)) &&
		(s.Info.Types[operand].IsNil() || types.Identical(types.Default(s.Info.TypeOf(operand)), s.elem))
}
