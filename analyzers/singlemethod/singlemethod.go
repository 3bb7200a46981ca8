package singlemethod

import (
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"path/filepath"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/proof/effect"
	"github.com/funclint/funclint/internal/proof/flow"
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

// A survey is what the rules have worked out about a package. They ask about
// each other's types, so every answer is kept.
type survey struct {
	*rule.Context
	flows   *flow.Analysis
	vars    *flow.Variables
	effects *effect.Analysis

	examined    map[*types.TypeName]verdict[carrier]
	funcTypes   map[*types.TypeName]verdict[proposal]
	newAdapters map[*carrier]verdict[proposal]
	calls       map[inspector.Cursor][]ast.Node // by statement
	reserved    map[reservation]inspector.Cursor

	// The rest cover the whole package, and are nil until they are needed.
	byMethod map[string][]*types.Named
	quoted   map[string]bool
	pinned   map[*types.TypeName]error
	nilable  map[*types.TypeName]bool
}

// A verdict is a result, or the reason that there is none.
type verdict[T any] struct {
	value *T
	err   error
}

func surveyOf(c *rule.Context) *survey {
	return rule.Shared(c, func(c *rule.Context) *survey {
		return &survey{
			Context:     c,
			flows:       flow.For(c),
			vars:        flow.VariablesOf(c),
			effects:     effect.For(c),
			examined:    map[*types.TypeName]verdict[carrier]{},
			funcTypes:   map[*types.TypeName]verdict[proposal]{},
			newAdapters: map[*carrier]verdict[proposal]{},
			reserved:    map[reservation]inspector.Cursor{},
			calls:       map[inspector.Cursor][]ast.Node{},
		}
	})
}

// A proposal is one fix: some types that go, and what takes their place.
type proposal struct {
	carriers []*carrier
	target   target
	message  string
	risk     string
	fix      *edit.Fix // nil until it is written
	// strict limits the fix to the forms that read better than a type whose interface stays.
	strict bool
}

// addRisk keeps the first risk: one is enough to make the fix unsafe.
func (p *proposal) addRisk(risk string) {
	if p.risk == "" {
		p.risk = risk
	}
}

func (s *survey) report(name *ast.Ident, p *proposal) {
	var related []analysis.RelatedInformation
	for _, t := range p.carriers {
		if other := t.spec.Name; other != name {
			related = append(related, analysis.RelatedInformation{
				Pos: other.Pos(), End: other.End(), Message: fmt.Sprintf("%s only carries %s", other.Name, t.decl.Name.Name),
			})
		}
	}
	if p.fix == nil {
		p.fix = s.write(p)
	}
	if s.Report(rule.Finding{At: name, Message: p.message, Fix: p.fix, Risk: p.risk, Related: related}) {
		for _, t := range p.carriers {
			t.reported = true
		}
	}
}

// declaredType returns the package-level type that the spec at defines, or nil.
func declaredType(c *rule.Context, at inspector.Cursor) *types.Named {
	spec := at.Node().(*ast.TypeSpec)
	obj := c.Info.Defs[spec.Name]
	if spec.Assign.IsValid() || obj == nil || obj.Parent() != c.Types.Scope() {
		return nil
	}
	return obj.Type().(*types.Named)
}

var errImportable = errors.New("importers can see the type: it is exported")

// oneMethodStruct returns the type that the spec at defines if it is a struct that declares one method.
func oneMethodStruct(c *rule.Context, at inspector.Cursor) *types.Named {
	if _, ok := at.Node().(*ast.TypeSpec).Type.(*ast.StructType); ok {
		if named := declaredType(c, at); named != nil && named.NumMethods() == 1 {
			return named
		}
	}
	return nil
}

// oneMethodType is like oneMethodStruct, but also accepts what else may implement
// an interface that becomes a func type: a func, or a plain value such as an int.
func oneMethodType(c *rule.Context, at inspector.Cursor) *types.Named {
	named := declaredType(c, at)
	if named == nil || named.NumMethods() != 1 {
		return nil
	}
	if _, isStruct := named.Underlying().(*types.Struct); isStruct {
		return oneMethodStruct(c, at)
	}
	if flow.HasPointerReceiver(named.Method(0)) || named.TypeParams().Len() > 0 && !isFunc(named) {
		return nil
	}
	return named
}

// oneMethodTypes returns the types that may be carriers, by the name of their method.
func (s *survey) oneMethodTypes() map[string][]*types.Named {
	if s.byMethod == nil {
		s.byMethod = map[string][]*types.Named{}
		for at := range s.Inspector.Root().Preorder(typeSpecs...) {
			if named := oneMethodType(s.Context, at); named != nil {
				s.byMethod[named.Method(0).Name()] = append(s.byMethod[named.Method(0).Name()], named)
			}
		}
	}
	return s.byMethod
}

// where names the place of n for a message.
func (s *survey) where(n ast.Node) string {
	return fmt.Sprintf("%s:%d", filepath.Base(s.File(n.Pos()).Name), s.Line(n.Pos()))
}

// carrierAt returns the carrier that the spec at declares. If that is a struct
// with one method but no carrier, it says why.
func carrierAt(c *rule.Context, at inspector.Cursor) (*survey, *carrier, error) {
	named := oneMethodStruct(c, at)
	if named == nil {
		return nil, nil, nil
	}
	s := surveyOf(c)
	t, err := s.carrier(named)
	return s, t, err
}

// onlyCarry starts a message about all, which have the same method.
func onlyCarry(all []*carrier) string {
	if len(all) > 1 {
		return listNames(all) + " only carry " + all[0].decl.Name.Name
	}
	return listNames(all) + " only carries " + all[0].decl.Name.Name
}

// listNames names the carriers for a message, as "a, b and c" or "a, b and 5 more types".
func listNames(all []*carrier) string {
	var names []string
	for _, t := range all[:min(len(all), 3)] {
		names = append(names, t.name())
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
