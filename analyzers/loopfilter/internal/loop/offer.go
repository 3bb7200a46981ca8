package loop

import (
	"errors"
	"fmt"
	"go/types"
	"slices"

	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/helper"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// An Offer is a helper that can stand for a loop.
type Offer struct {
	*Helper
	Results []types.Type
	Risk    string // what may differ
	// Missing is set for a function of seq that the pipeline does not have.
	Missing bool
}

// errUnlike is the reason for a helper that does another job, which the user need not hear of.
var errUnlike = errors.New("the pipeline has no function for it")

// Offers returns the helpers of the given shape that can stand for the proven
// loop, the best first. With insist, it also returns those that are not exact,
// and failing that the functions of seq.
func (f *Lifted) Offers(shape *Shape, insist bool) ([]Offer, error) {
	pipeline := f.Pipeline()
	if pipeline.err != nil {
		return nil, pipeline.err
	}
	if err := pipeline.ImportableAt(f.Package, f.Stmt.Pos()); err != nil {
		return nil, err
	}
	if !f.UsesKey && !f.usesElement() {
		return nil, errNoElements
	}
	var offers []Offer
	why := errUnlike
	consider := func(pkg *helper.Package, missing bool) {
		for _, h := range HelpersIn(pkg, shape) {
			if missing && pipeline.Copy != helper.NoCopy && pipeline.Declares[h.Func.Name()] {
				continue
			}
			if offer, err := h.fit(f, insist); err == nil {
				offer.Missing = missing
				offers = append(offers, offer)
			} else if errors.Is(why, errUnlike) {
				why = err
			}
		}
	}
	consider(pipeline.Package, pipeline.Package == helper.Seq)
	if pipeline.Copy != helper.NoCopy || pipeline.Package != helper.Seq && len(offers) == 0 && insist {
		consider(helper.Seq, true)
	}
	if len(offers) == 0 {
		return nil, f.adviseOn(why, shape)
	}
	slices.SortStableFunc(offers, func(a, b Offer) int { return slices.Compare(f.costs(a), f.costs(b)) })
	return offers, nil
}

// adviseOn adds to the reason why that seq has a function which the pipeline lacks.
func (f *Lifted) adviseOn(why error, shape *Shape) error {
	if f.Rule.Settings.Why {
		for _, h := range HelpersIn(helper.Seq, shape) {
			if offer, err := h.fit(f, false); err == nil && offer.Risk == "" {
				return WithAdvice(why, fmt.Sprintf("%s would need a function like %s of %s", f.Pipeline().Name, h.Func.Name(), helper.SeqPath))
			}
		}
	}
	return why
}

// costs returns what speaks against o, from the weightiest down.
func (f *Lifted) costs(o Offer) []int {
	rank := func(b bool) int { return map[bool]int{true: 1}[b] }
	g, oneGuard := f.OnlyGuard()
	sized := len(f.Form.Results) > 0 && f.Form.Results[0].Initial == Sized
	return []int{
		rank(o.Risk != ""),
		rank(o.Missing && f.Pipeline().Copy == helper.Edited),
		-len(o.fixed),
		-len(o.Callbacks),
		rank(oneGuard && g.Skips != o.Negated && !f.HasPlainOpposite(g.Guard.Cond)),
		rank(o.Negated && !f.Form.Searches), // Filter comes before Reject.
		rank(o.Passes != PassElement),
		rank((f.Guarded() || f.Form.Scratch != nil) && o.presized != sized),
		f.seqOrder(o),
	}
}

// seqOrder returns the place of o in seq, so that a fix does not depend on what a copy holds already.
func (f *Lifted) seqOrder(o Offer) int {
	if f.Pipeline().Copy == helper.NoCopy {
		return 0
	}
	all := HelpersIn(helper.Seq, f.Form.Shape)
	return (slices.IndexFunc(all, func(h *Helper) bool { return h.Func.Name() == o.Func.Name() }) + len(all) + 1) % (len(all) + 1)
}

// fit returns the call of h that stands for f, or says why there is none.
func (h *Helper) fit(f *Lifted, insist bool) (Offer, error) {
	if !h.hasPartsOf(f.Form) {
		return Offer{}, errUnlike
	}
	sig := h.instance(f.Form, f.AtLeast(f.Stmt.Pos(), "go1.20"))
	if sig == nil && h.instance(f.Form, true) != nil {
		return Offer{}, f.NeedsGo("go1.20")
	} else if sig == nil {
		return Offer{}, errUnlike
	}
	o := Offer{Helper: h}
	for v := range sig.Results().Variables() {
		o.Results = append(o.Results, v.Type())
	}
	if !f.Form.accepts(o.Results) {
		return Offer{}, errUnlike
	}
	if err := h.checkCallbacks(f); err != nil {
		return Offer{}, err
	}
	if h.rereads && !h.overMap && f.MayWriteElements() {
		if !insist {
			return Offer{}, f.MayChange(f.From)
		}
		o.Risk = h.Func.Name() + " reads each element again after the test, which may have changed it"
	}
	for _, t := range f.Form.Results {
		risk, err := h.checkInitial(f, t, insist)
		if err != nil {
			return Offer{}, err
		}
		o.Risk = JoinRisks(o.Risk, risk)
	}
	return o, nil
}

// hasPartsOf reports whether h has a test if form has, and a callback for each value that is not fixed.
func (h *Helper) hasPartsOf(form *Form) bool {
	isElement := func(part Part) bool {
		return form.IsElement(form.Values[part].Expr) && types.Identical(form.Values[part].Type, form.Elem)
	}
	for part, fixed := range h.fixed {
		if fixed == theElement && !isElement(part) || fixed != theElement && fixed != form.ConstantOf(form.Values[part].Expr) {
			return false
		}
	}
	tests, computing := false, 0
	for _, parts := range h.Callbacks {
		values := slices.DeleteFunc(slices.Clone(parts), func(p Part) bool { return p == Test })
		if len(values) == 1 && isElement(values[0]) && len(form.Steps) == 0 && (!form.Guarded() || !form.ZeroIsNeutral) {
			return false // The callback would return what it is given.
		}
		tests, computing = tests || len(values) < len(parts), computing+min(len(values), 1)
	}
	return (tests == form.Guarded() || !tests && form.ZeroIsNeutral && computing == 1) && (len(form.Steps) == 0 || computing == 1) && h.overMap == (form.Kind == FromMap) && form.Kind != FromIterator
}

// accepts reports whether results can be converted to those of form without a
// change of value. A count can go in an integer of any type. Further results are dropped.
func (form *Form) accepts(results []types.Type) bool {
	want := form.resultTypes()
	if len(results) < len(want) || len(want) == 0 && len(results) > 0 && !form.Yields {
		return false
	}
	for i, t := range want {
		counts := len(form.Values) == 0 && types.Identical(results[i], match.IntType) && typekind.IsBasic(t, types.IsInteger)
		if !counts && !types.Identical(results[i], t) && (types.IsInterface(typekind.Core(t)) || !types.Identical(typekind.Core(results[i]), typekind.Core(t))) {
			return false
		}
	}
	return true
}

// checkCallbacks checks that the code does the same when it is split among h's callbacks.
func (h *Helper) checkCallbacks(f *Lifted) error {
	fromStages := func(obj types.Object) bool { return obj.Pkg() == f.Types && match.InAny(CodeOf(f.Stages), obj.Pos()) }
	testsApart := slices.ContainsFunc(h.Callbacks, func(parts []Part) bool { return slices.Equal(parts, []Part{Test}) })
	// Each callback gets its own copy of the element, and the helper keeps another.
	copies := len(h.Callbacks)
	for _, fixed := range h.fixed {
		if fixed == theElement {
			copies++
		}
	}
	switch {
	case f.UsesKey && h.Passes == PassElement:
		return fmt.Errorf("it uses the index: %s", f.Key.Name())
	case h.overMap && !f.UsesKey && h.Passes != PassElement:
		return readable.Fault("the closure would take a key that it does not use")
	case h.overMap && h.rereads && !match.EqualsItself(f.KeyType):
		return fmt.Errorf("the key may be NaN, whose value %s.%s loses", f.Pipeline().Name, h.Func.Name())
	case testsApart && f.MentionsAny(fromStages, f.Form.computation()...):
		return readable.Fault("the test and the value share a variable")
	case copies > 1 && !f.Intact(f.Value):
		return errors.New("the loop may change its copy of the element: " + f.Value.Name())
	case h.repeats && !f.Does.ReadOnly():
		return fmt.Errorf("%s.%s calls its function twice for each element, and the loop's code may have effects", f.Pipeline().Name, h.Func.Name())
	case len(h.Callbacks) > 1:
		return f.CheckExtraCopy()
	}
	return nil
}

// checkInitial compares h's result with t where there is nothing to add, and in
// the room that it is given.
func (h *Helper) checkInitial(f *Lifted, t *Target, insist bool) (risk string, err error) {
	_, isMap := t.Typ.Underlying().(*types.Map)
	name := match.Short(t.Expr)
	switch {
	case !isMap && !match.IsSlice(t.Typ) || f.Form.Searches:
		return "", nil
	case !isMap && !h.presized && (t.Initial == Sized || t.Initial == Reserved && h.nothing == givesNil):
		return "", errors.New("the call would not preallocate the result: " + name)
	case t.Initial == Zero && h.nothing == givesNil, t.Initial != Zero && h.nothing == givesEmpty, f.NilUnseen(t):
		return "", nil
	case t.Initial == Zero:
		return "with nothing to add, " + name + " may be empty rather than nil", nil
	case insist:
		return "with nothing to add, " + name + " may be nil rather than empty", nil
	}
	return "", errors.New("with nothing to add, the call would give nil: " + name)
}
