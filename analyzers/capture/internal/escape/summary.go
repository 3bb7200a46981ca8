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

// maxFates bounds a summary, and so the work at each call.
const maxFates = 12

// outline returns what fn does with a value in one of its parameters, as its
// callers see it: Stored only where they can reach it, and never Deferred.
func (a *Analysis) outline(fn inspector.Cursor, param holding) []Fate {
	fates, ok := a.summaries[param]
	if ok {
		return fates
	}
	a.summaries[param] = nil // a recursive call adds nothing
	s := summariser{Analysis: a, fn: fn, seen: map[inspector.Cursor]bool{}, several: strings.Contains(param.path, element)}
	for _, f := range a.Onward(a.uses(param), s.isOwn) {
		s.add(f)
	}
	a.summaries[param] = s.fates
	return s.fates
}

type summariser struct {
	*Analysis
	fn    inspector.Cursor
	seen  map[inspector.Cursor]bool // the literals in fn that have been followed
	fates []Fate
	// several means that the value is one of a list, so that a loop over the list uses it once.
	several bool
}

// isOwn reports whether f stores the value in a variable of the function itself.
func (s *summariser) isOwn(f Fate) bool {
	v := f.Into.Var
	return syntax.Contains(s.fn.Node(), v.Pos()) && (v.Kind() == types.LocalVar || v.Kind() == types.ResultVar || !f.Into.Indirect())
}

func (s *summariser) add(f Fate) {
	home := syntax.EnclosingFunc(f.At)
	switch f.Kind {
	case Stored:
		if s.isOwn(f) {
			s.addResult(f)
			return
		}
		if local := s.Local(f.Into.Var); local != nil && local.Func != s.fn && s.fn.Contains(local.Func) {
			f = Fate{Kind: Unknown, At: f.At}
		}
	case Returned:
		if home != s.fn {
			f.Kind = Unknown
		}
	case Used, Written, Deferred:
		_, inLoop := place.Loop(f.At)
		again := inLoop && (f.Kind == Deferred || s.Graph(home).Reaches(f.Time(), ctrl.Moment(f.Time()), nil))
		f.via, f.Repeats = append(slices.Clip(f.via), f.At), f.Repeats || again
	case Spawned:
		f = s.awaited(f)
	case Parallel:
		_, inLoop := place.Loop(f.At)
		f.Many = f.Many || inLoop
	case Sent:
		if body := s.Body(home); !s.Graph(home).Reaches(f.Time(), ctrl.Moment(ctrl.Exit(body.Block)), body.Waits()) {
			f.Kind = Used // the function waits for the receiver's answer
		}
	}
	if f.Kind == Deferred {
		f.Kind = Used
	}
	if home != s.fn && s.fn.Contains(home) && (f.Kind == Used || f.Kind == Written) {
		s.addClosure(home, f)
	}
	if home == s.fn || f.Kind != Used {
		s.keep(f)
	}
}

// addResult notes that a value Stored in a named result is returned.
func (s *summariser) addResult(f Fate) {
	results := s.Signature(s.fn).Results()
	if i := slices.Index(slices.Collect(results.Variables()), f.Into.Var); i >= 0 {
		if results.Len() > 1 {
			f.cargo = f.cargo.within(result(i))
		}
		s.keep(Fate{Kind: Returned, At: f.At, cargo: f.cargo})
	}
}

// addClosure follows a literal that makes the given use of the value.
func (s *summariser) addClosure(lit inspector.Cursor, use Fate) {
	if s.seen[lit] {
		return
	}
	s.seen[lit] = true
	for _, f := range s.Onward(s.Of(lit), s.isOwn) {
		if f.Kind == Subtest {
			f.Kind = Used
			if pos, ok := s.GoesParallel(lit); ok && pos <= use.At.Node().Pos() {
				f.Kind = Parallel
			}
		}
		f.cargo.wrapped = f.cargo.wrapped || use.cargo.wrapped || f.Kind == Stored || f.Kind == Returned
		f.via, f.extra = slices.Concat(use.via, f.via), use.extra.With(f.extra)
		s.add(f)
	}
}

// awaited works out whether the function that starts a goroutine waits for it,
// and whether it starts it again first.
func (s *summariser) awaited(f Fate) Fate {
	if f.Joined {
		return f
	}
	home := syntax.EnclosingFunc(f.At)
	body, graph, guards := s.Body(home), s.Graph(home), s.GuardsOf(f)
	joins := func(r order.Rigour) ctrl.Marks { return body.Joins(f.At, s.Relayed(f.At, guards.After, r), r) }
	lent := body.Joins(f.At, []order.Op{{Kind: order.Done}}, order.Strictly) // the func may be handed the group that its caller waits on
	f.Joined = !graph.Reaches(f.Time(), ctrl.Moment(ctrl.Exit(body.Block)), ctrl.Either(joins(order.Loosely), lent, s.failures(home), s.waitsOnRequest(home)))
	if slices.ContainsFunc(slices.Collect(s.Signature(home).Params().Variables()), isTest) {
		// A test fails if its helper stops waiting.
		f.Joined = f.Joined || graph.Reaches(f.Time(), joins(order.Strictly), nil)
	}
	if loop, ok := place.Loop(f.At); ok && !f.Many {
		// What blocks in the next round is more likely to be waiting for work.
		f.Many = graph.Reaches(f.Time(), ctrl.Moment(ctrl.Round(loop.Node())), joins(order.Loosely)) &&
			graph.Reaches(f.Time(), ctrl.Moment(f.Time()), ctrl.Either(joins(order.Strictly), s.FlagTests(f.At, nil)))
	}
	return f
}

// failures marks where fn gives up with an error. Its callers may never give it cause.
func (s *summariser) failures(fn inspector.Cursor) ctrl.Marks {
	var times []ctrl.Time
	for at := range fn.Preorder((*ast.ReturnStmt)(nil)) {
		results := at.Node().(*ast.ReturnStmt).Results
		inBranch := at.Parent().ParentEdgeKind() == edge.IfStmt_Body || at.ParentEdgeKind() == edge.CommClause_Body
		if n := len(results); n > 0 && inBranch && isFailure(s.Info.TypeOf(results[n-1])) {
			times = append(times, ctrl.End(at.Node(), ctrl.Store))
		}
	}
	return ctrl.Moments(times)
}

// waitsOnRequest marks the if statements in which fn waits when a parameter tells it to.
func (s *summariser) waitsOnRequest(fn inspector.Cursor) ctrl.Marks {
	var times []ctrl.Time
	for at := range fn.Preorder((*ast.IfStmt)(nil)) {
		stmt := at.Node().(*ast.IfStmt)
		flag := stmt.Cond
		if negation, ok := flag.(*ast.UnaryExpr); ok {
			flag = negation.X
		}
		if p, ok := place.Of(s.Info, flag); ok && p.Var.Kind() == types.ParamVar {
			span := ctrl.Span{From: ctrl.At(stmt.Cond.Pos(), ctrl.Evaluate), To: ctrl.End(stmt, ctrl.Store)}
			if _, waits := ctrl.Either(s.Body(fn).Waits())(span); waits {
				times = append(times, span.From)
			}
		}
	}
	return ctrl.Moments(times)
}

func isFailure(t types.Type) bool {
	return types.Implements(t, types.Universe.Lookup("error").Type().Underlying().(*types.Interface))
}

func (s *summariser) keep(f Fate) {
	if s.several {
		if f.Kind == Spawned && f.Joined && !f.Many {
			f.Kind = Used
		}
		f.Many, f.Repeats = false, false
	}
	same := func(g Fate) bool {
		return g.Kind == f.Kind && g.Into.Var == f.Into.Var && g.cargo == f.cargo && g.Many == f.Many
	}
	if len(f.via) > maxFates {
		f.via, f.extra = nil, unseen()
	}
	if len(s.fates) < maxFates && !slices.ContainsFunc(s.fates, same) {
		s.fates = append(s.fates, f)
	}
}
