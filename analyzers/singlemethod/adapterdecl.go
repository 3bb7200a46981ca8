package singlemethod

import (
	"cmp"
	"errors"
	"fmt"
	"go/types"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/funclint/funclint/internal/proof/flow"
)

// newAdapter returns the fix that declares an adapter for t. It plans for all the
// types with t's method at once, so that only one fix declares it. Those that it
// leaves out find the adapter there in the next round.
func (s *survey) newAdapter(t *carrier) (*proposal, error) {
	if _, planned := s.newAdapters[t]; !planned {
		var kin []*carrier
		for _, named := range s.oneMethodTypes()[t.decl.Name.Name] {
			other, err := s.carrier(named)
			if err == nil && other.isStruct() && s.Editable(other.spec.Pos()) && s.lacksAdapter(other) && types.Identical(other.adapted(), t.adapted()) {
				kin = append(kin, other)
			}
		}
		s.planAdapter(kin)
	}
	return s.newAdapters[t].value, s.newAdapters[t].err
}

// adapted returns the signature of the interface method that t implements.
func (t *carrier) adapted() *types.Signature {
	return flow.OnlyMethod(t.conversion().iface).Signature()
}

func (s *survey) planAdapter(kin []*carrier) {
	name, taken := s.adapterName(kin[0])
	// A safe fix goes before an unsafe one, and the package proper before its tests, which a pass may not see.
	rank := func(t *carrier) string { return fmt.Sprint(t.risk != "", s.IsTest(t.spec.Pos())) }
	var able []*carrier
	for _, t := range kin {
		err := cmp.Or(taken, s.canTakeNewAdapter(t, name))
		if err == nil {
			able, err = append(able, t), fmt.Errorf("another fix declares its adapter first: %s", name)
		}
		s.newAdapters[t] = verdict[proposal]{err: err}
	}
	if len(able) == 0 {
		return
	}
	first := slices.MinFunc(able, func(a, b *carrier) int { return strings.Compare(rank(a), rank(b)) })
	p := &proposal{target: target{declare: name}, risk: first.risk}
	p.carriers = slices.DeleteFunc(able, func(t *carrier) bool {
		return rank(t) != rank(first) || !s.CompiledWith(first.spec.Pos(), t.spec.Pos())
	})
	p.message = fmt.Sprintf("%s; declare the adapter %s and use a func", onlyCarry(p.carriers), name)
	s.reserved[reservation{name: name}] = first.at
	for _, t := range p.carriers {
		s.newAdapters[t] = verdict[proposal]{value: p}
	}
}

// canTakeNewAdapter notes the risk in t.
func (s *survey) canTakeNewAdapter(t *carrier, name string) (err error) {
	if verdict := s.interfaceVerdict(t); errors.Is(verdict, errUnseen) {
		return verdict // A pass that sees the tests too may make a func type of the interface.
	}
	if t.risk, err = s.adapterRisk(t, nil); err == nil {
		_, err = s.write(&proposal{carriers: []*carrier{t}, target: target{declare: name}}).Finish()
	}
	return err
}

// adapterName returns a free name such as readerFunc or readFunc.
func (s *survey) adapterName(t *carrier) (string, error) {
	bases := []string{t.decl.Name.Name}
	if iface, ok := types.Unalias(t.conversion().iface).(*types.Named); ok {
		bases = slices.Insert(bases, 0, iface.Obj().Name())
	}
	top := s.File(t.spec.Pos()).Syntax.Name.End()
	for _, base := range bases {
		name := unexported(base) + "Func"
		if _, taken := s.reserved[reservation{name: name}]; !taken && s.NewFix().FreshName(top, name) == name {
			return name, nil
		}
	}
	return "", fmt.Errorf("the adapter's name is taken: %sFunc", unexported(bases[0]))
}

// adapterDecl returns the declarations of the new adapter, as they read in place of t.
func (w *writer) adapterDecl(t *carrier) string {
	pos, sig := t.spec.Pos(), t.adapted()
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
		name := pick(param.Name(), t.signature().Params().At(i).Name(), initial(typeText), "arg"+strconv.Itoa(i))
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
		w.target.declare, funcType, receiver, t.decl.Name.Name, strings.Join(params, ", "), results, body)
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
