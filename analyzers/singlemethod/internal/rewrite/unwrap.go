package rewrite

import (
	"go/ast"
	"go/types"

	"github.com/funclint/funclint/analyzers/singlemethod/internal/throwaway"
	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/forward"
)

// The forms in this file need no new function: there is one already.

// unwrapped writes wrapper{f} as f.
func (w *writer) unwrapped(t *throwaway.Type) (form, bool) {
	wrapped := func(made *throwaway.Site) ast.Expr { return made.Wrapped }
	if w.WrapsFunc(t) {
		wrapped = func(made *throwaway.Site) ast.Expr { return made.Values[0] }
	} else if !throwaway.IsFunc(t.Named) {
		return form{}, false
	}
	for _, made := range t.Sites {
		if fn := wrapped(made); fn == nil || !w.standsForWrapper(made, fn) {
			return form{}, false
		}
	}
	return form{
		value: func(made *throwaway.Site, to destination) string {
			fn := wrapped(made)
			text, own := w.renderNode(fn, to), w.Info.TypeOf(fn)
			switch {
			case types.Identical(own, own.Underlying()) || w.Target.isAdapter() && made.Iface != nil:
				return text
			case made.Converted:
				return conversion(w.fix.Type(to.pos, made.Iface), text)
			}
			return conversion(w.fix.Type(to.pos, own.Underlying()), text)
		},
		finish: func() { w.deleteMethod(t) },
	}, true
}

// standsForWrapper reports whether nothing can tell fn from a value that only calls fn.
func (w *writer) standsForWrapper(made *throwaway.Site, fn ast.Expr) bool {
	if w.Info.Types[fn].IsNil() || w.IsGenericFunc(fn) {
		return false
	}
	if w.Target.isAdapter() && (made.Iface != nil || made.Returned) {
		// Another package may test its own adapter for nil, as net/http does.
		return w.Target.Adapter == nil || w.Target.Adapter.Pkg() == w.At(fn.Pos()).Types || flow.NotNil(w.At(fn.Pos()), fn)
	}
	return w.onlyCalled(made) || forward.For(w.At(fn.Pos())).IsPlain(made.At, fn)
}

// onlyCalled reports whether the func of a site is called and nothing else, as [forward.Closure] means it.
func (w *writer) onlyCalled(made *throwaway.Site) bool {
	return made.Converted && (w.Target.isAdapter() || w.Target.funcType != nil && w.Target.funcType.OnlyCalled)
}

// forwarded writes a stateless method that only calls a function as that function.
func (w *writer) forwarded(t *throwaway.Type) (form, bool) {
	call := flow.OnlyCall(t.Decl.Body)
	if call == nil || len(t.Fields) > 0 || t.Generic() || len(w.ReceiverUses(t)) > 0 || len(w.Comments(t.Decl.Pos(), t.Decl.End())) > 0 {
		return form{}, false
	}
	var value forward.Value
	for _, made := range t.Sites {
		pos := made.At.Node().Pos()
		closure := forward.Closure{Signature: t.Signature(), Call: call, At: pos, OnlyCalled: w.onlyCalled(made)}
		if !w.Together(t.Decl.Pos(), pos) {
			return form{}, false
		}
		var err error
		if value, err = forward.For(w.At(pos)).Value(closure); err != nil || w.nested[made.At.Node()] || !w.importsAgree(t, pos) {
			return form{}, false
		}
		trial := w.newFix(pos)
		if trial.FuncValue(pos, value, false); trial.Err() != nil {
			return form{}, false
		}
	}
	return form{
		value: func(_ *throwaway.Site, to destination) string {
			return w.fix.At(to.pos).FuncValue(to.pos, value, false)
		},
		finish: func() { w.deleteMethod(t) },
	}, true
}
