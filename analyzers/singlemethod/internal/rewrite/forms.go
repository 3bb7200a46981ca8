package rewrite

import (
	"cmp"
	"errors"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/singlemethod/internal/throwaway"
	"github.com/funclint/funclint/internal/proof/source"
)

// A form is a way to write a throwaway type as a func.
type form struct {
	// value returns the func that stands for a site.
	value func(made *throwaway.Site, to destination) string
	// typed means that the func already has the target type.
	typed bool
	// finish makes the edits outside the sites, once all rewrites are known.
	finish func()
	// called means that the form has rewritten the sites and their calls itself.
	called bool
}

// replace registers the rewrites that take t away, and returns what remains to be done then.
func (w *writer) replace(t *throwaway.Type) (finish func()) {
	f, err := w.chooseForm(t)
	if err != nil {
		w.fix.Fail(err)
		return func() {}
	}
	w.add(t.Decl, nil)
	w.deleteSpec(t.At)
	for _, guard := range t.Guards {
		w.deleteSpec(guard)
		w.dropGuardComments(guard)
	}
	for _, ctor := range t.Dissolved {
		w.add(ctor, nil)
		w.fix.DropComment(ctor.Doc)
		w.fix.Delete(ctor)
	}
	if !f.called {
		w.replaceValues(t, f)
	}
	return f.finish
}

// chooseForm returns the first form that fits t, from the shortest to the most general.
func (w *writer) chooseForm(t *throwaway.Type) (form, error) {
	if w.Target.Stub != nil {
		return w.stubbed(t)
	}
	isNamed := w.commentNaming(t) != nil // and so must keep its name
	if f, ok := w.unwrapped(t); ok && !isNamed {
		return f, nil
	}
	if throwaway.IsFunc(t.Named) {
		return form{}, errors.New("a func that may be nil is converted to " + t.Name() + ", and would become a nil interface")
	}
	if t.IsOnlyCalled() && w.Target.funcType == nil {
		return w.called(t)
	}
	if f, ok := w.forwarded(t); ok && !isNamed && len(t.Sites) > 0 && (!isDocumented(t) || w.mayKeepName(t) != nil) {
		return f, nil
	}
	direct := slices.ContainsFunc(t.Uses, func(u *throwaway.Use) bool {
		_, called := u.Call()
		return called && u.OwnSite() != nil
	})
	if direct && len(t.Fields) > 0 {
		return form{}, readsWorse("a call would follow a call where its method is called on the spot")
	}
	named := w.mayKeepName(t)
	if !direct && len(t.Sites) == 1 && (named != nil || !w.isBetterNamed(t)) {
		if f, err := w.inlined(t, t.Sites[0]); err == nil || named != nil {
			return f, err
		}
	}
	switch {
	case named != nil:
		return form{}, named
	case len(t.Fields) > 0:
		return w.constructed(t)
	}
	return w.declared(t)
}

// isBetterNamed reports whether t, which is made once, should become a function
// even if a literal would fit: it is documented, or one of several implementations.
func (w *writer) isBetterNamed(t *throwaway.Type) bool {
	return (isDocumented(t) && len(t.Fields) == 0 || len(w.Throwaways) > 1 && w.Target.funcType != nil) && !w.isLastResult(t.Sites[0])
}

// replaceValues rewrites the sites and what is done with their values.
func (w *writer) replaceValues(t *throwaway.Type, f form) {
	adapted := func(from *throwaway.Origin) bool {
		return w.Target.isAdapter() && (from.Site == nil || f.typed || from.Iface != nil || from.Site.Returned && w.hasTargetType(t))
	}
	for _, made := range t.Sites {
		w.add(made.At.Node(), func(to destination) string {
			text := f.value(made, to)
			if adapted(&made.Origin) && !f.typed {
				text = w.typeName(to.pos, cmp.Or(made.Iface, t.Conversion().Iface)) + "(" + text + ")"
			}
			if made.Declares != nil {
				text = w.renderNode(made.Declares, to) + " := " + text
			}
			return text
		})
	}
	for _, h := range t.Holders {
		keepsMethod := adapted(h.Origin) && h.Uses[0].Iface == nil
		if !keepsMethod && w.returnDirectly(h) {
			continue
		}
		if !adapted(h.Origin) {
			w.renameHolder(t, h)
		}
	}
	for _, ctor := range t.Constructors {
		w.add(ctor.Result, func(to destination) string { return w.resultType(t, to) })
	}
	for _, u := range t.Uses {
		value := u.Variable()
		if value != u.At.Node() {
			w.add(u.At.Node(), func(to destination) string { return w.renderNode(value, to) })
		}
		// An adapter has the method still.
		if u.Iface == nil && !adapted(u.Origin) {
			w.add(u.Selector().Node(), func(to destination) string { return w.renderNode(value, to) })
		}
	}
}

// returnDirectly rewrites "h := value; return h" as "return value", if that is all there is to h.
func (w *writer) returnDirectly(h *throwaway.Holder) bool {
	ret, ok := w.returnOf(h)
	if !ok || w.nested[h.Value.Node()] || w.inMethod(ret) {
		return false
	}
	w.add(h.Value.Parent().Node(), func(to destination) string { return "return " + w.renderNode(h.Value.Node(), to) })
	w.add(ret.Node(), nil)
	w.fix.Delete(ret.Node())
	return true
}

// returnOf returns the statement after h's declaration if it returns h or its method, and is h's only use.
func (s *Planner) returnOf(h *throwaway.Holder) (inspector.Cursor, bool) {
	assign, ok := h.Value.Parent().Node().(*ast.AssignStmt)
	next, hasNext := h.Value.Parent().NextSibling()
	if !ok || !hasNext || len(assign.Lhs) != 1 || len(s.Uses(h.Var)) != 1 || len(s.Comments(assign.End(), next.Node().End())) > 0 {
		return next, false
	}
	result := h.Uses[0].At
	if h.Uses[0].Iface == nil {
		result = h.Uses[0].Selector()
	}
	ret, ok := next.Node().(*ast.ReturnStmt)
	return next, ok && len(ret.Results) == 1 && ret.Results[0] == result.Node()
}

// hasTargetType reports whether a function that makes t's values returns their
// interface, or the func type that this becomes, rather than a plain func.
func (w *writer) hasTargetType(t *throwaway.Type) bool {
	iface := w.interfaceOf(t)
	return iface != nil && !t.Generic() && w.canName(t, iface) && (w.Target.isAdapter() ||
		!slices.ContainsFunc(t.Uses, func(u *throwaway.Use) bool { return u.Iface == nil || !types.Identical(u.Iface, iface) }))
}

// interfaceOf returns the interface that t's values enter, or would if any were made, or nil.
func (w *writer) interfaceOf(t *throwaway.Type) types.Type {
	if first := t.Conversion(); first != nil {
		return first.Iface
	}
	if f := w.Target.funcType; f != nil && f.Named.TypeParams().Len() == 0 {
		return f.Named
	}
	return nil
}

// canName reports whether t's package can name iface with no new import of the module's, which might form a cycle.
func (w *writer) canName(t *throwaway.Type, iface types.Type) bool {
	named, ok := types.Unalias(iface).(*types.Named)
	if !ok || w.At(named.Obj().Pos()) == nil || w.Together(named.Obj().Pos(), t.Decl.Pos()) {
		return true
	}
	return slices.ContainsFunc(w.At(t.Decl.Pos()).Files, func(file *source.File) bool {
		return (!file.IsTest() || w.IsTest(t.Decl.Pos())) && slices.ContainsFunc(file.Syntax.Imports, func(spec *ast.ImportSpec) bool {
			return source.ImportPath(spec) == named.Obj().Pkg().Path()
		})
	})
}

// resultType returns the result type of a function that makes t's values.
func (w *writer) resultType(t *throwaway.Type, to destination) string {
	if w.hasTargetType(t) {
		return w.fix.Type(to.pos, w.interfaceOf(t))
	}
	to.along = append(to.along, t.Decl)
	return "func" + w.render(t.Decl.Type.Params.Pos(), t.Decl.Type.End(), to)
}
