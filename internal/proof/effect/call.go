package effect

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
)

func (w *walker) call(call *ast.CallExpr) {
	for _, arg := range call.Args {
		w.walk(arg)
	}
	switch tv := w.info.Types[call.Fun]; {
	case tv.IsType():
		w.conversion(call, w.info.TypeOf(call.Args[0]), tv.Type)
	case tv.IsBuiltin():
		w.builtin(call)
	default:
		w.walk(call.Fun)
		w.invoke(call, call.Fun, call.Args)
	}
}

func (w *walker) conversion(call *ast.CallExpr, from, to types.Type) {
	if from.Underlying() == types.Typ[types.UnsafePointer] || to.Underlying() == types.Typ[types.UnsafePointer] {
		w.unknown(call)
		return
	}
	_, fromSlice := from.Underlying().(*types.Slice)
	toArray := typekind.MayBeArray(to) || typekind.IsPointer(to)
	if (fromSlice || typekind.IsTypeParam(from)) && (toArray || typekind.IsTypeParam(to) || typekind.IsBasic(to, types.IsString)) {
		w.read(Contents(from))
		w.panicsIf(toArray)
	}
}

func (w *walker) builtin(call *ast.CallExpr) {
	contents := func(i int) Region { return Contents(w.info.TypeOf(call.Args[i])) }
	if len(call.Args) == 1 {
		if _, spread := w.info.TypeOf(call.Args[0]).(*types.Tuple); spread {
			w.unknown(call)
			return
		}
	}
	switch typeutil.Callee(w.info, call).Name() {
	case "new", "min", "max", "real", "imag", "complex":
	case "len", "cap":
		switch w.info.TypeOf(call.Args[0]).Underlying().(type) {
		case *types.Map, *types.Interface:
			w.read(contents(0))
		case *types.Chan:
			w.effects.Outside = true
		}
	case "make":
		for _, size := range call.Args[1:] {
			w.panicsIf(!w.isSize(size))
		}
		w.panicsIf(len(call.Args) == 3 && !w.isZero(call.Args[1]))
	case "append":
		w.read(contents(0))
		w.write(contents(0))
		if call.Ellipsis.IsValid() {
			w.read(contents(1))
		}
	case "copy":
		w.write(contents(0))
		w.read(contents(1))
	case "clear":
		w.write(contents(0))
	case "delete":
		w.write(contents(0))
		w.panicsIf(mayFailToCompare(w.info.TypeOf(call.Args[1])))
	case "panic":
		w.effects.Panics = true
	case "print", "println":
		w.effects.Outside = true
	default:
		w.unknown(call)
	}
}

// isSize reports whether e is plainly not negative.
func (w *walker) isSize(e ast.Expr) bool {
	if call, ok := ast.Unparen(e).(*ast.CallExpr); ok {
		if b, ok := typeutil.Callee(w.info, call).(*types.Builtin); ok {
			return b.Name() == "len" || b.Name() == "cap"
		}
	}
	return w.info.Types[e].Value != nil
}

// invoke records the effects of running the function fun at site. args is nil
// if the arguments are not known.
func (w *walker) invoke(site ast.Node, fun ast.Expr, args []ast.Expr) {
	fun = ast.Unparen(fun)
	if lit, ok := fun.(*ast.FuncLit); ok {
		w.enter(site, w.ofBody(lit, lit.Body))
		return
	}
	switch callee := typeutil.Callee(w.info, &ast.CallExpr{Fun: fun}).(type) {
	case *types.Var:
		if lit, ok := w.vars.OnlyValue(callee).(*ast.FuncLit); ok {
			w.enter(site, w.ofBody(lit, lit.Body))
			return
		}
		if i := w.funcParameter(callee); i >= 0 {
			w.effects.Panics, w.effects.calls = true, append(w.effects.calls, i)
			return
		}
	case *types.Func:
		if w.builds.Redirected(fun) {
			break
		}
		if does := w.pkg.Summary(callee).Effects; does != 0 {
			w.summarised(site, does, fun, args)
			return
		}
		if at, ok := w.builds.Declaration(callee, site.Pos()); ok {
			w.declared(site, at.Node().(*ast.FuncDecl), args)
			return
		}
	}
	w.unknown(site)
}

// funcParameter returns the index of v if it is a func that the declared function being walked is given.
func (w *walker) funcParameter(v *types.Var) int {
	if _, isFunc := v.Type().Underlying().(*types.Signature); !isFunc || w.sig == nil || !w.vars.Constant(v) {
		return -1
	}
	return slices.Index(slices.Collect(w.sig.Params().Variables()), v)
}

// declared records a call of one of the package's functions.
func (w *walker) declared(site ast.Node, decl *ast.FuncDecl, args []ast.Expr) {
	body := w.ofBody(decl, decl.Body)
	w.enter(site, body)
	if body == nil || len(body.calls) == 0 {
		return
	}
	if sig := w.info.Defs[decl.Name].Type().(*types.Signature); len(args) != sig.Params().Len() || sig.Variadic() && decl.Recv != nil {
		w.unknown(site) // a tuple, or a receiver among the arguments
		return
	}
	for _, i := range body.calls {
		w.invoke(site, args[i], nil)
	}
}

// ofBody returns the effects of running the function fn, or nil within a recursion.
func (a *Analysis) ofBody(fn ast.Node, body *ast.BlockStmt) *Effects {
	effects, seen := a.summaries[body]
	if !seen {
		a.summaries[body] = nil
		w := walker{Analysis: a, own: []ast.Node{fn}, effects: new(Effects)}
		if decl, ok := fn.(*ast.FuncDecl); ok {
			w.sig = a.info.Defs[decl.Name].Type().(*types.Signature)
		}
		w.walk(body)
		effects = w.effects
		slices.Sort(effects.calls)
		effects.calls = slices.Compact(effects.calls)
		a.summaries[body] = effects
	}
	return effects
}

// Summary returns the effects of calling decl as other packages see them.
func (a *Analysis) Summary(decl *ast.FuncDecl) summary.Effects {
	e := a.ofBody(decl, decl.Body)
	if e.Unknown != nil {
		return 0
	}
	does := summary.Pure
	for bit, holds := range map[summary.Effects]bool{
		summary.Panics:          e.Panics,
		summary.Outside:         e.Outside,
		summary.CallsBack:       len(e.calls) > 0,
		summary.WritesArguments: !e.writes.empty(),
		summary.ReadsGlobals:    e.globals,
		summary.WritesGlobals:   e.globals && !e.writes.empty(),
	} {
		if holds {
			does |= bit
		}
	}
	return does
}

// enter adds the effects of a function's body. Recursion counts as unknown.
func (w *walker) enter(site ast.Node, body *Effects) {
	if body == nil {
		w.unknown(site)
		return
	}
	if body.Unknown != nil {
		w.unknown(site)
	}
	e := w.effects
	w.panicsIf(body.Panics)
	e.Outside, e.globals = e.Outside || body.Outside, e.globals || body.globals
	e.reads.anything = e.reads.anything || body.reads.anything
	e.writes.anything = e.writes.anything || body.writes.anything
	for _, p := range body.reads.regions {
		w.read(p)
	}
	for _, p := range body.writes.regions {
		w.write(p)
	}
}

// summarised records a call of a function that does what does says.
func (w *walker) summarised(site ast.Node, does summary.Effects, fun ast.Expr, args []ast.Expr) {
	if args == nil && does&(summary.CallsBack|summary.Formats) != 0 {
		w.unknown(site)
		return
	}
	e := w.effects
	w.panicsIf(does&summary.Panics != 0)
	e.Outside = e.Outside || does&summary.Outside != 0
	if does&summary.ReadsGlobals != 0 {
		e.globals, e.reads.anything = true, true
	}
	e.writes.anything = e.writes.anything || does&summary.WritesGlobals != 0
	if sel, ok := syntax.Uninstantiated(fun).(*ast.SelectorExpr); ok && w.info.Selections[sel] != nil {
		w.reach(w.info.Selections[sel].Obj().(*types.Func).Signature().Recv().Type(), does)
	}
	if args == nil {
		for param := range place.Underlying(w.info, fun).(*types.Signature).Params().Variables() {
			w.reach(param.Type(), does)
		}
	}
	for _, arg := range args {
		t := w.info.TypeOf(arg)
		_, isFunc := t.Underlying().(*types.Signature)
		_, isTuple := t.(*types.Tuple)
		switch {
		case isTuple, does&summary.Formats != 0 && !formatsPlainly(t, 0):
			w.unknown(site)
		case (isFunc || w.info.Types[arg].IsNil()) && does&summary.CallsBack != 0:
			w.invoke(site, arg, nil)
		case does&summary.CallsBack != 0 && typekind.IsTypeParam(t) && !typekind.IsSlice(place.Underlying(w.info, arg)):
			w.unknown(site) // it may be a func
		default:
			w.reach(t, does)
		}
	}
}

// reach records that a function which does what does says gets at whatever a value of type t leads to.
func (w *walker) reach(t types.Type, does summary.Effects) {
	if isFlat(t) {
		return
	}
	writes := does&summary.WritesArguments != 0
	if s, ok := t.Underlying().(*types.Slice); ok && isFlat(s.Elem()) {
		if w.read(Contents(s)); writes {
			w.write(Contents(s))
		}
		return
	}
	w.effects.reads.anything = true
	w.effects.writes.anything = w.effects.writes.anything || writes
}

// isFlat reports whether a value of type t leads to no memory that can change.
func isFlat(t types.Type) bool {
	if n, ok := types.Unalias(t).(*types.Named); ok && n.Obj().Pkg() != nil && n.Obj().Pkg().Path() == "time" && n.Obj().Name() == "Time" {
		return true
	}
	return !typekind.AnyPart(t, func(t types.Type) bool {
		switch t.Underlying().(type) {
		case *types.Basic, *types.Struct, *types.Array:
			return false
		}
		return true
	})
}

// formatsPlainly reports whether package fmt prints a value of type t without
// calling a method of it or of its parts.
func formatsPlainly(t types.Type, depth int) bool {
	if n, ok := types.Unalias(t).(*types.Named); ok && n.NumMethods() > 0 || depth > 4 {
		return false
	}
	switch u := t.Underlying().(type) {
	case *types.Basic:
		return true
	case *types.Slice:
		return formatsPlainly(u.Elem(), depth+1)
	case *types.Array:
		return formatsPlainly(u.Elem(), depth+1)
	}
	return false
}
