package singlemethod

import (
	"fmt"
	"go/ast"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/singlemethod/internal/rewrite"
	"github.com/funclint/funclint/analyzers/singlemethod/internal/throwaway"
	"github.com/funclint/funclint/internal/rule"
)

// Rules are the analyzer's rules.
var Rules = &rule.Set{
	Name:    "singlemethod",
	Summary: "replace types that only carry one method with func values",
	Rules:   []*rule.Rule{funcTypeRule, adapterRule, closureRule, newAdapterRule, anyAdapterRule},
}

// Analyzer reports types that only carry one method.
var Analyzer = rule.NewAnalyzer(Rules)

var typeSpecs = []ast.Node{(*ast.TypeSpec)(nil)}

func report(s *rewrite.Planner, name *ast.Ident, p *rewrite.Plan, message string) {
	var related []analysis.RelatedInformation
	for _, t := range p.Throwaways {
		if other := t.Spec.Name; other != name {
			related = append(related, analysis.RelatedInformation{Pos: other.Pos(), End: other.End(), Message: onlyCarry(t)})
		}
	}
	if s.Report(rule.Finding{At: name, Message: message, Fix: s.Fix(p), Risk: p.Risk, Related: related}) {
		for _, t := range p.Throwaways {
			t.Reported = true
		}
	}
}

// typeAt returns the throwaway type that the spec at declares. If that is a struct
// with one method but no throwaway type, it says why.
func typeAt(c *rule.Context, at inspector.Cursor) (*rewrite.Planner, *throwaway.Type, error) {
	named := throwaway.OneMethodStruct(c, at)
	if named == nil {
		return nil, nil, nil
	}
	s := rewrite.For(c)
	t, err := s.Type(named)
	return s, t, err
}

// onlyCarry starts a message about all, which have the same method.
func onlyCarry(all ...*throwaway.Type) string {
	if len(all) > 1 {
		return listNames(all) + " only carry " + all[0].Decl.Name.Name
	}
	return listNames(all) + " only carries " + all[0].Decl.Name.Name
}

// listNames names the types for a message, as "a, b and c" or "a, b and 5 more types".
func listNames(all []*throwaway.Type) string {
	var names []string
	for _, t := range all[:min(len(all), 3)] {
		names = append(names, t.Name())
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
