// Package escape finds what becomes of a closure or an address: whether it is
// called now, deferred, started on a goroutine, stored, sent or returned.
//
// It follows the value through expressions and into the package's own
// functions, and asks the table and the summaries about the rest.
// It reports what certainly
// may happen, and [Unknown] where it loses track, so it suits a search for bugs
// rather than a proof that a value does not escape.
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
	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/internal/proof/callee"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// A Kind is what happens to a value.
type Kind uint8

// The kinds of fate.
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

// A Fate is one thing that happens to a value.
type Fate struct {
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

	cargo cargo              // where the value lies within Into.Var, or within the results
	via   []inspector.Cursor // the sites in callees that lead to the use, on its goroutine
	extra Guards
}

// Time returns when the value is used, or leaves, in the body that holds f.At.
func (f Fate) Time() ctrl.Time {
	switch {
	case f.Kind == Deferred:
		return ctrl.Deferred(place.Block(syntax.EnclosingFunc(f.At)), f.At.Node().Pos(), ctrl.Run)
	case f.At.ParentEdgeKind() == edge.CommClause_Comm:
		return ctrl.At(f.At.Parent().Node().(*ast.CommClause).Colon, ctrl.Run)
	case isTarget(f.At):
		return ctrl.Assignment(f.At)
	}
	return ctrl.End(f.At.Node(), ctrl.Run)
}

// IsDirect reports whether the value itself meets f, rather than something that holds it.
func (f Fate) IsDirect() bool { return f.cargo.path == "" }

// IsWrapped reports whether f is met by something that a callee has made of the value, such as a server.
func (f Fate) IsWrapped() bool { return f.cargo.wrapped }

// Guards are the synchronisation around some code.
type Guards struct {
	Before []order.Op // acquired earlier on its goroutine
	After  []order.Op // released later
	Locks  []order.Op // held meanwhile
}

// With returns the guards of both g and h.
func (g Guards) With(h Guards) Guards {
	return Guards{order.Union(g.Before, h.Before...), order.Union(g.After, h.After...), order.Union(g.Locks, h.Locks...)}
}

// unseen are the guards that code which cannot be followed may add.
func unseen() Guards {
	return Guards{[]order.Op{{Kind: order.Block}}, []order.Op{{Kind: order.Signal}}, []order.Op{{Kind: order.Lock}}}
}

// An Analysis holds what is known about the values of one package.
type Analysis struct {
	*order.Analysis
	values    map[inspector.Cursor][]Fate
	held      map[holding][]Fate
	summaries map[holding][]Fate
	parallel  map[inspector.Cursor]token.Pos
}

// A holding is a variable with the value somewhere inside.
type holding struct {
	v *types.Var
	cargo
}

// For returns the Analysis of pkg, which works on each value when first asked about it.
func For(pkg source.Holder) *Analysis {
	return source.Shared(pkg, func(pkg *source.Package) *Analysis {
		return &Analysis{
			Analysis:  order.New(place.For(pkg)),
			values:    map[inspector.Cursor][]Fate{},
			held:      map[holding][]Fate{},
			summaries: map[holding][]Fate{},
			parallel:  map[inspector.Cursor]token.Pos{},
		}
	})
}

// Of returns the fates of a function literal, or of the expression of a
// [place.Address] access, as far as the first variables that it is Stored in.
func (a *Analysis) Of(value inspector.Cursor) []Fate {
	fates, ok := a.values[value]
	if !ok {
		if _, isMethod := value.Node().(*ast.SelectorExpr); isMethod {
			fates = a.method(value, cargo{})
		} else {
			fates = a.follow(value, cargo{})
		}
		a.values[value] = fates
	}
	return fates
}

// Onward returns fates, and after each that is Stored in a local variable for
// which enter is true, what becomes of the value from there.
func (a *Analysis) Onward(fates []Fate, enter func(Fate) bool) []Fate {
	var seen map[holding]bool
	fates = fates[:len(fates):len(fates)]
	for i := 0; i < len(fates); i++ {
		f := fates[i]
		h := holding{f.Into.Var, f.cargo}
		if f.Kind != Stored || seen[h] || !place.IsLocal(h.v) || !enter(f) {
			continue
		}
		if seen == nil {
			seen = map[holding]bool{}
		}
		seen[h] = true
		fates = append(fates, a.uses(h)...)
	}
	return fates
}

// Names reports whether f only gives the value a name, as in f := func() {}.
func (a *Analysis) Names(f Fate) bool {
	if f.Kind != Stored || f.cargo.path != "" || f.Into.Var.Kind() != types.LocalVar {
		return false
	}
	local := a.Local(f.Into.Var)
	return local != nil && local.Value.Valid()
}

// Holds reports whether f puts the value in a local variable, or a field of one,
// where it stays and no other value joins it.
func (a *Analysis) Holds(f Fate) bool {
	if f.Kind != Stored || strings.Contains(f.cargo.path, element) || f.cargo.wrapped || f.Into.Var.Kind() != types.LocalVar {
		return a.Names(f)
	}
	local := a.Local(f.Into.Var)
	if local == nil || !local.Fixed || f.cargo.path == "" {
		return a.Names(f)
	}
	return !slices.ContainsFunc(local.Accesses, func(use place.Access) bool {
		_, holds := f.cargo.atSteps(use.Path)
		return use.Writes() && holds && use.Expr != f.At
	})
}

func (a *Analysis) uses(h holding) []Fate {
	fates, ok := a.held[h]
	if !ok {
		a.held[h] = nil // a closure may be passed to itself
		if local := a.Local(h.v); local != nil {
			for _, use := range local.Accesses {
				fates = append(fates, a.follow(use.Ident, h.cargo)...)
			}
		}
		a.held[h] = fates
	}
	return fates
}

// GuardsAt returns the synchronisation of a function around its code at site,
// which runs at the time t.
func (a *Analysis) GuardsAt(site inspector.Cursor, t ctrl.Time) Guards {
	body := a.Body(syntax.EnclosingFunc(site))
	before, after := body.Around(site, t)
	held := body.Held(t)
	for _, op := range after {
		if op.Kind == order.Unlock && op.Tells && (op.Private || op.IsForeign()) { // the lock was handed over with the work
			op.Kind = order.Lock
			held = order.Union(held, op)
		}
	}
	return Guards{before, after, held}
}

// GuardsOf returns the synchronisation that callees put around the use f.
func (a *Analysis) GuardsOf(f Fate) Guards {
	g := f.extra
	if f.cargo.wrapped {
		g = g.With(unseen())
	}
	for _, site := range f.via {
		g = g.With(a.GuardsAt(site, ctrl.End(site.Node(), ctrl.Run)))
	}
	return g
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
	if params := a.Signature(fn).Params(); !slices.ContainsFunc(slices.Collect(params.Variables()), isTest) {
		return pos
	}
	place.Body(fn).Inspect([]ast.Node{(*ast.FuncLit)(nil), (*ast.ExprStmt)(nil)}, func(at inspector.Cursor) bool {
		if stmt, ok := at.Node().(*ast.ExprStmt); ok && !pos.IsValid() && a.callsParallel(at.ChildAt(edge.ExprStmt_X, -1), fn) {
			pos = stmt.End()
		}
		return false
	})
	return pos
}

func isTest(v *types.Var) bool {
	named, ok := typekind.Pointee(v.Type()).(*types.Named)
	return ok && slices.Contains([]string{"T", "TB", "TestingT"}, named.Obj().Name())
}

// callsParallel reports whether the expression at is t.Parallel() for a parameter t of fn, or a helper that calls it.
func (a *Analysis) callsParallel(at, fn inspector.Cursor) bool {
	call, ok := at.Node().(*ast.CallExpr)
	if !ok {
		return false
	}
	helper := callee.For(a).Of(call)
	if helper.Func == nil {
		return false
	}
	t, ok := a.receiver(call)
	if !stdlib.GoesParallel(helper.Func) {
		parallel := a.Summary(helper.Func).GoesParallel
		if helper.Decl.Valid() {
			_, parallel = a.GoesParallel(helper.Decl)
		}
		if !parallel || len(call.Args) == 0 {
			return false
		}
		t, ok = place.Of(a.Info, call.Args[0])
	}
	return ok && syntax.Contains(fn.Node(), t.Var.Pos())
}
