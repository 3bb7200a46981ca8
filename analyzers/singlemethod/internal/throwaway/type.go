package throwaway

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/stdlib"
)

// A Type is a type that exists only to carry its one method, with every
// place that the rewrite must touch.
type Type struct {
	Named  *types.Named
	At     inspector.Cursor // of Spec
	Spec   *ast.TypeSpec
	Method inspector.Cursor // of Decl
	Decl   *ast.FuncDecl

	Fields       []*Field
	Sites        []*Site
	Uses         []*Use
	Holders      []*Holder
	Constructors []*Constructor
	Guards       []inspector.Cursor // the specs of "var _ I = T{}"
	retyped      []string           // the package-level names that go or change their type
	Risk         string
	Reported     bool // a finding has it, perhaps at a sibling
}

// A Field is a field of a throwaway type, which becomes a variable.
type Field struct {
	*types.Var
	Syntax  *ast.Field
	Refs    []inspector.Cursor // what the variable replaces in the method
	Mutated bool               // by the method
}

// Name returns the name of the type.
func (t *Type) Name() string { return t.Spec.Name.Name }

// Signature returns that of the method.
func (t *Type) Signature() *types.Signature { return t.Named.Method(0).Signature() }

// IsStruct tells a struct from a func or a plain value such as an int.
func (t *Type) IsStruct() bool {
	_, ok := t.Spec.Type.(*ast.StructType)
	return ok
}

// Generic reports whether the type has type parameters.
func (t *Type) Generic() bool { return t.Named.TypeParams().Len() > 0 }

// HasState reports whether the method changes a field.
func (t *Type) HasState() bool {
	return slices.ContainsFunc(t.Fields, func(f *Field) bool { return f.Mutated })
}

// PointerReceiver reports whether the method is declared on a pointer.
func (t *Type) PointerReceiver() bool { return flow.HasPointerReceiver(t.Named.Method(0)) }

// Type returns the one-method type named as a [Type], or says why it is more than that.
func (s *Survey) Type(named *types.Named) (*Type, error) {
	v, ok := s.examined[named.Obj()]
	if !ok && s.Importable(named.Obj()) {
		return nil, ErrImportable
	}
	if !ok {
		t := s.Describe(named)
		if v.err = s.examine(t); v.err == nil {
			v.value = t
		}
		s.examined[named.Obj()] = v
	}
	return v.value, v.err
}

// Describe returns the declarations and the fields of the one-method type named, and checks nothing.
func (s *Survey) Describe(named *types.Named) *Type {
	name, _ := s.Def(named.Obj())
	method, _ := s.Def(named.Method(0))
	t := &Type{
		Named: named,
		At:    name.Parent(), Spec: name.Parent().Node().(*ast.TypeSpec),
		Method: method.Parent(), Decl: method.Parent().Node().(*ast.FuncDecl),
	}
	t.retyped = []string{t.Name()}
	if syntax, ok := t.Spec.Type.(*ast.StructType); ok {
		all := named.Underlying().(*types.Struct)
		for _, group := range syntax.Fields.List {
			for range max(1, len(group.Names)) {
				t.Fields = append(t.Fields, &Field{Var: all.Field(len(t.Fields)), Syntax: group})
			}
		}
	} else if !IsFunc(named) {
		// The receiver of a type such as "type atLeast int" is its only field.
		v := types.NewVar(token.NoPos, s.Types, cmp.Or(strings.Trim(t.Signature().Recv().Name(), "_"), "value"), s.Info.TypeOf(t.Spec.Type))
		t.Fields = []*Field{{Var: v, Syntax: &ast.Field{Type: t.Spec.Type}}}
	}
	return t
}

// examine runs the checks in turn. Some rely on what earlier ones collect.
func (s *Survey) examine(t *Type) error {
	for _, check := range []func(*Type) error{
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
func (s *Survey) isWorthExamining(t *Type) error {
	if s.Settings.Why {
		return nil
	}
	return cmp.Or(isBehaviour(t), s.isSmall(t), s.canBeDeleted(t))
}

func isBehaviour(t *Type) error {
	if method := t.Decl.Name.Name; describesValue(method) {
		return fmt.Errorf("it is a value in its own right: it has %s", method)
	}
	return nil
}

func (s *Survey) isSmall(t *Type) error {
	switch method := t.Decl.Name.Name; {
	case len(t.Fields) > s.Limits.StructFields:
		return fmt.Errorf("it is a real abstraction: %d fields (limits.struct-fields)", len(t.Fields))
	case s.Lines(t.Decl) > s.Limits.MethodLines:
		return fmt.Errorf("it is a real abstraction: %s has %d lines (limits.method-lines)", method, s.Lines(t.Decl))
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

func (s *Survey) canBeDeleted(t *Type) error {
	switch {
	case stdlib.IsRuntime(s.Types):
		return errors.New("the runtime has its own rules for closures")
	case t.Decl.Body == nil:
		return errors.New("the method is not written in Go")
	case t.Named.Method(0).Signature().TypeParams().Len() > 0:
		return errors.New("the method is generic")
	}
	for _, group := range t.Docs() {
		for _, c := range group.List {
			if strings.HasPrefix(c.Text, "//go:") {
				return fmt.Errorf("a directive applies to it: %s", c.Text)
			}
		}
	}
	return nil
}

func (s *Survey) isNotMeasured(t *Type) error {
	if slices.ContainsFunc(t.Sites, func(made *Site) bool { return !s.InBenchmark(made.At.Node().Pos()) }) {
		return nil
	}
	return errors.New("a benchmark may be measuring it")
}

// Places returns where the values of t are made.
func (t *Type) Places() (all []inspector.Cursor) {
	for _, made := range t.Sites {
		all = append(all, made.At)
	}
	return all
}

// Docs returns the comments that describe the type and its method.
func (t *Type) Docs() []*ast.CommentGroup {
	groups := []*ast.CommentGroup{t.Spec.Doc, t.Spec.Comment, t.Decl.Doc}
	if decl := t.At.Parent().Node().(*ast.GenDecl); len(decl.Specs) == 1 {
		groups = slices.Insert(groups, 0, decl.Doc)
	}
	return slices.DeleteFunc(groups, func(group *ast.CommentGroup) bool { return group == nil })
}
