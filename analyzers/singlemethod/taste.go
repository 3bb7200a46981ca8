package singlemethod

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/inspector"
)

// Where its interface stays, a type goes only if the func reads better. The
// checks in this file say when it does.

const (
	longLiteral  = 12 // lines of a method that moves into the middle of another function
	longFunction = 25 // lines of one that makes up a function
	nearby       = 20 // lines between the declarations of siblings
)

func readsWorse(format string, args ...any) error {
	return fmt.Errorf("it would read worse: "+format, args...)
}

// withSiblings returns the fix for t and its siblings, which go together or not
// at all. Each must pass check, which returns its risk.
func (s *survey) withSiblings(t *carrier, check func(*carrier) (string, error)) (*proposal, error) {
	p := &proposal{carriers: []*carrier{t}, strict: true}
	if err := s.isPlumbing(t); err != nil {
		return nil, err
	}
	for i := 0; i < len(p.carriers) && !s.isBehindConstructor(t); i++ {
		for _, named := range s.siblingsOf(p.carriers[i]) {
			sibling, err := s.carrier(named)
			if err != nil || !sibling.isStruct() || s.isPlumbing(sibling) != nil {
				return nil, readsWorse("its sibling %s stays", named.Obj().Name())
			}
			if !slices.Contains(p.carriers, sibling) && !s.isBehindConstructor(sibling) {
				p.carriers = append(p.carriers, sibling)
			}
		}
	}
	for _, member := range p.carriers {
		risk, err := check(member)
		if member != t && (err != nil || cmp.Or(risk, p.risk) != "") {
			err = readsWorse("its sibling %s cannot go with it", member.name())
		}
		if err != nil {
			return nil, err
		}
		p.addRisk(risk)
	}
	slices.SortFunc(p.carriers, func(a, b *carrier) int { return cmp.Compare(a.spec.Pos(), b.spec.Pos()) })
	return p, nil
}

// isBehindConstructor reports whether t is made only as the last result of a
// function, whose callers cannot tell it from its siblings afterwards either.
func (s *survey) isBehindConstructor(t *carrier) bool {
	return len(t.sites) == 1 && s.isLastResult(t.sites[0])
}

// siblingsOf returns the types of t's file that have the same one method, and
// that are declared next to t or named in a declaration that makes a t.
func (s *survey) siblingsOf(t *carrier) []*types.Named {
	file := s.File(t.spec.Pos())
	return slices.DeleteFunc(slices.Clone(s.oneMethodTypes()[t.decl.Name.Name]), func(named *types.Named) bool {
		if named == t.named || isFunc(named) || s.File(named.Obj().Pos()) != file {
			return true
		}
		other := s.newCarrier(named)
		gap := max(s.Line(other.spec.Pos())-s.Line(t.decl.End()), s.Line(t.spec.Pos())-s.Line(other.decl.End()))
		return gap > nearby && !slices.ContainsFunc(s.Uses(named.Obj()), func(name inspector.Cursor) bool {
			decl, _ := s.File(name.Node().Pos()).Decl(name.Node().Pos())
			return slices.ContainsFunc(t.sites, func(made *site) bool { return decl.Contains(made.at) })
		})
	})
}

// isPlumbing checks that t gives its reader nothing that a func would not.
func (s *survey) isPlumbing(t *carrier) error {
	switch {
	case t.hasState():
		return readsWorse("the type has state")
	case s.Lines(t.decl) > longFunction:
		return readsWorse("%s has %d lines", t.decl.Name.Name, s.Lines(t.decl))
	}
	for _, made := range t.sites {
		if t.method.Contains(made.at) && t.conversion() != nil {
			return readsWorse("the method is recursive")
		}
		if name := s.functionAround(made); s.IsTest(made.at.Node().Pos()) && strings.HasPrefix(name, "Example") {
			return readsWorse("%s teaches the type", name)
		}
	}
	return nil
}

// functionAround returns the name of the declared function that has the site, or "".
func (s *survey) functionAround(made *site) string {
	for at := range made.at.Enclosing((*ast.FuncDecl)(nil)) {
		return at.Node().(*ast.FuncDecl).Name.Name
	}
	return ""
}

// hasTellingName reports whether t's name, as stickyErrorReader does, says more
// than the method, the interface and the function around its only site.
func (s *survey) hasTellingName(t *carrier) bool {
	known := "test fake mock stub " + t.decl.Name.Name + " " + s.functionAround(t.sites[0])
	if converted := t.conversion(); converted != nil {
		known += " " + s.typeString(converted.iface)
	}
	words := wordsOf(t.name())
	size := len(words)
	words = slices.DeleteFunc(words, func(word string) bool { return strings.Contains(strings.ToLower(known), word) })
	return size > 2 && len(words) > 1
}

var camelWord = regexp.MustCompile(`\p{Lu}*[^\p{Lu}_]*`)

// wordsOf splits a name in mixed case, and lowers the words.
func wordsOf(name string) []string {
	return strings.Fields(strings.ToLower(strings.Join(camelWord.FindAllString(name, -1), " ")))
}

// mayKeepName checks that a function which takes over t's name reads better than t.
func (w *writer) mayKeepName(t *carrier) error {
	if !w.strict {
		return nil
	}
	if w.target.adapter == nil {
		if len(t.fields) > 0 && slices.ContainsFunc(t.uses, func(u *use) bool { return u.site() == nil }) {
			return readsWorse("a function would only stand in for the literal")
		}
		return nil
	}
	// Where an interface comes with an adapter, functions are the usual way to implement it.
	iface, named := types.Unalias(t.conversion().iface).(*types.Named)
	switch adapter := w.target.adapter; {
	case !named || iface.Obj().Pkg() != adapter.Pkg() || w.IsTest(adapter.Pos()) && !w.IsTest(iface.Obj().Pos()):
		return readsWorse("a function would only stand in for the type")
	case len(t.fields) == 0 && len(t.sites) > 1:
		return readsWorse("each use would repeat the conversion")
	}
	return nil
}
