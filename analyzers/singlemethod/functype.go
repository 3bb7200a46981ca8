package singlemethod

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/rule"
)

var funcTypeRule = &rule.Rule{
	Name:    "func-type",
	Summary: "a one-method interface that nobody imports, and whose implementations are all throwaway, becomes a func type",
	Why: "An interface with one method is a func type that makes each implementation declare a type of its own. " +
		"With a func type, any function or closure will do.",
	Before: `type criterion interface{ test(age int) bool }

type atLeast struct{ min int }

func (a atLeast) test(age int) bool { return age >= a.min }

func count(ages []int, c criterion) (n int) {
	for _, age := range ages {
		if c.test(age) {
			n++
		}
	}
	return n
}

func voters(ages []int, votingAge int) int {
	return count(ages, atLeast{votingAge})
}`,
	After: `type criterion func(age int) bool

func count(ages []int, c criterion) (n int) {
	for _, age := range ages {
		if c(age) {
			n++
		}
	}
	return n
}

func voters(ages []int, votingAge int) int {
	return count(ages, func(age int) bool { return age >= votingAge })
}`,
	Fix: rule.SafeOrUnsafeFix,
	Safety: "Safe if no value of the interface is printed, marshalled or handed to unknown code. The fix is unsafe " +
		"if one may be, or if a value that may be nil has its method bound, deferred or started as a goroutine: " +
		"a nil func fails later than a nil interface does.",
	Nodes: typeSpecs,
	Check: useFuncType,
}

// A funcType is a one-method interface that becomes a func type.
type funcType struct {
	named      *types.Named
	spec       *ast.TypeSpec
	selections []inspector.Cursor // each x.m
	// onlyCalled means that no value is tested for nil, and no call of one is put off.
	onlyCalled bool
}

func (f *funcType) syntax() *ast.Field { return f.spec.Type.(*ast.InterfaceType).Methods.List[0] }

func (f *funcType) method() *types.Func { return f.named.Underlying().(*types.Interface).Method(0) }

func useFuncType(c *rule.Context, at inspector.Cursor) {
	spec := at.Node().(*ast.TypeSpec)
	if !declaresOneMethod(spec) {
		return
	}
	named := declaredType(c, at)
	if named == nil {
		return
	}
	if c.Importable(named.Obj()) {
		c.Decline(spec.Name, errImportable)
		return
	}
	s := surveyOf(c)
	if p, err := s.funcType(named); err != nil {
		c.Decline(spec.Name, err)
	} else {
		s.report(spec.Name, p)
	}
}

func declaresOneMethod(spec *ast.TypeSpec) bool {
	iface, ok := spec.Type.(*ast.InterfaceType)
	return ok && len(iface.Methods.List) == 1 && len(iface.Methods.List[0].Names) == 1
}

// goesWithInterface reports whether the fix for t's interface takes care of t.
func (s *survey) goesWithInterface(t *carrier) bool { return s.interfaceVerdict(t) == nil }

// interfaceVerdict says why the interface that t implements does not become a func type.
func (s *survey) interfaceVerdict(t *carrier) error {
	if iface, ok := types.Unalias(t.conversion().iface).(*types.Named); ok && s.On("func-type") {
		def, own := s.Def(iface.Obj())
		if own && declaresOneMethod(def.Parent().Node().(*ast.TypeSpec)) && declaredType(s.Context, def.Parent()) != nil && !s.Importable(iface.Obj()) {
			_, err := s.funcType(iface.Origin())
			return err
		}
	}
	return errors.New("it is not the package's own")
}

// funcType returns the fix that turns the interface named into a func type.
func (s *survey) funcType(named *types.Named) (*proposal, error) {
	v, ok := s.funcTypes[named.Obj()]
	if !ok {
		def, _ := s.Def(named.Obj())
		p := &proposal{target: target{funcType: &funcType{named: named, spec: def.Parent().Node().(*ast.TypeSpec), onlyCalled: true}}}
		for _, check := range []func(*proposal) error{
			s.hasCandidate, s.mayBeRetyped, s.onlyNamesVariables, s.findImplementations, s.findSelections,
			s.allIsInSight, s.nothingNotices, s.canBeWritten,
		} {
			if v.err = check(p); v.err != nil {
				break
			}
		}
		if v.err == nil {
			v.value = p
			p.message = fmt.Sprintf("%s has one method and only throwaway implementations (%s); use a func type", named.Obj().Name(), listNames(p.carriers))
		}
		s.funcTypes[named.Obj()] = v
	}
	return v.value, v.err
}

// hasCandidate spares most interfaces the search for their uses, unless -why asks for the best reason.
func (s *survey) hasCandidate(p *proposal) error {
	f := p.target.funcType
	if s.Settings.Why || slices.ContainsFunc(s.oneMethodTypes()[f.method().Name()], func(named *types.Named) bool {
		t, err := s.carrier(named)
		return err == nil && t.conversion() != nil && flow.Same(t.conversion().iface, f.named)
	}) {
		return nil
	}
	return errNoImplementation
}

var errNoImplementation = errors.New("it has no throwaway implementation")

func (s *survey) mayBeRetyped(p *proposal) error {
	f := p.target.funcType
	switch method := f.method().Name(); {
	case describesValue(method):
		return fmt.Errorf("it is a value in its own right: it has %s", method)
	case s.flows.Public(f.named.Obj()):
		return errors.New("importers can see the type: an exported declaration leads to it")
	case len(s.Uses(f.method())) == 0:
		return errors.New("its method is never used")
	}
	return nil
}

// findImplementations finds every type that is converted to the interface.
func (s *survey) findImplementations(p *proposal) error {
	f := p.target.funcType
	for _, from := range s.flows.ConvertedTo(f.named) {
		t, err := s.implementation(from, f)
		if err != nil {
			return fmt.Errorf("an implementation must stay: %s (%w)", s.typeString(from), err)
		}
		p.carriers = append(p.carriers, t)
		p.addRisk(t.risk)
	}
	if len(p.carriers) == 0 {
		return errNoImplementation
	}
	slices.SortFunc(p.carriers, func(a, b *carrier) int { return cmp.Compare(a.spec.Pos(), b.spec.Pos()) })
	p.carriers = slices.Compact(p.carriers)
	return nil
}

// implementation returns t, or what it points to, as a carrier that only ever becomes an f.
func (s *survey) implementation(t types.Type, f *funcType) (*carrier, error) {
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
	if isFunc(named) && s.flows.Adapter(named.Origin().Obj(), f.named) == nil {
		return nil, errors.New("its method does more than call it")
	}
	impl, err := s.carrier(named.Origin())
	if err != nil {
		return nil, err
	}
	for _, u := range impl.uses {
		if u.iface != nil && !flow.Same(u.iface, f.named) {
			return nil, fmt.Errorf("it also implements %s", s.typeString(u.iface))
		}
	}
	return impl, nil
}

// allIsInSight checks that the files outside this build have no part in the interface.
func (s *survey) allIsInSight(p *proposal) error {
	f := p.target.funcType
	names := []string{f.spec.Name.Name, f.method().Name()}
	for _, use := range s.Uses(f.named.Obj()) {
		// A file can pass its own types for the interface without naming it.
		for _, owner := range declaredNames(use) {
			names = append(names, owner.Name)
		}
	}
	if i := slices.IndexFunc(names, s.UnseenMentions); i >= 0 {
		return unseen(names[i])
	}
	for _, t := range p.carriers {
		if err := s.goesUnmissed(t); err != nil {
			return fmt.Errorf("an implementation must stay: %s (%w)", t.name(), err)
		}
	}
	return nil
}

func (s *survey) nothingNotices(p *proposal) error {
	f := p.target.funcType
	for _, seen := range s.flows.FollowType(f.named) {
		risk, err := s.weigh(seen, nil, nil)
		if err != nil {
			return err
		}
		p.addRisk(risk)
	}
	if p.risk != "" && slices.ContainsFunc(p.carriers, func(t *carrier) bool { return t.isStruct() && s.existingAdapter(t) != nil }) {
		return fmt.Errorf("its adapter is the safer way: %s", p.risk)
	}
	return nil
}

func (s *survey) canBeWritten(p *proposal) error {
	p.fix = s.write(p)
	_, err := p.fix.Finish()
	return err
}
