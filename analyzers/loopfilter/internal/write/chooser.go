package write

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// chooser writes a function that returns the given parts of a guarded loop, or zero values for an element that is dropped:
//
//	func(u User) (string, bool) { return u.Mail, u.Admin }
func (w *Writer) chooser(form *loop.Form, parts []loop.Part) Closure {
	w.tests, w.steps = loop.CodeOf(w.loop.Stages), len(form.Steps)
	results := form.ResultsOf(parts)
	values := make([]ast.Expr, len(parts))
	returning := func(test string, value func(i int) string) string {
		list := make([]string, len(parts))
		for i, part := range parts {
			if list[i] = test; part != loop.Test {
				list[i] = value(i)
			}
		}
		return strings.Join(list, ", ")
	}
	for i, part := range parts {
		if values[i] = w.loop.Stages[len(w.loop.Stages)-1].Guard.Cond; part != loop.Test {
			values[i] = form.Values[part].Expr
		}
	}
	if value, ok := w.funcValue(w.chosenBy(form, values), results...); ok {
		return value
	}
	computed := func(i int) string { return w.text(values[i]) }
	dropped := func() string {
		return returning(w.predeclared("false"), func(i int) string { return w.zero(results[i]) })
	}

	b := w.newBlock()
	all := w.groups(true)
	if len(all) > 2 || len(all) == 2 && all[0][0].Guard != nil {
		b.allButLastGuards(true, dropped())
	} else {
		b.allButLastGuards(true, "") // There are only steps.
	}
	switch last := all[len(all)-1]; {
	case slices.Contains(parts, loop.Test) && w.costsNothing(form) && !w.needsRewording(last[0], true):
		b.hoist(last[0])
		b.beforeGuards(last)
		b.finish("return " + returning(w.condition(last, true), computed))
	case last[0].Skips:
		b.leaveUnless(last, dropped())
		b.steps(form.Steps)
		b.finish("return " + returning(w.predeclared("true"), computed))
	default:
		b.open(last, true)
		b.steps(form.Steps)
		b.finish("return " + returning(w.predeclared("true"), computed))
		b.add("}", "return "+dropped())
	}
	return b.closure(w.loop.Code, w.resultList(results))
}

// chosenBy returns f(e) if the loop is if r, ok := f(e); ok { … r … }, or nil. values are the callback's results.
func (w *Writer) chosenBy(form *loop.Form, values []ast.Expr) ast.Expr {
	code := loop.CodeOf(w.loop.Stages)
	first, ok := code[0].(ast.Stmt)
	if !ok || len(code) != 2 || len(form.Steps) > 0 || !w.offer.Tests() {
		return nil
	}
	values = slices.Clone(values)
	if guard := w.loop.Stages[len(w.loop.Stages)-1]; guard.Skips {
		not, ok := guard.Guard.Cond.(*ast.UnaryExpr)
		if !ok || not.Op != token.NOT {
			return nil
		}
		values[slices.Index(values, guard.Guard.Cond)] = not.X
	}
	return w.passedOn([]ast.Stmt{first}, values)
}

// costsNothing reports whether the values can be evaluated for every element, and
// before the test. That rules out p.name after a test that p is not nil.
func (w *Writer) costsNothing(form *loop.Form) bool {
	test := w.loop.Effects.Of(w.loop.Stages[len(w.loop.Stages)-1].Guard.Cond)
	return len(form.Steps) == 0 && !slices.ContainsFunc(form.Values, func(v loop.Value) bool {
		does := w.loop.Effects.OfExcept(w.loop.IsRead, v.Expr)
		return !w.loop.Same(v.Expr, v.Expr) || !does.Inert() || !test.ReadOnly() && (w.loop.Variable(v.Expr) == nil || !w.loop.Vars.Constant(w.loop.Variable(v.Expr)))
	})
}

// zero writes the zero value of t.
func (w *Writer) zero(t types.Type) string {
	switch u := t.Underlying().(type) {
	case *types.Basic:
		switch {
		case u.Info()&types.IsString != 0:
			return `""`
		case u.Info()&types.IsBoolean != 0:
			return w.predeclared("false")
		case u.Info()&types.IsNumeric != 0:
			return "0"
		}
	case *types.Struct, *types.Array:
		return w.TypeName(t) + "{}"
	}
	if typekind.IsTypeParam(t) {
		w.Fix.Fail(readable.Fault("the zero value of " + t.String() + " would need a variable"))
	}
	return w.predeclared("nil")
}
