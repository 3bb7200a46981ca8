// Package rewrite decides what a throwaway type becomes, and writes that.
//
// The first of these forms that fits and reads well is used:
//
//	called       f(a, b), for a type that is only used as T{a}.m(b)
//	unwrapped    the func field that the method only calls
//	forwarded    the function that the method only calls
//	inlined      a literal at the only site
//	constructed  a function that takes the fields and returns a closure
//	declared     a function, for a type without fields
//
// Code never moves to another package. In a literal, a field becomes the variable that it was given if that cannot change
// any more, a constant if it is read once, and otherwise a new variable.
package rewrite

import (
	"errors"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/singlemethod/internal/throwaway"
	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/rule"
)

// A Planner decides what the types in view become. Hosts apply fixes together,
// so it keeps track of the names that they declare.
type Planner struct {
	*throwaway.Survey
	funcTypes   map[*types.TypeName]verdict
	newAdapters map[*throwaway.Type]verdict
	reserved    map[reservation]inspector.Cursor
}

// A verdict is a plan, or the reason that there is none.
type verdict struct {
	value *Plan
	err   error
}

// For returns the Planner of c's program.
func For(c *rule.Context) *Planner {
	return rule.Shared(c, func(c *rule.Context) *Planner {
		return &Planner{throwaway.For(c), map[*types.TypeName]verdict{}, map[*throwaway.Type]verdict{}, map[reservation]inspector.Cursor{}}
	})
}

// A Plan is one fix: some types that go, and what takes their place.
type Plan struct {
	Throwaways []*throwaway.Type
	Target     target
	Risk       string
	fix        *edit.Joint // nil until it is written
	// strict limits the fix to the forms that read better than a type whose interface stays.
	strict bool
}

// Fix returns the edits that carry out p.
func (s *Planner) Fix(p *Plan) *edit.Joint {
	if p.fix == nil {
		p.fix = s.write(p)
	}
	return p.fix
}

// FuncType returns the plan that turns the interface named into a func type.
func (s *Planner) FuncType(named *types.Named) (*Plan, error) {
	v, ok := s.funcTypes[named.Obj()]
	if !ok {
		var f *throwaway.Interface
		if f, v.err = s.Interface(named); v.err == nil {
			v.err = s.standsForFunc(f)
		}
		if v.err == nil {
			v.value = &Plan{Throwaways: f.Implementations, Target: target{funcType: f}, Risk: f.Risk}
			v.err = s.Fix(v.value).Err()
		}
		s.funcTypes[named.Obj()] = v
	}
	return v.value, v.err
}

// GoesWithInterface reports whether the fix for t's interface takes care of t.
func (s *Planner) GoesWithInterface(t *throwaway.Type) bool { return s.interfaceVerdict(t) == nil }

// interfaceVerdict says why the interface that t implements does not become a func type.
func (s *Planner) interfaceVerdict(t *throwaway.Type) error {
	if iface, ok := types.Unalias(t.Conversion().Iface).(*types.Named); ok && s.Context.On("func-type") {
		def, own := s.Def(iface.Obj())
		if own && throwaway.DeclaresOneMethod(def.Parent().Node().(*ast.TypeSpec)) && throwaway.DeclaredType(s.Info, def.Parent()) != nil && !s.Context.Public(iface.Obj()) {
			p, err := s.FuncType(iface.Origin())
			if err == nil && !slices.Contains(p.Throwaways, t) {
				err = errors.New("it is passed as a method value")
			}
			return err
		}
	}
	return errors.New("it is public, or not declared in this package")
}

// Interface returns the interface that p turns into a func type, or nil.
func (p *Plan) Interface() *throwaway.Interface { return p.Target.funcType }

// Names returns the identifiers that p deletes or gives another type.
func (p *Plan) Names() []string {
	var names []string
	if f := p.Interface(); f != nil {
		names = slices.Clone(f.Names)
	}
	for _, t := range p.Throwaways {
		names = append(names, t.Names...)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// LacksAdapter reports whether t enters an interface that stays, and that has no adapter.
func (s *Planner) LacksAdapter(t *throwaway.Type) bool {
	return t.Conversion() != nil && s.ExistingAdapter(t) == nil && !s.GoesWithInterface(t)
}
