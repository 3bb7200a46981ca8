package singlemethod

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/forward"
	"github.com/funclint/funclint/internal/proof/initorder"
	"github.com/funclint/funclint/internal/proof/stdlib"
)

// A carrier is a type that exists only to carry its one method, with every
// place that the rewrite must touch.
type carrier struct {
	named  *types.Named
	at     inspector.Cursor // of spec
	spec   *ast.TypeSpec
	method inspector.Cursor // of decl
	decl   *ast.FuncDecl

	fields       []*field
	sites        []*site
	uses         []*use
	holders      []*holder
	constructors []*constructor
	guards       []inspector.Cursor // the specs of "var _ I = T{}"
	retyped      []string           // the package-level names that go or change their type
	risk         string
	reported     bool // a finding has it, perhaps at a sibling
}

// A field is a field of a carrier, which becomes a variable.
type field struct {
	*types.Var
	syntax  *ast.Field
	refs    []inspector.Cursor // what the variable replaces in the method
	mutated bool               // by the method
}

func (t *carrier) name() string { return t.spec.Name.Name }

func (t *carrier) signature() *types.Signature { return t.named.Method(0).Signature() }

func (t *carrier) isStruct() bool {
	_, ok := t.spec.Type.(*ast.StructType)
	return ok
}

func (t *carrier) generic() bool { return t.named.TypeParams().Len() > 0 }

func (t *carrier) hasState() bool {
	return slices.ContainsFunc(t.fields, func(f *field) bool { return f.mutated })
}

func (t *carrier) pointerReceiver() bool { return flow.HasPointerReceiver(t.named.Method(0)) }

// carrier returns the one-method type named as a carrier, or says why it is more than that.
func (s *survey) carrier(named *types.Named) (*carrier, error) {
	v, ok := s.examined[named.Obj()]
	if !ok && s.Importable(named.Obj()) {
		return nil, errImportable
	}
	if !ok {
		t := s.newCarrier(named)
		if v.err = s.examine(t); v.err == nil {
			v.value = t
		}
		s.examined[named.Obj()] = v
	}
	return v.value, v.err
}

func (s *survey) newCarrier(named *types.Named) *carrier {
	name, _ := s.Def(named.Obj())
	method, _ := s.Def(named.Method(0))
	t := &carrier{
		named: named,
		at:    name.Parent(), spec: name.Parent().Node().(*ast.TypeSpec),
		method: method.Parent(), decl: method.Parent().Node().(*ast.FuncDecl),
	}
	t.retyped = []string{t.name()}
	if syntax, ok := t.spec.Type.(*ast.StructType); ok {
		all := named.Underlying().(*types.Struct)
		for _, group := range syntax.Fields.List {
			for range max(1, len(group.Names)) {
				t.fields = append(t.fields, &field{Var: all.Field(len(t.fields)), syntax: group})
			}
		}
	} else if !isFunc(named) {
		// The receiver of a type such as "type atLeast int" is its only field.
		v := types.NewVar(token.NoPos, s.Types, cmp.Or(strings.Trim(t.signature().Recv().Name(), "_"), "value"), s.Info.TypeOf(t.spec.Type))
		t.fields = []*field{{Var: v, syntax: &ast.Field{Type: t.spec.Type}}}
	}
	return t
}

// examine runs the checks in turn. Some rely on what earlier ones collect.
func (s *survey) examine(t *carrier) error {
	for _, check := range []func(*carrier) error{
		s.isWorthExamining, s.findSites, isBehaviour, s.findFieldRefs, s.findUses, s.isSmall, s.canBeDeleted,
		s.isNotMeasured, fieldsCanBeVariables, s.isNoOption, s.weighEvaluationOrder,
	} {
		if err := check(t); err != nil {
			return err
		}
	}
	return nil
}

// isWorthExamining spares the search for uses if the declaration alone rules t
// out. With -why, the search comes first, since it gives the more telling reason.
func (s *survey) isWorthExamining(t *carrier) error {
	if s.Settings.Why {
		return nil
	}
	return cmp.Or(isBehaviour(t), s.isSmall(t), s.canBeDeleted(t))
}

func isBehaviour(t *carrier) error {
	if method := t.decl.Name.Name; describesValue(method) {
		return fmt.Errorf("it is a value in its own right: it has %s", method)
	}
	return nil
}

func (s *survey) isSmall(t *carrier) error {
	switch method := t.decl.Name.Name; {
	case len(t.fields) > s.Limits.StructFields:
		return fmt.Errorf("it is a real abstraction: %d fields (limits.struct-fields)", len(t.fields))
	case s.Lines(t.decl) > s.Limits.MethodLines:
		return fmt.Errorf("it is a real abstraction: %s has %d lines (limits.method-lines)", method, s.Lines(t.decl))
	}
	return nil
}

// describesValue reports whether a method of this name makes its type an error,
// a Stringer or a marshaler: data that describes itself, not behaviour.
func describesValue(method string) bool {
	switch method {
	case "Error", "Unwrap", "Is", "As", "String", "GoString", "Format", "LogValue",
		"GobEncode", "GobDecode", "AppendText", "AppendBinary":
		return true
	}
	return strings.HasPrefix(method, "Marshal") || strings.HasPrefix(method, "Unmarshal")
}

func (s *survey) canBeDeleted(t *carrier) error {
	switch {
	case stdlib.IsRuntime(s.Types):
		return errors.New("the runtime has its own rules for closures")
	case t.decl.Body == nil:
		return errors.New("the method is not written in Go")
	case t.named.Method(0).Signature().TypeParams().Len() > 0:
		return errors.New("the method is generic")
	}
	for _, group := range t.docs() {
		for _, c := range group.List {
			if strings.HasPrefix(c.Text, "//go:") {
				return fmt.Errorf("a directive applies to it: %s", c.Text)
			}
		}
	}
	return nil
}

func (s *survey) isNotMeasured(t *carrier) error {
	if slices.ContainsFunc(t.sites, func(made *site) bool { return !s.InBenchmark(made.at.Node().Pos()) }) {
		return nil
	}
	return errors.New("a benchmark may be measuring it")
}

// goesUnmissed checks that nothing beyond t's sites and uses depends on the
// type. It has to search widely, so it is asked only once a fix is in sight.
func (s *survey) goesUnmissed(t *carrier) error {
	for _, name := range t.retyped {
		if s.UnseenMentions(name) {
			return unseen(name)
		}
	}
	if s.isQuoted(t.name()) {
		return fmt.Errorf("a string or directive spells its name: %s", t.name())
	}
	if err := forward.For(s.Context).IgnoresStack(t.method); err != nil {
		return err
	}
	return initorder.CanMove(s, t.method, t.places())
}

// places returns where the values of t are made.
func (t *carrier) places() (all []inspector.Cursor) {
	for _, made := range t.sites {
		all = append(all, made.at)
	}
	return all
}

var errUnseen = errors.New("a file outside this build may use it")

func unseen(name string) error { return fmt.Errorf("%w: %s", errUnseen, name) }

// isQuoted reports whether the type called name is spelled as the runtime and
// the linker spell it, "pkg.name" or "(*name)", in a string or a //go:linkname
// directive. Such code expects to meet the type in a stack trace or in output.
func (s *survey) isQuoted(name string) bool {
	if s.quoted != nil {
		return s.quoted[name]
	}
	s.quoted = map[string]bool{}
	prefixes := []string{s.Types.Name() + ".", "(*"}
	scan := func(text string) {
		for _, prefix := range prefixes {
			for _, rest, ok := strings.Cut(text, prefix); ok; _, rest, ok = strings.Cut(rest, prefix) {
				after := strings.TrimLeftFunc(rest, func(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) })
				s.quoted[rest[:len(rest)-len(after)]] = true
			}
		}
	}
	for at := range s.Inspector.Root().Preorder((*ast.BasicLit)(nil)) {
		if lit := at.Node().(*ast.BasicLit); lit.Kind == token.STRING {
			scan(lit.Value)
		}
	}
	for _, file := range s.Files {
		for _, group := range file.Syntax.Comments {
			for _, c := range group.List {
				if strings.HasPrefix(c.Text, "//go:linkname ") {
					scan(c.Text)
				}
			}
		}
	}
	return s.quoted[name]
}
