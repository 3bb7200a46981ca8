package singlemethod

import (
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/singlemethod/internal/rewrite"
	"github.com/funclint/funclint/analyzers/singlemethod/internal/throwaway"
	"github.com/funclint/funclint/internal/rule"
)

var stubRule = &rule.Rule{
	Name:    "stub",
	Summary: "a writer that only discards becomes io.Discard, and a test's reader that only fails becomes iotest.ErrReader",
	Why:     "The standard library has the type already, and readers know its name.",
	Before: `import "io"

type nullWriter struct{}

func (nullWriter) Write(p []byte) (int, error) { return len(p), nil }

func drain(r io.Reader) {
	io.Copy(nullWriter{}, r)
}`,
	After: `import "io"

func drain(r io.Reader) {
	io.Copy(io.Discard, r)
}`,
	Fix: rule.SafeOrUnsafeFix,
	Safety: "Safe if the value is made for a standard function that only calls it, or if no package that can be linked with it " +
		"compares or prints a value of its interface.",
	Nodes: typeSpecs,
	Check: useStub,
}

func useStub(c *rule.Context, at inspector.Cursor) {
	noteLead(c, at)
	s, t, _ := typeAt(c, at)
	if t == nil || t.Public {
		return
	}
	stub := s.StubFor(t)
	if stub == nil {
		return
	}
	if err := s.GoesUnmissed(t); err != nil {
		c.Decline(t.Spec.Name, err)
		return
	}
	p := &rewrite.Plan{Throwaways: []*throwaway.Type{t}, Risk: s.StubRisk(t)}
	p.Target.Stub = stub
	report(s, t.Spec.Name, p, onlyCarry(t)+"; use "+stub.Name)
}
