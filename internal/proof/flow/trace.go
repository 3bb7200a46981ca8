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
// where package stdlib knows better or the interface comes with a func adapter.
// It is trusted not to read unexported fields by reflection, unless it takes
// the struct as an empty interface, as printers and encoders do.
package flow

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/rule"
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

// A hold is the manner in which an expression's value contains the traced one.
type hold struct {
	direct   bool // it is the value itself
	compared bool // == on it reaches the value
	visible  bool // other packages can get the value out of it
	vouched  bool // it holds the value as an interface that is known to take funcs
}

var itself = hold{direct: true, compared: true, visible: true}

// A place is somewhere that holds the value. One of v, fn and elem is set.
type place struct {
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

// A vertex is what becomes of the value in one step from a place.
type vertex struct {
	seen  []Observation
	next  []place
	named []*ast.Ident // the declarations that it passes through, which unseen files may use too
	has   map[place]bool
}

// A Tracer answers for one package, and examines each place once.
type Tracer struct {
	pkg         *source.Package
	vertices    map[place]*vertex
	owners      map[fieldStore][]Value
	assigned    map[*types.Var]assignments
	unkeyed     map[*types.Var][]Value
	fields      map[string]*namesakes
	conversions map[string]map[*types.TypeName][]types.Type  // by method name, then by interface
	funcTypes   map[*types.Package]map[string][]types.Object // by method name
	index       *index
	spellings   typeutil.Map // the first of each set of identical types
	public      map[types.Object]bool
}

// For returns the Tracer of c's package.
func For(c *rule.Context) *Tracer {
	return rule.Shared(c, func(c *rule.Context) *Tracer {
		return &Tracer{
			pkg: c.Package, vertices: map[place]*vertex{}, owners: map[fieldStore][]Value{},
			assigned: map[*types.Var]assignments{}, conversions: map[string]map[*types.TypeName][]types.Type{},
			funcTypes: map[*types.Package]map[string][]types.Object{},
		}
	})
}

// Trace returns what may notice the nth value of the expression at, nearest
// first. Once the value is Inspected or Escaped, it is not followed into containers.
func (t *Tracer) Trace(at inspector.Cursor, nth int) []Observation {
	start := step{t, &vertex{}}
	start.follow(at, nth, itself)
	return t.collect(start.vertex, false)
}

// TraceType returns all that may notice any value of the interface type iface.
func (t *Tracer) TraceType(iface types.Type) []Observation {
	start := step{t, &vertex{}}
	start.everywhere(iface, itself)
	return t.collect(start.vertex, true)
}

// collect leaves till last what is costly: the places that need the index of
// the whole package, and the files that are not in this build.
func (t *Tracer) collect(start *vertex, exhaustive bool) []Observation {
	var (
		seen         []Observation
		named        []*ast.Ident
		cheap, dear  []place
		reached      = map[place]bool{}
		alreadyKnown bool
	)
	for v := start; ; {
		seen, named = append(seen, v.seen...), append(named, v.named...)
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
		case len(cheap) > 0:
			v, cheap = t.vertex(cheap[0]), cheap[1:]
		case len(dear) > 0 && (exhaustive || !alreadyKnown):
			v, dear = t.vertex(dear[0]), dear[1:]
		case alreadyKnown:
			return seen
		default:
			return append(seen, t.unseenUse(named)...)
		}
	}
}

func (o Observation) noticesAnyType() bool { return o.Notice != Asserted && o.Notice != Probed }

func (t *Tracer) unseenUse(names []*ast.Ident) []Observation {
	for _, name := range names {
		if t.pkg.UnseenMentions(name.Name) {
			return []Observation{{Notice: Escaped, At: name, How: "reached through " + name.Name + ", which a file outside this build names,"}}
		}
	}
	return nil
}

func (t *Tracer) vertex(p place) *vertex {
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
	*Tracer
	vertex *vertex
}

func (s step) reach(p place) {
	if s.vertex.has == nil {
		s.vertex.has = map[place]bool{}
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
