// Package touch finds the accesses that a function makes for its caller, through
// a pointer, slice or map that it is given: errs.Add(err) writes errs.
//
// It lists only what the function does before it first synchronises, and not
// under a test of that same memory, as lazy initialisation is. So it suits a
// search for races, and proves nothing.
package touch

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/library"
	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/internal/proof/callee"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// An Analysis answers for the calls of one package.
type Analysis struct {
	pkg       *place.Index
	calls     *callee.Analysis
	order     *order.Analysis
	functions map[inspector.Cursor]map[int][]summary.Touch
}

// New returns an Analysis of pkg.
func New(pkg source.Holder, ordering *order.Analysis) *Analysis {
	return &Analysis{place.For(pkg), callee.For(pkg), ordering, map[inspector.Cursor]map[int][]summary.Touch{}}
}

// Through returns the accesses that a function makes when it is given the value of access.
func (a *Analysis) Through(access place.Access) []place.Access {
	call, i, value, ok := a.passed(access)
	if !ok || call.ParentEdgeKind() == edge.GoStmt_Call || call.ParentEdgeKind() == edge.DeferStmt_Call {
		return nil
	}
	var all []place.Access
	for _, t := range a.touches(call.Node().(*ast.CallExpr), i) {
		made := place.Access{Place: value.With(t.Path...), Ident: access.Ident, Expr: call}
		switch t.Mode {
		case summary.Result:
			made = place.Classify(a.pkg.Info, made.Place, call)
			made.Ident = access.Ident
			all = append(all, a.Through(made)...)
		case summary.Write, summary.AtomicWrite:
			made.Mode = place.Update
		}
		made.Atomic = t.Mode == summary.AtomicRead || t.Mode == summary.AtomicWrite
		if !made.IsAddress() && made.Mode != place.Address {
			all = append(all, made)
		}
	}
	return all
}

// passed returns the call that gets the value of access, as which parameter, and the place of that value.
func (a *Analysis) passed(access place.Access) (call inspector.Cursor, i int, value place.Place, ok bool) {
	at, value := syntax.Outer(access.Expr), access.Place
	if _, isSlicing := access.Expr.Node().(*ast.SliceExpr); access.Writes() || isSlicing {
		return call, 0, value, false
	}
	if access.Mode == place.Address {
		value = value.With(place.Step{Kind: summary.Address})
	}
	if at.ParentEdgeKind() == edge.CallExpr_Args {
		return at.Parent(), at.ParentEdgeIndex(), value, true
	}
	if access.Mode == place.Read && at.ParentEdgeKind() == edge.SelectorExpr_X {
		at = at.Parent()
	}
	sel, ok := at.Node().(*ast.SelectorExpr)
	method := a.pkg.Info.Selections[sel]
	if !ok || method == nil || method.Kind() != types.MethodVal || at.ParentEdgeKind() != edge.CallExpr_Fun {
		return call, 0, value, false
	}
	if _, t := place.Embedded(method); typekind.IsPointer(t) && !place.HasPointerReceiver(method) {
		value = value.With(place.Step{Kind: place.Deref})
	}
	return at.Parent(), summary.Receiver, value, true
}

func (a *Analysis) touches(call *ast.CallExpr, i int) []summary.Touch {
	c := a.calls.Of(call)
	if c.Func == nil || c.IsMethodExpr() {
		return nil
	}
	params := c.Func.Signature().Params()
	switch listed := a.order.Listed(call).Touch; {
	case i >= params.Len() || c.Func.Signature().Variadic() && i == params.Len()-1:
		return nil
	case listed.Path != nil:
		if listed.Param != i || !a.fits(call, listed) {
			return nil
		}
		return []summary.Touch{listed.Touch}
	case c.Decl.Valid():
		return a.Of(c.Decl)[i]
	}
	return a.pkg.Summary(c.Func).Param(i).Touches
}

// fits reports whether the operand of call is one of which the table's touch is true.
func (a *Analysis) fits(call *ast.CallExpr, listed library.Touch) bool {
	var operand ast.Expr
	if listed.Param != summary.Receiver {
		operand = call.Args[listed.Param]
	} else if sel, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr); ok {
		operand = sel.X
	}
	switch listed.Only {
	case library.Pointer:
		return typekind.IsPointer(a.pkg.Info.TypeOf(operand))
	case library.Buffer:
		return library.IsBuffer(a.pkg.Info.TypeOf(operand))
	case library.PlainRandom:
		made, ok := a.order.Value(operand).(*ast.CallExpr)
		return ok && len(made.Args) == 1 && a.order.Listed(a.order.Value(made.Args[0])).Role == library.MakesSource
	}
	return true
}

// maxTouches and maxSteps bound what is kept for one parameter.
const maxTouches, maxSteps = 8, 5

// addTouch notes access, which starts at a parameter, unless the caller cannot see it.
func addTouch(touches []summary.Touch, access place.Access) []summary.Touch {
	t := summary.Touch{Path: access.Path}
	switch {
	case access.Atomic || access.Mode == place.Address || !access.Indirect() || len(t.Path) > maxSteps:
		return touches
	case access.Writes():
		t.Mode = summary.Write
	}
	i := slices.IndexFunc(touches, func(u summary.Touch) bool { return slices.Equal(t.Path, u.Path) })
	if i < 0 {
		return append(touches, t)
	}
	touches[i].Mode = max(touches[i].Mode, t.Mode)
	return touches
}
