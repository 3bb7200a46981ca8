package write

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"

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
	w.tests = loop.CodeOf(w.loop.Stages)
	if g, ok := w.loop.OnlyGuard(); ok {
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
	dropped := b.predeclared(strconv.FormatBool(!kept))
	last := b.allButLastGuards(kept, dropped)
	if b.guards > 0 && w.needsRewording(last[0], kept) {
		b.leaveUnless(last, dropped) // as the guards before it do
		b.add("return " + b.predeclared(strconv.FormatBool(kept)))
	} else {
		b.hoist(last[0])
		b.beforeGuards(last)
		b.add("return " + w.condition(last, kept))
	}
	return b.closure(w.tests, w.TypeName(match.BoolType))
}

// mapper writes a function that runs steps and returns values.
func (w *Writer) mapper(steps []ast.Stmt, values []ast.Expr, results []types.Type) Closure {
	code := append(match.NodesOf(steps), match.NodesOf(values)...)
	if call := w.passedOn(steps, values); call != nil {
		steps, values = steps[:len(steps)-1], []ast.Expr{call}
	}
	if len(steps) == 0 && len(values) == 1 {
		if value, ok := w.funcValue(values[0], results...); ok {
			return value
		}
	}
	w.steps = len(steps)
	b := w.newBlock()
	b.steps(steps)
	b.finish("return " + strings.Join(w.texts(values), ", "))
	return b.closure(code, w.resultList(results))
}

// passedOn returns f(x) if the last of steps is a, b := f(x), and values are a and b.
func (w *Writer) passedOn(steps []ast.Stmt, values []ast.Expr) ast.Expr {
	if len(steps) == 0 {
		return nil
	}
	last, ok := steps[len(steps)-1].(*ast.AssignStmt)
	if !ok || last.Tok != token.DEFINE || len(last.Rhs) > 1 || !slices.EqualFunc(last.Lhs, values, w.loop.Same) || len(w.loop.Definitions(last)) != len(values) {
		return nil
	}
	if call, ok := last.Rhs[0].(*ast.CallExpr); ok {
		return call
	}
	return nil
}

func (w *Writer) texts(values []ast.Expr) []string {
	var texts []string
	for _, e := range values {
		texts = append(texts, w.text(e))
	}
	return texts
}

func (w *Writer) resultList(results []types.Type) string {
	var names []string
	for _, t := range results {
		names = append(names, w.TypeName(t))
	}
	if len(names) == 1 {
		return names[0]
	}
	return "(" + strings.Join(names, ", ") + ")"
}

// funcValue returns the function that e calls, if it can stand for a closure that returns e.
func (w *Writer) funcValue(e ast.Expr, results ...types.Type) (Closure, bool) {
	call, ok := match.As[*ast.CallExpr](e)
	params := w.parameters()
	var argument ast.Expr
	if ok && len(params) == 1 && len(call.Args) == 1 && w.loop.IsRead(call.Args[0]) {
		argument, params[0].v = call.Args[0], types.NewParam(token.NoPos, nil, w.Element, w.loop.Elem)
	}
	if !ok || w.offer != nil && w.offer.NamedFuncs || slices.ContainsFunc(params, func(p parameter) bool { return p.v == nil }) || !w.invariantCallee(call) {
		return Closure{}, false
	}
	var in, out []*types.Var
	for _, p := range params {
		in = append(in, p.v)
	}
	for _, t := range results {
		out = append(out, types.NewParam(token.NoPos, nil, "", t))
	}
	sig := types.NewSignatureType(nil, nil, nil, types.NewTuple(in...), types.NewTuple(out...), false)
	value, err := forward.For(w.loop.Rule).Value(forward.Closure{Signature: sig, Call: call, At: w.loop.Stmt.Pos(), OnlyCalled: true, ToUnnamed: true, Argument: argument})
	if err != nil {
		return Closure{}, false
	}
	w.typed = append(w.typed, call.Fun)
	return Closure{Head: w.Fix.FuncValue(w.loop.Stmt.Pos(), value, false)}, true
}

// invariantCallee reports whether call calls the same function, or the same
// method of the element, on each iteration.
func (w *Writer) invariantCallee(call *ast.CallExpr) bool {
	sel, ok := match.As[*ast.SelectorExpr](call.Fun)
	return w.loop.Invariant(call.Fun) || ok && w.loop.Variable(sel.X) != nil && len(call.Args) < len(w.parameters())
}

type parameter struct {
	v   *types.Var // nil if the loop has none
	typ types.Type
}

func (w *Writer) parameters() []parameter {
	element, key := parameter{w.loop.Value, w.loop.Elem}, parameter{w.loop.Key, w.loop.KeyType}
	return [...][]parameter{
		loop.PassElement: {element},
		loop.PassEntry:   {key, element},
		loop.PassKeyLast: {element, key},
	}[w.passes]
}

// parameterList writes the parameters of a closure made of code.
func (w *Writer) parameterList(code []ast.Node) string {
	inCode := func(at inspector.Cursor) bool { return match.InAny(code, at.Node().Pos()) }
	element, key := "_", "_"
	if slices.ContainsFunc(w.loop.Reads, inCode) || slices.ContainsFunc(w.loop.UsesIn(w.loop.Value), inCode) {
		element = w.Element
	}
	if slices.ContainsFunc(w.loop.UsesIn(w.loop.Key), func(at inspector.Cursor) bool { return inCode(at) && !w.loop.IsRead(at.Parent().Node()) }) {
		key = w.loop.Key.Name()
	}
	pair := func(first string, t types.Type, second string, u types.Type) string {
		if types.Identical(t, u) {
			return first + ", " + second + " " + w.TypeName(t)
		}
		return first + " " + w.TypeName(t) + ", " + second + " " + w.TypeName(u)
	}
	switch w.passes {
	case loop.PassEntry:
		return pair(key, w.loop.KeyType, element, w.loop.Elem)
	case loop.PassKeyLast:
		return pair(element, w.loop.Elem, key, w.loop.KeyType)
	}
	return element + " " + w.TypeName(w.loop.Elem)
}
