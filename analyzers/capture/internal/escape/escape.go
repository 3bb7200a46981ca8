// Package escape finds where a closure or an address goes: whether it is called
// now, deferred, started on a goroutine, stored, sent or returned.
//
// It follows the value through expressions and into the package's own functions,
// and asks the table and the summaries about the rest. It reports what may happen,
// and [Unknown] where it loses track. So it suits a search for bugs, and does not
// prove that a value stays put.
package escape

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/analyzers/capture/internal/library"
	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/internal/proof/callee"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// A Kind is what happens to a value.
type Kind uint8

// The kinds of sink.
const (
	Used     Kind = iota // the closure is called, or the pointer is read through
	Written              // the pointer is written through
	Deferred             // used when the function returns
	Spawned              // used by another goroutine
	Subtest              // given to testing.T.Run
	Parallel             // called in a parallel subtest
	Stored               // put in a variable, or in something reached from one
	Kept                 // put somewhere that has no name here
	Sent                 // on a channel
	Returned
	Unknown // handed to code that cannot be followed
)

// A Sink is one place where a value ends up.
type Sink struct {
	Kind Kind
	At   inspector.Cursor // the call, the target of the assignment, the statement or the use

	// Into is where a Stored value goes, and Replaces says whether it takes the
	// place of what the same code stored before, rather than joining it.
	Into     place.Place
	Replaces bool

	// Joined means that the callee waits for the goroutines of a Spawned value, or
	// for those that a Used one starts. Many means that it may run several at once.
	Joined, Many bool
	// Repeats means that the callee may use the value several times in turn.
	Repeats bool
	// Start is the go statement or the call that starts the goroutine of a Spawned value.
	Start inspector.Cursor
	// Origin is where the goroutine starts in the end, if Start calls another package of the module.
	Origin string

	inside accessPath // where the value lies within Into.Var, or within the results
	depth  int        // how many calls lie between At and the use
	guards func() order.Guards
}

// Time returns when the value is used, or leaves, in the body that holds f.At. A call or a
// defer statement has several phases, and the caller chooses one.
func (f Sink) Time(phase ctrl.Phase) ctrl.Time {
	switch {
	case f.Kind == Deferred:
		return ctrl.Deferred(place.Block(syntax.EnclosingFunc(f.At)), f.At.Node().Pos(), phase)
	case f.At.ParentEdgeKind() == edge.CommClause_Comm:
		return ctrl.At(f.At.Parent().Node().(*ast.CommClause).Colon, ctrl.Run)
	case isTarget(f.At):
		return ctrl.Assignment(f.At)
	}
	return ctrl.End(f.At.Node(), phase)
}

// InField reports whether the value meets f in a field of a struct.
func (f Sink) InField() bool { return f.inside.inField() }

// IsWrapped reports whether f is met by something that a callee has made of the value, such as a server.
func (f Sink) IsWrapped() bool { return f.inside.wrapped }

// Guards returns the synchronisation that callees put around the use of the value.
func (f Sink) Guards() order.Guards {
	if f.guards == nil {
		return order.Guards{}
	}
	return f.guards()
}

// within returns f with the further guards outer, which are worked out only if they are asked for.
func (f Sink) within(outer func() order.Guards) Sink {
	inner := f
	f.guards = func() order.Guards { return inner.Guards().In(outer()) }
	return f
}

// An Analysis holds what is known about the values of one package.
type Analysis struct {
	pkg       *place.Index
	order     *order.Analysis
	values    map[inspector.Cursor][]Sink
	held      map[holding][]Sink
	summaries map[holding][]Sink
	parallel  map[inspector.Cursor]token.Pos
}

// A holding is a variable with the value somewhere inside.
type holding struct {
	v      *types.Var
	inside accessPath
}

// New returns an Analysis of pkg, which works on each value when first asked about it.
func New(pkg source.Holder, ordering *order.Analysis) *Analysis {
	return &Analysis{
		pkg:       place.For(pkg),
		order:     ordering,
		values:    map[inspector.Cursor][]Sink{},
		held:      map[holding][]Sink{},
		summaries: map[holding][]Sink{},
		parallel:  map[inspector.Cursor]token.Pos{},
	}
}

// Of returns the sinks of a function literal, or of the expression of a
// [place.Address] access, as far as the first variables that it is Stored in.
func (a *Analysis) Of(value inspector.Cursor) []Sink {
	sinks, ok := a.values[value]
	if !ok {
		if _, isMethod := value.Node().(*ast.SelectorExpr); isMethod {
			sinks = a.method(value, accessPath{})
		} else {
			sinks = a.follow(value, accessPath{})
		}
		a.values[value] = sinks
	}
	return sinks
}

// Onward returns sinks, and after each that is Stored in a local variable for
// which enter is true, what becomes of the value from there.
func (a *Analysis) Onward(sinks []Sink, enter func(Sink) bool) []Sink {
	var seen map[holding]bool
	sinks = sinks[:len(sinks):len(sinks)]
	for i := 0; i < len(sinks); i++ {
		f := sinks[i]
		h := holding{f.Into.Var, f.inside}
		if f.Kind != Stored || seen[h] || !place.IsLocal(h.v) || !enter(f) {
			continue
		}
		if seen == nil {
			seen = map[holding]bool{}
		}
		seen[h] = true
		sinks = append(sinks, a.uses(h)...)
	}
	return sinks
}

// Names reports whether f only gives the value a name, as in f := func() {}.
func (a *Analysis) Names(f Sink) bool {
	if f.Kind != Stored || f.inside.path != "" || f.Into.Var.Kind() != types.LocalVar {
		return false
	}
	local := a.pkg.Local(f.Into.Var)
	return local != nil && local.Value.Valid()
}

// Holds reports whether f puts the value in a local variable, or a field of one,
// where it stays and no other value joins it.
func (a *Analysis) Holds(f Sink) bool {
	if f.Kind != Stored || strings.Contains(f.inside.path, element) || f.inside.wrapped || f.Into.Var.Kind() != types.LocalVar {
		return a.Names(f)
	}
	local := a.pkg.Local(f.Into.Var)
	if local == nil || !local.Fixed || f.inside.path == "" {
		return a.Names(f)
	}
	return !slices.ContainsFunc(local.Accesses, func(use place.Access) bool {
		_, holds := f.inside.atSteps(use.Path)
		return use.Writes() && holds && use.Expr != f.At
	})
}

func (a *Analysis) uses(h holding) []Sink {
	sinks, ok := a.held[h]
	if !ok {
		a.held[h] = nil // a closure may be passed to itself
		if local := a.pkg.Local(h.v); local != nil {
			for _, use := range local.Accesses {
				sinks = append(sinks, a.follow(use.Ident, h.inside)...)
			}
		}
		a.held[h] = sinks
	}
	return sinks
}

// GoesParallel returns where the subtest fn calls t.Parallel, if it does.
func (a *Analysis) GoesParallel(fn inspector.Cursor) (token.Pos, bool) {
	pos, ok := a.parallel[fn]
	if !ok {
		a.parallel[fn] = pos // a recursive call adds nothing
		pos = a.findParallel(fn)
		a.parallel[fn] = pos
	}
	return pos, pos.IsValid()
}

func (a *Analysis) findParallel(fn inspector.Cursor) (pos token.Pos) {
	if params := a.pkg.Signature(fn).Params(); !slices.ContainsFunc(slices.Collect(params.Variables()), isTest) {
		return pos
	}
	place.Body(fn).Inspect([]ast.Node{(*ast.FuncLit)(nil), (*ast.ExprStmt)(nil)}, func(at inspector.Cursor) bool {
		stmt, ok := at.Node().(*ast.ExprStmt)
		if ok && !pos.IsValid() && a.callsParallel(at.ChildAt(edge.ExprStmt_X, -1), fn) {
			pos = stmt.End()
		}
		return ok || ctrl.IsCalledInPlace(at)
	})
	return pos
}

// isTest reports whether v may be a test: it has the method FailNow.
func isTest(v *types.Var) bool {
	_, ok := types.LookupSelection(v.Type(), true, nil, "FailNow")
	return ok
}

// callsParallel reports whether the expression at is t.Parallel() for a parameter t of fn, or a helper that calls it.
func (a *Analysis) callsParallel(at, fn inspector.Cursor) bool {
	call, ok := at.Node().(*ast.CallExpr)
	if !ok {
		return false
	}
	helper := callee.For(a.pkg).Of(call)
	if helper.Func == nil {
		return false
	}
	t, ok := a.receiver(call)
	if a.order.Listed(call).Role != library.GoesParallel {
		parallel := a.pkg.Summary(helper.Func).GoesParallel
		if helper.Decl.Valid() {
			_, parallel = a.GoesParallel(helper.Decl)
		}
		if !parallel || len(call.Args) == 0 {
			return false
		}
		t, ok = place.Of(a.pkg.Info, call.Args[0])
	}
	return ok && syntax.Contains(fn.Node(), t.Var.Pos())
}
