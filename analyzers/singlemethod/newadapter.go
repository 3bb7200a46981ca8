package singlemethod

import (
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/flow"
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

// A membership is what becomes of a carrier that lacks an adapter.
type membership struct {
	proposal *proposal
	shorter  bool
	err      error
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

// membership plans the new adapter for all the carriers with t's method at once, so that only one fix declares it.
func (s *survey) membership(t *carrier) membership {
	if _, planned := s.memberships[t]; !planned {
		var kin []*carrier
		for _, named := range s.oneMethodTypes()[t.decl.Name.Name] {
			other, err := s.carrier(named)
			if err == nil && other.isStruct() && s.Editable(other.spec.Pos()) && s.lacksAdapter(other) && types.Identical(other.adapted(), t.adapted()) {
				kin = append(kin, other)
			}
		}
		s.planAdapter(kin)
	}
	return s.memberships[t]
}

// adapted returns the signature of the interface method that t implements.
func (t *carrier) adapted() *types.Signature {
	return flow.OnlyMethod(t.conversion().iface).Signature()
}

// planAdapter picks at most one fix that declares an adapter for kin. Those that
// it leaves out find the adapter there in the next round.
func (s *survey) planAdapter(kin []*carrier) {
	if !s.Settings.Why && !s.On("any-adapter") && !s.mayPay(kin) {
		s.admit(kin, func(*carrier) error { return nil })
		return
	}
	name, taken := s.adapterName(kin[0])
	able := s.admit(kin, func(t *carrier) error {
		if taken != nil {
			return taken
		}
		return s.draft(name, []*carrier{t}).err
	})
	// Following the values is the costly part, so first see whether it could pay.
	if s.chooseMembers(name, able, nil).proposal == nil {
		return
	}
	risks := map[*carrier]string{}
	able = s.admit(able, func(t *carrier) (err error) {
		if verdict := s.interfaceVerdict(t); errors.Is(verdict, errUnseen) {
			return verdict // A pass that sees the tests too may make a func type of the interface.
		}
		risks[t], err = s.adapterRisk(t, nil)
		return err
	})
	chosen := s.chooseMembers(name, able, risks)
	if chosen.proposal == nil {
		return
	}
	s.reserved[reservation{name: name}] = kin[0].at
	for _, t := range able {
		s.memberships[t] = membership{err: fmt.Errorf("another fix declares its adapter first: %s", name)}
	}
	for _, t := range chosen.proposal.carriers {
		s.memberships[t] = chosen
	}
}

var errNoShorter = errors.New("a new adapter would make the package no shorter: see singlemethod/any-adapter")

// admit returns the carriers that pass check, and notes why each would be left out.
func (s *survey) admit(all []*carrier, check func(*carrier) error) []*carrier {
	var passed []*carrier
	for _, t := range all {
		err := check(t)
		if err == nil {
			passed, err = append(passed, t), errNoShorter
		}
		s.memberships[t] = membership{err: err}
	}
	return passed
}

// chooseMembers prefers a safe fix to an unsafe one.
func (s *survey) chooseMembers(name string, able []*carrier, risks map[*carrier]string) membership {
	safe := slices.DeleteFunc(slices.Clone(able), func(t *carrier) bool { return risks[t] != "" })
	chosen := s.chooseAmong(name, safe, risks)
	if chosen.proposal == nil && len(safe) < len(able) {
		return s.chooseAmong(name, able, risks)
	}
	return chosen
}

// chooseAmong tries the package proper alone first, as a pass without the tests must.
func (s *survey) chooseAmong(name string, able []*carrier, risks map[*carrier]string) membership {
	var proper, tests []*carrier
	for _, t := range able {
		if s.IsTest(t.spec.Pos()) {
			tests = append(tests, t)
		} else {
			proper = append(proper, t)
		}
	}
	groups := [][]*carrier{slices.Concat(proper, tests)}
	if len(proper) > 0 && len(tests) > 0 {
		groups = [][]*carrier{proper, groups[0], tests}
	}
	var longer membership
	for _, members := range groups {
		if len(members) == 0 {
			continue
		}
		host := members[0].spec.Pos()
		members = slices.DeleteFunc(members, func(t *carrier) bool { return !s.CompiledWith(host, t.spec.Pos()) })
		p := s.adapterProposal(name, members, risks)
		if !s.mayPay(members) && !s.On("any-adapter") {
			continue
		}
		d := s.draft(name, members)
		if p.fix = d.fix; d.err != nil {
			continue
		}
		// A type that only wraps a func is an adapter already, in a clumsier form.
		if s.mayPay(members) && isShorter(d.change, len(members)) || slices.ContainsFunc(members, s.wrapsFunc) {
			return membership{proposal: p, shorter: true}
		}
		if longer.proposal == nil && s.On("any-adapter") {
			longer.proposal = p
		}
	}
	return longer
}

// A draft is the fix that declares an adapter for some carriers, written out.
type draft struct {
	members []*carrier
	fix     *edit.Fix
	change  edit.Change
	err     error
}

func (s *survey) draft(name string, members []*carrier) *draft {
	known := s.drafts[members[0]]
	if i := slices.IndexFunc(known, func(d *draft) bool { return slices.Equal(d.members, members) }); i >= 0 {
		return known[i]
	}
	d := &draft{members: members, fix: s.write(s.adapterProposal(name, members, nil))}
	d.change, d.err = d.fix.Finish()
	s.drafts[members[0]] = append(known, d)
	return d
}

func (s *survey) adapterProposal(name string, members []*carrier, risks map[*carrier]string) *proposal {
	p := &proposal{carriers: members, target: target{declare: name}}
	for _, t := range members {
		p.addRisk(risks[t])
	}
	verb := "carries"
	if len(members) > 1 {
		verb = "carry"
	}
	p.message = fmt.Sprintf("%s only %s %s; declare the adapter %s and use a func", listNames(members), verb, members[0].decl.Name.Name, name)
	return p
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
