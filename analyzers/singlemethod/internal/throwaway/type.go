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

	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/typekind"
	"github.com/funclint/funclint/internal/rule"
)

// A Type is a type that exists only to carry its one method, with every
// place that the rewrite must touch.
type Type struct {
	Named  *types.Named
	At     inspector.Cursor // of Spec
	Spec   *ast.TypeSpec
	Method inspector.Cursor // of Decl
	Decl   *ast.FuncDecl

	Fields        []*Field
	Sites         []*Site
	Uses          []*Use
	Holders       []*Holder
	Constructors  []*Constructor
	Guards        []inspector.Cursor // the specs of "var _ I = T{}"
	Dissolved     []*ast.FuncDecl    // the constructors that go, whose calls are sites
	IdleInterface inspector.Cursor   // the spec of an interface that only such a constructor names, if any
	Names         []string           // the package-level names that go or change their type
	Shared        bool               // other packages can make or name its values
	Public        bool               // so can other modules
	TooLong       error              // set if the method is too long for anything but a plain function
	Risk          string
	Reported      bool // a finding has it, perhaps at a sibling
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
func (t *Type) PointerReceiver() bool { return typekind.IsPointerMethod(t.Named.Method(0)) }

// ErrPublic is the reason for which a library's exported types stay.
var ErrPublic = errors.New("other modules can import it; if none does, set application = true or pass -application")

// Type returns the one-method type named as a [Type], or says why it is more than that.
func (s *Survey) Type(named *types.Named) (*Type, error) {
	t, err := s.maybeUnused(named)
	if err == nil && len(t.Uses) == 0 {
		return nil, errUnused
	}
	return t, err
}

func (s *Survey) maybeUnused(named *types.Named) (*Type, error) {
	t, err := s.Local(named)
	if err == nil && t.Shared && s.Context.View != rule.OnePackage && !s.Context.SeesAllUses(named.Obj()) {
		return nil, ErrOutOfView
	}
	return t, err
}

var errUnused = rule.NotTheSmell(errors.New("nothing calls its method or converts it to an interface"))

// Local is like [Survey.Type], but goes only by the packages in view. A shared type may have no use there.
func (s *Survey) Local(named *types.Named) (*Type, error) {
	v, ok := s.examined[named.Obj()]
	if !ok {
		if v.value, v.err = s.examine(named, true); errors.Is(v.err, errKeepConstructors) {
			v.value, v.err = s.examine(named, false)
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
	t.Names = []string{t.Name()}
	if syntax, ok := t.Spec.Type.(*ast.StructType); ok {
		all := named.Underlying().(*types.Struct)
		for _, group := range syntax.Fields.List {
			for range max(1, len(group.Names)) {
				t.Fields = append(t.Fields, &Field{Var: all.Field(len(t.Fields)), Syntax: group})
			}
		}
	} else if !IsFunc(named) {
		// The receiver of a type such as "type atLeast int" is its only field.
		v := types.NewVar(token.NoPos, named.Obj().Pkg(), cmp.Or(strings.Trim(t.Signature().Recv().Name(), "_"), "value"), s.Info.TypeOf(t.Spec.Type))
		t.Fields = []*Field{{Var: v, Syntax: &ast.Field{Type: t.Spec.Type}}}
	}
	return t
}

// examine runs the checks in turn. Some rely on what earlier ones collect.
func (s *Survey) examine(named *types.Named, dissolve bool) (*Type, error) {
	t := s.Describe(named)
	s.expose(t, named.Obj())
	if err := cmp.Or(isBehaviour(named.Method(0)), s.isSmall(t), s.canBeDeleted(t), s.findFieldRefs(t), fieldsCanBeVariables(t), s.findSites(t)); err != nil {
		return nil, err
	}
	if dissolve {
		s.dissolveConstructors(t)
	}
	err := s.findUses(t)
	if len(t.Dissolved) > 0 && (err != nil || !s.gainsByDissolving(t)) {
		return nil, errKeepConstructors
	}
	for _, check := range []func(*Type) error{s.isNotMeasured, s.isNoOption, s.weighEvaluationOrder} {
		if err == nil {
			err = check(t)
		}
	}
	if err != nil {
		return nil, err
	}
	return t, nil
}

// expose notes that whoever can name obj can get at values of t.
func (s *Survey) expose(t *Type, obj types.Object) {
	t.Shared = t.Shared || s.Importable(obj)
	t.Public = t.Public || s.Context.Public(obj)
}

// isBehaviour rules out an error, a Stringer and a marshaler: data that describes itself.
func isBehaviour(method *types.Func) error {
	name := method.Name()
	isFormatter := name == "Format" && method.Signature().Params().Len() == 2 && method.Signature().Params().At(0).Type().String() == "fmt.State"
	if isFormatter || strings.HasPrefix(name, "Marshal") || strings.HasPrefix(name, "Unmarshal") ||
		slices.Contains(strings.Fields("Error Unwrap Is As String GoString LogValue GobEncode GobDecode AppendText AppendBinary"), name) {
		return rule.NotTheSmell(fmt.Errorf("its method %s describes data, which a func cannot stand for; nothing is to be done", name))
	}
	return nil
}

func (s *Survey) isSmall(t *Type) error {
	limits := s.Context.UnitAt(t.Spec.Pos()).Settings.Limits
	if lines := s.Lines(t.Decl); lines > limits.MethodLines {
		t.TooLong = fmt.Errorf("%s has %d lines; to take such methods, set method-lines = %[2]d under [limits] in funclint.toml", t.Decl.Name.Name, lines)
	}
	if len(t.Fields) > limits.StructFields {
		return rule.NotTheSmell(fmt.Errorf("it has %d fields; to take such structs, set struct-fields = %[1]d under [limits] in funclint.toml", len(t.Fields)))
	}
	return nil
}

func (s *Survey) canBeDeleted(t *Type) error {
	switch {
	case stdlib.IsRuntime(t.Named.Obj().Pkg()):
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
	if len(t.Sites) == 0 || slices.ContainsFunc(t.Sites, func(made *Site) bool {
		pos := made.At.Node().Pos()
		return !s.At(pos).InBenchmark(pos)
	}) {
		return nil
	}
	return errors.New("only benchmarks make it, and they may be measuring that very form; nothing is to be done")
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
