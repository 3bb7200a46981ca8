package rewrite

import (
	"cmp"
	"errors"
	"fmt"
	"go/types"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/funclint/funclint/analyzers/singlemethod/internal/throwaway"
)

// NewAdapter returns the fix that declares an adapter for t. It plans for all the
// types with t's method at once, so that only one fix declares it. Those that it
// leaves out find the adapter there in the next round.
func (s *Planner) NewAdapter(t *throwaway.Type) (*Plan, error) {
	if _, planned := s.newAdapters[t]; !planned {
		var kin []*throwaway.Type
		for _, named := range s.OneMethodTypes()[t.Decl.Name.Name] {
			other, err := s.Type(named)
			if err == nil && other.IsStruct() && other.TooLong == nil && !other.Shared && s.Together(t.Spec.Pos(), other.Spec.Pos()) && s.Editable(other.Spec.Pos()) && s.LacksAdapter(other) && types.Identical(other.Adapted(), t.Adapted()) {
				kin = append(kin, other)
			}
		}
		s.planAdapter(kin)
	}
	return s.newAdapters[t].value, s.newAdapters[t].err
}

func (s *Planner) planAdapter(kin []*throwaway.Type) {
	name, taken := s.adapterName(kin[0])
	// A safe fix goes before an unsafe one, and the package proper before its tests, which a pass may not see.
	rank := func(t *throwaway.Type) string { return fmt.Sprint(t.Risk != "", s.IsTest(t.Spec.Pos())) }
	var able []*throwaway.Type
	for _, t := range kin {
		err := cmp.Or(taken, s.canTakeNewAdapter(t, name))
		if err == nil {
			able, err = append(able, t), fmt.Errorf("another fix declares its adapter first: %s", name)
		}
		s.newAdapters[t] = verdict{err: err}
	}
	if len(able) == 0 {
		return
	}
	first := slices.MinFunc(able, func(a, b *throwaway.Type) int { return strings.Compare(rank(a), rank(b)) })
	p := &Plan{Target: target{Declare: name}, Risk: first.Risk}
	p.Throwaways = slices.DeleteFunc(able, func(t *throwaway.Type) bool {
		return rank(t) != rank(first) || !s.At(t.Spec.Pos()).CompiledWith(first.Spec.Pos(), t.Spec.Pos())
	})
	s.reserved[reservation{name: name}] = first.At
	for _, t := range p.Throwaways {
		s.newAdapters[t] = verdict{value: p}
	}
}

// canTakeNewAdapter notes the risk in t.
func (s *Planner) canTakeNewAdapter(t *throwaway.Type, name string) (err error) {
	if verdict := s.interfaceVerdict(t); errors.Is(verdict, throwaway.ErrUnseen) {
		return verdict // A pass that sees the tests too may make a func type of the interface.
	}
	if t.Risk, err = s.AdapterRisk(t, nil); err == nil {
		err = s.write(&Plan{Throwaways: []*throwaway.Type{t}, Target: target{Declare: name}}).Err()
	}
	return err
}

// adapterName returns a free name such as readerFunc or readFunc.
func (s *Planner) adapterName(t *throwaway.Type) (string, error) {
	bases := []string{t.Decl.Name.Name}
	if iface, ok := types.Unalias(t.Conversion().Iface).(*types.Named); ok {
		bases = slices.Insert(bases, 0, iface.Obj().Name())
	}
	top := s.File(t.Spec.Pos()).Syntax.Name.End()
	for _, base := range bases {
		name := unexported(base) + "Func"
		if _, taken := s.reserved[reservation{name: name}]; !taken && s.newFix(top).FreshName(top, name) == name {
			return name, nil
		}
	}
	return "", fmt.Errorf("the adapter's name is taken: %sFunc", unexported(bases[0]))
}

// adapterDecl returns the declarations of the new adapter, as they read in place of t.
func (w *writer) adapterDecl(t *throwaway.Type) string {
	pos, sig := t.Spec.Pos(), t.Adapted()
	funcType := w.fix.Type(pos, sig)
	taken := map[string]bool{}
	pick := func(names ...string) string {
		for _, name := range names {
			if name != "" && name != "_" && !taken[name] {
				taken[name] = true
				return name
			}
		}
		return "arg" + strconv.Itoa(len(taken))
	}
	var params, args []string
	for i := range sig.Params().Len() {
		param := sig.Params().At(i)
		typeText := w.fix.Type(pos, param.Type())
		name := pick(param.Name(), t.Signature().Params().At(i).Name(), initial(typeText), "arg"+strconv.Itoa(i))
		arg := name
		if sig.Variadic() && i == sig.Params().Len()-1 {
			typeText, arg = "..."+strings.TrimPrefix(typeText, "[]"), name+"..."
		}
		params, args = append(params, name+" "+typeText), append(args, arg)
	}
	receiver := pick("f", "fn", "call")
	results := strings.TrimPrefix(w.fix.Type(pos, types.NewSignatureType(nil, nil, nil, nil, sig.Results(), false)), "func()")
	body := fmt.Sprintf("%s(%s)", receiver, strings.Join(args, ", "))
	if results != "" {
		body = "return " + body
	}
	return fmt.Sprintf("type %s %s\n\nfunc (%s %[1]s) %[4]s(%s)%s { %s }",
		w.Target.Declare, funcType, receiver, t.Decl.Name.Name, strings.Join(params, ", "), results, body)
}

// initial returns a one-letter name for a variable of the given type: r for *http.Request.
func initial(typeText string) string {
	name := strings.TrimLeft(typeText[strings.LastIndexAny(typeText, ".]")+1:], "*<-")
	for _, r := range strings.ToLower(name) {
		if unicode.IsLetter(r) {
			return string(r)
		}
	}
	return ""
}
