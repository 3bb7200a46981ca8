package flow

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/proof/builds"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// A search goes back from a pointer or a func value to the expressions that make it.
type search struct {
	*Analysis
	found   []Value
	visited map[*types.Var]bool
	steps   int
}

// sourcesOf returns what the value at can be, nil aside: function literals and
// names, addresses, and calls that return a new variable. It fails unless all are known.
func (t *Analysis) sourcesOf(at inspector.Cursor) ([]Value, bool) {
	s := &search{Analysis: t, visited: map[*types.Var]bool{}}
	if !s.value(Value{At: at}) {
		return nil, false
	}
	return s.found, true
}

func (s *search) value(value Value) bool {
	if s.steps++; s.steps > maxAliases {
		return false
	}
	value.At = syntax.Inner(value.At)
	switch e := value.At.Node().(type) {
	case *ast.Ident:
		switch obj := s.pkg.Info.Uses[e].(type) {
		case *types.Nil:
			return true
		case *types.Var:
			return place.IsLocal(obj) && s.variable(obj)
		}
	case *ast.SelectorExpr:
		field, ok := s.pkg.Info.Uses[e.Sel].(*types.Var)
		return ok && field.IsField() && s.confined(field.Origin()) && s.variable(field.Origin())
	case *ast.FuncLit:
	case *ast.UnaryExpr:
		if e.Op != token.AND {
			return false
		}
	default:
		if !s.isNew(value, 0) {
			return false
		}
	}
	s.found = append(s.found, value)
	return true
}

func (s *search) variable(v *types.Var) bool {
	if s.visited[v] {
		return true
	}
	s.visited[v] = true
	values, ok := s.assignedTo(v)
	return ok && !slices.ContainsFunc(values, func(value Value) bool { return !s.value(value) })
}

// assignedTo returns all that is ever assigned to a local variable or a confined field.
func (t *Analysis) assignedTo(v *types.Var) ([]Value, bool) {
	all, ok := t.assigned[v]
	if !ok {
		all.values, all.complete = t.findAssigned(v)
		t.assigned[v] = all
	}
	return all.values, all.complete
}

type assignments struct {
	values   []Value
	complete bool
}

func (t *Analysis) findAssigned(v *types.Var) ([]Value, bool) {
	values, ok := t.firstValues(v)
	for _, use := range t.pkg.Uses(v) {
		at := syntax.Outer(Reference(t.pkg.Info, use))
		switch kind, i := at.ParentEdge(); {
		case kind == edge.KeyValueExpr_Key && v.IsField() && at == use:
			values = append(values, Value{At: at.Parent().ChildAt(edge.KeyValueExpr_Value, -1)})
		case kind == edge.AssignStmt_Lhs:
			values = append(values, nthOf(at.Parent(), edge.AssignStmt_Rhs, len(at.Parent().Node().(*ast.AssignStmt).Rhs), i))
		case AccessOf(t.pkg.Info, at) != Read:
			return nil, false
		}
	}
	return values, ok
}

// nthOf returns the i'th value of a list of n expressions in parent, which may be one of several values.
func nthOf(parent inspector.Cursor, list edge.Kind, n, i int) Value {
	if n == 1 {
		return Value{parent.ChildAt(list, 0), i}
	}
	return Value{At: parent.ChildAt(list, i)}
}

// firstValues returns what v may start with, apart from zero and the keyed elements of literals.
func (t *Analysis) firstValues(v *types.Var) ([]Value, bool) {
	def, ok := t.pkg.Def(v)
	if !ok {
		return nil, false
	}
	switch kind, i := def.ParentEdge(); {
	case v.IsField():
		return t.unkeyedValues(v), true
	case v.Kind() == types.ResultVar:
		return t.returnedBy(t.resultOf(v)), true
	case v.Kind() == types.ParamVar:
		return t.argumentsFor(v, syntax.EnclosingFunc(def))
	case kind == edge.AssignStmt_Lhs && t.pkg.Info.Defs[def.Node().(*ast.Ident)] == v:
		return []Value{nthOf(def.Parent(), edge.AssignStmt_Rhs, len(def.Parent().Node().(*ast.AssignStmt).Rhs), i)}, true
	case kind == edge.ValueSpec_Names:
		if n := len(def.Parent().Node().(*ast.ValueSpec).Values); n > 0 {
			return []Value{nthOf(def.Parent(), edge.ValueSpec_Values, n, i)}, true
		}
		return nil, true
	}
	return nil, false
}

func (t *Analysis) argumentsFor(param *types.Var, fn inspector.Cursor) ([]Value, bool) {
	calls, ok := t.directCalls(fn)
	sig := place.For(t.pkg).Signature(fn)
	if !ok || sig.Variadic() {
		return nil, false
	}
	index := slices.Index(slices.Collect(sig.Params().Variables()), param)
	var values []Value
	for _, call := range calls {
		values = append(values, nthOf(call, edge.CallExpr_Args, len(call.Node().(*ast.CallExpr).Args), index))
	}
	return values, true
}

// returnedBy returns the operands of fn's return statements for one result.
func (t *Analysis) returnedBy(fn inspector.Cursor, index int) []Value {
	var values []Value
	for at := range fn.Preorder((*ast.ReturnStmt)(nil)) {
		if n := len(at.Node().(*ast.ReturnStmt).Results); n > 0 && syntax.EnclosingFunc(at) == fn {
			values = append(values, nthOf(at, edge.ReturnStmt_Results, n, index))
		}
	}
	return values
}

// maxNesting is how many constructors deep isNew looks.
const maxNesting = 4

// isNew reports whether value is nil or a pointer to a variable that nothing else points to.
func (t *Analysis) isNew(value Value, depth int) bool {
	switch e := syntax.Inner(value.At).Node().(type) {
	case *ast.UnaryExpr:
		_, literal := ast.Unparen(e.X).(*ast.CompositeLit)
		return literal && e.Op == token.AND
	case *ast.CallExpr:
		switch callee := typeutil.Callee(t.pkg.Info, e).(type) {
		case *types.Builtin:
			return callee.Name() == "new"
		case *types.Func:
			return stdlib.Allocates(callee) || depth < maxNesting && t.returnsNew(t.bodyOf(callee, e.Pos()), value.Nth, depth+1)
		}
	case *ast.Ident:
		return t.pkg.Info.Types[e].IsNil()
	}
	return false
}

// bodyOf returns the declaration of fn if it is not generic, and has one body for all the builds of pos.
func (t *Analysis) bodyOf(fn *types.Func, pos token.Pos) (decl inspector.Cursor) {
	if !isGeneric(fn) {
		decl, _ = builds.For(t.pkg).Declaration(fn, pos)
	}
	return decl
}

func (t *Analysis) returnsNew(fn inspector.Cursor, index, depth int) bool {
	if !fn.Valid() {
		return false
	}
	if result := place.For(t.pkg).Signature(fn).Results().At(index); result.Name() != "" {
		return t.keptForResult(result, fn, depth)
	}
	return !slices.ContainsFunc(t.returnedBy(fn, index), func(value Value) bool {
		name, _ := value.At.Node().(*ast.Ident)
		if v, ok := t.pkg.Info.Uses[name].(*types.Var); ok {
			return v.Kind() != types.LocalVar || !t.keptForResult(v, fn, depth)
		}
		return !t.isNew(value, depth)
	})
}

// keptForResult reports whether fn only gives v new values, fills in their fields and returns it.
func (t *Analysis) keptForResult(v *types.Var, fn inspector.Cursor, depth int) bool {
	values, ok := t.assignedTo(v)
	for _, use := range t.pkg.Uses(v) {
		switch ok = ok && syntax.EnclosingFunc(use) == fn; use.ParentEdgeKind() {
		case edge.AssignStmt_Lhs:
		case edge.SelectorExpr_X:
			isField := t.pkg.Info.Selections[use.Parent().Node().(*ast.SelectorExpr)].Kind() == types.FieldVal
			ok = ok && isField && AccessOf(t.pkg.Info, use.Parent()) != Addressed
		case edge.ReturnStmt_Results:
			ok = ok && returnsOnce(t.pkg.Info, use, v)
		default:
			return false
		}
	}
	return ok && !slices.ContainsFunc(values, func(value Value) bool {
		return !IsVariable(t.pkg.Info, value.At.Node().(ast.Expr), v) && !t.isNew(value, depth)
	})
}

// returnsOnce reports whether use is the only operand of its return statement that is v.
func returnsOnce(info *types.Info, use inspector.Cursor, v *types.Var) bool {
	return !slices.ContainsFunc(use.Parent().Node().(*ast.ReturnStmt).Results, func(e ast.Expr) bool {
		return e != use.Node() && IsVariable(info, e, v)
	})
}
