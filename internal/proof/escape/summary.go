package escape

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/ctrl"
	"github.com/funclint/funclint/internal/proof/order"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// maxFates bounds a summary, and so the work at each call.
const maxFates = 12

// summary returns what fn does with a value in one of its parameters, as its
// callers see it: Stored only where they can reach it, and never Deferred.
func (a *Analysis) summary(fn inspector.Cursor, param holding) []Fate {
	fates, ok := a.summaries[param]
	if ok {
		return fates
	}
	a.summaries[param] = nil // a recursive call adds nothing
	s := summariser{Analysis: a, fn: fn, seen: map[inspector.Cursor]bool{}}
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
		f.via = append(slices.Clip(f.via), f.At)
	case Spawned:
		f = s.awaited(f)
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
				f.Kind = Kept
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
	joins := body.Joins(f.At.Node().Pos(), s.Relayed(f.At, guards.After, order.Loosely), order.Loosely)
	f.Joined = !graph.Reaches(f.Time(), ctrl.Moment(ctrl.Exit(body.Block)), joins)
	f.Many = f.Many || graph.Reaches(f.Time(), ctrl.Moment(f.Time()), joins)
	return f
}

func (s *summariser) keep(f Fate) {
	same := func(g Fate) bool { return g.Kind == f.Kind && g.Into.Var == f.Into.Var && g.cargo == f.cargo }
	if len(f.via) > maxFates {
		f.via, f.extra = nil, unseen()
	}
	if len(s.fates) < maxFates && !slices.ContainsFunc(s.fates, same) {
		s.fates = append(s.fates, f)
	}
}
