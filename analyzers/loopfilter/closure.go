package loopfilter

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/forward"
)

// A closure is a function argument: a literal, or with no body a func value.
type closure struct {
	head string
	body []string // statements and comments
}

// predicate writes the stages as a function that returns whether an element
// gets through them or, unless kept, whether it does not.
func (w *writer) predicate(kept bool) closure {
	w.tests = code(w.stages)
	if g, ok := w.onlyGuard(); ok {
		cond, positive := ast.Unparen(g.guard.Cond), g.skips != kept
		if not, ok := cond.(*ast.UnaryExpr); ok && not.Op == token.NOT {
			cond, positive = not.X, !positive
		}
		if positive {
			if value, ok := w.funcValue(cond, boolType); ok {
				return value
			}
		}
	}
	b := w.newBlock()
	last := b.allButLastGuards(strconv.FormatBool(!kept))
	b.hoist(last[0])
	b.beforeGuards(last)
	b.add("return " + w.condition(last, kept))
	return b.closure(w.tests, w.typeName(boolType))
}

// mapper writes a function that runs steps and returns value as a result.
func (w *writer) mapper(steps []ast.Stmt, value ast.Expr, result types.Type) closure {
	if len(steps) == 0 {
		if value, ok := w.funcValue(value, result); ok {
			return value
		}
	}
	b := w.newBlock()
	b.steps(steps)
	b.finish("return " + w.text(value))
	return b.closure(append(nodesOf(steps), value), w.typeName(result))
}

// funcValue returns the function that e calls, if it can stand for a closure that returns e.
func (w *writer) funcValue(e ast.Expr, result types.Type) (closure, bool) {
	call, ok := as[*ast.CallExpr](e)
	params := w.parameters()
	if !ok || w.helper != nil && w.helper.NamedFuncs || slices.ContainsFunc(params, func(p parameter) bool { return p.v == nil }) || !w.invariantCallee(call) {
		return closure{}, false
	}
	var vars []*types.Var
	for _, p := range params {
		vars = append(vars, p.v)
	}
	sig := types.NewSignatureType(nil, nil, nil, types.NewTuple(vars...), types.NewTuple(types.NewParam(token.NoPos, nil, "", result)), false)
	value, err := forward.For(w.Context).Value(forward.Closure{Signature: sig, Call: call, At: w.stmt.Pos(), OnlyCalled: true})
	if err != nil {
		return closure{}, false
	}
	w.typed = append(w.typed, call.Fun)
	return closure{head: value.Text(w.fix, w.stmt.Pos(), false)}, true
}

// invariantCallee reports whether call calls the same function, or the same
// method of the element, on each iteration.
func (w *writer) invariantCallee(call *ast.CallExpr) bool {
	sel, ok := as[*ast.SelectorExpr](call.Fun)
	return w.invariant(call.Fun) || ok && w.variable(sel.X) != nil && len(call.Args) < len(w.parameters())
}

type parameter struct {
	v   *types.Var // nil if the loop has none
	typ types.Type
}

func (w *writer) parameters() []parameter {
	element, key := parameter{w.value, w.elem}, parameter{w.key, w.keyType}
	return [...][]parameter{
		passElement:         {element},
		passEntry:           {key, element},
		passElementAndIndex: {element, key},
	}[w.passes]
}

// parameterList writes the parameters of a closure made of code.
func (w *writer) parameterList(code []ast.Node) string {
	inCode := func(at inspector.Cursor) bool { return inAny(code, at.Node().Pos()) }
	element, key := "_", "_"
	if slices.ContainsFunc(w.reads, inCode) || slices.ContainsFunc(w.usesIn(w.value), inCode) {
		element = w.element
	}
	if slices.ContainsFunc(w.usesIn(w.key), func(at inspector.Cursor) bool { return inCode(at) && !w.isRead(at.Parent().Node()) }) {
		key = w.key.Name()
	}
	pair := func(first string, t types.Type, second string, u types.Type) string {
		if types.Identical(t, u) {
			return first + ", " + second + " " + w.typeName(t)
		}
		return first + " " + w.typeName(t) + ", " + second + " " + w.typeName(u)
	}
	switch w.passes {
	case passEntry:
		return pair(key, w.keyType, element, w.elem)
	case passElementAndIndex:
		return pair(element, w.elem, key, w.keyType)
	}
	return element + " " + w.typeName(w.elem)
}
