package singlemethod

import (
	"fmt"
	"go/ast"
	"strings"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/rule"
)

var newAdapterRule = &rule.Rule{
	Name:    "new-adapter",
	Summary: "structs that only carry a method into an interface share one new func adapter, if that is shorter",
	Why: "Interfaces such as io.Reader and http.RoundTripper come with no adapter. " +
		"Two lines declare one, and every throwaway implementation can then be a closure.",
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
	Fix:    rule.SafeOrUnsafeFix,
	Safety: flowSafety,
	Nodes:  typeSpecs,
	Check:  func(c *rule.Context, at inspector.Cursor) { declareAdapter(c, at, true) },
}

var anyAdapterRule = &rule.Rule{
	Name:    "any-adapter",
	Summary: "a struct that only carries a method into an interface gets a new func adapter, even if that is no shorter",
	Why:     "The behaviour moves to where it is used, and the next implementation needs no type of its own.",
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
	Safety: flowSafety,
	Nodes:  typeSpecs,
	Check:  func(c *rule.Context, at inspector.Cursor) { declareAdapter(c, at, false) },
}

func declareAdapter(c *rule.Context, at inspector.Cursor, shorter bool) {
	named := oneMethodStruct(c, at)
	if named == nil {
		return
	}
	s, name := surveyOf(c), at.Node().(*ast.TypeSpec).Name
	t, err := s.carrier(named)
	if err != nil || !s.lacksAdapter(t) {
		return
	}
	switch m := s.membership(t); {
	case m.err != nil:
		if shorter || !c.On("new-adapter") {
			c.Decline(name, m.err)
		}
	case m.proposal.carriers[0] == t && (m.shorter || !shorter):
		s.report(name, m.proposal)
	}
}

func (s *survey) lacksAdapter(t *carrier) bool {
	return t.conversion() != nil && s.existingAdapter(t) == nil && !s.goesWithInterface(t)
}

// listNames names the carriers for a message, as "a, b and c" or "a, b and 5 more types".
func listNames(all []*carrier) string {
	var names []string
	for _, t := range all[:min(len(all), 3)] {
		names = append(names, t.name())
	}
	last := len(names) - 1
	if len(all) > 3 {
		names[last] = fmt.Sprintf("%d more types", len(all)-last)
	}
	if last == 0 {
		return names[0]
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}
