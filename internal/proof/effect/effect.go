// Package effect tells what a piece of code may do when it runs: which memory
// it may read and write, whether it may panic, and whether it reaches outside
// the program.
//
// The answers err towards "may". Calls of the package's own functions are
// followed, those of other packages are looked up in their summaries, and any
// other call may do anything except touch a local variable that was never
// exposed to it. Memory behind pointers is told apart by type and field name,
// which is right for programs that keep to the type system and have no data
// races. Code that itself uses package unsafe counts as an unknown call.
package effect

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/funclint/funclint/internal/proof/builds"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/summary"
)

// An Analysis answers questions about one package. It does its work on demand
// and remembers it. It is not safe for concurrent use.
type Analysis struct {
	pkg    *source.Package
	info   *types.Info
	vars   *place.Index
	builds *builds.Analysis

	summaries map[ast.Node]*Effects // by function body; nil while it is being worked out
	changes   map[*ast.FuncDecl]summary.Changes
}

// For returns the Analysis of pkg.
func For(pkg source.Holder) *Analysis {
	return source.Shared(pkg, func(pkg *source.Package) *Analysis {
		return &Analysis{pkg, pkg.Info, place.For(pkg), builds.For(pkg), map[ast.Node]*Effects{}, map[*ast.FuncDecl]summary.Changes{}}
	})
}

// Effects is what some code may do.
type Effects struct {
	// Panics is set if the code may panic or never finish.
	Panics bool
	// Outside is set if the code may do input or output, read the clock,
	// communicate or start a goroutine.
	Outside bool
	// Unknown is the first call that could not be followed, or nil. It implies
	// Panics and Outside.
	Unknown ast.Node

	reads, writes regionSet
	globals       bool      // a package-level variable is among them
	calls         []int     // the func parameters that a declared function calls
	end           token.Pos // of the code; a variable exposed only after it is private to it
}

// Inert reports whether the code only computes a value, so that it can be
// dropped, or repeated in the same state, unnoticed.
func (e *Effects) Inert() bool { return e.ReadOnly() && !e.Panics }

// ReadOnly reports whether the code does nothing but compute a value or panic.
func (e *Effects) ReadOnly() bool { return !e.Outside && e.writes.empty() }

// Of returns the effects of evaluating or executing nodes. A function literal
// has none until it is called, and the variables that nodes declare are left
// out.
func (a *Analysis) Of(nodes ...ast.Node) *Effects {
	return a.OfExcept(nil, nodes...)
}

// OfExcept is like [Analysis.Of], but leaves out each subtree for which skip
// returns true.
func (a *Analysis) OfExcept(skip func(ast.Node) bool, nodes ...ast.Node) *Effects {
	w := walker{Analysis: a, skip: skip, own: nodes, effects: new(Effects)}
	for _, n := range nodes {
		w.effects.end = max(w.effects.end, n.End())
		w.walk(n)
	}
	return w.effects
}

// OfCalling returns the effects of calling the function value fun, not
// counting the evaluation of fun itself.
func (a *Analysis) OfCalling(fun ast.Expr) *Effects {
	w := walker{Analysis: a, effects: &Effects{end: fun.End()}}
	w.invoke(fun, fun, nil)
	return w.effects
}

// MayRead reports whether code with effects e may read any of p.
func (a *Analysis) MayRead(e *Effects, p Region) bool {
	return e.reads.anything && a.readableElsewhere(p, e.end) || a.overlapsAny(p, e.reads.regions, e.end)
}

// MayWrite reports whether code with effects e may write any of p.
func (a *Analysis) MayWrite(e *Effects, p Region) bool {
	return e.writes.anything && a.writableElsewhere(p, e.end) || a.overlapsAny(p, e.writes.regions, e.end)
}

// Disturbs reports whether code with effects writer may change something that
// code with effects reader reads.
func (a *Analysis) Disturbs(writer, reader *Effects) bool {
	return a.writesInto(writer, reader.reads, max(writer.end, reader.end))
}

// Commute reports whether two pieces of code can run in either order with the
// same outcome. Which of two panics comes first is not part of the outcome
// only if neither piece does anything else.
func (a *Analysis) Commute(x, y *Effects) bool {
	if x.Outside && y.Outside || x.Panics && !y.ReadOnly() || y.Panics && !x.ReadOnly() {
		return false
	}
	at := max(x.end, y.end)
	return !a.writesInto(x, y.reads, at) && !a.writesInto(y, x.reads, at) && !a.writesInto(x, y.writes, at)
}

func (a *Analysis) writesInto(writer *Effects, other regionSet, at token.Pos) bool {
	w := *writer
	w.end = at
	if other.anything {
		readable := func(p Region) bool { return a.readableElsewhere(p, at) }
		if w.writes.anything || slices.ContainsFunc(w.writes.regions, readable) {
			return true
		}
	}
	return slices.ContainsFunc(other.regions, func(p Region) bool { return a.MayWrite(&w, p) })
}

// maxRegions bounds the regions behind pointers that a regionSet lists, and so the
// cost of summarising a deep call graph.
const maxRegions = 48

// A regionSet is a set of regions.
type regionSet struct {
	regions  []Region
	anything bool // whatever unknown code can reach, besides regions
}

func (s *regionSet) empty() bool { return !s.anything && len(s.regions) == 0 }

func (s *regionSet) add(p Region) {
	if !p.isLocal() && (s.anything || len(s.regions) >= maxRegions) {
		s.anything = true
		return
	}
	recent := s.regions[max(0, len(s.regions)-maxRegions):]
	if !slices.Contains(recent, p) {
		s.regions = append(s.regions, p)
	}
}
