package loopfilter

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"

	"github.com/funclint/funclint/internal/edit/readable"
)

// A building is a sink that adds a value to a slice, in any of these ways:
//
//	out = append(out, value)
//	out = append(out, value...)
//	out[i] = value               after out := make([]T, len(source))
//	out[n] = value; n++          likewise
type building struct {
	*target
	item   types.Type // the element type of the target
	steps  []ast.Stmt
	value  ast.Expr
	spread bool
	stored bool
	// counter is the statement that declares n.
	counter ast.Stmt
}

// building returns the loop's sink if it is one, and otherwise nil.
func (l *loop) building() *building {
	if !l.parsedSink && l.order == forwards {
		l.parsedSink, l.sinkBuilds = true, l.parseBuilding()
	}
	return l.sinkBuilds
}

func (l *loop) parseBuilding() *building {
	b := l.appending()
	if b == nil {
		b = l.storing()
	}
	if b == nil || b.target == nil || !isSlice(b.typ) {
		return nil
	}
	b.item = core(b.typ).(*types.Slice).Elem()
	b.steps, b.value = l.inlineLastStep(b.steps, b.value)
	return b
}

// inlineLastStep turns the step v := x and the value v into just the value x.
func (l *loop) inlineLastStep(steps []ast.Stmt, value ast.Expr) ([]ast.Stmt, ast.Expr) {
	if len(steps) == 0 {
		return steps, value
	}
	lhs, rhs, ok := assignment(steps[len(steps)-1], token.DEFINE)
	if !ok || !l.is(value, l.variable(lhs)) {
		return steps, value
	}
	return steps[:len(steps)-1], rhs
}

func (l *loop) appending() *building {
	lhs, rhs, _ := assignment(l.sink(), token.ASSIGN)
	call, ok := l.builtin(rhs, "append")
	if !ok || len(call.Args) != 2 || !l.same(lhs, call.Args[0]) {
		return nil
	}
	return &building{target: l.targetOf(lhs), steps: l.tail[:len(l.tail)-1], value: ast.Unparen(call.Args[1]), spread: call.Ellipsis.IsValid()}
}

func (l *loop) storing() *building {
	tail, position := l.tail, l.key
	counter := l.variable(l.incremented(l.sink()))
	if counter != nil && len(tail) > 1 {
		tail, position = tail[:len(tail)-1], counter
	} else if counter = nil; !l.indexed() {
		return nil
	}
	lhs, value, _ := assignment(tail[len(tail)-1], token.ASSIGN)
	slot, ok := lhs.(*ast.IndexExpr)
	if !ok || l.guarded() || !l.is(slot.Index, position) || l.same(slot.X, l.from) {
		return nil
	}
	b := &building{steps: tail[:len(tail)-1], value: value, stored: true}
	setter := l.sibling(-1)
	if counter != nil {
		if b.counter = l.sibling(-2); l.startsCount(setter, counter) {
			setter, b.counter = b.counter, setter
		}
		if !l.startsCount(b.counter, counter) || len(l.Uses(counter)) != 2 {
			return nil
		}
	}
	if b.target = l.targetSetBy(ast.Unparen(slot.X), setter); b.target != nil && counter != nil && b.setter == nil {
		return nil
	}
	return b
}

// startsCount reports whether stmt declares n as zero.
func (p *pass) startsCount(stmt ast.Stmt, n *types.Var) bool {
	lhs, value, ok := setting(stmt)
	return ok && declares(stmt) && p.is(lhs, n) && (value == nil || p.isInt(value, 0))
}

// lift proves that the stages and the value can move into functions, and that
// the target can be assigned at the end.
func (b *building) lift(l *loop) (f *lifted, risk string, err error) {
	if f, err = l.lift(append(nodesOf(b.steps), b.value)...); err != nil {
		return nil, "", err
	}
	switch {
	case b.stored && l.opening(b) != sized:
		return nil, "", fmt.Errorf("the result is not a new slice of the source's length: %s", short(b.expr))
	case l.opening(b) == occupied:
		return nil, "", readable.Fault("the call would have to append to what " + short(b.expr) + " holds")
	case b.stored && l.kind == fromMap && f.mayWriteElements():
		return nil, "", f.mayChange(l.from)
	case b.spread && !types.AssignableTo(l.Info.TypeOf(b.value), types.NewSlice(b.item)):
		return nil, "", fmt.Errorf("it appends the bytes of a string: %s", short(b.value))
	}
	risk, err = f.checkTarget(b.target)
	return f, risk, err
}

// An opening is the state in which a loop finds the slice that it builds.
type opening int

const (
	occupied opening = iota // anything
	absent                  // nil
	// The others are made by the setter, which the rewrite may drop.
	empty    // with no room
	sized    // with room for each element of the source
	reserved // with some constant amount of room
)

func (l *loop) opening(b *building) opening {
	if b.zero && !b.stored {
		return absent
	}
	if b.setter == nil && b.distant == nil {
		return occupied
	}
	if lit, ok := b.start.(*ast.CompositeLit); ok && len(lit.Elts) == 0 && !b.stored {
		return empty
	}
	made, ok := l.builtin(b.start, "make")
	if !ok {
		return occupied
	}
	length, room := made.Args[1], made.Args[len(made.Args)-1]
	switch {
	case b.stored && l.isSourceLength(length) && l.isSourceLength(room):
		return sized
	case b.stored || !l.isInt(length, 0):
		return occupied
	case l.isInt(room, 0):
		return empty
	case l.isSourceLength(room):
		return sized
	case l.Info.Types[room].Value != nil:
		return reserved
	}
	return occupied
}

func (l *loop) isSourceLength(e ast.Expr) bool {
	return l.kind != fromIterator && l.same(l.measured(l.at, e), l.from)
}

// copiesElement reports whether b adds the element as it is.
func (l *loop) copiesElement(b *building) bool {
	return len(b.steps) == 0 && !b.spread && l.isElement(b.value) && types.Identical(b.item, l.elem)
}

// copiesKey reports whether b adds the key of a map as it is.
func (l *loop) copiesKey(b *building) bool {
	return len(b.steps) == 0 && !b.spread && l.kind == fromMap && l.is(b.value, l.key) && types.Identical(b.item, l.keyType)
}

// finish is like [writer.store], and also takes in the counter that storing needed.
func (b *building) finish(w *writer, c call) (span, string) {
	s, text := w.store(b.target, c)
	if b.counter != nil && b.counter.Pos() < s.first.Pos() {
		s.first = b.counter
	}
	return s, text
}
