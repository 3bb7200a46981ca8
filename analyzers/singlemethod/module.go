package singlemethod

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/singlemethod/internal/rewrite"
	"github.com/funclint/funclint/analyzers/singlemethod/internal/throwaway"
	"github.com/funclint/funclint/internal/proof/typekind"
	"github.com/funclint/funclint/internal/proof/typeuse"
	"github.com/funclint/funclint/internal/rule"
)

// This file decides what needs more than one package in view.

// A need is what a plan depends on beyond its own package.
type need int

const (
	nothingMore   need = iota
	importers          // they may notice a func; a host that cannot see them trusts them as it does other modules
	otherPackages      // they may have to change, or declare the interface
)

func needsOf(s *rewrite.Planner, p *rewrite.Plan) need {
	most := nothingMore
	if f := p.Interface(); f != nil && f.Shared {
		return otherPackages
	}
	for _, t := range p.Throwaways {
		if t.Shared {
			return otherPackages
		}
		for _, iface := range s.Entered(t) {
			if named, ok := types.Unalias(iface).(*types.Named); ok && named.Obj().Pkg() != t.Named.Obj().Pkg() && s.IsOfModule(t, named) {
				return otherPackages
			}
			if s.LeavesPackage(iface, t.Spec.Pos()) {
				most = importers
			}
		}
	}
	return most
}

// noteLead tells the command of a declaration that other packages may complete the picture of.
// Whichever rule sees the spec first calls it.
func noteLead(c *rule.Context, at inspector.Cursor) {
	if c.View != rule.FirstPass {
		return
	}
	if named := throwaway.DeclaredType(c.Info, at); named != nil && throwaway.DeclaresOneMethod(at.Node().(*ast.TypeSpec)) {
		if f, err := throwaway.For(c).Declared(named); err == nil && (f.Shared || hasSharedImplementation(c, f)) {
			c.Defer(named.Obj(), rule.Lead{Role: rule.Interface, Method: f.Method().Name()})
		}
		return
	}
	named := throwaway.OneMethodType(c.Info, at)
	if named == nil {
		return
	}
	s := throwaway.For(c)
	t, err := s.Local(named)
	if err != nil {
		return
	}
	lead := rule.Lead{Method: t.Decl.Name.Name}
	if first := t.Conversion(); first != nil {
		if iface, ok := types.Unalias(first.Iface).(*types.Named); ok && s.IsOfModule(t, iface) {
			lead.Enters = typeuse.NameOf(iface.Obj())
		}
	}
	if t.IsStruct() && !t.Public && !t.HasState() && (t.Shared || hasExportedConstructor(s, t, lead)) {
		lead.Role = rule.Unconverted
		if len(s.AdaptersInView(t, interfaceOf(t))) > 0 || t.Decl.Name.Name == "Read" || t.Decl.Name.Name == "Write" {
			lead.Role = rule.Likely
		}
	}
	if t.Shared || lead.Enters != "" {
		c.Defer(named.Obj(), lead)
	}
}

func interfaceOf(t *throwaway.Type) types.Type {
	if first := t.Conversion(); first != nil {
		return first.Iface
	}
	return nil
}

// hasExportedConstructor reports whether other packages make t through a plain constructor that returns its interface.
func hasExportedConstructor(s *throwaway.Survey, t *throwaway.Type, lead rule.Lead) bool {
	return lead.Enters != "" && slices.ContainsFunc(t.Sites, func(made *throwaway.Site) bool {
		decl := s.PlainConstructor(t, made)
		return decl != nil && s.Importable(s.Info.Defs[decl.Name])
	})
}

// hasSharedImplementation reports whether a type that other packages can name, and that has one method, is converted to f.
func hasSharedImplementation(c *rule.Context, f *throwaway.Interface) bool {
	return slices.ContainsFunc(typeuse.Of(c).ConversionsTo(f.Named), func(conversion typeuse.Conversion) bool {
		named, ok := typekind.Pointee(conversion.From).(*types.Named)
		return ok && named.NumMethods() == 1 && named.Obj().Exported() && (named.Obj().Pkg() != c.Types || c.Importable(named.Obj()))
	})
}

// group is the [rule.Set.Group]. It only spares work: what it drops, the rules would decline.
func group(leads []rule.Lead, facts *typeuse.Graph, all bool) [][]rule.Lead {
	byName := map[typeuse.Name]rule.Lead{}
	for _, lead := range leads {
		if all || lead.Role == rule.Interface || !isUsedAsData(lead, facts) {
			byName[lead.Name] = lead
		}
	}
	var groups [][]rule.Lead
	taken := map[typeuse.Name]bool{}
	for _, lead := range leads {
		if members, ok := withImplementations(lead, byName, facts); ok || all && len(members) > 1 {
			members = append(members, spares(members, leads, facts)...)
			for _, member := range members {
				taken[member.Name] = true
			}
			groups = append(groups, members)
		}
	}
	// Types of one package with one method may be siblings, which go together or not at all.
	siblings := map[[2]string]int{}
	for _, lead := range leads {
		_, alive := byName[lead.Name]
		if !alive || taken[lead.Name] || lead.Role != rule.Likely && (lead.Role != rule.Unconverted || isConverted(lead, facts)) && (!all || lead.Role == rule.Partner) {
			continue
		}
		key := [2]string{lead.Name.Package(), lead.Method}
		if _, ok := siblings[key]; !ok {
			siblings[key], groups = len(groups), append(groups, nil)
		}
		groups[siblings[key]] = append(groups[siblings[key]], lead)
	}
	return groups
}

// spares returns the leads that nothing converts, and that have the method and the package of one of members.
func spares(members, leads []rule.Lead, facts *typeuse.Graph) []rule.Lead {
	return slices.DeleteFunc(slices.Clone(leads), func(lead rule.Lead) bool {
		return lead.Role == rule.Interface || isConverted(lead, facts) || slices.Contains(members, lead) ||
			!slices.ContainsFunc(members[1:], func(m rule.Lead) bool { return m.Method == lead.Method && m.Name.Package() == lead.Name.Package() })
	})
}

func isConverted(lead rule.Lead, facts *typeuse.Graph) bool {
	return slices.ContainsFunc(facts.Edges(lead.Name), func(e typeuse.Edge) bool { return e.Converted })
}

// isUsedAsData reports whether some package keeps the lead's type in another, or compares or prints it.
func isUsedAsData(lead rule.Lead, facts *typeuse.Graph) bool {
	if len(facts.Implementations(lead.Name)) > 0 {
		return false // It is an interface.
	}
	return slices.ContainsFunc(facts.Edges(lead.Name), func(e typeuse.Edge) bool { return !e.Converted }) ||
		slices.ContainsFunc(facts.NoticesOf(lead.Name), func(n typeuse.Notice) bool { return n.Kind != typeuse.Boxed && n.Hold >= typeuse.Referenced })
}

// withImplementations returns the lead of an interface with those of its implementations,
// and whether they are enough for it to become a func type.
func withImplementations(iface rule.Lead, byName map[typeuse.Name]rule.Lead, facts *typeuse.Graph) ([]rule.Lead, bool) {
	members, staying := []rule.Lead{iface}, 0
	for _, name := range facts.Implementations(iface.Name) {
		if lead, ok := byName[name]; ok && len(facts.Implementations(name)) == 0 && (!lead.Public || iface.Public) {
			members = append(members, lead)
		} else {
			staying++
		}
	}
	going := len(members) - 1
	return members, iface.Role != rule.Partner && going > 0 && going >= staying && (staying == 0 || !iface.Public)
}
