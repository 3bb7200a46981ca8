package singlemethod

import (
	"fmt"
	"go/ast"
	"go/types"
	"strings"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/singlemethod/internal/rewrite"
	"github.com/funclint/funclint/analyzers/singlemethod/internal/throwaway"
	"github.com/funclint/funclint/internal/rule"
)

var funcTypeRule = &rule.Rule{
	Name:    "func-type",
	Summary: "a one-method interface that no other module can import, and whose implementations are throwaway, becomes a func type",
	Why: "An interface with one method is a func type that makes each implementation declare a type of its own. " +
		"With a func type, any function or closure will do.",
	Before: `type criterion interface{ test(age int) bool }

type atLeast struct{ min int }

func (a atLeast) test(age int) bool { return age >= a.min }

func count(ages []int, c criterion) (n int) {
	for _, age := range ages {
		if c.test(age) {
			n++
		}
	}
	return n
}

func voters(ages []int, votingAge int) int {
	return count(ages, atLeast{votingAge})
}`,
	After: `type criterion func(age int) bool

func count(ages []int, c criterion) (n int) {
	for _, age := range ages {
		if c(age) {
			n++
		}
	}
	return n
}

func voters(ages []int, votingAge int) int {
	return count(ages, func(age int) bool { return age >= votingAge })
}`,
	Fix: rule.SafeOrUnsafeFix,
	Safety: "Safe if no package converts a value of the interface, or of a type that holds one, to any, or gives it to unknown generic code. " +
		"The fix is unsafe if one does, or if a value that may be nil has its method bound, deferred or started as a goroutine: " +
		"a nil func fails later than a nil interface does.",
	Nodes: typeSpecs,
	Check: useFuncType,
}

var publicAPIRule = &rule.Rule{
	Name:    "public-api",
	Summary: "a public one-method interface whose implementations in the module are all throwaway could be a func type",
	Why: "Users of the package have to declare a type for each implementation, as the module itself does. " +
		"If nothing outside imports the module, set application = true, and singlemethod/func-type makes the fix a safe one.",
	Before: `type Greeter interface{ Greet(name string) string }

type english struct{}

func (english) Greet(name string) string { return "Hello, " + name }

func Welcome(g Greeter) string { return g.Greet("world") }

func Default() string { return Welcome(english{}) }`,
	After: `type Greeter func(name string) string

func Welcome(g Greeter) string { return g("world") }

func Default() string { return Welcome(func(name string) string { return "Hello, " + name }) }`,
	Fix:    rule.UnsafeFix,
	Safety: "The fix changes the package's API, so code in other modules that implements or calls the interface stops compiling.",
	Nodes:  typeSpecs,
	Check:  changePublicAPI,
}

// useFuncType is the first rule to see a type.
func useFuncType(c *rule.Context, at inspector.Cursor) {
	noteLead(c, at)
	if named := interfaceAt(c, at); named != nil && !c.Public(named.Obj()) {
		reportInterface(c, named)
	} else if c.View == rule.OnePackage {
		pointToInterface(c, at)
	}
}

func changePublicAPI(c *rule.Context, at inspector.Cursor) {
	noteLead(c, at)
	if named := interfaceAt(c, at); named != nil && c.Public(named.Obj()) {
		reportInterface(c, named)
	}
}

// interfaceAt returns the one-method interface that the spec at declares, or nil.
func interfaceAt(c *rule.Context, at inspector.Cursor) *types.Named {
	if !throwaway.DeclaresOneMethod(at.Node().(*ast.TypeSpec)) {
		return nil
	}
	return throwaway.DeclaredType(c.Info, at)
}

func reportInterface(c *rule.Context, named *types.Named) {
	s := rewrite.For(c)
	name, _ := s.Def(named.Obj())
	p, err := s.FuncType(named)
	if err != nil {
		c.Decline(name.Node(), err)
		return
	}
	message := fmt.Sprintf("%s has one method and only throwaway implementations (%s); use a func type", named.Obj().Name(), listNames(p.Throwaways))
	if f := p.Interface(); f.Public {
		p.Risk = "it changes the API, unless nothing outside imports this module (-application)"
	} else if len(f.Bound) > 0 {
		message = fmt.Sprintf("%s has one method, and %s; use a func type, and pass %s as a method value",
			named.Obj().Name(), onlyCarry(p.Throwaways...), s.TypeString(f.Bound[0].From))
	}
	report(s, name.Node().(*ast.Ident), p, message)
}

// pointToInterface is for a host that sees one package. It reports a throwaway type
// whose interface belongs to another package, and is the module's to change.
func pointToInterface(c *rule.Context, at inspector.Cursor) {
	s, t, _ := typeAt(c, at)
	if t == nil || t.Conversion() == nil || t.Public || t.TooLong != nil || c.IsTest(t.Spec.Pos()) || s.ExistingAdapter(t) != nil {
		return
	}
	iface, ok := types.Unalias(t.Conversion().Iface).(*types.Named)
	if !ok || iface.Obj().Pkg() == c.Types || !s.IsOfModule(t, iface) || iface.Underlying().(*types.Interface).NumEmbeddeds() > 0 {
		return
	}
	if c.Settings.Application || strings.Contains(iface.Obj().Pkg().Path()+"/", "/internal/") {
		c.Report(rule.Finding{At: t.Spec.Name, Message: fmt.Sprintf("%s into %s, which may do as a func type%s", onlyCarry(t), s.TypeString(iface), rule.SeeCommand)})
	}
}
