package throwaway

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"path/filepath"
	"regexp"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/typekind"
	"github.com/funclint/funclint/internal/proof/typeuse"
	"github.com/funclint/funclint/internal/rule"
)

// An Interface is a one-method interface that becomes a func type.
type Interface struct {
	Named      *types.Named
	Spec       *ast.TypeSpec
	Selections []inspector.Cursor // each x.m
	// OnlyCalled means that no value is tested for nil, and no call of one is put off.
	OnlyCalled bool
	Shared     bool // other packages can have values of it
	Public     bool // so can other modules

	Implementations []*Type
	// Bound are the conversions of types that stay. Each becomes a method value.
	Bound  []typeuse.Conversion
	Guards []inspector.Cursor // the specs of "var _ I = (*T)(nil)" for those types
	Names  []string           // what a file that is out of view would mention
	Risk   string             // the first that was found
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

// Declared returns the interface named if its own package has nothing against a func type, whatever implements it.
func (s *Survey) Declared(named *types.Named) (*Interface, error) {
	def, _ := s.Def(named.Obj())
	f := &Interface{
		Named: named, Spec: def.Parent().Node().(*ast.TypeSpec), OnlyCalled: true,
		Shared: typeuse.APIOf(s.At(named.Obj().Pos()))[named.Obj()], Public: s.Context.Public(named.Obj()),
	}
	return f, cmp.Or(isBehaviour(f.Method()), s.hasNoAdapterInPublic(f), s.onlyNamesVariables(f))
}

// ErrOutOfView is the reason that a pass with more packages may not have.
var ErrOutOfView = rule.NotTheSmell(errors.New("other packages can use it; run `funclint ./...` in its module, which sees them all"))

// Interface says why the interface named cannot become a func type, if it cannot.
// Unless the whole module is in view, the answer is only for its own package.
func (s *Survey) Interface(named *types.Named) (*Interface, error) {
	f, err := s.Declared(named)
	if err != nil {
		return nil, err
	}
	if f.Shared && s.Context.View != rule.OnePackage && !s.Context.SeesAllUses(named.Obj()) {
		return nil, ErrOutOfView
	}
	for _, check := range []func(*Interface) error{
		s.hasCandidate, s.findImplementations, s.isMostlyThrowaway, s.findSelections, s.isNotInComparableAPI, s.allIsInView, s.nothingNotices,
	} {
		if err := check(f); err != nil {
			return nil, err
		}
	}
	return f, nil
}

func (f *Interface) addRisk(risk string) { f.Risk = cmp.Or(f.Risk, risk) }

// hasNoAdapterInPublic leaves alone a library that already lets its users pass funcs.
func (s *Survey) hasNoAdapterInPublic(f *Interface) error {
	if f.Public && s.ComesWithAdapter(f.Named) {
		return rule.NotTheSmell(errors.New("it comes with a func adapter, so its users can pass funcs already"))
	}
	return nil
}

// hasCandidate spares most interfaces the search for their conversions.
func (s *Survey) hasCandidate(f *Interface) error {
	if len(s.OneMethodTypes()[f.Method().Name()]) == 0 {
		return errNoImplementation
	}
	return nil
}

var errNoImplementation = rule.NotTheSmell(errors.New("no type exists only to implement it, so a func type would remove nothing"))

// findImplementations sorts the types that are converted to the interface into those that go and those that stay.
func (s *Survey) findImplementations(f *Interface) error {
	var stays error // why the first of those that stay does
	for _, pkg := range s.Packages {
		for _, c := range typeuse.Of(pkg).ConversionsTo(f.Named) {
			t, why := s.implementation(c.From, f)
			if why == nil {
				if !slices.Contains(f.Implementations, t) {
					f.Implementations = append(f.Implementations, t)
					f.addRisk(t.Risk)
				}
				continue
			}
			why = fmt.Errorf("its implementation %s cannot become a func: %w", s.TypeString(c.From), why)
			if stays = cmp.Or(stays, why); s.isGuard(c.At) {
				f.Guards = append(f.Guards, c.At.Parent())
			} else if isLiteral(c.At) {
				return why // As a receiver, a literal reads badly.
			} else if err := s.canBind(f, c); err != nil {
				return fmt.Errorf("%w, and %w", err, why)
			} else {
				f.Bound = append(f.Bound, c)
			}
		}
	}
	// A type that is only guarded, as a generated mock is, still needs the interface.
	for _, guard := range f.Guards {
		guarded := typekind.Pointee(s.Info.TypeOf(guard.Node().(*ast.ValueSpec).Values[0]))
		if !slices.ContainsFunc(f.Bound, func(c typeuse.Conversion) bool { return flow.Same(typekind.Pointee(c.From), guarded) }) {
			return fmt.Errorf("it has to stay, since %s declares that it implements it at %s", s.TypeString(guarded), s.Where(guard.Node()))
		}
	}
	if !slices.ContainsFunc(f.Implementations, func(t *Type) bool { return t.Conversion() != nil }) {
		return cmp.Or(stays, errNoImplementation)
	}
	if err := s.addSpares(f); err != nil {
		return err
	}
	if stays != nil && f.Public {
		return fmt.Errorf("it is public API, and %w", stays)
	}
	slices.SortFunc(f.Implementations, s.CompareTypes)
	return nil
}

// addSpares adds the types that are declared beside an implementation, and that
// would implement the interface if anything converted them. Left as they are, they no longer could.
func (s *Survey) addSpares(f *Interface) error {
	for _, named := range s.OneMethodTypes()[f.Method().Name()] {
		isBeside := func(t *Type) bool {
			return t.Named.Obj().Pkg() == named.Obj().Pkg() && s.IsTest(t.Spec.Pos()) == s.IsTest(named.Obj().Pos())
		}
		isKnown := slices.ContainsFunc(f.Implementations, func(t *Type) bool { return t.Named == named }) ||
			slices.ContainsFunc(f.Bound, func(c typeuse.Conversion) bool { return flow.Same(typekind.Pointee(c.From), named) })
		if isKnown || IsFunc(named) || !types.Identical(named.Method(0).Type(), f.Method().Type()) || !slices.ContainsFunc(f.Implementations, isBeside) {
			continue
		}
		if slices.ContainsFunc(s.Packages, func(pkg *source.Package) bool { return typeuse.Of(pkg).Converts(named) }) {
			continue // It is for another interface with the same method.
		}
		t, err := s.implementation(named, f)
		if err != nil {
			return fmt.Errorf("%s would no longer implement it, and stays (%w)", named.Obj().Name(), err)
		}
		f.Implementations = append(f.Implementations, t)
		f.addRisk(t.Risk)
	}
	return nil
}

// CompareTypes orders types by where they are declared.
func (s *Survey) CompareTypes(a, b *Type) int {
	return cmp.Or(cmp.Compare(s.File(a.Spec.Pos()).Name, s.File(b.Spec.Pos()).Name), cmp.Compare(a.Spec.Pos(), b.Spec.Pos()))
}

// implementation returns t, or what it points to, as a throwaway type that only ever becomes an f.
func (s *Survey) implementation(t types.Type, f *Interface) (*Type, error) {
	named, ok := typekind.Pointee(t).(*types.Named)
	if !ok || types.IsInterface(named) {
		return nil, rule.NotTheSmell(errors.New("it is not a named struct or func type"))
	}
	def, own := s.Def(named.Obj())
	if !own || OneMethodType(s.Info, def.Parent()) == nil {
		return nil, rule.NotTheSmell(errors.New("it is more than one method"))
	}
	impl, err := s.maybeUnused(named.Origin())
	switch {
	case err != nil:
		return nil, err
	case impl.TooLong != nil:
		return nil, impl.TooLong
	case impl.Public && !f.Public:
		return nil, ErrPublic
	case impl.Conversion() == nil && len(impl.Dissolved) > 0:
		return nil, errors.New("its method is only ever called directly")
	case IsFunc(named) && !slices.Contains(s.AdaptersInView(impl, nil), types.Object(named.Origin().Obj())):
		return nil, errors.New("its method does more than call it")
	}
	for _, u := range impl.Uses {
		if u.Iface != nil && !flow.Same(u.Iface, f.Named) {
			return nil, fmt.Errorf("it also implements %s", s.TypeString(u.Iface))
		}
	}
	return impl, nil
}

// isMostlyThrowaway tells an interface that stands for a func from a real
// abstraction that has a stub or two. Stubs count only if the interface is a test's own.
func (s *Survey) isMostlyThrowaway(f *Interface) error {
	if len(f.Bound) == 0 {
		if s.IsTest(f.Spec.Pos()) || slices.ContainsFunc(f.Implementations, s.IsNoStub) {
			return nil
		}
		return rule.NotTheSmell(errors.New("only stubs implement it here, so its real implementations are elsewhere"))
	}
	var staying []types.Type
	for _, c := range f.Bound {
		if t := typekind.Pointee(c.From); !slices.ContainsFunc(staying, func(other types.Type) bool { return flow.Same(other, t) }) {
			staying = append(staying, t)
		}
	}
	for _, t := range staying {
		if !slices.ContainsFunc(f.Bound, func(c typeuse.Conversion) bool {
			return flow.Same(typekind.Pointee(c.From), t) && (!s.IsTest(c.At.Node().Pos()) || !isMock.MatchString(t.String()))
		}) {
			return rule.NotTheSmell(fmt.Errorf("it is a real abstraction: tests implement it with the mock %s", s.TypeString(t)))
		}
	}
	going := slices.DeleteFunc(slices.Clone(f.Implementations), func(t *Type) bool { return !s.IsNoStub(t) || IsFunc(t.Named) })
	switch {
	case len(going) == 0:
		return rule.NotTheSmell(fmt.Errorf("it is a real abstraction: %s implements it, and the throwaway types are only stubs", s.TypeString(staying[0])))
	case len(going) < len(staying):
		return fmt.Errorf("it reads better as it is: more of its implementations are real types, such as %s, than throwaway ones", s.TypeString(staying[0]))
	case len(f.Bound) > maxBound:
		return fmt.Errorf("it reads better as it is: %d places would have to name the method, as at %s", len(f.Bound), s.Where(f.Bound[0].At.Node()))
	}
	return nil
}

var isMock = regexp.MustCompile(`(?i)mock|fake|stub|spy`)

// maxBound is how many values of real types a fix may turn into method values.
const maxBound = 6

// stubName matches the name of a type that stands in for a real one, or does nothing in its place.
var stubName = regexp.MustCompile(`^(?i:mock|fake|stub|dummy|no_?op|nop|empty|null)([A-Z]|$)`)

// IsNoStub reports whether t does real work, to judge by its name, its file and its package.
func (s *Survey) IsNoStub(t *Type) bool {
	file := t.Named.Obj().Pkg().Name() + " " + filepath.Base(s.File(t.Spec.Pos()).Name)
	return !s.IsTest(t.Spec.Pos()) && !stubName.MatchString(t.Name()) && !isMock.MatchString(file)
}

// allIsInView checks that the files outside this build have no part in the interface.
func (s *Survey) allIsInView(f *Interface) error {
	f.Names = []string{f.Spec.Name.Name, f.Method().Name()}
	for _, use := range s.Uses(f.Named.Obj()) {
		// A file can pass its own types for the interface without naming it.
		for _, owner := range declaredNames(use) {
			f.Names = append(f.Names, owner.Name)
		}
	}
	if err := s.noUnseenFileHas(f.Spec.Pos(), f.Names); err != nil {
		return err
	}
	if s.isQuoted(f.Spec.Name.Name) {
		return errors.New("a string or directive spells its name, as one that generates a mock does; change that first")
	}
	if name := f.Spec.Name.Name + "_" + f.Method().Name(); s.HasExample(name) {
		return errExample(name)
	}
	for _, t := range f.Implementations {
		if err := s.GoesUnmissed(t); err != nil {
			return fmt.Errorf("its implementation %s stays (%w)", t.Name(), err)
		}
	}
	return nil
}

func (s *Survey) nothingNotices(f *Interface) error {
	for _, n := range s.notices(f.Named) {
		isItself := n.Hold == typeuse.Itself && n.Of == typeuse.NameOf(f.Named.Obj())
		if n.Kind == typeuse.Measured || n.Kind == typeuse.Asserted || n.Kind == typeuse.Boxed && isItself {
			return fmt.Errorf("it has to stay an interface, since %s", s.describe(n, f.Named))
		}
		risk, err := s.weigh(n, f.Named)
		if err != nil {
			return err
		}
		f.addRisk(risk)
		f.OnlyCalled = f.OnlyCalled && !isItself
	}
	if f.Risk != "" && slices.ContainsFunc(f.Implementations, func(t *Type) bool { return t.IsStruct() && s.ExistingAdapter(t) != nil }) {
		return fmt.Errorf("its adapter is the safer way: %s", f.Risk)
	}
	return nil
}
