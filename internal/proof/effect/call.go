package effect

import (
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/proof/stdlib"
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
	toArray := mayBeArray(to) || typekind.IsPointer(to)
	if (fromSlice || typekind.IsTypeParam(from)) && (toArray || typekind.IsTypeParam(to) || typekind.IsBasic(to, types.IsString)) {
		w.read(Contents(from))
		w.panicsIf(toArray)
	}
}

func (w *walker) builtin(call *ast.CallExpr) {
	contents := func(i int) Place { return Contents(w.info.TypeOf(call.Args[i])) }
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
		w.enter(site, lit, lit.Body)
		return
	}
	switch callee := typeutil.Callee(w.info, &ast.CallExpr{Fun: fun}).(type) {
	case *types.Var:
		if lit, ok := w.OnlyValue(callee).(*ast.FuncLit); ok {
			w.enter(site, lit, lit.Body)
			return
		}
	case *types.Func:
		if purity := stdlib.PurityOf(callee); purity != 0 {
			w.standard(site, purity, fun, args)
			return
		}
		decl, ok := w.declAt(callee.Pos()).(*ast.FuncDecl)
		if ok && decl.Body != nil && w.info.Defs[decl.Name] == callee.Origin() && w.compiledWith(decl.Pos(), site.Pos()) {
			w.enter(site, decl, decl.Body)
			return
		}
	}
	w.unknown(site)
}

// enter adds the summary of the function fn. Recursion counts as unknown.
func (w *walker) enter(site, fn ast.Node, body *ast.BlockStmt) {
	summary, seen := w.summaries[body]
	if !seen {
		w.summaries[body] = nil
		inner := walker{Analysis: w.Analysis, own: []ast.Node{fn}, effects: new(Effects)}
		inner.walk(body)
		summary = inner.effects
		w.summaries[body] = summary
	}
	if summary == nil {
		w.unknown(site)
		return
	}
	if summary.Unknown != nil {
		w.unknown(site)
	}
	e := w.effects
	w.panicsIf(summary.Panics)
	e.Outside = e.Outside || summary.Outside
	e.reads.anything = e.reads.anything || summary.reads.anything
	e.writes.anything = e.writes.anything || summary.writes.anything
	for _, p := range summary.reads.places {
		w.read(p)
	}
	for _, p := range summary.writes.places {
		w.write(p)
	}
}

// standard records a call of a function that package stdlib describes.
func (w *walker) standard(site ast.Node, purity stdlib.Purity, fun ast.Expr, args []ast.Expr) {
	if args == nil && purity&(stdlib.CallsBack|stdlib.Formats) != 0 {
		w.unknown(site)
		return
	}
	w.panicsIf(purity&stdlib.Panics != 0)
	w.effects.Outside = w.effects.Outside || purity&stdlib.Outside != 0
	if sel, ok := fun.(*ast.SelectorExpr); ok && w.info.Selections[sel] != nil {
		w.readThrough(w.info.TypeOf(sel.X))
	}
	if args == nil {
		for param := range w.info.TypeOf(fun).(*types.Signature).Params().Variables() {
			w.readThrough(param.Type())
		}
	}
	for _, arg := range args {
		t := w.info.TypeOf(arg)
		_, isFunc := t.Underlying().(*types.Signature)
		_, isTuple := t.(*types.Tuple)
		switch {
		case isTuple, purity&stdlib.Formats != 0 && !formatsPlainly(t, 0):
			w.unknown(site)
		case (isFunc || w.info.Types[arg].IsNil()) && purity&stdlib.CallsBack != 0:
			w.invoke(site, arg, nil)
		default:
			w.readThrough(t)
		}
	}
}

// readThrough records a read of whatever a value of type t leads to.
func (w *walker) readThrough(t types.Type) {
	if isFlat(t) {
		return
	}
	if s, ok := t.Underlying().(*types.Slice); ok && isFlat(s.Elem()) {
		w.read(Contents(s))
		return
	}
	w.effects.reads.anything = true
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
