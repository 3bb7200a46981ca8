package singlemethod

import (
	"errors"
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/singlemethod/internal/rewrite"
	"github.com/funclint/funclint/analyzers/singlemethod/internal/throwaway"
	"github.com/funclint/funclint/internal/rule"
)

const flowSafety = "Safe if nothing can compare, print or marshal the value, or ask it for a promoted method. " +
	"Code outside the module is taken to do so, unless the interface comes with an adapter or the code is " +
	"a part of the standard library that is known not to. An unsafe finding says where the value goes."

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

// useAdapter is the first rule to see a struct, so it also says why one is no throwaway at all.
func useAdapter(c *rule.Context, at inspector.Cursor) {
	s, t, err := typeAt(c, at)
	if err != nil {
		c.Decline(at.Node().(*ast.TypeSpec).Name, err)
	}
	if t == nil {
		return
	}
	adapter := s.ExistingAdapter(t)
	if adapter == nil || s.GoesWithInterface(t) {
		return
	}
	p, err := s.WithSiblings(t, func(t *throwaway.Type) (string, error) {
		if s.ExistingAdapter(t) != adapter || s.GoesWithInterface(t) {
			return "", errors.New("it does not take the same adapter")
		}
		return s.AdapterRisk(t, adapter)
	})
	if err != nil {
		c.Decline(t.Spec.Name, err)
	} else if p.Throwaways[0] == t {
		reportAdapter(s, p, adapter)
	}
}

func reportAdapter(s *rewrite.Planner, p *rewrite.Plan, adapter types.Object) {
	first := p.Throwaways[0]
	p.Target.Adapter = adapter
	report(s, first.Spec.Name, p, onlyCarry(p.Throwaways...)+"; use "+s.TypeString(s.Flows.Adapter(adapter, first.Conversion().Iface)))
}
