package singlemethod

import (
	"errors"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/rule"
)

const flowSafety = "Safe if nothing can compare, print or marshal the value, or ask it for a promoted method. " +
	"Code that funclint cannot see is taken to do so, unless the interface's package exports an adapter for it " +
	"and does none of that itself, or it is a part of the module or the standard library that is known not to. Otherwise the fix is unsafe, and the finding " +
	"says where the value goes."

var adapterRule = &rule.Rule{
	Name:    "adapter",
	Summary: "a struct that only carries a method into an interface with a func adapter becomes a func",
	Why: "The type, its fields and its literal say three times what a closure says once, " +
		"and they put the behaviour far from its only use.",
	Before: `import "net/http"

type tagged struct {
	tag  string
	next http.Handler
}

func (t *tagged) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("X-Tag", t.tag)
	t.next.ServeHTTP(w, r)
}

func WithTag(tag string, next http.Handler) http.Handler {
	return &tagged{tag: tag, next: next}
}`,
	After: `import "net/http"

func WithTag(tag string, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("X-Tag", tag)
		next.ServeHTTP(w, r)
	})
}`,
	Fix:    rule.SafeOrUnsafeFix,
	Safety: flowSafety,
	Nodes:  typeSpecs,
	Check:  useAdapter,
}

// useAdapter is the first rule to see a struct, so it also says why one is no carrier at all.
func useAdapter(c *rule.Context, at inspector.Cursor) {
	s, t, err := carrierAt(c, at)
	if err != nil {
		c.Decline(at.Node().(*ast.TypeSpec).Name, err)
	}
	if t == nil {
		return
	}
	adapter := s.existingAdapter(t)
	if adapter == nil || s.goesWithInterface(t) {
		return
	}
	p, err := s.withSiblings(t, func(t *carrier) (string, error) {
		if s.existingAdapter(t) != adapter || s.goesWithInterface(t) {
			return "", errors.New("it does not take the same adapter")
		}
		return s.adapterRisk(t, adapter)
	})
	if err != nil {
		c.Decline(t.spec.Name, err)
	} else if p.carriers[0] == t {
		s.reportAdapter(p, adapter)
	}
}

func (s *survey) reportAdapter(p *proposal, adapter types.Object) {
	first := p.carriers[0]
	p.target.adapter = adapter
	p.message = onlyCarry(p.carriers) + "; use " + s.typeString(s.flows.Adapter(adapter, first.conversion().iface))
	s.report(first.spec.Name, p)
}

// existingAdapter returns a func adapter that can take t into its interfaces, or nil.
func (s *survey) existingAdapter(t *carrier) types.Object {
	converted := t.conversion()
	if converted == nil {
		return nil
	}
	for _, pkg := range s.adapterSources(t, converted.iface) {
		for _, obj := range s.flows.Adapters(pkg, t.decl.Name.Name) {
			fits := !slices.ContainsFunc(t.uses, func(u *use) bool { return u.iface != nil && s.flows.Adapter(obj, u.iface) == nil })
			if fits && (pkg == s.Types || obj.Exported()) && s.availableTo(t, obj.Pos()) {
				return obj
			}
		}
	}
	return nil
}

// adapterSources returns the packages in which to look for an adapter, best
// first: the interface's, this one, and those that the method's file imports.
func (s *survey) adapterSources(t *carrier, iface types.Type) []*types.Package {
	var sources []*types.Package
	if named, ok := types.Unalias(iface).(*types.Named); ok && named.Obj().Pkg() != nil {
		sources = append(sources, named.Obj().Pkg())
	}
	sources = append(sources, s.Types)
	for _, spec := range s.File(t.decl.Pos()).Syntax.Imports {
		if name := s.Info.PkgNameOf(spec); name != nil {
			sources = append(sources, name.Imported())
		}
	}
	return sources
}

func isFunc(t types.Type) bool {
	_, ok := t.Underlying().(*types.Signature)
	return ok
}

// availableTo reports whether the declaration at pos is part of every build in which t is used.
func (s *survey) availableTo(t *carrier, pos token.Pos) bool {
	return !slices.ContainsFunc(t.sites, func(made *site) bool { return !s.CompiledWith(pos, made.at.Node().Pos()) })
}
