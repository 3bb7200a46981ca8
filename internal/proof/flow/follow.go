// Package flow follows a value through its package, to learn whether anything
// could tell its dynamic type from a func type with the same method.
//
// The analysis ignores the order of statements. It follows variables, fields,
// parameters and results one by one. Slices, maps, channels and pointers may
// alias, so a value stored in one is taken to be in all that have the same
// element type. A value stored in a field is taken to be in every struct that has
// it, unless the package makes that very struct and never loses sight of it.
//
// Code in other packages may do anything with a value that it can reach, except
// where a summary or package stdlib knows better. Whoever is given an interface
// that comes with a func adapter must expect funcs, so that too is safe, unless
// the summary of the interface's package or of the receiving one says that it
// compares or prints such values. Other code is trusted not to read unexported
// fields by reflection, unless it takes the struct as an empty interface, as printers and encoders do.
package flow

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/proof/source"
)

// A Notice is a way in which code may notice a value's dynamic type.
type Notice int

// The kinds of [Notice].
const (
	Compared  Notice = iota // an operand of ==, a switch or a map key, in this package
	Inspected               // given to code that prints, marshals or compares it, or may
	Escaped                 // within reach of code that the analysis cannot see
	Asserted                // asserted to have Observation.Type
	Probed                  // given to code that may ask it for further methods, but no more
)

// An Observation is a place where a value's dynamic type may be noticed.
type Observation struct {
	Notice Notice
	At     ast.Node
	Type   types.Type // for Asserted
	How    string     // completes "it is ...", as in "passed to fmt.Printf"
}

// A hold is the manner in which an expression's value contains the followed one.
type hold struct {
	direct   bool       // it is the value itself
	compared bool       // == on it reaches the value
	visible  bool       // other packages can get the value out of it
	vouched  types.Type // the interface as which it holds the value, if that is known to take funcs
}

var itself = hold{direct: true, compared: true, visible: true}

// A location is somewhere that holds the value. One of v, fn and elem is set.
type location struct {
	v        *types.Var       // a variable or field
	fn       inspector.Cursor // a function, whose index'th result is meant
	index    int
	elem     types.Type       // the elements of all containers of elem
	every    bool             // with elem: not just elements, but anything of that type
	registry *types.Package   // with elem: not elements, but what this package was given as an elem
	around   bool             // with a field: not its reads, but the values that contain it
	store    inspector.Cursor // with a field: only in the struct that this literal or selector sets it in
	hold     hold
}

// A vertex is what becomes of the value in one step from a location.
type vertex struct {
	seen  []Observation
	next  []location
	named []*ast.Ident // the declarations that it passes through, which unseen files may use too
	has   map[location]bool
	// returning are the interfaces as which it reaches importers, who may hand it back.
	returning []types.Type
}

// An Analysis answers for one package, and examines each location once.
type Analysis struct {
	pkg         *source.Package
	vertices    map[location]*vertex
	owners      map[fieldStore][]Value
	assigned    map[*types.Var]assignments
	unkeyed     map[*types.Var][]Value
	fields      map[string]*namesakes
	conversions map[string]map[*types.TypeName][]types.Type  // by method name, then by interface
	adapters    map[*types.Package]map[string][]types.Object // by method name
	index       *index
	spellings   typeutil.Map // the first of each set of identical types
	public      map[types.Object]bool
}

// For returns the Analysis of pkg.
func For(pkg source.Holder) *Analysis {
	return source.Shared(pkg, func(pkg *source.Package) *Analysis {
		return &Analysis{
			pkg: pkg, vertices: map[location]*vertex{}, owners: map[fieldStore][]Value{},
			assigned: map[*types.Var]assignments{}, conversions: map[string]map[*types.TypeName][]types.Type{},
			adapters: map[*types.Package]map[string][]types.Object{},
		}
	})
}

// Follow returns what may notice the nth value of the expression at, nearest
// first. Once the value is Inspected or Escaped, it is not followed into containers.
func (t *Analysis) Follow(at inspector.Cursor, nth int) []Observation {
	start := step{t, &vertex{}}
	start.follow(at, nth, itself)
	seen, returning := t.collect(start.vertex, untilNoticed)
	for _, iface := range returning {
		seen = append(seen, t.inspections(iface)...)
	}
	return seen
}

// FollowType returns all that may notice any value of the interface type iface.
func (t *Analysis) FollowType(iface types.Type) []Observation {
	start := step{t, &vertex{}}
	start.everywhere(iface, itself)
	seen, _ := t.collect(start.vertex, everywhere)
	return seen
}

// inspections returns the nearest places where the package may compare or print any value of iface.
func (t *Analysis) inspections(iface types.Type) []Observation {
	start := step{t, &vertex{}}
	start.everywhere(iface, itself)
	seen, _ := t.collect(start.vertex, untilInspected)
	return slices.DeleteFunc(seen, func(o Observation) bool { return !o.inspects() })
}

func (o Observation) inspects() bool { return o.Notice == Compared || o.Notice == Inspected }

// maxSearches bounds the work on a summary. A value that spreads further counts as inspected.
const maxSearches = 6

// An effort says when the search goes on to the locations that need the index of the whole package.
type effort int

const (
	nearby         effort = iota // never: the value counts as Escaped there
	untilNoticed                 // unless something notices it already
	untilInspected               // until it is compared or printed, and at most maxSearches times
	everywhere
)

// collect leaves till last what is costly: the locations that need the index of
// the whole package, and the files that are not in this build.
func (t *Analysis) collect(start *vertex, how effort) (seen []Observation, returning []types.Type) {
	var (
		named        []*ast.Ident
		cheap, dear  []location
		reached      = map[location]bool{}
		alreadyKnown bool
		searches     int
	)
	for v := start; ; {
		seen, named = append(seen, v.seen...), append(named, v.named...)
		for _, iface := range v.returning {
			if !slices.Contains(returning, iface) {
				returning = append(returning, iface)
			}
		}
		alreadyKnown = alreadyKnown || slices.ContainsFunc(v.seen, Observation.noticesAnyType)
		for _, p := range v.next {
			switch {
			case reached[p]:
			case p.around || p.elem != nil:
				dear = append(dear, p)
			default:
				cheap = append(cheap, p)
			}
			reached[p] = true
		}
		switch {
		case how == untilInspected && slices.ContainsFunc(v.seen, Observation.inspects):
			return seen, nil
		case len(cheap) > 0:
			v, cheap = t.vertex(cheap[0]), cheap[1:]
		case len(dear) > 0 && how == nearby:
			return append(seen, Observation{Notice: Escaped}), nil
		case len(dear) > 0 && how == untilInspected && searches == maxSearches:
			return []Observation{{Notice: Inspected, At: t.pkg.Files[0].Syntax.Name, How: "spread too far to follow in the package"}}, nil
		case len(dear) > 0 && (how > untilNoticed || !alreadyKnown):
			v, dear, searches = t.vertex(dear[0]), dear[1:], searches+1
		case alreadyKnown || how == untilInspected:
			return seen, returning
		default:
			return append(seen, t.unseenUse(named)...), returning
		}
	}
}

func (o Observation) noticesAnyType() bool { return o.Notice != Asserted && o.Notice != Probed }

func (t *Analysis) unseenUse(names []*ast.Ident) []Observation {
	for _, name := range names {
		if t.pkg.UnseenMentions(name.Name) {
			return []Observation{{Notice: Escaped, At: name, How: "reached through " + name.Name + ", which a file outside this build names,"}}
		}
	}
	return nil
}

func (t *Analysis) vertex(p location) *vertex {
	v := t.vertices[p]
	if v == nil {
		v = &vertex{}
		t.vertices[p] = v
		switch s := (step{t, v}); {
		case p.fn.Valid():
			s.fromResult(p)
		case p.registry != nil:
			s.fromRegistry(p)
		case p.store.Valid():
			s.fromOwners(p)
		case p.v != nil && !p.around:
			s.fromVariable(p)
		default:
			s.fromMemory(p)
		}
	}
	return v
}

// A step fills in one vertex.
type step struct {
	*Analysis
	vertex *vertex
}

func (s step) reach(p location) {
	if s.vertex.has == nil {
		s.vertex.has = map[location]bool{}
	}
	if !s.vertex.has[p] {
		s.vertex.has[p] = true
		s.vertex.next = append(s.vertex.next, p)
	}
}

// observe records o, unless the vertex already has an observation that says as much.
func (s step) observe(o Observation) {
	for _, old := range s.vertex.seen {
		if old.Notice == o.Notice && (o.Type == nil || types.Identical(old.Type, o.Type)) {
			return
		}
	}
	s.vertex.seen = append(s.vertex.seen, o)
}

// passThrough records that whoever can name obj can get at the value.
func (s step) passThrough(obj types.Object, h hold) {
	if h.reachable() {
		s.vertex.named = append(s.vertex.named, &ast.Ident{NamePos: obj.Pos(), Name: obj.Name()})
	}
}

func (s step) note(notice Notice, at ast.Node, how string) {
	s.observe(Observation{Notice: notice, At: at, How: how})
}
