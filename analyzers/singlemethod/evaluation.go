package singlemethod

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
)

// nameVariables names the variables of fresh after their fields, and checks that they can be declared
// before the site's statement. That must start by evaluating the site, and only return or name it.
func (w *writer) nameVariables(t *carrier, made *site, fresh []*binding) error {
	if len(fresh) == 0 {
		return nil
	}
	stmt := statementOf(made)
	var first ast.Expr
	switch n := stmt.Node().(type) {
	case *ast.ReturnStmt:
		first = n.Results[0]
	case *ast.AssignStmt:
		if made.holder != nil && len(n.Lhs) == 1 {
			first = n.Rhs[0]
		}
	}
	pos := stmt.Node().Pos()
	if first == nil || !within(made.at.Node(), first) || stmt.ParentEdgeKind() != edge.BlockStmt_List || len(fresh) > 2 || w.vars.Jumps(pos) {
		return readsWorse("its fields would need variables at %s", w.where(made.at.Node()))
	}
	for i, b := range fresh {
		b.name = unexported(b.Name())
		_, isCopy := ast.Unparen(b.value).(*ast.Ident)
		if isCopy && w.Info.Types[b.value].Value == nil || w.isChained(b) || !token.IsIdentifier(b.name) || w.namesIn(t)[b.name] ||
			made.holder != nil && made.holder.Name() == b.name || !w.isFree(b.name, stmt.Node(), nil) || !w.reserve(made.at, b.name) {
			return readsWorse("the field %s would need a copy or another name", b.Name())
		}
		if err := w.canSpell(b, pos); err != nil {
			return err
		}
		if b.value != nil && slices.ContainsFunc(fresh[i+1:], func(next *binding) bool { return next.value != nil && w.readsTooEarly(b.value, next.value) }) {
			return fmt.Errorf("the fields would be evaluated in another order: %s", w.where(b.value))
		}
	}
	if len(fresh) == 2 && fresh[0].name == fresh[1].name {
		return readsWorse("the field %s would need a copy or another name", fresh[1].Name())
	}
	return nil
}

// canSpell checks that the declaration of b can be written at pos.
func (w *writer) canSpell(b *binding, pos token.Pos) error {
	trial := w.NewFix()
	if w.needsType(b) {
		trial.Type(pos, b.typ)
	}
	if b.value != nil {
		trial.MoveNode(b.value, pos, nil)
	}
	return trial.Err()
}

// readsTooEarly reports whether finishing value before later starts may change
// it. Go orders the calls in a statement, but not the reads of variables among them.
func (s *survey) readsTooEarly(value ast.Expr, later ast.Node) bool {
	return s.readsVariables(value) && s.effects.Disturbs(s.effects.Of(later), s.effects.OfExcept(s.isCall, value))
}

func (s *survey) readsVariables(value ast.Expr) bool {
	return s.Info.Types[value].Value == nil && !s.isCall(ast.Unparen(value))
}

func (s *survey) isCall(n ast.Node) bool {
	call, ok := n.(*ast.CallExpr)
	return ok && !s.Info.Types[call.Fun].IsType() && !s.Info.Types[call.Fun].IsBuiltin()
}

// weighEvaluationOrder notes a risk if a call later in a site's statement may
// change what a field's value is read from. Every form reads it before that call.
func (s *survey) weighEvaluationOrder(t *carrier) error {
	for _, made := range t.sites {
		for _, value := range made.values {
			if value == nil || !s.readsVariables(value) || s.isSettled(value) {
				continue
			}
			calls := s.callsAround(made.at)
			i, _ := slices.BinarySearchFunc(calls, made.at.Node().End(), func(call ast.Node, pos token.Pos) int { return int(call.Pos() - pos) })
			if j := slices.IndexFunc(calls[i:], func(call ast.Node) bool { return s.readsTooEarly(value, call) }); j >= 0 {
				t.risk = fmt.Sprintf("%s would be read before the call at %s, which may change it", types.ExprString(value), s.where(calls[i+j]))
				return nil
			}
		}
	}
	return nil
}

func (s *survey) isSettled(e ast.Expr) bool {
	name, _ := ast.Unparen(e).(*ast.Ident)
	v, ok := s.Info.Uses[name].(*types.Var)
	return ok && s.vars.Settled(v, e.Pos())
}

// callsAround returns the calls that may write something in the simple statement or the expression around at.
func (s *survey) callsAround(at inspector.Cursor) []ast.Node {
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
			if s.isCall(n) && !s.effects.Of(n).ReadOnly() {
				calls = append(calls, n)
			}
			_, isFunc := n.(*ast.FuncLit)
			return !isFunc
		})
		s.calls[at] = calls
	}
	return calls
}
