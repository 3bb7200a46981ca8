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
	Rules:   []*rule.Rule{funcTypeRule, publicAPIRule, stubRule, adapterRule, closureRule, newAdapterRule, anyAdapterRule},
	Advice:  "keep the type",
	Group:   group,
}

// Analyzer reports types that only carry one method.
var Analyzer = rule.NewAnalyzer(Rules)

var typeSpecs = []ast.Node{(*ast.TypeSpec)(nil)}

// report reports p at name if the packages in view can decide on it. If not, the
// command's first pass asks for a second, and other hosts point to the command.
func report(s *rewrite.Planner, name *ast.Ident, p *rewrite.Plan, message string) {
	f := rule.Finding{At: name, Message: message, Risk: p.Risk}
	for _, t := range p.Throwaways {
		if other := t.Spec.Name; other != name {
			f.Related = append(f.Related, analysis.RelatedInformation{Pos: other.Pos(), End: other.End(), Message: onlyCarry(t)})
		}
	}
	c, reported := s.Context, true
	switch needs := needsOf(s, p); {
	case s.Fix(p).Err() != nil:
		c.Decline(name, s.Fix(p).Err())
		return
	case c.View == rule.FirstPass && needs != nothingMore:
		c.Defer(s.Info.Defs[name], rule.Lead{Role: rule.Likely, Method: p.Throwaways[0].Decl.Name.Name})
	case c.View == rule.OnePackage && needs == otherPackages && p.Throwaways[0].Conversion() != nil:
		f.Message, f.Risk = message+rule.SeeCommand, ""
		c.Report(f)
	case c.View != rule.WholeModule && needs == otherPackages:
		c.Decline(name, throwaway.ErrOutOfView)
		return
	default:
		reported = c.ReportJoint(f, s.Fix(p), p.Names())
	}
	for _, t := range p.Throwaways {
		t.Reported = t.Reported || reported
	}
}

// typeAt returns the throwaway type that the spec at declares. If that is a struct
// with one method but no throwaway type, it says why.
func typeAt(c *rule.Context, at inspector.Cursor) (*rewrite.Planner, *throwaway.Type, error) {
	named := throwaway.OneMethodType(c.Info, at)
	if _, isStruct := at.Node().(*ast.TypeSpec).Type.(*ast.StructType); named == nil || !isStruct {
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
