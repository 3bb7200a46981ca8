package singlemethod

import (
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"path/filepath"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/singlemethod/internal/rewrite"
	"github.com/funclint/funclint/analyzers/singlemethod/internal/throwaway"
	"github.com/funclint/funclint/internal/proof/adapter"
	"github.com/funclint/funclint/internal/rule"
)

const adapterSafety = "Safe if no package that can be linked with the type compares or prints a value of its interface, or asserts it to be the adapter. " +
	"Other modules are taken to do so, unless the interface comes with an adapter, or the value is made for a standard function " +
	"that only calls it. An unsafe finding names the place."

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
	Safety: adapterSafety,
	Nodes:  typeSpecs,
	Check:  useAdapter,
}

// useAdapter also says why a struct is no throwaway at all.
func useAdapter(c *rule.Context, at inspector.Cursor) {
	noteLead(c, at)
	s, t, err := typeAt(c, at)
	if err != nil {
		c.Decline(at.Node().(*ast.TypeSpec).Name, err)
	}
	if t == nil || t.Conversion() == nil {
		return
	}
	if iface, ok := types.Unalias(t.Conversion().Iface).(*types.Named); ok && s.GoesWithInterface(t) {
		if !t.Reported {
			c.Decline(t.Spec.Name, rule.NotTheSmell(fmt.Errorf("it goes or stays with its interface; ask about %s in %s",
				iface.Obj().Name(), filepath.Base(c.Fset.Position(iface.Obj().Pos()).String()))))
		}
		return
	}
	existing := s.ExistingAdapter(t)
	if existing == nil {
		c.Decline(t.Spec.Name, rule.NotTheSmell(fmt.Errorf(
			"it implements %s, which has no func adapter and stays an interface; ask about that, or enable singlemethod/any-adapter to have an adapter declared",
			s.TypeString(t.Conversion().Iface))))
		return
	}
	p, err := s.WithSiblings(t, func(t *throwaway.Type) (string, error) {
		if s.ExistingAdapter(t) != existing || s.GoesWithInterface(t) {
			return "", errors.New("it does not take the same adapter")
		}
		return s.AdapterRisk(t, existing)
	})
	if err != nil {
		c.Decline(t.Spec.Name, err)
	} else if p.Throwaways[0] == t {
		reportAdapter(s, p, existing)
	}
}

func reportAdapter(s *rewrite.Planner, p *rewrite.Plan, obj types.Object) {
	first := p.Throwaways[0]
	p.Target.Adapter = obj
	report(s, first.Spec.Name, p, onlyCarry(p.Throwaways...)+"; use "+s.TypeString(adapter.For(obj, first.Conversion().Iface)))
}
