package loopfilter

import (
	"cmp"
	"fmt"
	"go/ast"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/analyzers/loopfilter/internal/twin"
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
	f := rule.Shared(c, func(c *rule.Context) *twin.Families { return twin.Find(loop.For(c), hasSafeRewrite) }).ByFirst[at.Node()]
	if f == nil {
		return
	}
	first := f.Twins[0].Decl
	fix := c.NewFix()
	if err := cmp.Or(f.Prove(), f.Extract(fix)); err != nil {
		c.Decline(first.Name, loop.Explain(err))
		return
	}
	var names []string
	var related []analysis.RelatedInformation
	for _, t := range f.Twins[1:] {
		names = append(names, t.Decl.Name.Name)
		related = append(related, analysis.RelatedInformation{Pos: t.Decl.Name.Pos(), End: t.Decl.Name.End(), Message: "the same loop"})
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

// hasSafeRewrite reports whether one of the enabled rules for single loops has a safe fix for l.
func hasSafeRewrite(l *loop.Loop) bool {
	return slices.ContainsFunc(loopRules, func(r loopRule) bool {
		if !l.Rule.On(r.Name) {
			return false
		}
		finding, _ := r.rewrite(l)
		return finding != nil && !finding.AfterInit && finding.Risk == ""
	})
}
