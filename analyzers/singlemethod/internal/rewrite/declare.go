package rewrite

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/funclint/funclint/analyzers/singlemethod/internal/throwaway"
	"github.com/funclint/funclint/internal/edit/readable"
)

// The forms in this file leave the method's body where it is, in a function
// that takes over the name of the type.

// declared writes a stateless method as a function.
func (w *writer) declared(t *throwaway.Type) (form, error) {
	name, err := w.declaredName(t)
	return form{
		value: func(made *throwaway.Site, to destination) string { return w.callee(t, made, to) },
		finish: func() {
			w.replaceMethod(t, subject{t.Name(), "is"}, nil, w.function(t, "func "+name, inPlace(t), 0))
		},
	}, err
}

// constructed writes a function that takes the fields and returns a closure.
// Its arguments are evaluated just as the literal's were.
func (w *writer) constructed(t *throwaway.Type) (form, error) {
	name, err := w.declaredName(t)
	if err != nil {
		return form{}, err
	}
	state, err := w.stateOf(t)
	return form{
		typed: w.hasTargetType(t),
		value: func(made *throwaway.Site, to destination) string {
			return w.callee(t, made, to) + argumentList(w.arguments(t, state, made, to), w.Lines(made.At.Node()) > 1)
		},
		finish: func() {
			before, after := "return ", ""
			if w.Target.isAdapter() && w.hasTargetType(t) {
				before, after = before+w.typeName(t.Decl.Pos(), t.Conversion().Iface)+"(", ")"
			}
			closure := w.function(t, before+"func", inPlace(t), readable.Width("\t"+after)) + after
			declared, locals := w.locals(t, state)
			w.replaceMethod(t, subject{t.Name(), "returns"}, declared, fmt.Sprintf("func %s(%s) %s {\n%s%s\n}",
				name, strings.Join(w.parameters(t, state), ", "), w.resultType(t, inPlace(t)), locals, closure))
		},
	}, err
}

// function returns head and the method from its parameters on. A body of one line
// gets lines of its own if it would be too wide with the given columns around it.
func (w *writer) function(t *throwaway.Type, head string, to destination, around int) string {
	return w.functionFrom(t, t.Decl.Type.Params.Pos(), head, to, around)
}

func (w *writer) functionFrom(t *throwaway.Type, from token.Pos, head string, to destination, around int) string {
	text, body := head+w.render(from, t.Decl.End(), to), t.Decl.Body
	if strings.Contains(text, "\n") || around+readable.Width(text) <= readable.MaxWidth || len(body.List) == 0 {
		return text
	}
	return head + w.render(from, body.Lbrace, to) + "{\n" + strings.TrimSpace(w.render(body.Lbrace+1, body.Rbrace, to)) + "\n}"
}

func inPlace(t *throwaway.Type) destination {
	return destination{pos: t.Decl.Pos(), along: []ast.Node{t.Decl, t.Spec}}
}

// declaredName returns the function's name and type parameters, which are the type's.
func (w *writer) declaredName(t *throwaway.Type) (string, error) {
	if !t.Generic() {
		return t.Name(), nil
	}
	for i := range t.Named.TypeParams().Len() {
		if used := t.Signature().RecvTypeParams().At(i).Obj().Name(); used != "_" && used != t.Named.TypeParams().At(i).Obj().Name() {
			return "", fmt.Errorf("the method renames a type parameter: %s", used)
		}
	}
	return t.Name() + w.fix.At(t.Decl.Pos()).MoveNode(t.Spec.TypeParams, t.Decl.Pos(), nil), nil
}

// callee returns how a site names the function.
func (w *writer) callee(t *throwaway.Type, made *throwaway.Site, to destination) string {
	if made.TypeExpr != nil {
		return w.renderNode(made.TypeExpr, to)
	}
	return w.fix.Name(made.At.Node().Pos(), t.Named.Obj())
}

func (w *writer) replaceMethod(t *throwaway.Type, about subject, declared []*throwaway.Field, text string) {
	w.fix.Replace(withDoc(t.Decl, t.Decl.Doc), t.Decl.End(), w.documentation(t, about, declared)+text)
}

// A state is how a function gets the fields: as parameters if any site gives
// them, and otherwise as variables of its own.
type state struct {
	params, locals []int // indices of fields
	names          map[int]string
}

func (w *writer) stateOf(t *throwaway.Type) (*state, error) {
	st := &state{names: map[int]string{}}
	taken := w.namesIn(t)
	for i, f := range t.Fields {
		name := firstFree(t, f, func(name string) bool { return !taken[name] })
		if w.strict && !t.IsOnlyCalled() && name != unexported(f.Name()) {
			return nil, readsWorse("the field %s would need another name", f.Name())
		}
		taken[name], st.names[i] = true, name
		for _, ref := range f.Refs {
			w.addText(ref.Node(), name)
		}
		if len(t.Sites) == 0 && !f.Mutated || slices.ContainsFunc(t.Sites, func(made *throwaway.Site) bool { return made.Values[i] != nil }) {
			st.params = append(st.params, i)
		} else {
			st.locals = append(st.locals, i)
		}
	}
	for _, made := range t.Sites {
		if err := w.readsAsCall(st, made); err != nil {
			return nil, err
		}
	}
	return st, nil
}

// readsAsCall checks that a literal's values can be arguments, in the order of the fields.
func (w *writer) readsAsCall(st *state, made *throwaway.Site) error {
	if at := made.At.Node(); made.Keyed && slices.ContainsFunc(w.Comments(at.Pos(), at.End()), func(c *ast.Comment) bool {
		return !slices.ContainsFunc(made.Values, func(value ast.Expr) bool { return value != nil && throwaway.Within(c, value) })
	}) {
		return readsWorse("the comments on its values would lose their places at %s", w.Where(at))
	}
	omitted, bare := 0, 0
	for n, i := range st.params {
		value := made.Values[i]
		if value == nil {
			omitted++
			continue
		}
		if tv := w.Info.Types[value]; tv.Value != nil || tv.IsNil() {
			bare++
		}
		for _, j := range st.params[n+1:] {
			if other := made.Values[j]; other != nil && other.Pos() < value.Pos() && !w.commute(value, other) {
				return fmt.Errorf("the fields would be evaluated in another order: %s", w.Where(value))
			}
		}
	}
	if omitted > 1 || made.Keyed && len(st.params) > 2 && omitted+bare > 1 {
		return readsWorse("the values would lose their names at %s", w.Where(made.At.Node()))
	}
	return nil
}

func (w *writer) commute(a, b ast.Expr) bool {
	effects := w.Effects(a.Pos())
	return effects.Commute(effects.Of(a), effects.Of(b))
}

func (w *writer) parameters(t *throwaway.Type, st *state) []string {
	var params []string
	for n, i := range st.params {
		if n+1 < len(st.params) && t.Fields[st.params[n+1]].Syntax == t.Fields[i].Syntax {
			params = append(params, st.names[i])
		} else {
			params = append(params, st.names[i]+" "+w.renderNode(t.Fields[i].Syntax.Type, inPlace(t)))
		}
	}
	return params
}

// locals returns the fields that the function declares for itself, and those declarations.
func (w *writer) locals(t *throwaway.Type, st *state) ([]*throwaway.Field, string) {
	var fields []*throwaway.Field
	var lines []string
	for _, i := range st.locals {
		fields = append(fields, t.Fields[i])
		lines = append(lines, fmt.Sprintf("var %s %s", st.names[i], w.renderNode(t.Fields[i].Syntax.Type, inPlace(t))))
	}
	return fields, withComments(fields, lines)
}

func (w *writer) arguments(t *throwaway.Type, st *state, made *throwaway.Site, to destination) []string {
	var args []string
	for _, i := range st.params {
		if value := made.Values[i]; value != nil {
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
func (s *Planner) fieldType(t *throwaway.Type, made *throwaway.Site, i int) types.Type {
	if t.Generic() {
		return s.Info.TypeOf(made.TypeExpr).Underlying().(*types.Struct).Field(i).Type()
	}
	return t.Fields[i].Type()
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
