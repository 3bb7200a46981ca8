package throwaway

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/source"
)

// A Interface is a one-method interface that becomes a func type.
type Interface struct {
	Named      *types.Named
	Spec       *ast.TypeSpec
	Selections []inspector.Cursor // each x.m
	// OnlyCalled means that no value is tested for nil, and no call of one is put off.
	OnlyCalled bool

	Implementations []*Type
	Risk            string // the first that was found
}

// Syntax returns the declaration of the method.
func (f *Interface) Syntax() *ast.Field { return f.Spec.Type.(*ast.InterfaceType).Methods.List[0] }

// Method returns the method.
func (f *Interface) Method() *types.Func { return f.Named.Underlying().(*types.Interface).Method(0) }

// DeclaresOneMethod reports whether spec is that of an interface with one method and nothing else.
func DeclaresOneMethod(spec *ast.TypeSpec) bool {
	iface, ok := spec.Type.(*ast.InterfaceType)
	return ok && len(iface.Methods.List) == 1 && len(iface.Methods.List[0].Names) == 1
}

// Interface says why the interface named cannot become a func type, if it cannot.
func (s *Survey) Interface(named *types.Named) (*Interface, error) {
	def, _ := s.Def(named.Obj())
	f := &Interface{Named: named, Spec: def.Parent().Node().(*ast.TypeSpec), OnlyCalled: true}
	for _, check := range []func(*Interface) error{
		s.hasCandidate, s.mayBeRetyped, s.onlyNamesVariables, s.hasNoLargerImplementation, s.isNotPinned,
		s.findImplementations, s.findSelections, s.allIsInSight, s.nothingNotices,
	} {
		if err := check(f); err != nil {
			return nil, err
		}
	}
	return f, nil
}

func (f *Interface) addRisk(risk string) { f.Risk = cmp.Or(f.Risk, risk) }

// hasCandidate spares most interfaces the search for their uses, unless -why asks for the best reason.
func (s *Survey) hasCandidate(f *Interface) error {
	if s.Settings.Why || slices.ContainsFunc(s.OneMethodTypes()[f.Method().Name()], func(named *types.Named) bool {
		t, err := s.Type(named)
		return err == nil && t.Conversion() != nil && flow.Same(t.Conversion().Iface, f.Named)
	}) {
		return nil
	}
	return errNoImplementation
}

var errNoImplementation = errors.New("it has no throwaway implementation")

func (s *Survey) mayBeRetyped(f *Interface) error {
	switch method := f.Method().Name(); {
	case describesValue(method):
		return fmt.Errorf("it is a value in its own right: it has %s", method)
	case s.Flows.Public(f.Named.Obj()):
		return errors.New("importers can see the type: an exported declaration leads to it")
	case len(s.Uses(f.Method())) == 0:
		return errors.New("its method is never used")
	}
	return nil
}

// hasNoLargerImplementation looks for a type of the package that declares the method among
// others. That rules most interfaces out before the costly search for conversions.
func (s *Survey) hasNoLargerImplementation(f *Interface) error {
	if f.Named.TypeParams().Len() > 0 {
		return nil
	}
	for _, m := range source.Shared(s.Package, largerTypes).byName[f.Method().Name()] {
		if types.Identical(m.method.Type(), f.Method().Type()) {
			return fmt.Errorf("an implementation must stay: %s (it has other methods)", m.typeName)
		}
	}
	return nil
}

// A methodIndex holds the methods of the package's plain types that have several.
type methodIndex struct{ byName map[string][]ownedMethod }

type ownedMethod struct {
	typeName string
	method   *types.Func
}

func largerTypes(pkg *source.Package) *methodIndex {
	index := &methodIndex{map[string][]ownedMethod{}}
	for _, name := range pkg.Types.Scope().Names() {
		named, ok := pkg.Types.Scope().Lookup(name).Type().(*types.Named)
		if !ok || named.NumMethods() < 2 || named.Obj().Name() != name || named.Obj().Pkg() != pkg.Types || named.TypeParams().Len() > 0 {
			continue
		}
		for method := range named.Methods() {
			index.byName[method.Name()] = append(index.byName[method.Name()], ownedMethod{name, method})
		}
	}
	return index
}

// findImplementations finds every type that is converted to the interface.
func (s *Survey) findImplementations(f *Interface) error {
	for _, from := range s.Flows.ConvertedTo(f.Named) {
		t, err := s.implementation(from, f)
		if err != nil {
			return fmt.Errorf("an implementation must stay: %s (%w)", s.TypeString(from), err)
		}
		f.Implementations = append(f.Implementations, t)
		f.addRisk(t.Risk)
	}
	if len(f.Implementations) == 0 {
		return errNoImplementation
	}
	slices.SortFunc(f.Implementations, func(a, b *Type) int { return cmp.Compare(a.Spec.Pos(), b.Spec.Pos()) })
	f.Implementations = slices.Compact(f.Implementations)
	return nil
}

// implementation returns t, or what it points to, as a throwaway type that only ever becomes an f.
func (s *Survey) implementation(t types.Type, f *Interface) (*Type, error) {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	named, ok := types.Unalias(t).(*types.Named)
	if !ok {
		return nil, errors.New("it is not a declared type")
	}
	def, own := s.Def(named.Obj())
	if !own || oneMethodType(s.Context, def.Parent()) == nil {
		return nil, errors.New("it is not one of the package's types with one method")
	}
	if IsFunc(named) && s.Flows.Adapter(named.Origin().Obj(), f.Named) == nil {
		return nil, errors.New("its method does more than call it")
	}
	impl, err := s.Type(named.Origin())
	if err != nil {
		return nil, err
	}
	for _, u := range impl.Uses {
		if u.Iface != nil && !flow.Same(u.Iface, f.Named) {
			return nil, fmt.Errorf("it also implements %s", s.TypeString(u.Iface))
		}
	}
	return impl, nil
}

// allIsInSight checks that the files outside this build have no part in the interface.
func (s *Survey) allIsInSight(f *Interface) error {
	names := []string{f.Spec.Name.Name, f.Method().Name()}
	for _, use := range s.Uses(f.Named.Obj()) {
		// A file can pass its own types for the interface without naming it.
		for _, owner := range declaredNames(use) {
			names = append(names, owner.Name)
		}
	}
	if i := slices.IndexFunc(names, s.UnseenMentions); i >= 0 {
		return unseen(names[i])
	}
	for _, t := range f.Implementations {
		if err := s.GoesUnmissed(t); err != nil {
			return fmt.Errorf("an implementation must stay: %s (%w)", t.Name(), err)
		}
	}
	return nil
}

func (s *Survey) nothingNotices(f *Interface) error {
	for _, seen := range s.Flows.FollowType(f.Named) {
		risk, err := s.weigh(seen, nil, nil)
		if err != nil {
			return err
		}
		f.addRisk(risk)
	}
	if f.Risk != "" && slices.ContainsFunc(f.Implementations, func(t *Type) bool { return t.IsStruct() && s.ExistingAdapter(t) != nil }) {
		return fmt.Errorf("its adapter is the safer way: %s", f.Risk)
	}
	return nil
}
