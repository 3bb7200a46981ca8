package escape

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// maxSinks bounds a summary, and so the work at each call.
const maxSinks = 12

// outline returns what fn does with a value in one of its parameters, as its
// callers see it: Stored only where they can reach it, and never Deferred.
func (a *Analysis) outline(fn inspector.Cursor, param holding) []Sink {
	sinks, ok := a.summaries[param]
	if ok {
		return sinks
	}
	a.summaries[param] = nil // a recursive call adds nothing
	s := summariser{escape: a, pkg: a.pkg, order: a.order, fn: fn, seen: map[inspector.Cursor]bool{}, several: strings.Contains(param.inside.path, element), inField: param.inside.inField()}
	for _, f := range a.Onward(a.uses(param), s.isOwn) {
		s.add(f)
	}
	a.summaries[param] = s.sinks
	return s.sinks
}

type summariser struct {
	escape *Analysis
	pkg    *place.Index
	order  *order.Analysis
	fn     inspector.Cursor
	seen   map[inspector.Cursor]bool // the literals in fn that have been followed
	sinks  []Sink
	// several means that the value is one of a list, so that a loop over the list uses it once.
	several bool
	inField bool // the value is in a field of the parameter
}

// isOwn reports whether f stores the value in a variable of the function itself.
func (s *summariser) isOwn(f Sink) bool {
	v := f.Into.Var
	return syntax.Contains(s.fn.Node(), v.Pos()) && (v.Kind() == types.LocalVar || v.Kind() == types.ResultVar || !f.Into.Indirect())
}

func (s *summariser) add(f Sink) {
	home := syntax.EnclosingFunc(f.At)
	switch f.Kind {
	case Stored:
		if s.isOwn(f) {
			s.addResult(f)
			return
		}
		if local := s.pkg.Local(f.Into.Var); local != nil && local.Func != s.fn && s.fn.Contains(local.Func) {
			f = Sink{Kind: Unknown, At: f.At}
		}
	case Returned:
		if home != s.fn {
			f.Kind = Unknown
		}
	case Used, Written, Deferred:
		_, inLoop := place.Loop(f.At)
		site, t := f.At, f.Time(ctrl.Evaluate)
		again := inLoop && (f.Kind == Deferred || s.order.Graph(home).Reaches(t, ctrl.Moment(t), nil))
		if f.depth++; f.inside.wrapped {
			f = s.escape.unseen(f)
		}
		f = f.within(func() order.Guards { return s.order.Body(home).Around(site, t) })
		f.Repeats = f.Repeats || again
	case Spawned:
		if s.inField && (f.depth > 1 || !s.fn.Contains(f.Start)) {
			// What a hook is used for, far from the call, depends on the rest of its struct.
			f = Sink{Kind: Unknown, At: f.At}
		} else {
			f = s.awaited(f)
		}
	case Parallel:
		_, inLoop := place.Loop(f.At)
		f.Many = f.Many || inLoop
	case Sent:
		if !s.order.Graph(home).Reaches(f.Time(ctrl.Run), ctrl.Moment(ctrl.Exit(place.Block(home))), s.order.Body(home).Waits()) {
			f.Kind = Used // the function waits for the receiver's answer
		}
	}
	if f.Kind == Deferred {
		f.Kind = Used
	}
	if home != s.fn && s.fn.Contains(home) && (f.Kind == Used || f.Kind == Written) {
		s.addClosure(home, f)
	}
	if home != s.fn && s.fn.Contains(home) && f.Kind == Spawned && !f.Joined && s.addCalls(home, f) {
		return
	}
	if home == s.fn || f.Kind != Used {
		s.keep(f)
	}
}

// addResult notes that a value Stored in a named result is returned.
func (s *summariser) addResult(f Sink) {
	results := s.pkg.Signature(s.fn).Results()
	if i := slices.Index(slices.Collect(results.Variables()), f.Into.Var); i >= 0 {
		if results.Len() > 1 {
			f.inside = f.inside.within(result(i))
		}
		s.keep(Sink{Kind: Returned, At: f.At, inside: f.inside})
	}
}

// addClosure follows a literal that makes the given use of the value.
func (s *summariser) addClosure(lit inspector.Cursor, use Sink) {
	if s.seen[lit] {
		return
	}
	s.seen[lit] = true
	for _, f := range s.escape.Onward(s.escape.Of(lit), s.isOwn) {
		if f.Kind == Subtest {
			f.Kind = Used
			if pos, ok := s.escape.GoesParallel(lit); ok && pos <= use.At.Node().End() {
				f.Kind = Parallel
			}
		}
		f.inside.wrapped = f.inside.wrapped || use.inside.wrapped || f.Kind == Stored || f.Kind == Returned
		f.guards, f.depth = use.within(f.Guards).guards, use.depth+f.depth
		s.add(f)
	}
}

// addCalls moves the start f, which the literal lit does not wait for, to the calls of
// lit, whose function may. It reports whether lit goes nowhere else.
func (s *summariser) addCalls(lit inspector.Cursor, start Sink) bool {
	calls := slices.DeleteFunc(slices.Clone(s.escape.Onward(s.escape.Of(lit), s.escape.Names)), s.escape.Names)
	if len(calls) == 0 || slices.ContainsFunc(calls, func(f Sink) bool { return f.Kind != Used || lit.Contains(f.At) }) || s.seen[start.At] {
		return false
	}
	s.seen[start.At] = true
	for _, call := range calls {
		moved := start
		moved.At, moved.Many = call.At, start.Many || call.Repeats
		s.add(moved)
	}
	return true
}

// awaited works out whether the function that starts a goroutine waits for it,
// and whether it starts it again first.
func (s *summariser) awaited(f Sink) Sink {
	if f.Joined {
		return f
	}
	home, start := syntax.EnclosingFunc(f.At), f.Time(ctrl.Run)
	graph := s.order.Graph(home)
	var releases []order.Op
	if graph.Reaches(start, s.order.Body(home).Where(func(op order.Op) bool { return op.Acquires() || op.Kind == order.Send }), nil) {
		releases = s.order.Relayed(f.At, slices.Concat(f.Guards().After, s.lent(f)))
	}
	joins := func(need order.Evidence) ctrl.Points { return s.order.Body(home).Joins(f.At, releases, need) }
	f.Joined = !graph.Reaches(start, ctrl.Moment(ctrl.Exit(place.Block(home))), ctrl.Either(joins(order.Possible), s.failures(home)))
	if loop, ok := place.Loop(f.At); ok && !f.Many && !s.order.RunsOnce(loop.Node()) {
		f.Many = graph.Reaches(start, ctrl.Moment(ctrl.Iteration(loop.Node())), joins(order.Possible)) &&
			graph.Reaches(start, ctrl.Moment(start), ctrl.Either(joins(order.Certain), s.order.Body(home).Flags(f.At)))
	}
	return f
}

// lent returns what a func may release through its arguments, as in go work(&wg).
func (s *summariser) lent(f Sink) []order.Op {
	if start, ok := f.Start.Node().(*ast.GoStmt); !ok || len(start.Call.Args) == 0 || !s.fn.Contains(f.Start) {
		return nil
	}
	return slices.DeleteFunc(s.order.Performs(f.Start.ChildAt(edge.GoStmt_Call, -1)), func(op order.Op) bool { return op.Kind != order.Signal })
}

// failures returns the points at which fn gives up with an error. Its callers may never give it cause.
func (s *summariser) failures(fn inspector.Cursor) ctrl.Points {
	var times []ctrl.Time
	for at := range fn.Preorder((*ast.ReturnStmt)(nil)) {
		results := at.Node().(*ast.ReturnStmt).Results
		inBranch := at.Parent().ParentEdgeKind() == edge.IfStmt_Body || at.ParentEdgeKind() == edge.CommClause_Body
		if n := len(results); n > 0 && inBranch && isFailure(s.pkg.Info.TypeOf(results[n-1])) {
			times = append(times, ctrl.End(at.Node(), ctrl.Store))
		}
	}
	return ctrl.Moments(times)
}

func isFailure(t types.Type) bool {
	return types.Implements(t, types.Universe.Lookup("error").Type().Underlying().(*types.Interface))
}

func (s *summariser) keep(f Sink) {
	if s.several {
		if f.Kind == Spawned && f.Joined && !f.Many {
			f.Kind = Used
		}
		f.Many, f.Repeats = false, false
	}
	same := func(g Sink) bool {
		return g.Kind == f.Kind && g.Into.Var == f.Into.Var && g.inside == f.inside && g.Many == f.Many
	}
	if f.depth > maxSinks {
		f.guards = nil
		f = s.escape.unseen(f)
	}
	if len(s.sinks) < maxSinks && !slices.ContainsFunc(s.sinks, same) {
		s.sinks = append(s.sinks, f)
	}
}
