package loop

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"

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
	if b.Target = l.targetSetBy(ast.Unparen(slot.X), setter, 1); b.Target == nil || counter != nil && b.Setter == nil {
		return nil
	}
	made, ok := l.Builtin(b.Start, "make")
	if b.Initial, b.stored = Occupied, true; ok && (b.Setter != nil || b.Distant != nil) && len(made.Args) > 1 && l.IsSourceLength(made.Args[1]) && l.IsSourceLength(made.Args[len(made.Args)-1]) {
		b.Initial = Sized
	}
	return b
}

// Form returns b, which is the sink of l, as a form with one value.
func (b *Building) Form(l *Loop) *Form {
	value := Value{b.Value, b.Item}
	if b.Spread {
		value.Type = types.NewSlice(b.Item)
	}
	return &Form{Loop: l, Steps: b.Steps, Values: []Value{value}, Results: []*Target{b.Target}, Counter: b.Counter, Check: func(f *Lifted) error {
		switch {
		case b.Stored && l.Kind == FromMap && f.MayWriteElements():
			return f.MayChange(l.From)
		case b.Spread && !types.AssignableTo(l.Info.TypeOf(b.Value), value.Type):
			return fmt.Errorf("it appends the bytes of a string: %s", match.Short(b.Value))
		}
		return nil
	}}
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
