package throwaway

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"
)

// ReadsTooEarly reports whether finishing value before later starts may change
// it. Go orders the calls in a statement, but not the reads of variables among them.
func (s *Survey) ReadsTooEarly(value ast.Expr, later ast.Node) bool {
	effects := s.Effects(value.Pos())
	return s.readsVariables(value) && effects.Disturbs(effects.Of(later), effects.OfExcept(s.isCall, value))
}

func (s *Survey) readsVariables(value ast.Expr) bool {
	return s.Info.Types[value].Value == nil && !s.isCall(ast.Unparen(value))
}

func (s *Survey) isCall(n ast.Node) bool {
	call, ok := n.(*ast.CallExpr)
	return ok && !s.Info.Types[call.Fun].IsType() && !s.Info.Types[call.Fun].IsBuiltin()
}

// weighEvaluationOrder notes a risk if a call later in a site's statement may
// change what a field's value is read from. Every form reads it before that call.
func (s *Survey) weighEvaluationOrder(t *Type) error {
	for _, made := range t.Sites {
		for _, value := range made.Values {
			if value == nil || !s.readsVariables(value) || s.isSettled(value) {
				continue
			}
			calls := s.callsAround(made.At)
			i, _ := slices.BinarySearchFunc(calls, made.At.Node().End(), func(call ast.Node, pos token.Pos) int { return int(call.Pos() - pos) })
			if j := slices.IndexFunc(calls[i:], func(call ast.Node) bool { return s.ReadsTooEarly(value, call) }); j >= 0 {
				t.Risk = fmt.Sprintf("%s would be read before the call at %s, which may change it", types.ExprString(value), s.Where(calls[i+j]))
				return nil
			}
		}
	}
	return nil
}

func (s *Survey) isSettled(e ast.Expr) bool {
	name, _ := ast.Unparen(e).(*ast.Ident)
	v, ok := s.Info.Uses[name].(*types.Var)
	return ok && s.Vars(e.Pos()).Settled(v, e.Pos())
}

// callsAround returns the calls that may write something in the simple statement or the expression around at.
func (s *Survey) callsAround(at inspector.Cursor) []ast.Node {
	for {
		if _, ok := at.Parent().Node().(ast.Expr); !ok {
			break
		}
		at = at.Parent()
	}
	switch at.Parent().Node().(type) {
	case *ast.AssignStmt, *ast.ReturnStmt, *ast.SendStmt, *ast.ValueSpec:
		at = at.Parent()
	}
	calls, ok := s.calls[at]
	if !ok {
		ast.Inspect(at.Node(), func(n ast.Node) bool {
			if s.isCall(n) && !s.Effects(n.Pos()).Of(n).ReadOnly() {
				calls = append(calls, n)
			}
			_, isFunc := n.(*ast.FuncLit)
			return !isFunc
		})
		s.calls[at] = calls
	}
	return calls
}

// OwnType returns the type that "x := e" would give x, or an invalid type if
// that is not known. The recorded type of an untyped e is that of its context.
func (s *Survey) OwnType(e ast.Expr) types.Type { return types.Default(s.typeAlone(e)) }

// typeAlone is like ownType, but leaves an untyped e untyped.
func (s *Survey) typeAlone(e ast.Expr) types.Type {
	invalid := types.Typ[types.Invalid]
	if s.IsGenericFunc(e) {
		return invalid
	}
	if _, basic := s.Info.TypeOf(e).Underlying().(*types.Basic); !basic {
		return s.Info.TypeOf(e)
	}
	for n := range ast.Preorder(e) {
		if _, ok := n.(*ast.FuncLit); ok {
			return invalid // Checking it again would add scopes to the package.
		}
	}
	alone := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}}
	pkg := s.At(e.Pos())
	if err := types.CheckExpr(pkg.Fset, pkg.Types, e.Pos(), e, alone); err != nil {
		return invalid
	}
	return alone.TypeOf(e)
}

// IsGenericFunc reports whether e names a generic function and leaves its type arguments to the context.
func (s *Survey) IsGenericFunc(e ast.Expr) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		return s.Info.Instances[e].TypeArgs.Len() > 0
	case *ast.SelectorExpr:
		return s.IsGenericFunc(e.Sel)
	}
	return false
}
