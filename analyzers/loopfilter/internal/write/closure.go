package write

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/internal/proof/forward"
	"github.com/funclint/funclint/internal/proof/match"
)

// A Closure is a function argument: a literal, or with no body a func value.
type Closure struct {
	Head string
	Body []string // statements and comments
}

// Predicate writes the stages as a function that returns whether an element
// gets through them or, unless kept, whether it does not.
func (w *Writer) Predicate(kept bool) Closure {
	w.Tests = loop.CodeOf(w.Stages)
	if g, ok := w.OnlyGuard(); ok {
		cond, positive := ast.Unparen(g.Guard.Cond), g.Skips != kept
		if not, ok := cond.(*ast.UnaryExpr); ok && not.Op == token.NOT {
			cond, positive = not.X, !positive
		}
		if positive {
			if value, ok := w.funcValue(cond, match.BoolType); ok {
				return value
			}
		}
	}
	b := w.newBlock()
	last := b.allButLastGuards(strconv.FormatBool(!kept))
	b.hoist(last[0])
	b.beforeGuards(last)
	b.add("return " + w.condition(last, kept))
	return b.closure(w.Tests, w.TypeName(match.BoolType))
}

// Mapper writes a function that runs steps and returns value as a result.
func (w *Writer) Mapper(steps []ast.Stmt, value ast.Expr, result types.Type) Closure {
	if len(steps) == 0 {
		if value, ok := w.funcValue(value, result); ok {
			return value
		}
	}
	b := w.newBlock()
	b.steps(steps)
	b.finish("return " + w.text(value))
	return b.closure(append(match.NodesOf(steps), value), w.TypeName(result))
}

// funcValue returns the function that e calls, if it can stand for a closure that returns e.
func (w *Writer) funcValue(e ast.Expr, result types.Type) (Closure, bool) {
	call, ok := match.As[*ast.CallExpr](e)
	params := w.parameters()
	if !ok || w.Helper != nil && w.Helper.NamedFuncs || slices.ContainsFunc(params, func(p parameter) bool { return p.v == nil }) || !w.invariantCallee(call) {
		return Closure{}, false
	}
	var vars []*types.Var
	for _, p := range params {
		vars = append(vars, p.v)
	}
	sig := types.NewSignatureType(nil, nil, nil, types.NewTuple(vars...), types.NewTuple(types.NewParam(token.NoPos, nil, "", result)), false)
	value, err := forward.For(w.Context).Value(forward.Closure{Signature: sig, Call: call, At: w.Stmt.Pos(), OnlyCalled: true, ToUnnamed: true})
	if err != nil {
		return Closure{}, false
	}
	w.typed = append(w.typed, call.Fun)
	return Closure{Head: w.Fix.FuncValue(w.Stmt.Pos(), value, false)}, true
}

// invariantCallee reports whether call calls the same function, or the same
// method of the element, on each iteration.
func (w *Writer) invariantCallee(call *ast.CallExpr) bool {
	sel, ok := match.As[*ast.SelectorExpr](call.Fun)
	return w.Invariant(call.Fun) || ok && w.Variable(sel.X) != nil && len(call.Args) < len(w.parameters())
}

type parameter struct {
	v   *types.Var // nil if the loop has none
	typ types.Type
}

func (w *Writer) parameters() []parameter {
	element, key := parameter{w.Value, w.Elem}, parameter{w.Key, w.KeyType}
	return [...][]parameter{
		PassElement:         {element},
		PassEntry:           {key, element},
		passElementAndIndex: {element, key},
	}[w.passes]
}

// parameterList writes the parameters of a closure made of code.
func (w *Writer) parameterList(code []ast.Node) string {
	inCode := func(at inspector.Cursor) bool { return match.InAny(code, at.Node().Pos()) }
	element, key := "_", "_"
	if slices.ContainsFunc(w.Reads, inCode) || slices.ContainsFunc(w.UsesIn(w.Value), inCode) {
		element = w.Element
	}
	if slices.ContainsFunc(w.UsesIn(w.Key), func(at inspector.Cursor) bool { return inCode(at) && !w.IsRead(at.Parent().Node()) }) {
		key = w.Key.Name()
	}
	pair := func(first string, t types.Type, second string, u types.Type) string {
		if types.Identical(t, u) {
			return first + ", " + second + " " + w.TypeName(t)
		}
		return first + " " + w.TypeName(t) + ", " + second + " " + w.TypeName(u)
	}
	switch w.passes {
	case PassEntry:
		return pair(key, w.KeyType, element, w.Elem)
	case passElementAndIndex:
		return pair(element, w.Elem, key, w.KeyType)
	}
	return element + " " + w.TypeName(w.Elem)
}
