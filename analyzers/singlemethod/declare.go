package singlemethod

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/edit/readable"
)

// The forms in this file leave the method's body where it is, in a function
// that takes over the name of the type.

// declared writes a stateless method as a function.
func (w *writer) declared(t *carrier) (form, error) {
	name, err := w.declaredName(t)
	return form{
		value: func(made *site, to destination) string { return w.callee(t, made, to) },
		finish: func() {
			w.replaceMethod(t, subject{t.name(), "is"}, nil, w.function(t, "func "+name, inPlace(t), 0))
		},
	}, err
}

// constructed writes a function that takes the fields and returns a closure.
// Its arguments are evaluated just as the literal's were.
func (w *writer) constructed(t *carrier) (form, error) {
	name, err := w.declaredName(t)
	if err != nil {
		return form{}, err
	}
	state, err := w.stateOf(t)
	return form{
		typed: w.hasTargetType(t),
		value: func(made *site, to destination) string {
			return w.callee(t, made, to) + argumentList(w.arguments(t, state, made, to), w.Lines(made.at.Node()) > 1)
		},
		finish: func() {
			before, after := "return ", ""
			if w.target.isAdapter() && w.hasTargetType(t) {
				before, after = before+w.typeName(t.decl.Pos(), t.conversion().iface)+"(", ")"
			}
			closure := w.function(t, before+"func", inPlace(t), readable.Width("\t"+after)) + after
			declared, locals := w.locals(t, state)
			w.replaceMethod(t, subject{t.name(), "returns"}, declared, fmt.Sprintf("func %s(%s) %s {\n%s%s\n}",
				name, strings.Join(w.parameters(t, state), ", "), w.resultType(t, inPlace(t)), locals, closure))
		},
	}, err
}

// flattened writes T{a}.m(b) as T(a, b), for a type that is used in no other way.
func (w *writer) flattened(t *carrier) (form, error) {
	name, err := w.declaredName(t)
	if err != nil {
		return form{}, err
	}
	state, err := w.stateOf(t)
	if err != nil {
		return form{}, err
	}
	params := t.decl.Type.Params
	if len(state.locals) > 0 || len(state.params) > 2 || params.NumFields() > 0 && mustComeFirst(t.signature().Params().At(0)) {
		return form{}, readsWorse("a literal's method is called on the spot")
	}
	verb, err := w.verbFor(t)
	if err != nil {
		return form{}, err
	}
	for _, u := range t.uses {
		at, _ := u.call()
		call := at.Node().(*ast.CallExpr)
		if len(call.Args) == 1 && isTuple(w.Info.TypeOf(call.Args[0])) {
			return form{}, fmt.Errorf("a call's results are the method's arguments: %s", w.where(call))
		}
		w.add(call, func(to destination) string {
			args := w.arguments(t, state, u.origin.site, to)
			if len(call.Args) > 0 {
				args = append(args, w.render(call.Lparen+1, call.Rparen, to))
			}
			return verb + strings.TrimPrefix(w.callee(t, u.origin.site, to), t.name()) + argumentList(args, false)
		})
	}
	return form{called: true, finish: func() {
		head := strings.Join(w.parameters(t, state), ", ")
		if params.NumFields() > 0 {
			head += ", "
		}
		head = "func " + verb + strings.TrimPrefix(name, t.name()) + "(" + head
		w.replaceMethod(t, subject{verb, "is"}, nil, w.functionFrom(t, params.Opening+1, head, inPlace(t), 0))
	}}, nil
}

// mustComeFirst reports whether param has no name, or is a context.
func mustComeFirst(param *types.Var) bool {
	return param.Name() == "" || param.Type().String() == "context.Context"
}

// verbFor names a function that is only called. It takes the method's name if that
// says as much as the type's, as pad does of padder.
func (w *writer) verbFor(t *carrier) (string, error) {
	verb := unexported(t.decl.Name.Name)
	if len(wordsOf(verb)) == 1 && !strings.HasPrefix(t.name(), verb) {
		return t.name(), nil
	}
	hidden := slices.ContainsFunc(t.sites, func(made *site) bool { return w.Lookup(made.at.Node().Pos(), verb) != nil })
	owner, taken := w.reserved[reservation{name: verb}]
	if hidden || taken && owner != t.at || w.NewFix().FreshName(w.File(t.spec.Pos()).Syntax.Name.End(), verb) != verb {
		return "", readsWorse("the function cannot be called %s", verb)
	}
	w.reserved[reservation{name: verb}] = t.at
	return verb, nil
}

// function returns head and the method from its parameters on. A body of one line
// gets lines of its own if it would be too wide with the given columns around it.
func (w *writer) function(t *carrier, head string, to destination, around int) string {
	return w.functionFrom(t, t.decl.Type.Params.Pos(), head, to, around)
}

func (w *writer) functionFrom(t *carrier, from token.Pos, head string, to destination, around int) string {
	text, body := head+w.render(from, t.decl.End(), to), t.decl.Body
	if strings.Contains(text, "\n") || around+readable.Width(text) <= readable.MaxWidth || len(body.List) == 0 {
		return text
	}
	return head + w.render(from, body.Lbrace, to) + "{\n" + strings.TrimSpace(w.render(body.Lbrace+1, body.Rbrace, to)) + "\n}"
}

func isTuple(t types.Type) bool {
	_, ok := t.(*types.Tuple)
	return ok
}

func inPlace(t *carrier) destination {
	return destination{pos: t.decl.Pos(), along: []ast.Node{t.decl, t.spec}}
}

// declaredName returns the function's name and type parameters, which are the type's.
func (w *writer) declaredName(t *carrier) (string, error) {
	if !t.generic() {
		return t.name(), nil
	}
	for i := range t.named.TypeParams().Len() {
		if used := t.signature().RecvTypeParams().At(i).Obj().Name(); used != "_" && used != t.named.TypeParams().At(i).Obj().Name() {
			return "", fmt.Errorf("the method renames a type parameter: %s", used)
		}
	}
	return t.name() + w.fix.MoveNode(t.spec.TypeParams, t.decl.Pos(), nil), nil
}

// callee returns how a site names the function.
func (w *writer) callee(t *carrier, made *site, to destination) string {
	if made.typeExpr != nil {
		return w.renderNode(made.typeExpr, to)
	}
	return w.fix.Name(made.at.Node().Pos(), t.named.Obj())
}

func (w *writer) replaceMethod(t *carrier, about subject, declared []*field, text string) {
	w.fix.Replace(withDoc(t.decl, t.decl.Doc), t.decl.End(), w.documentation(t, about, declared)+text)
}

// A state is how a function gets the fields: as parameters if any site gives
// them, and otherwise as variables of its own.
type state struct {
	params, locals []int // indices of fields
	names          map[int]string
}

func (w *writer) stateOf(t *carrier) (*state, error) {
	st := &state{names: map[int]string{}}
	taken := w.namesIn(t)
	for i, f := range t.fields {
		name := firstFree(t, f, func(name string) bool { return !taken[name] })
		if w.strict && name != unexported(f.Name()) {
			return nil, readsWorse("the field %s would need another name", f.Name())
		}
		taken[name], st.names[i] = true, name
		for _, ref := range f.refs {
			w.addText(ref.Node(), name)
		}
		if slices.ContainsFunc(t.sites, func(made *site) bool { return made.values[i] != nil }) {
			st.params = append(st.params, i)
		} else {
			st.locals = append(st.locals, i)
		}
	}
	for _, made := range t.sites {
		if err := w.readsAsCall(st, made); err != nil {
			return nil, err
		}
	}
	return st, nil
}

// readsAsCall checks that a literal's values can be arguments, in the order of the fields.
func (w *writer) readsAsCall(st *state, made *site) error {
	omitted, bare := 0, 0
	for n, i := range st.params {
		value := made.values[i]
		if value == nil {
			omitted++
			continue
		}
		if tv := w.Info.Types[value]; tv.Value != nil || tv.IsNil() {
			bare++
		}
		for _, j := range st.params[n+1:] {
			if other := made.values[j]; other != nil && other.Pos() < value.Pos() && !w.effects.Commute(w.effects.Of(value), w.effects.Of(other)) {
				return fmt.Errorf("the fields would be evaluated in another order: %s", w.where(value))
			}
		}
	}
	if omitted > 1 || made.keyed && len(st.params) > 2 && omitted+bare > 1 {
		return readsWorse("the values would lose their names at %s", w.where(made.at.Node()))
	}
	return nil
}

func (w *writer) parameters(t *carrier, st *state) []string {
	var params []string
	for n, i := range st.params {
		if n+1 < len(st.params) && t.fields[st.params[n+1]].syntax == t.fields[i].syntax {
			params = append(params, st.names[i])
		} else {
			params = append(params, st.names[i]+" "+w.renderNode(t.fields[i].syntax.Type, inPlace(t)))
		}
	}
	return params
}

// locals returns the fields that the function declares for itself, and those declarations.
func (w *writer) locals(t *carrier, st *state) ([]*field, string) {
	var fields []*field
	var lines []string
	for _, i := range st.locals {
		fields = append(fields, t.fields[i])
		lines = append(lines, fmt.Sprintf("var %s %s", st.names[i], w.renderNode(t.fields[i].syntax.Type, inPlace(t))))
	}
	return fields, withComments(fields, lines)
}

func (w *writer) arguments(t *carrier, st *state, made *site, to destination) []string {
	var args []string
	for _, i := range st.params {
		if value := made.values[i]; value != nil {
			args = append(args, w.renderNode(value, to))
		} else {
			args = append(args, w.zeroValue(w.fieldType(t, made, i), to))
		}
	}
	return args
}

// argumentList joins args, a line each if the literal was tall and they are many and long.
func argumentList(args []string, tall bool) string {
	const width = 60
	flat := strings.Join(args, ", ")
	if tall && len(args) > 1 && len(flat) > width {
		return "(\n" + strings.Join(args, ",\n") + ",\n)"
	}
	return "(" + flat + ")"
}

// fieldType returns the type that the i'th field has at a site.
func (s *survey) fieldType(t *carrier, made *site, i int) types.Type {
	if t.generic() {
		return s.Info.TypeOf(made.typeExpr).Underlying().(*types.Struct).Field(i).Type()
	}
	return t.fields[i].Type()
}

func (w *writer) zeroValue(t types.Type, to destination) string {
	if _, generic := types.Unalias(t).(*types.TypeParam); generic {
		return "*" + w.fix.Name(to.pos, types.Universe.Lookup("new")) + "(" + w.fix.Type(to.pos, t) + ")"
	}
	switch under := t.Underlying().(type) {
	case *types.Struct, *types.Array:
		return w.fix.Type(to.pos, t) + "{}"
	case *types.Basic:
		switch {
		case under.Info()&types.IsString != 0:
			return `""`
		case under.Info()&types.IsNumeric != 0:
			return "0"
		case under.Info()&types.IsBoolean != 0:
			return w.fix.Name(to.pos, types.Universe.Lookup("false"))
		}
	}
	return w.fix.Name(to.pos, types.Universe.Lookup("nil"))
}
