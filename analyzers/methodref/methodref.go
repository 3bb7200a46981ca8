package methodref

import (
	"errors"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/analyzers/methodref/internal/siblings"
	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/forward"
	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/rule"
)

// Rules are the analyzer's rules.
var Rules = &rule.Set{
	Name:    "methodref",
	Summary: "replace closures that only forward their arguments with function and method values",
	Rules:   []*rule.Rule{functionRule, methodValueRule, methodExpressionRule},
}

// Analyzer reports closures that only forward their arguments.
var Analyzer = rule.NewAnalyzer(Rules)

var functionRule = &rule.Rule{
	Name:    "function",
	Summary: "a closure that only calls a function becomes that function",
	Why:     "The closure repeats the function's signature and adds nothing, yet a reader has to check that it adds nothing.",
	Before: `import (
	"strings"
	"unicode"
)

func words(s string) []string {
	return strings.FieldsFunc(s, func(r rune) bool { return unicode.IsSpace(r) })
}`,
	After: `import (
	"strings"
	"unicode"
)

func words(s string) []string {
	return strings.FieldsFunc(s, unicode.IsSpace)
}`,
	Fix: rule.SafeFix,
	Safety: "The two types must be identical, and the function must not look at its caller, as recover, " +
		"runtime.Caller and t.Helper do. A func variable must keep its value from the closure on.",
	Nodes: []ast.Node{(*ast.FuncLit)(nil)},
	Check: replaceWith(forward.Function),
}

var methodValueRule = &rule.Rule{
	Name:    "method-value",
	Summary: "a closure that only calls a method of one receiver becomes a method value",
	Why:     "A method value is already a function bound to its receiver.",
	Before: `import "slices"

type set struct{ members map[string]bool }

func (s *set) has(word string) bool { return s.members[word] }

func firstKnown(words []string, s *set) int {
	return slices.IndexFunc(words, func(w string) bool { return s.has(w) })
}`,
	After: `import "slices"

type set struct{ members map[string]bool }

func (s *set) has(word string) bool { return s.members[word] }

func firstKnown(words []string, s *set) int {
	return slices.IndexFunc(words, s.has)
}`,
	Fix: rule.SafeFix,
	Safety: "A method value evaluates its receiver at once. The receiver must therefore keep its value, " +
		"and be neither an interface that may be nil nor a pointer to a value that the method copies.",
	Nodes: []ast.Node{(*ast.FuncLit)(nil)},
	Check: replaceWith(forward.MethodValue),
}

var methodExpressionRule = &rule.Rule{
	Name:    "method-expression",
	Summary: "a closure that only calls a method of its first parameter becomes a method expression",
	Why:     "A method expression is the method as a function that takes its receiver first.",
	Before: `import (
	"slices"
	"time"
)

func order(times []time.Time) {
	slices.SortFunc(times, func(a, b time.Time) int { return a.Compare(b) })
}`,
	After: `import (
	"slices"
	"time"
)

func order(times []time.Time) {
	slices.SortFunc(times, time.Time.Compare)
}`,
	Fix:    rule.SafeFix,
	Safety: "The method must belong to the parameter's own type, not only to a pointer to it, and must not look at its caller.",
	Nodes:  []ast.Node{(*ast.FuncLit)(nil)},
	Check:  replaceWith(forward.MethodExpression),
}

// replaceWith returns the check for closures whose func value has the given form.
func replaceWith(form forward.Form) func(*rule.Context, inspector.Cursor) {
	return func(c *rule.Context, at inspector.Cursor) {
		lit := at.Node().(*ast.FuncLit)
		closure, ok := match(c, lit)
		if !ok || closure.Form(c.Info) != form {
			return
		}
		value, err := prove(c, at, closure)
		if errors.Is(err, forward.ErrTypesDiffer) {
			err = rule.NotTheSmell(err)
		}
		if err != nil {
			c.Decline(lit, err)
			return
		}
		fix := c.NewFix()
		text := fix.FuncValue(lit.Pos(), value, infersTypeArguments(c, at))
		fix.ReplaceNode(lit, text)
		c.Report(rule.Finding{At: lit, Fix: fix, Message: "the closure only forwards its arguments; use " + text, Siblings: siblings.Of(c, at)})
	}
}

func match(c *rule.Context, lit *ast.FuncLit) (forward.Closure, bool) {
	call := flow.OnlyCall(lit.Body)
	if call == nil {
		return forward.Closure{}, false
	}
	closure := forward.Closure{Signature: c.Info.TypeOf(lit).(*types.Signature), Call: call, At: lit.Pos()}
	return closure, closure.Forwards(c.Info)
}

func prove(c *rule.Context, at inspector.Cursor, closure forward.Closure) (forward.Value, error) {
	if stdlib.IsRuntime(c.Types) {
		return forward.Value{}, errors.New("the runtime has its own rules for closures, so keep this one")
	}
	if c.InBenchmark(closure.At) {
		return forward.Value{}, errors.New("a benchmark may be measuring it: keep the closure, or rewrite it by hand if its cost does not matter")
	}
	if fn := receivingFunc(c, at); fn != nil && fn.FullName() == "reflect.ValueOf" {
		return forward.Value{}, errors.New("reflection can tell functions apart: the closure goes to reflect.ValueOf, so keep it")
	}
	prover := forward.For(c)
	closure.OnlyCalled = prover.OnlyCalled(at)
	return prover.Value(closure)
}

// receivingFunc returns the declared function to which the expression at is passed, or nil.
func receivingFunc(c *rule.Context, at inspector.Cursor) *types.Func {
	slot := flow.SlotOf(c.Info, at, 0)
	if slot.Kind != flow.Argument {
		return nil
	}
	return typeutil.StaticCallee(c.Info, slot.At.Node().(*ast.CallExpr))
}

// infersTypeArguments reports whether a generic function in the place of the
// closure at would get its type arguments from its surroundings.
func infersTypeArguments(c *rule.Context, at inspector.Cursor) bool {
	slot := flow.SlotOf(c.Info, at, 0)
	if slot.Type == nil || types.IsInterface(slot.Type) || !c.AtLeast(at.Node().Pos(), "go1.21") {
		return false
	}
	if fn := receivingFunc(c, at); fn != nil {
		// The library's generic functions learn their types from the other arguments.
		args := slot.At.Node().(*ast.CallExpr).Args
		return fn.Origin().Signature().TypeParams().Len() == 0 ||
			stdlib.OnlyCallsFuncs(fn) && slot.Index > 0 && !slices.ContainsFunc(args[:slot.Index], func(arg ast.Expr) bool { return !hasOwnType(c, arg) })
	}
	return slot.Kind == flow.Result || slot.Kind == flow.Variable && !slot.Inferred
}

// hasOwnType reports whether e does not take its type from where it goes, as a
// constant, nil, a shift, a comparison and a generic function may.
func hasOwnType(c *rule.Context, e ast.Expr) bool {
	switch tv := c.Info.Types[e]; tv.Type.Underlying().(type) {
	case *types.Signature:
		return false
	case *types.Basic:
		switch ast.Unparen(e).(type) {
		case *ast.BinaryExpr, *ast.UnaryExpr:
			return false
		}
		return tv.Value == nil && !tv.IsNil()
	default:
		return !tv.IsNil()
	}
}
