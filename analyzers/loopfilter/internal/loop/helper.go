package loop

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/helper"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// A Helper is a function whose body is one loop of some shape, and nothing else.
// It takes a slice or a map, and then its callbacks.
type Helper struct {
	Func *types.Func
	// Callbacks lists the parts of the loop that each callback returns.
	Callbacks [][]Part
	// Passes is what it passes to each of them.
	Passes Passing
	// Negated is set if it goes on with the elements for which its test returns false.
	Negated bool
	// NamedFuncs is set if a callback has a named type, to which a value of another cannot be assigned.
	NamedFuncs bool

	overMap  bool
	fixed    map[Part]string // the values that no callback returns: theElement, or a constant
	nothing  nothing
	presized bool
	rereads  bool // it reads an element again after a callback has run or, in a map, looks it up by its key
	repeats  bool // it calls a callback twice for one element
}

// Tests reports whether one of h's callbacks returns a test.
func (h *Helper) Tests() bool {
	return slices.ContainsFunc(h.Callbacks, func(parts []Part) bool { return slices.Contains(parts, Test) })
}

// String lists what has been noticed about h, for tests.
func (h *Helper) String() string {
	text := fmt.Sprint(h.Callbacks, " ", [...]string{givesNil: "nil", givesEmpty: "empty", givesEither: "either"}[h.nothing])
	for i, holds := range []bool{h.presized, h.Negated, h.NamedFuncs, h.rereads, h.repeats} {
		if holds {
			text += " " + [...]string{"presized", "negated", "named", "rereads", "repeats"}[i]
		}
	}
	return text
}

// A Part is the test of a [Form], or the index of one of its values.
type Part int

// Test is the part that the stages are.
const Test Part = -1

const theElement = "the element"

// A Passing says what a callback is passed.
type Passing int

// What a callback may be passed.
const (
	PassElement Passing = iota
	PassEntry           // the key or index, then the element
	PassKeyLast         // the other way round, as samber/lo does
)

// A nothing is what a helper returns when it has nothing to put in its slice or map.
type nothing int

const (
	givesNil nothing = iota
	givesEmpty
	givesEither // It depends on the input.
)

type helpersByShape map[*Shape][]*Helper

// HelpersIn returns the functions of pkg that are loops of the given shape, in order.
func HelpersIn(pkg *helper.Package, shape *Shape) []*Helper {
	src := pkg.Source()
	defer src.Package.Alone()()
	known := *source.Shared(src.Package, func(*source.Package) *helpersByShape { return &helpersByShape{} })
	if found, ok := known[shape]; ok {
		return found
	}
	p := newPass(src.Package)
	byFunc := map[*types.Func]*Helper{}
	for _, fn := range src.Funcs {
		if h := p.readHelper(fn, shape); h != nil {
			byFunc[h.Func] = h
		}
	}
	for before := 0; before < len(byFunc); {
		before = len(byFunc)
		for _, fn := range src.Funcs {
			if h := p.readWrapper(fn.Node().(*ast.FuncDecl), byFunc); h != nil {
				byFunc[h.Func] = h
			}
		}
	}
	known[shape] = nil
	for _, fn := range src.Funcs {
		if h := byFunc[p.Info.Defs[fn.Node().(*ast.FuncDecl).Name].(*types.Func)]; h != nil {
			known[shape] = append(known[shape], h)
		}
	}
	return known[shape]
}

// readHelper returns the function at fn as a helper, or nil. It rules out any
// that a caller could tell from its loop, such as a filter that starts from s[:0].
func (p *Pass) readHelper(fn inspector.Cursor, shape *Shape) *Helper {
	decl := fn.Node().(*ast.FuncDecl)
	h := &Helper{Func: p.Info.Defs[decl.Name].(*types.Func), fixed: map[Part]string{}}
	sig := h.Func.Signature()
	var form *Form
	for at := range fn.Preorder(Nodes...) {
		if l := p.parseLoop(at); l != nil && l.Is(l.From, sig.Params().At(0)) && l.Order == Forwards && (l.Kind == FromSlice || l.Kind == FromMap) {
			form = shape.Match(l)
		}
		break
	}
	if form == nil || sig.Variadic() || !h.readParts(form) || !h.readStatements(form, decl.Body.List) {
		return nil
	}
	h.overMap = form.Kind == FromMap
	return h
}

// readStatements reports whether body has nothing but form, a shortcut for an
// empty source, and the return of form's results.
func (h *Helper) readStatements(form *Form, body []ast.Stmt) bool {
	if form.Yields {
		lit, ok := only(match.Returned(only(body))).(*ast.FuncLit)
		return ok && only(lit.Body.List) == form.Stmt
	}
	if slices.ContainsFunc(form.Targets(), func(t *Target) bool { return t.Local == nil || t.Initial == Occupied || t.risk != "" }) {
		return false
	}
	if len(form.Results) > 0 {
		first := form.Results[0].Initial
		if first != Zero {
			h.nothing, h.presized = givesEmpty, first == Sized
		}
		if !h.returnsResults(form, body[len(body)-1]) || slices.ContainsFunc(form.Results, func(t *Target) bool { return t.Initial != first }) {
			return false
		}
		if body = body[:len(body)-1]; h.readShortcut(form, body[0]) {
			body = body[1:]
		}
	}
	return slices.Contains(body, form.Stmt) && !slices.ContainsFunc(body, func(stmt ast.Stmt) bool { return !form.owns(stmt) })
}

// returnsResults reports whether stmt returns form's results, in order and as they are.
func (h *Helper) returnsResults(form *Form, stmt ast.Stmt) bool {
	ret, ok := stmt.(*ast.ReturnStmt)
	declared := h.Func.Signature().Results()
	if !ok || declared.Len() != len(form.Results) || len(ret.Results) != 0 && len(ret.Results) != declared.Len() {
		return false
	}
	for i, t := range form.Results {
		result := declared.At(i)
		_, named := types.Unalias(result.Type()).(*types.Named)
		if len(ret.Results) == 0 && t.Local != result || len(ret.Results) > 0 && !form.Is(ret.Results[i], t.Local) ||
			named || !types.Identical(typekind.Core(result.Type()), typekind.Core(t.Typ)) {
			return false
		}
	}
	return true
}

// readShortcut reports whether stmt is if len(s) == 0 { return nil } or if s == nil { return nil }.
func (h *Helper) readShortcut(form *Form, stmt ast.Stmt) bool {
	guard, ok := stmt.(*ast.IfStmt)
	if !ok || guard.Init != nil || guard.Else != nil || !form.Info.Types[only(match.Returned(only(guard.Body.List)))].IsNil() {
		return false
	}
	test, ok := match.As[*ast.BinaryExpr](guard.Cond)
	if !ok || test.Op != token.EQL {
		return false
	}
	ifEmpty := form.IsSourceLength(test.X) && form.IsInt(test.Y, 0)
	if !ifEmpty && (!form.Same(test.X, form.From) || !form.Info.Types[test.Y].IsNil()) {
		return false
	}
	if b := form.Building(); ifEmpty && !form.Guarded() && b != nil && !b.Spread {
		h.nothing = givesNil // Any other source gives some elements.
	} else if h.nothing == givesEmpty {
		h.nothing = givesEither
	}
	return true
}

// readWrapper returns decl as a helper if all it does is to call one of known:
//
//	return ToMap(s, f)
//	return ToMapIndexed(s, func(e E, _ int) (K, V) { return f(e) })
func (p *Pass) readWrapper(decl *ast.FuncDecl, known map[*types.Func]*Helper) *Helper {
	fn := p.Info.Defs[decl.Name].(*types.Func)
	params := fn.Signature().Params()
	call, ok := only(match.Returned(only(decl.Body.List))).(*ast.CallExpr)
	if !ok || len(call.Args) != params.Len() || !p.Is(call.Args[0], params.At(0)) || !sameTypes(p.Info.TypeOf(call.Fun), fn.Signature()) {
		return nil
	}
	name, _ := call.Fun.(*ast.Ident)
	callee, _ := p.Info.Uses[name].(*types.Func)
	if known[callee] == nil {
		return nil
	}
	h := *known[callee]
	h.Func = fn
	for i, arg := range call.Args[1:] {
		if callback := params.At(i + 1); params.Len() == 2 && h.Passes == PassKeyLast && p.dropsKey(arg, callback) {
			h.Passes = PassElement
		} else if !p.Is(arg, callback) {
			return nil
		}
	}
	h.NamedFuncs = hasNamedFunc(params)
	return &h
}

// dropsKey reports whether e is func(e E, _ int) R { return f(e) }.
func (p *Pass) dropsKey(e ast.Expr, f *types.Var) bool {
	lit, ok := e.(*ast.FuncLit)
	if !ok {
		return false
	}
	call, ok := only(match.Returned(only(lit.Body.List))).(*ast.CallExpr)
	return ok && p.Is(call.Fun, f) && p.Is(only(call.Args), p.Info.TypeOf(lit).(*types.Signature).Params().At(0)) && sameTypes(p.Info.TypeOf(lit), f.Type())
}

// sameTypes reports whether x and y are functions with the same results.
func sameTypes(x, y types.Type) bool {
	f, isFunc := x.Underlying().(*types.Signature)
	g, ok := y.Underlying().(*types.Signature)
	return isFunc && ok && !f.Variadic() && !g.Variadic() && types.Identical(f.Results(), g.Results())
}

func hasNamedFunc(params *types.Tuple) bool {
	return slices.ContainsFunc(slices.Collect(params.Variables())[1:], func(v *types.Var) bool {
		_, named := types.Unalias(v.Type()).(*types.Named)
		return named
	})
}

// only returns the one element of list, or else the zero value.
func only[T any](list []T) (one T) {
	if len(list) == 1 {
		return list[0]
	}
	return one
}
