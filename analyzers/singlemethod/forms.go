package singlemethod

import (
	"cmp"
	"errors"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"
)

// A form is a way to write a carrier as a func.
type form struct {
	// value returns the func that stands for a site.
	value func(made *site, to destination) string
	// typed means that the func already has the target type.
	typed bool
	// finish makes the edits outside the sites, once all rewrites are known.
	finish func()
	// called means that the form has rewritten the sites and their calls itself.
	called bool
}

// replace registers the rewrites that take t away, and returns what remains to be done then.
func (w *writer) replace(t *carrier) (finish func()) {
	f, err := w.chooseForm(t)
	if err != nil {
		w.fix.Fail(err)
		return func() {}
	}
	w.add(t.decl, nil)
	w.deleteSpec(t.at)
	for _, guard := range t.guards {
		w.deleteSpec(guard)
		w.dropGuardComments(guard)
	}
	if !f.called {
		w.replaceValues(t, f)
	}
	return f.finish
}

// chooseForm returns the first form that fits t, from the shortest to the most general.
func (w *writer) chooseForm(t *carrier) (form, error) {
	isNamed := w.commentNaming(t) != nil // and so must keep its name
	if f, ok := w.unwrapped(t); ok && !isNamed {
		return f, nil
	}
	if isFunc(t.named) {
		return form{}, errors.New("a nil func would become a nil interface")
	}
	if f, ok := w.forwarded(t); ok && !isNamed && (!t.isDocumented() || w.mayKeepName(t) != nil) {
		return f, nil
	}
	direct := 0
	for _, u := range t.uses {
		if _, ok := u.call(); ok && u.site() != nil {
			direct++
		}
	}
	if direct > 0 && len(t.fields) > 0 {
		if direct < len(t.sites) || direct < len(t.uses) {
			return form{}, readsWorse("a literal's method is called on the spot")
		}
		return w.flattened(t)
	}
	named := w.mayKeepName(t)
	if direct == 0 && len(t.sites) == 1 && (named != nil || !w.isBetterNamed(t)) {
		if f, err := w.inlined(t, t.sites[0]); err == nil || named != nil {
			return f, err
		}
	}
	switch {
	case named != nil:
		return form{}, named
	case len(t.fields) > 0:
		return w.constructed(t)
	}
	return w.declared(t)
}

// isBetterNamed reports whether t, which is made once, should become a function
// even if a literal would fit: it is documented, or one of several implementations.
func (w *writer) isBetterNamed(t *carrier) bool {
	return (t.isDocumented() && len(t.fields) == 0 || len(w.carriers) > 1 && w.target.funcType != nil) && !w.isLastResult(t.sites[0])
}

// replaceValues rewrites the sites and what is done with their values.
func (w *writer) replaceValues(t *carrier, f form) {
	adapted := func(from *origin) bool {
		return w.target.isAdapter() && (from.site == nil || f.typed || from.iface != nil || from.site.returned && w.hasTargetType(t))
	}
	for _, made := range t.sites {
		w.add(made.at.Node(), func(to destination) string {
			text := f.value(made, to)
			if adapted(&made.origin) && !f.typed {
				text = w.typeName(to.pos, cmp.Or(made.iface, t.conversion().iface)) + "(" + text + ")"
			}
			if made.declares != nil {
				text = w.renderNode(made.declares, to) + " := " + text
			}
			return text
		})
	}
	for _, h := range t.holders {
		keepsMethod := adapted(h.origin) && h.uses[0].iface == nil
		if !keepsMethod && w.returnDirectly(h) {
			continue
		}
		if !adapted(h.origin) {
			w.renameHolder(t, h)
		}
	}
	for _, ctor := range t.constructors {
		w.add(ctor.result, func(to destination) string { return w.resultType(t, to) })
	}
	for _, u := range t.uses {
		value := u.variable()
		if value != u.at.Node() {
			w.add(u.at.Node(), func(to destination) string { return w.renderNode(value, to) })
		}
		// An adapter has the method still.
		if u.iface == nil && !adapted(u.origin) {
			w.add(u.selector().Node(), func(to destination) string { return w.renderNode(value, to) })
		}
	}
}

// returnDirectly rewrites "h := value; return h" as "return value", if that is all there is to h.
func (w *writer) returnDirectly(h *holder) bool {
	ret, ok := w.returnOf(h)
	if !ok || w.nested[h.value.Node()] || w.inMethod(ret) {
		return false
	}
	w.add(h.value.Parent().Node(), func(to destination) string { return "return " + w.renderNode(h.value.Node(), to) })
	w.add(ret.Node(), nil)
	w.fix.Delete(ret.Node())
	return true
}

// returnOf returns the statement after h's declaration if it returns h or its method, and is h's only use.
func (s *survey) returnOf(h *holder) (inspector.Cursor, bool) {
	assign, ok := h.value.Parent().Node().(*ast.AssignStmt)
	next, hasNext := h.value.Parent().NextSibling()
	if !ok || !hasNext || len(assign.Lhs) != 1 || len(s.Uses(h.Var)) != 1 || len(s.Comments(assign.End(), next.Node().End())) > 0 {
		return next, false
	}
	result := h.uses[0].at
	if h.uses[0].iface == nil {
		result = h.uses[0].selector()
	}
	ret, ok := next.Node().(*ast.ReturnStmt)
	return next, ok && len(ret.Results) == 1 && ret.Results[0] == result.Node()
}

// hasTargetType reports whether a function that makes t's values returns their
// interface, or the func type that this becomes, rather than a plain func.
func (w *writer) hasTargetType(t *carrier) bool {
	first := t.conversion()
	return first != nil && !t.generic() && (w.target.isAdapter() ||
		!slices.ContainsFunc(t.uses, func(u *use) bool { return u.iface == nil || !types.Identical(u.iface, first.iface) }))
}

// resultType returns the result type of a function that makes t's values.
func (w *writer) resultType(t *carrier, to destination) string {
	if w.hasTargetType(t) {
		return w.fix.Type(to.pos, t.conversion().iface)
	}
	to.along = append(to.along, t.decl)
	return "func" + w.render(t.decl.Type.Params.Pos(), t.decl.Type.End(), to)
}
