package loopfilter

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/effect"
	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/forward"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/rule"
)

var twinsRule = &rule.Rule{
	Name:    "twins",
	Summary: "three or more functions that are the same loop but for the condition share one function that takes a predicate",
	Why:     "A change to the loop is made once, and each function shrinks to the part that is its own.",
	Before: `import "fmt"

func callDrivers(ages map[string]int) {
	for name, age := range ages {
		if age >= 16 {
			fmt.Println("calling", name)
		}
	}
}

func callPilots(ages map[string]int) {
	for name, age := range ages {
		if age >= 23 && age <= 65 {
			fmt.Println("calling", name)
		}
	}
}

func callChildren(ages map[string]int) {
	for name, age := range ages {
		if age < 12 {
			fmt.Println("calling", name)
		}
	}
}`,
	After: `import "fmt"

func callDrivers(ages map[string]int) {
	callIf(ages, func(age int) bool { return age >= 16 })
}

func callPilots(ages map[string]int) {
	callIf(ages, func(age int) bool { return age >= 23 && age <= 65 })
}

func callChildren(ages map[string]int) {
	callIf(ages, func(age int) bool { return age < 12 })
}

func callIf(ages map[string]int, match func(int) bool) {
	for name, age := range ages {
		if match(age) {
			fmt.Println("calling", name)
		}
	}
}`,
	Fix: rule.SafeFix,
	Safety: "No function may look at its caller, as recover does, and no condition may change a variable of its function. " +
		"Functions whose loops another rule can rewrite safely are left to that rule.",
	Nodes: []ast.Node{(*ast.FuncDecl)(nil)},
	Check: twins,
}

// twins reports a family of twin functions at the first of them.
func twins(c *rule.Context, at inspector.Cursor) {
	f := rule.Shared(c, findFamilies).byFirst[at.Node()]
	if f == nil {
		return
	}
	first := f.twins[0].decl
	fix := c.NewFix()
	if err := firstError(f.prove(), f.extract(fix)); err != nil {
		c.Decline(first.Name, err)
		return
	}
	var names []string
	var related []analysis.RelatedInformation
	for _, t := range f.twins[1:] {
		names = append(names, t.decl.Name.Name)
		related = append(related, analysis.RelatedInformation{Pos: t.decl.Name.Pos(), End: t.decl.Name.End(), Message: "the same loop"})
	}
	if more := len(names) - 3; more > 0 {
		names = append(names[:3], fmt.Sprintf("%d more", more))
	}
	c.Report(rule.Finding{
		At: first.Name,
		Message: fmt.Sprintf("%s, %s and %s are the same loop but for the condition; extract a function that takes a predicate",
			first.Name.Name, strings.Join(names[:len(names)-1], ", "), names[len(names)-1]),
		Fix:     fix,
		Related: related,
	})
}

// maxPredicateParameters keeps the predicate a test of an element, or of an entry.
const maxPredicateParameters = 2

// findTested returns the numbers of the variables that the predicate has to be passed.
func (f *family) findTested() []int {
	var numbers []int
	for i, v := range f.twins[0].variables {
		if !f.twins[0].isParameter(v) && slices.ContainsFunc(f.twins, func(t *twin) bool { return f.mentions(t.variables[i], t.cond) }) {
			numbers = append(numbers, i)
		}
	}
	return numbers
}

// isParameter reports whether v is a parameter or the receiver of t itself.
func (t *twin) isParameter(v *types.Var) bool {
	return v.Kind() != types.ResultVar && v.Pos() < t.decl.Body.Pos()
}

func (f *family) prove() error {
	if n := len(f.tested); n == 0 || n > maxPredicateParameters {
		return fmt.Errorf("it would be harder to read: the predicate would have %d parameters", n)
	}
	for _, t := range f.twins {
		if err := firstError(f.checkBuilds(t), forward.For(f.Context).IgnoresCaller(t.at), f.checkDeclaration(t), f.checkCondition(t)); err != nil {
			return err
		}
	}
	return nil
}

// checkBuilds checks that the types which the predicate spells out are the same in every build.
func (f *family) checkBuilds(t *twin) error {
	for _, i := range f.tested {
		if def, ok := f.Def(t.variables[i]); ok && f.builds.TypeVaries(def.Node().(ast.Expr)) {
			return errors.New("a type differs between builds: that of " + t.variables[i].Name())
		}
	}
	return nil
}

func (f *family) checkDeclaration(t *twin) error {
	if doc := t.decl.Doc; doc != nil && slices.ContainsFunc(doc.List, func(c *ast.Comment) bool { return strings.HasPrefix(c.Text, "//go:") }) {
		return errors.New("a directive would no longer cover the loop: " + t.decl.Name.Name)
	}
	for at := range t.at.Preorder((*ast.GenDecl)(nil)) {
		if at.Node().(*ast.GenDecl).Tok != token.VAR {
			return errors.New("the function declares types or constants: " + t.decl.Name.Name)
		}
	}
	return nil
}

// checkCondition checks that the condition means the same with copies of the
// locals, and with the parameters as they are in the function that is left.
func (f *family) checkCondition(t *twin) error {
	if !types.Identical(types.Default(f.Info.TypeOf(t.cond)), boolType) {
		return readable.Fault("a condition is not a plain bool")
	}
	readOnly := f.effects.Of(t.cond).ReadOnly()
	for _, v := range t.variables {
		if !f.mentions(v, t.cond) {
			continue
		}
		var lent, lentOutside bool // it is more than read: in the condition, and elsewhere
		for _, use := range f.Uses(v) {
			access, inside := flow.AccessOf(f.Info, use), syntax.Contains(t.cond, use.Node().Pos())
			lent = lent || inside && (access != flow.Read || syntax.EnclosingFunc(use) != t.at)
			lentOutside = lentOutside || !inside && (access == flow.Addressed || syntax.EnclosingFunc(use) != t.at)
		}
		switch {
		case t.isParameter(v) && !f.effects.Constant(v),
			!t.isParameter(v) && lent && (!readOnly || lentOutside),
			!t.isParameter(v) && !readOnly && !f.effects.Private(effect.Variable(v), t.cond.End()):
			return errors.New("the condition needs the variable itself, not a copy: " + v.Name())
		case !t.isParameter(v) && f.size(v.Type()) > int64(f.Limits.PipelineElementBytes):
			return fmt.Errorf("the elements are large: %d bytes", f.size(v.Type()))
		}
	}
	return nil
}
