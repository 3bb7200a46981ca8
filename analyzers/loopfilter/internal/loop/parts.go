package loop

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/funclint/funclint/internal/proof/match"
)

// A partReader finds out where a helper gets its test and its values from.
type partReader struct {
	h         *Helper
	form      *Form
	callbacks []*types.Var
	calls     []*ast.CallExpr       // of each callback
	held      map[*types.Var]result // by the loop's temporaries
}

// A result is one of those that a callback returns.
type result struct{ callback, index int }

// readParts reports whether the test and each value of form are the element, a
// constant or the result of a callback, and the loop computes nothing else.
func (h *Helper) readParts(form *Form) bool {
	params := h.Func.Signature().Params()
	r := &partReader{h: h, form: form, callbacks: slices.Collect(params.Variables())[1:], held: map[*types.Var]result{}}
	r.calls, h.Callbacks, h.NamedFuncs = make([]*ast.CallExpr, len(r.callbacks)), make([][]Part, len(r.callbacks)), hasNamedFunc(params)
	var guard ast.Expr
	for _, n := range append(CodeOf(form.Stages), match.NodesOf(form.Steps)...) {
		switch n := n.(type) {
		case *ast.AssignStmt:
			if !r.readDefinition(n) {
				return false
			}
		case ast.Expr:
			if guard != nil || !r.readTest(n) {
				return false
			}
			guard = n
		default:
			return false
		}
	}
	for i, v := range form.Values {
		if !r.readValue(Part(i), v) {
			return false
		}
	}
	if !r.callsInOrder(guard) {
		return false
	}
	r.findRereads()
	return true
}

// readDefinition reads k, v := f(e).
func (r *partReader) readDefinition(stmt *ast.AssignStmt) bool {
	callback, ok := r.readCall(only(stmt.Rhs))
	for i, lhs := range stmt.Lhs {
		name, _ := lhs.(*ast.Ident)
		v, defined := r.form.Info.Defs[name].(*types.Var)
		r.held[v], ok = result{callback, i}, ok && defined
	}
	return ok
}

// readCall returns the callback that e calls, if this is its first call and it passes what the others do.
func (r *partReader) readCall(e ast.Expr) (callback int, ok bool) {
	call, ok := match.As[*ast.CallExpr](e)
	if !ok {
		return 0, false
	}
	callback = slices.Index(r.callbacks, r.form.Variable(call.Fun))
	passes, ok := r.passing(call.Args)
	first := !slices.ContainsFunc(r.calls, func(c *ast.CallExpr) bool { return c != nil })
	if callback < 0 || !ok || r.calls[callback] != nil || !first && passes != r.h.Passes {
		return 0, false
	}
	sig, ok := r.callbacks[callback].Type().Underlying().(*types.Signature)
	if !ok || sig.Variadic() {
		return 0, false
	}
	r.calls[callback], r.h.Passes = call, passes
	r.h.Callbacks[callback] = slices.Repeat([]Part{unread}, sig.Results().Len())
	r.h.repeats = r.h.repeats || len(r.form.Uses(r.callbacks[callback])) > 1
	return callback, true
}

// unread marks a result of a callback that the loop has not used so far.
const unread Part = -2

func (r *partReader) passing(args []ast.Expr) (Passing, bool) {
	switch isKey := func(e ast.Expr) bool { return r.form.Is(e, r.form.Key) }; {
	case len(args) == 2 && isKey(args[0]):
		return PassEntry, r.isElement(args[1])
	case len(args) == 2 && isKey(args[1]):
		return PassKeyLast, r.isElement(args[0])
	}
	return PassElement, r.isElement(only(args))
}

// isElement is like [Loop.IsElement], but takes m[k] whatever the type of k. [Helper.fit] minds NaN.
func (r *partReader) isElement(e ast.Expr) bool {
	index, ok := match.As[*ast.IndexExpr](e)
	return r.form.Is(e, r.form.Value) || ok && r.form.Is(index.Index, r.form.Key) && r.form.Same(index.X, r.form.From)
}

// readResult records that part is e, if that is the result of a callback.
func (r *partReader) readResult(part Part, e ast.Expr) bool {
	from, ok := r.held[r.form.Variable(e)]
	if !ok {
		from.callback, ok = r.readCall(e)
	}
	if !ok || r.h.Callbacks[from.callback][from.index] != unread {
		return false
	}
	r.h.Callbacks[from.callback][from.index] = part
	return true
}

func (r *partReader) readTest(cond ast.Expr) bool {
	guard := r.form.Stages[slices.IndexFunc(r.form.Stages, func(s Stage) bool { return s.Guard != nil })]
	r.h.Negated = guard.Skips
	if not, ok := match.As[*ast.UnaryExpr](cond); ok && not.Op == token.NOT {
		cond, r.h.Negated = not.X, !r.h.Negated
	}
	return r.readResult(Test, cond)
}

// readValue rules out a value that is converted as it is stored, as in a function that makes a []any.
func (r *partReader) readValue(part Part, v Value) bool {
	switch {
	case !types.Identical(types.Default(r.form.Info.TypeOf(v.Expr)), v.Type):
		return false
	case r.isElement(v.Expr):
		r.h.fixed[part] = theElement
	case r.form.ConstantOf(v.Expr) != "":
		r.h.fixed[part] = r.form.ConstantOf(v.Expr)
	default:
		return r.readResult(part, v.Expr)
	}
	return true
}

// callsInOrder reports whether the callbacks run as the user's code would: the
// test, and then the values from left to right, only for an element that has
// passed. A callback that returns the test with some values must be the only one.
func (r *partReader) callsInOrder(guard ast.Expr) bool {
	last, end := unread, token.NoPos
	for i, parts := range r.h.Callbacks {
		tests := slices.Contains(parts, Test)
		switch {
		case len(parts) == 0 || slices.Min(parts) <= last || r.calls[i].Pos() < end:
			return false
		case tests && len(parts) > 1 && (len(r.calls) > 1 || r.h.Negated):
			return false
		case !tests && guard != nil && r.calls[i].Pos() < guard.End():
			return false
		case !slices.IsSorted(slices.DeleteFunc(slices.Clone(parts), func(p Part) bool { return p == Test })):
			return false
		}
		last, end = slices.Max(parts), r.calls[i].End()
	}
	return true
}

func (r *partReader) findRereads() {
	for n := range ast.Preorder(r.form.Body) {
		if index, ok := n.(*ast.IndexExpr); ok && r.isElement(index) && (r.form.Kind == FromMap || len(r.calls) > 0 && index.Pos() >= r.calls[0].End()) {
			r.h.rereads = true
		}
	}
}
