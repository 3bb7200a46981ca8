package singlemethod

import (
	"errors"
	"fmt"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/singlemethod/internal/rewrite"
	"github.com/funclint/funclint/analyzers/singlemethod/internal/throwaway"
	"github.com/funclint/funclint/internal/rule"
)

var newAdapterRule = &rule.Rule{
	Name:    "new-adapter",
	Summary: "structs that only carry a method into an interface share one new func adapter",
	Why: "Interfaces such as io.Reader and http.RoundTripper come with no adapter. " +
		"Two lines declare one, and every throwaway implementation can then be a closure. " +
		"The types' names go, and many readers would rather keep those.",
	Before: `import "io"

type failingReader struct{ err error }

func (f failingReader) Read([]byte) (int, error) { return 0, f.err }

type emptyReader struct{}

func (emptyReader) Read([]byte) (int, error) { return 0, io.EOF }

func drain(err error) {
	io.ReadAll(failingReader{err})
	io.ReadAll(emptyReader{})
}`,
	After: `import "io"

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func drain(err error) {
	io.ReadAll(readerFunc(func([]byte) (int, error) { return 0, err }))
	io.ReadAll(readerFunc(func([]byte) (int, error) { return 0, io.EOF }))
}`,
	OptIn:  true,
	Fix:    rule.SafeOrUnsafeFix,
	Safety: adapterSafety,
	Nodes:  typeSpecs,
	Check:  shareAdapter,
}

var anyAdapterRule = &rule.Rule{
	Name:    "any-adapter",
	Summary: "a struct that only carries a method into an interface becomes a func, however that reads",
	Why: "The behaviour moves to where it is used, and the next implementation needs no type of its own. " +
		"This rule also takes the types that have state or siblings, and declares an adapter for a single type.",
	Before: `import "io"

type zeroReader struct{}

func (zeroReader) Read(p []byte) (int, error) {
	clear(p)
	return len(p), nil
}

func pad(w io.Writer, n int64) {
	io.CopyN(w, zeroReader{}, n)
}`,
	After: `import "io"

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func pad(w io.Writer, n int64) {
	io.CopyN(w, readerFunc(func(p []byte) (int, error) {
		clear(p)
		return len(p), nil
	}), n)
}`,
	OptIn:  true,
	Fix:    rule.SafeOrUnsafeFix,
	Safety: adapterSafety,
	Nodes:  typeSpecs,
	Check:  useAnyAdapter,
}

func shareAdapter(c *rule.Context, at inspector.Cursor) {
	noteLead(c, at)
	s, t, _ := typeAt(c, at)
	if t == nil || t.Shared || t.TooLong != nil || !s.LacksAdapter(t) {
		return
	}
	switch p, err := s.NewAdapter(t); {
	case err != nil:
		c.Decline(t.Spec.Name, err)
	case len(p.Throwaways) == 1 && !s.WrapsFunc(t): // A type that only wraps a func is an adapter already.
		c.Decline(t.Spec.Name, errors.New("a new adapter would serve only this type; to have it all the same, enable singlemethod/any-adapter"))
	case p.Throwaways[0] == t:
		reportNewAdapter(s, p)
	}
}

func useAnyAdapter(c *rule.Context, at inspector.Cursor) {
	noteLead(c, at)
	s, t, _ := typeAt(c, at)
	if t == nil || t.Shared || t.TooLong != nil || t.Conversion() == nil || s.GoesWithInterface(t) {
		return
	}
	if adapter := s.ExistingAdapter(t); adapter == nil {
		if p, err := s.NewAdapter(t); err != nil {
			c.Decline(t.Spec.Name, err)
		} else if p.Throwaways[0] == t {
			reportNewAdapter(s, p)
		}
	} else if risk, err := s.AdapterRisk(t, adapter); err != nil {
		c.Decline(t.Spec.Name, err)
	} else if !t.Reported {
		reportAdapter(s, &rewrite.Plan{Throwaways: []*throwaway.Type{t}, Risk: risk}, adapter)
	}
}

func reportNewAdapter(s *rewrite.Planner, p *rewrite.Plan) {
	report(s, p.Throwaways[0].Spec.Name, p, fmt.Sprintf("%s; declare the adapter %s and use a func", onlyCarry(p.Throwaways...), p.Target.Declare))
}
