package loop

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"

	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/proof/typekind"
	"github.com/funclint/funclint/internal/rule"
)

// An Initial is the state in which a loop finds its target.
type Initial int

// The initial states. The last three come from a statement that the fix drops.
const (
	Occupied Initial = iota // anything
	Zero                    // nil or 0, or the answer for an empty source
	Empty                   // with no room
	Sized                   // with room that depends on the source's length
	Reserved                // with some other amount of room
)

// initialOf says how the loop finds t.
func (l *Loop) initialOf(t *Target) Initial {
	_, isMap := t.Typ.Underlying().(*types.Map)
	made, isMade := l.Builtin(t.Start, "make")
	lit, isLiteral := t.Start.(*ast.CompositeLit)
	switch {
	case t.Zero && !isMap:
		return Zero
	case t.Setter == nil && t.Distant == nil && (!t.unused || !isLiteral || isMap), !isMap && !match.IsSlice(t.Typ):
		return Occupied
	case isLiteral && len(lit.Elts) == 0, isMade && len(made.Args) == 1:
		return Empty
	case !isMade || !isMap && !l.IsInt(made.Args[1], 0):
		return Occupied
	}
	room := made.Args[len(made.Args)-1]
	if l.IsInt(room, 0) {
		return Empty
	}
	initial, mayBeNegative := l.roomOf(room)
	if mayBeNegative && !isMap {
		t.risk = "make no longer panics if " + match.Short(room) + " is negative"
	}
	return initial
}

// roomOf classifies a capacity that can be dropped with its make: a constant, or
// arithmetic on the lengths of the source and of parameters. Any other is Occupied.
func (l *Loop) roomOf(e ast.Expr) (initial Initial, mayBeNegative bool) {
	if l.IsSourceLength(e) {
		return Sized, false
	}
	if v := l.Variable(l.LengthOf(e)); l.Info.Types[e].Value != nil || v != nil && v.Kind() == types.ParamVar {
		return Reserved, false
	}
	sum, ok := match.As[*ast.BinaryExpr](e)
	if !ok || sum.Op != token.ADD && sum.Op != token.SUB && sum.Op != token.MUL && (sum.Op != token.QUO || l.Info.Types[sum.Y].Value == nil) {
		return Occupied, false
	}
	x, xMay := l.roomOf(sum.X)
	y, yMay := l.roomOf(sum.Y)
	return min(x, y), xMay || yMay || sum.Op == token.SUB
}

// checkInitial checks that a call can stand for the statement that gives t its initial value.
func (t *Target) checkInitial() error {
	name := match.Short(t.Expr)
	switch {
	case t.Initial != Occupied:
		return nil
	case t.stored:
		return errors.New("the result is not a new slice of the source's length: " + name)
	case t.Start != nil && (t.Setter != nil || t.Distant != nil):
		return rule.NotTheSmell(readable.Fault("the call would have to add to what " + name + " holds"))
	}
	return WithAdvice(rule.NotTheSmell(readable.Fault("the call would have to add to what "+name+" holds")), "if "+name+" is always empty here, declare it just above the loop")
}

// mayFailToHash reports whether t is a map whose keys may hold a value that cannot be a key.
func (t *Target) mayFailToHash() bool {
	m, ok := t.Typ.Underlying().(*types.Map)
	return ok && typekind.AnyPart(m.Key(), types.IsInterface)
}

// An advisedError is a reason to decline that the user can do something about.
type advisedError struct {
	error
	advice string
}

func (e advisedError) Unwrap() error { return e.error }

// WithAdvice returns reason with the step that would remove it.
func WithAdvice(reason error, advice string) error { return advisedError{reason, advice} }

// Explain returns reason and its advice, for -why.
func Explain(reason error) error {
	advice := "keep the loop"
	if advised, ok := errors.AsType[advisedError](reason); ok {
		advice = advised.advice
	}
	return fmt.Errorf("%w; %s", reason, advice)
}
