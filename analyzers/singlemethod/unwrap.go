package singlemethod

import (
	"go/ast"
	"go/types"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/forward"
)

// The forms in this file need no new function: there is one already.

// wrapsFunc reports whether t's method only calls its one field, as an adapter calls itself.
func (s *survey) wrapsFunc(t *carrier) bool {
	call := flow.OnlyCall(t.decl.Body)
	if call == nil || len(t.fields) != 1 || len(t.fields[0].refs) != 1 || t.fields[0].mutated {
		return false
	}
	return t.fields[0].refs[0].Node() == call.Fun && flow.PassesOn(s.Info, t.signature(), call, call.Args) &&
		types.Identical(s.Info.TypeOf(call.Fun).Underlying(), t.signature())
}

// unwrapped writes wrapper{f} as f.
func (w *writer) unwrapped(t *carrier) (form, bool) {
	wrapped := func(made *site) ast.Expr { return made.wrapped }
	if w.wrapsFunc(t) {
		wrapped = func(made *site) ast.Expr { return made.values[0] }
	}
	for _, made := range t.sites {
		if fn := wrapped(made); fn == nil || !w.standsForWrapper(made, fn) {
			return form{}, false
		}
	}
	return form{
		value: func(made *site, to destination) string {
			fn := wrapped(made)
			text, own := w.renderNode(fn, to), w.Info.TypeOf(fn)
			switch {
			case types.Identical(own, own.Underlying()) || w.target.isAdapter() && made.iface != nil:
				return text
			case made.converted:
				return conversion(w.fix.Type(to.pos, made.iface), text)
			}
			return conversion(w.fix.Type(to.pos, own.Underlying()), text)
		},
		finish: func() { w.deleteMethod(t) },
	}, true
}

// standsForWrapper reports whether nothing can tell fn from a value that only calls fn.
func (w *writer) standsForWrapper(made *site, fn ast.Expr) bool {
	if w.Info.Types[fn].IsNil() || w.isGenericFunc(fn) {
		return false
	}
	if w.target.isAdapter() && (made.iface != nil || made.returned) {
		// Another package may test its own adapter for nil, as net/http does.
		return w.target.adapter == nil || w.target.adapter.Pkg() == w.Types || w.vars.NotNil(fn)
	}
	return w.onlyCalled(made) || forward.For(w.Context).IsPlain(made.at, fn)
}

// onlyCalled reports whether the func of a site is called and nothing else, as [forward.Closure] means it.
func (w *writer) onlyCalled(made *site) bool {
	return made.converted && (w.target.isAdapter() || w.target.funcType != nil && w.target.funcType.onlyCalled)
}

// isGenericFunc reports whether e names a generic function and leaves its type arguments to the context.
func (s *survey) isGenericFunc(e ast.Expr) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		return s.Info.Instances[e].TypeArgs.Len() > 0
	case *ast.SelectorExpr:
		return s.isGenericFunc(e.Sel)
	}
	return false
}

// forwarded writes a stateless method that only calls a function as that function.
func (w *writer) forwarded(t *carrier) (form, bool) {
	call := flow.OnlyCall(t.decl.Body)
	if call == nil || len(t.fields) > 0 || t.generic() || len(w.receiverUses(t)) > 0 || len(w.Comments(t.decl.Pos(), t.decl.End())) > 0 {
		return form{}, false
	}
	var value forward.Value
	for _, made := range t.sites {
		pos := made.at.Node().Pos()
		closure := forward.Closure{Signature: t.signature(), Call: call, At: pos, OnlyCalled: w.onlyCalled(made)}
		var err error
		if value, err = forward.For(w.Context).Value(closure); err != nil || w.nested[made.at.Node()] || !w.importsAgree(t, pos) {
			return form{}, false
		}
		trial := w.NewFix()
		if trial.FuncValue(pos, value, false); trial.Err() != nil {
			return form{}, false
		}
	}
	return form{
		value:  func(_ *site, to destination) string { return w.fix.FuncValue(to.pos, value, false) },
		finish: func() { w.deleteMethod(t) },
	}, true
}
