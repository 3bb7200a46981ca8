package singlemethod

import (
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/proof/flow"
)

// A membership is what becomes of a carrier that lacks an adapter.
type membership struct {
	proposal *proposal
	shorter  bool
	err      error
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
	if !s.On("any-adapter") && !s.mayPay(kin) {
		s.admit(kin, func(*carrier) error { return nil })
		return
	}
	name, taken := s.adapterName(kin[0])
	able := s.admit(kin, func(t *carrier) error {
		// Mostly all can be written together. Only if not is each tried alone.
		if taken != nil || s.draft(name, slices.Concat(s.splitTests(kin))).err == nil {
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
	proper, tests := s.splitTests(able)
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
		if !s.mayPay(members) && !s.On("any-adapter") {
			continue
		}
		d := s.draft(name, members)
		if d.err != nil {
			if members = outermostOf(members); len(members) == 0 || !s.CompiledWith(members[0].spec.Pos(), host) {
				continue
			}
			d = s.draft(name, members)
		}
		p := s.adapterProposal(name, members, risks)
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

// outermostOf returns the carriers that are not made within the literal of another, as b is in a{b{}}.
func outermostOf(all []*carrier) []*carrier {
	makes := map[ast.Node]*carrier{}
	for _, t := range all {
		for _, made := range t.sites {
			makes[made.at.Node()] = t
		}
	}
	return slices.DeleteFunc(slices.Clone(all), func(t *carrier) bool {
		return slices.ContainsFunc(t.sites, func(made *site) bool {
			for at := range made.at.Enclosing() {
				if outer := makes[at.Node()]; outer != nil && outer != t {
					return true
				}
			}
			return false
		})
	})
}

func (s *survey) splitTests(all []*carrier) (proper, tests []*carrier) {
	for _, t := range all {
		if s.IsTest(t.spec.Pos()) {
			tests = append(tests, t)
		} else {
			proper = append(proper, t)
		}
	}
	return proper, tests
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
