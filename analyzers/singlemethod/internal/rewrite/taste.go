package rewrite

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/singlemethod/internal/throwaway"
	"github.com/funclint/funclint/internal/rule"
)

// A type goes only if the func reads better. The checks in this file say when it does.

const (
	longLiteral  = 12 // lines of a method that moves into the middle of another function
	longFunction = 25 // lines of one that makes up a function
	nearby       = 20 // lines between the declarations of siblings
)

func readsWorse(format string, args ...any) error {
	return fmt.Errorf("it reads better as it is: "+format, args...)
}

// callbackWords start the name of a method that says when it is called or what it answers, not what it does.
var callbackWords = strings.Fields("can do get handle has is on should")

// handleVerbs are methods that move on or end what their receiver stands for.
var handleVerbs = strings.Fields("advance close next pop recv release stop unlock")

// standsForFunc tells a callback or a strategy from a service that happens to have one method. With
// only one implementation, it is the method that names the action, and the fix would lose that:
//
//	configurator.PrepareTempRoot(dir)   would be   configurator(dir)
//	rows.Next()                         would be   rows()
func (s *Planner) standsForFunc(f *throwaway.Interface) error {
	method := f.Method()
	for param := range method.Signature().Params().Variables() {
		if throwaway.IsFunc(param.Type()) {
			return readsWorse("a func that takes a func is harder to follow than %s", method.Name())
		}
	}
	working := slices.DeleteFunc(slices.Clone(f.Implementations), func(t *throwaway.Type) bool { return !s.IsNoStub(t) })
	if len(working) != 1 || len(f.Bound) > 0 {
		return nil
	}
	only, words := working[0], wordsOf(method.Name())
	isService := len(only.Dissolved) > 0 || slices.ContainsFunc(only.Sites, func(made *throwaway.Site) bool { return throwaway.ConstructorOf(made) != nil })
	switch {
	case !isService:
	case len(words) > 1 && !slices.Contains(callbackWords, words[0]):
		return readsWorse("it is a service with one implementation, and the name %s says what the calls do", method.Name())
	case len(only.Fields) > 0 && slices.Contains(handleVerbs, words[0]):
		return readsWorse("it is a service with one implementation, and only the name %s says what a call does", method.Name())
	case len(only.Fields) > 0 && s.Lines(only.Decl) > longLiteral:
		return readsWorse("it is a service with one implementation, whose %d lines would be buried in its constructor", s.Lines(only.Decl))
	}
	return nil
}

// kinOf returns the other types of t's package that follow one convention with it: their
// names end in the same word, and they have its method, perhaps among others.
func (s *Planner) kinOf(t *throwaway.Type) (kin []*types.Named) {
	scope := t.Named.Obj().Pkg().Scope()
	for _, name := range scope.Names() {
		other, ok := scope.Lookup(name).Type().(*types.Named)
		if ok && other != t.Named && other.Obj().Name() == name && lastWord(name) == lastWord(t.Name()) && s.IsTest(other.Obj().Pos()) == s.IsTest(t.Spec.Pos()) &&
			slices.ContainsFunc(slices.Collect(other.Methods()), func(m *types.Func) bool { return m.Name() == t.Decl.Name.Name }) {
			kin = append(kin, other)
		}
	}
	return kin
}

// WithSiblings returns the fix for t and its siblings, which go together or not
// at all. Each must pass check, which returns its risk.
func (s *Planner) WithSiblings(t *throwaway.Type, check func(*throwaway.Type) (string, error)) (*Plan, error) {
	p := &Plan{Throwaways: []*throwaway.Type{t}, strict: true}
	if err := s.isPlumbing(t); err != nil {
		return nil, err
	}
	for i := 0; i < len(p.Throwaways) && !s.isBehindConstructor(t); i++ {
		for _, named := range s.siblingsOf(p.Throwaways[i]) {
			if def, _ := s.Def(named.Obj()); throwaway.OneMethodType(s.Info, def.Parent()) == nil {
				return nil, readsWorse("its sibling %s stays", named.Obj().Name())
			}
			sibling, err := s.Type(named)
			if err != nil || !sibling.IsStruct() || s.isPlumbing(sibling) != nil {
				return nil, readsWorse("its sibling %s stays", named.Obj().Name())
			}
			if !slices.Contains(p.Throwaways, sibling) && !s.isBehindConstructor(sibling) {
				p.Throwaways = append(p.Throwaways, sibling)
			}
		}
	}
	for _, member := range p.Throwaways {
		risk, err := check(member)
		if member != t && (err != nil || cmp.Or(risk, p.Risk) != "") {
			err = readsWorse("its sibling %s cannot go with it", member.Name())
		}
		if err != nil {
			return nil, err
		}
		p.Risk = cmp.Or(p.Risk, risk)
	}
	slices.SortFunc(p.Throwaways, s.CompareTypes)
	return p, nil
}

// isBehindConstructor reports whether t is made only as the last result of a
// function, whose callers cannot tell it from its siblings afterwards either.
func (s *Planner) isBehindConstructor(t *throwaway.Type) bool {
	return len(t.Sites) == 1 && s.isLastResult(t.Sites[0])
}

// siblingsOf returns the types of t's file that have the same one method, and
// that are declared next to t or named in a declaration that makes a t. A type
// that would become a plain function has its kin for siblings too.
func (s *Planner) siblingsOf(t *throwaway.Type) []*types.Named {
	file := s.File(t.Spec.Pos())
	near := slices.DeleteFunc(slices.Clone(s.OneMethodTypes()[t.Decl.Name.Name]), func(named *types.Named) bool {
		if named == t.Named || throwaway.IsFunc(named) || s.File(named.Obj().Pos()) != file {
			return true
		}
		other := s.Describe(named)
		gap := max(s.Line(other.Spec.Pos())-s.Line(t.Decl.End()), s.Line(t.Spec.Pos())-s.Line(other.Decl.End()))
		return gap > nearby && !slices.ContainsFunc(s.Uses(named.Obj()), func(name inspector.Cursor) bool {
			decl, _ := s.File(name.Node().Pos()).Decl(name.Node().Pos())
			return slices.ContainsFunc(t.Sites, func(made *throwaway.Site) bool { return throwaway.Within(made.At.Node(), decl.Node()) })
		})
	})
	if t.IsOnlyCalled() {
		return append(near, s.kinOf(t)...)
	}
	return near
}

// isPlumbing checks that t gives its reader nothing that a func would not.
func (s *Planner) isPlumbing(t *throwaway.Type) error {
	switch {
	case t.HasState():
		return rule.NotTheSmell(readsWorse("the type has state"))
	case t.Public:
		return throwaway.ErrPublic
	case t.IsOnlyCalled():
	case t.TooLong != nil:
		return t.TooLong
	case s.Lines(t.Decl) > longFunction:
		return readsWorse("%s has %d lines", t.Decl.Name.Name, s.Lines(t.Decl))
	}
	for _, made := range t.Sites {
		if throwaway.Within(made.At.Node(), t.Decl) && t.Conversion() != nil {
			return readsWorse("the method is recursive")
		}
		if name := s.functionAround(made); s.IsTest(made.At.Node().Pos()) && strings.HasPrefix(name, "Example") {
			return readsWorse("%s teaches the type", name)
		}
	}
	return nil
}

// functionAround returns the name of the declared function that has the site, or "".
func (s *Planner) functionAround(made *throwaway.Site) string {
	for at := range made.At.Enclosing((*ast.FuncDecl)(nil)) {
		return at.Node().(*ast.FuncDecl).Name.Name
	}
	return ""
}

// hasTellingName reports whether t's name, as stickyErrorReader does, says more
// than the method, the interface and the function around its only site.
func (s *Planner) hasTellingName(t *throwaway.Type) bool {
	known := "test fake mock stub " + t.Decl.Name.Name + " " + s.functionAround(t.Sites[0])
	if converted := t.Conversion(); converted != nil {
		known += " " + s.TypeString(converted.Iface)
	}
	words := wordsOf(t.Name())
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
func (w *writer) mayKeepName(t *throwaway.Type) error {
	if !w.strict {
		return nil
	}
	if w.Target.Adapter == nil {
		if len(t.Fields) > 0 && slices.ContainsFunc(t.Uses, func(u *throwaway.Use) bool { return u.OwnSite() == nil }) {
			return readsWorse("a function would only stand in for the literal")
		}
		return nil
	}
	// Where an interface comes with an adapter, functions are the usual way to implement it.
	iface, named := types.Unalias(t.Conversion().Iface).(*types.Named)
	switch adapter := w.Target.Adapter; {
	case !named || iface.Obj().Pkg() != adapter.Pkg() || w.IsTest(adapter.Pos()) && !w.IsTest(iface.Obj().Pos()):
		return readsWorse("a function would only stand in for the type")
	case len(t.Fields) == 0 && len(t.Sites) > 1:
		return readsWorse("each use would repeat the conversion")
	}
	return nil
}
