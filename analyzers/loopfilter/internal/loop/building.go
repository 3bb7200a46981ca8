package loop

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"

	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// A Building is a sink that adds a value to a slice, in any of these ways:
//
//	out = append(out, value)
//	out = append(out, value...)
//	out[i] = value               after out := make([]T, len(source))
//	out[n] = value; n++          likewise
type Building struct {
	*Target
	Item   types.Type // the element type of the target
	Steps  []ast.Stmt
	Value  ast.Expr
	Spread bool
	Stored bool
	// Counter is the statement that declares n.
	Counter ast.Stmt
}

// Building returns the loop's sink if it is one, and otherwise nil.
func (l *Loop) Building() *Building {
	if !l.parsedSink && l.Order == Forwards {
		l.parsedSink, l.sinkBuilds = true, l.parseBuilding()
	}
	return l.sinkBuilds
}

func (l *Loop) parseBuilding() *Building {
	b := l.appending()
	if b == nil {
		b = l.storing()
	}
	if b == nil || b.Target == nil || !match.IsSlice(b.Typ) {
		return nil
	}
	b.Item = typekind.Core(b.Typ).(*types.Slice).Elem()
	b.Steps, b.Value = l.InlineLastStep(b.Steps, b.Value)
	return b
}

// InlineLastStep turns the step v := x and the value v into just the value x.
func (l *Loop) InlineLastStep(steps []ast.Stmt, value ast.Expr) ([]ast.Stmt, ast.Expr) {
	if len(steps) == 0 {
		return steps, value
	}
	lhs, rhs, ok := match.Assignment(steps[len(steps)-1], token.DEFINE)
	if !ok || !l.Is(value, l.Variable(lhs)) {
		return steps, value
	}
	return steps[:len(steps)-1], rhs
}

func (l *Loop) appending() *Building {
	lhs, rhs, _ := match.Assignment(l.Sink(), token.ASSIGN)
	call, ok := l.Builtin(rhs, "append")
	if !ok || len(call.Args) != 2 || !l.Same(lhs, call.Args[0]) {
		return nil
	}
	return &Building{Target: l.TargetOf(lhs), Steps: l.Tail[:len(l.Tail)-1], Value: ast.Unparen(call.Args[1]), Spread: call.Ellipsis.IsValid()}
}

func (l *Loop) storing() *Building {
	tail, position := l.Tail, l.Key
	counter := l.Variable(l.Incremented(l.Sink()))
	if counter != nil && len(tail) > 1 {
		tail, position = tail[:len(tail)-1], counter
	} else if counter = nil; !l.Indexed() {
		return nil
	}
	lhs, value, _ := match.Assignment(tail[len(tail)-1], token.ASSIGN)
	slot, ok := lhs.(*ast.IndexExpr)
	if !ok || l.Guarded() || !l.Is(slot.Index, position) || l.Same(slot.X, l.From) {
		return nil
	}
	b := &Building{Steps: tail[:len(tail)-1], Value: value, Stored: true}
	setter := l.Sibling(-1)
	if counter != nil {
		if b.Counter = l.Sibling(-2); l.StartsCount(setter, counter) {
			setter, b.Counter = b.Counter, setter
		}
		if !l.StartsCount(b.Counter, counter) || len(l.Uses(counter)) != 2 {
			return nil
		}
	}
	if b.Target = l.targetSetBy(ast.Unparen(slot.X), setter); b.Target != nil && counter != nil && b.Setter == nil {
		return nil
	}
	return b
}

// Lift proves that the stages and the value can move into functions, and that
// the target can be assigned at the end.
func (b *Building) Lift(l *Loop) (f *Lifted, risk string, err error) {
	if f, err = l.Lift(append(match.NodesOf(b.Steps), b.Value)...); err != nil {
		return nil, "", err
	}
	switch {
	case b.Stored && l.Opening(b) != Sized:
		return nil, "", fmt.Errorf("the result is not a new slice of the source's length: %s", match.Short(b.Expr))
	case l.Opening(b) == occupied:
		return nil, "", readable.Fault("the call would have to append to what " + match.Short(b.Expr) + " holds")
	case b.Stored && l.Kind == FromMap && f.MayWriteElements():
		return nil, "", f.MayChange(l.From)
	case b.Spread && !types.AssignableTo(l.Info.TypeOf(b.Value), types.NewSlice(b.Item)):
		return nil, "", fmt.Errorf("it appends the bytes of a string: %s", match.Short(b.Value))
	}
	risk, err = f.CheckTarget(b.Target)
	return f, risk, err
}

// An Opening is the state in which a loop finds the slice that it builds.
type Opening int

// The openings. The last three are made by the setter, which the rewrite drops.
const (
	occupied Opening = iota // anything
	Absent                  // nil
	Empty                   // with no room
	Sized                   // with room for each element of the source
	Reserved                // with some constant amount of room
)

// Opening says how the loop finds the slice that b builds.
func (l *Loop) Opening(b *Building) Opening {
	if b.Zero && !b.Stored {
		return Absent
	}
	if b.Setter == nil && b.Distant == nil {
		return occupied
	}
	if lit, ok := b.Start.(*ast.CompositeLit); ok && len(lit.Elts) == 0 && !b.Stored {
		return Empty
	}
	made, ok := l.Builtin(b.Start, "make")
	if !ok {
		return occupied
	}
	length, room := made.Args[1], made.Args[len(made.Args)-1]
	switch {
	case b.Stored && l.IsSourceLength(length) && l.IsSourceLength(room):
		return Sized
	case b.Stored || !l.IsInt(length, 0):
		return occupied
	case l.IsInt(room, 0):
		return Empty
	case l.IsSourceLength(room):
		return Sized
	case l.Info.Types[room].Value != nil:
		return Reserved
	}
	return occupied
}

// IsSourceLength reports whether e is the length of the source.
func (l *Loop) IsSourceLength(e ast.Expr) bool {
	return l.Kind != FromIterator && l.Same(l.measured(l.At, e), l.From)
}

// CopiesElement reports whether b adds the element as it is.
func (l *Loop) CopiesElement(b *Building) bool {
	return len(b.Steps) == 0 && !b.Spread && l.IsElement(b.Value) && types.Identical(b.Item, l.Elem)
}

// CopiesKey reports whether b adds the key of a map as it is.
func (l *Loop) CopiesKey(b *Building) bool {
	return len(b.Steps) == 0 && !b.Spread && l.Kind == FromMap && l.Is(b.Value, l.Key) && types.Identical(b.Item, l.KeyType)
}
