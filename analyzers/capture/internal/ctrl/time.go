// Package ctrl answers questions of the form "can this happen after that, with
// no such-and-such in between?" about one function body, on its go/cfg graph.
//
// Events are not stored in the graph. Each has a [Time], derived from its place
// in the source, and the graph is a graph of spans of time, so a question may
// bring any sorted list of events.
package ctrl

import (
	"cmp"
	"go/ast"
	"go/token"
	"math"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
)

// A Time is a moment in a function body: a position, and an order among the
// things that happen there. Along straight-line code, times increase.
type Time int64

// A Phase orders what happens at one position.
type Phase int64

// The phases, in order.
const (
	Evaluate    Phase = iota // an operand is read
	Synchronise              // a call or channel operation blocks or signals
	Run                      // a callback runs, or a goroutine starts
	Store                    // the statement assigns
	phases
)

const positionShift = 32

// At returns the time of a phase at pos.
func At(pos token.Pos, phase Phase) Time { return Time(pos)<<positionShift + Time(phase) }

// End returns the time of a phase at the end of n, when its operands are known.
func End(n ast.Node, phase Phase) Time { return At(n.End()-1, phase) }

// Pos returns the position of t.
func (t Time) Pos() token.Pos { return token.Pos(t >> positionShift) }

// Exit returns the last moment of body, after its deferred calls.
func Exit(body *ast.BlockStmt) Time { return At(body.Rbrace, math.MaxUint32) }

// Deferred returns when the call that is deferred at pos runs: at the end of
// body, before those deferred earlier.
func Deferred(body *ast.BlockStmt, pos token.Pos, phase Phase) Time {
	return Exit(body) - Time(pos-body.Lbrace+1)*Time(phases) + Time(phase)
}

// Iteration returns the moment at which loop moves its variables on.
func Iteration(loop ast.Node) Time {
	if loop, ok := loop.(*ast.RangeStmt); ok {
		return At(loop.Body.Lbrace, Store)
	}
	return At(loop.Pos(), Store)
}

// Assignment returns when the expression target, which is written, gets its value.
func Assignment(target inspector.Cursor) Time {
	stmt := target.Parent()
	switch {
	case stmt.ParentEdgeKind() == edge.CommClause_Comm:
		return At(stmt.Parent().Node().(*ast.CommClause).Colon, Store)
	case target.ParentEdgeKind() == edge.RangeStmt_Key, target.ParentEdgeKind() == edge.RangeStmt_Value:
		return Iteration(stmt.Node())
	}
	return End(stmt.Node(), Store)
}

// Reading returns when the variable at is read. The language leaves it open
// whether return n, wait() reads n first; the compiler makes the call first.
func Reading(at inspector.Cursor) Time {
	for outer := at; ; outer = outer.Parent() {
		switch n := outer.Parent().Node().(type) {
		case *ast.ReturnStmt, *ast.AssignStmt:
			return End(n, Run)
		case *ast.CallExpr:
			if outer.ParentEdgeKind() == edge.CallExpr_Args {
				return End(n, Evaluate)
			}
		case *ast.CompositeLit, *ast.KeyValueExpr, *ast.ParenExpr:
			continue
		}
		return At(at.Node().Pos(), Evaluate)
	}
}

// A Span is the times from From up to and including To.
type Span struct{ From, To Time }

// Points are a set of program points. They return the first of theirs within a span.
type Points func(Span) (Time, bool)

// Moment returns the one point t.
func Moment(t Time) Points {
	return func(s Span) (Time, bool) { return t, s.From <= t && t <= s.To }
}

// Moments returns a point for each of times.
func Moments(times []Time) Points {
	slices.Sort(times)
	return Where(times, func(Time) bool { return true })
}

// Time makes t an [Event].
func (t Time) Time() Time { return t }

// Outside returns the points that do not lie in [from, to).
func Outside(from, to token.Pos) Points {
	return func(s Span) (Time, bool) { return s.From, s.To.Pos() < from || s.From.Pos() >= to }
}

// Either returns the union of sets. It skips those that are nil.
func Either(sets ...Points) Points {
	return func(s Span) (first Time, found bool) {
		for _, m := range sets {
			if m == nil {
				continue
			}
			if t, ok := m(s); ok && (!found || t < first) {
				first, found = t, true
			}
		}
		return first, found
	}
}

// An Event is something that happens at a time.
type Event interface{ Time() Time }

// Sort puts events in order of time.
func Sort[E Event](events []E) {
	slices.SortStableFunc(events, func(a, b E) int { return cmp.Compare(a.Time(), b.Time()) })
}

// During returns those of the sorted events that happen within s.
func During[E Event](events []E, s Span) []E {
	first := func(events []E, t Time) int {
		i, _ := slices.BinarySearchFunc(events, t, func(e E, t Time) int { return cmp.Compare(e.Time(), t) })
		return i
	}
	events = events[first(events, s.From):]
	return events[:first(events, s.To+1)]
}

// Where returns the points of those of the sorted events that satisfy keep.
func Where[E Event](events []E, keep func(E) bool) Points {
	if len(events) == 0 {
		return nil
	}
	return func(s Span) (Time, bool) {
		for _, e := range During(events, s) {
			if keep(e) {
				return e.Time(), true
			}
		}
		return 0, false
	}
}
