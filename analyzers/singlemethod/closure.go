package singlemethod

import (
	"errors"
	"fmt"
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/singlemethod/internal/rewrite"
	"github.com/funclint/funclint/analyzers/singlemethod/internal/throwaway"
	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/rule"
)

var closureRule = &rule.Rule{
	Name:    "closure",
	Summary: "a struct that exists only so that its method can be called or passed becomes a func",
	Why: "No interface asks for the type. It only binds some values to a function, which is what a closure does. " +
		"If its method is only ever called, as that of a stateless service is, it becomes a plain function.",
	Before: `import "strings"

type shifter struct{ by rune }

func (s shifter) shift(r rune) rune { return r + s.by }

func encode(text string, key rune) string {
	return strings.Map(shifter{by: key}.shift, text)
}`,
	After: `import "strings"

func encode(text string, key rune) string {
	return strings.Map(func(r rune) rune { return r + key }, text)
}`,
	Fix: rule.SafeOrUnsafeFix,
	Safety: "Fields keep their value, type and time of evaluation. The fix is unsafe if a later call in the " +
		"same statement may change what a field is read from, since Go leaves that order open.",
	Nodes: typeSpecs,
	Check: useClosure,
}

func useClosure(c *rule.Context, at inspector.Cursor) {
	noteLead(c, at)
	s, t, _ := typeAt(c, at)
	if t == nil || t.Conversion() != nil || t.Reported {
		return
	}
	p, err := s.WithSiblings(t, func(t *throwaway.Type) (string, error) {
		if err := isFunctor(s, t); err != nil {
			return "", err
		}
		return t.Risk, s.GoesUnmissed(t)
	})
	if err != nil {
		c.Decline(t.Spec.Name, err)
	} else if p.Throwaways[0] == t {
		report(s, t.Spec.Name, p, onlyCarry(p.Throwaways...)+"; use a func")
	}
}

// isFunctor tells a struct that stands for a function from a small data
// structure that happens to have one method, which reads better as it is.
func isFunctor(s *rewrite.Planner, t *throwaway.Type) error {
	if t.Conversion() != nil {
		return errors.New("an interface asks for it")
	}
	if t.IsOnlyCalled() {
		return nil // Its name decides.
	}
	for _, u := range t.Uses {
		if lendsMethod(s, t, u) {
			return rule.NotTheSmell(fmt.Errorf("its method is passed as a method value at %s, which is the idiom already", s.Where(u.At.Node())))
		}
		_, called := u.Call()
		if to := flow.SlotOf(s.Info, u.Selector(), 0).Type; !called && to != nil && types.IsInterface(to) {
			return fmt.Errorf("its method value becomes an any at %s, where reflection may ask for its name; nothing is to be done", s.Where(u.At.Node()))
		}
		if _, fromCall := u.At.Node().(*ast.CallExpr); called && fromCall && u.OwnSite() == nil {
			return readable.Fault("a call would follow a call, with no name for what it does, at " + s.Where(u.At.Node()))
		}
	}
	return nil
}

// lendsMethod reports whether u hands out the pointer method of an object that
// has a name, as in slices.IndexFunc(words, known.has), or is a closure that
// methodref would shorten to that. Such a method value is the idiom already.
func lendsMethod(s *rewrite.Planner, t *throwaway.Type, u *throwaway.Use) bool {
	if _, named := u.At.Node().(*ast.Ident); !named || !t.PointerReceiver() || len(t.Fields) == 0 {
		return false
	}
	at, called := u.Call()
	if !called {
		return flow.SlotOf(s.Info, u.Selector(), 0).Kind != flow.Result
	}
	fn, call := syntax.EnclosingFunc(at), at.Node().(*ast.CallExpr)
	if !fn.Valid() {
		return false
	}
	lit, ok := fn.Node().(*ast.FuncLit)
	return ok && flow.OnlyCall(lit.Body) == call && flow.PassesOn(s.Info, place.For(s.At(call.Pos())).Signature(fn), call, call.Args)
}
