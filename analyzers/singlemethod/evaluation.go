package singlemethod

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
)

// maxOvertaken is the number of operands that may stand between a closure and the declarations of its variables.
const maxOvertaken = 8

// canDeclareBefore returns the statement of a site, and checks that evaluating
// the values of fresh just before it is the same as evaluating them at the site.
func (w *writer) canDeclareBefore(made *site, fresh []*binding) (inspector.Cursor, error) {
	if len(fresh) == 0 {
		return inspector.Cursor{}, nil
	}
	stmt, ok := statementOf(made.at)
	if !ok || w.vars.Jumps(stmt.Node().Pos()) {
		return stmt, errors.New("its fields have nowhere to be declared: the literal is not evaluated once by a statement")
	}
	var earlier []ast.Node
	for at := made.at; at != stmt; at = at.Parent() {
		for before, ok := at.PrevSibling(); ok; before, ok = before.PrevSibling() {
			if w.isEvaluated(before) {
				earlier = append(earlier, before.Node())
			}
			if len(earlier) > maxOvertaken {
				return stmt, errors.New("it would read worse: the fields would be declared far from the closure")
			}
		}
	}
	for i, b := range fresh {
		if err := w.canSpell(b, stmt.Node().Pos()); err != nil {
			return stmt, err
		}
		if b.value == nil {
			continue
		}
		overtakes := w.Info.Types[b.value].Value == nil && !w.effects.Commute(w.effects.Of(earlier...), w.effects.Of(b.value))
		if overtakes || slices.ContainsFunc(fresh[i+1:], func(next *binding) bool { return next.value != nil && w.readsTooEarly(b.value, next.value) }) {
			return stmt, fmt.Errorf("the fields would be evaluated in another order: %s", w.where(b.value))
		}
	}
	return stmt, nil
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

// isEvaluated reports whether the part at of a statement computes something, as
// a type, a field's name and a variable that is only assigned do not.
func (s *survey) isEvaluated(at inspector.Cursor) bool {
	e, ok := at.Node().(ast.Expr)
	if !ok {

		return !isComment(at.Node())
	}
	if _, isName := e.(*ast.Ident); isName && (at.ParentEdgeKind() == edge.AssignStmt_Lhs || at.ParentEdgeKind() == edge.RangeStmt_Key) {
		return false
	}
	_, isPair := e.(*ast.KeyValueExpr)
	return isPair || s.Info.Types[e].IsValue()
}

// statementOf returns the statement in a block that evaluates the expression at
// exactly once, and before it runs any statement of its own.
func statementOf(at inspector.Cursor) (inspector.Cursor, bool) {
	for ; ; at = at.Parent() {
		switch parent := at.Parent().Node(); at.ParentEdgeKind() {
		case edge.BlockStmt_List, edge.CaseClause_Body, edge.CommClause_Body:
			return at, true
		case edge.BinaryExpr_Y:
			if op := parent.(*ast.BinaryExpr).Op; op == token.LAND || op == token.LOR {
				return at, false
			}
		case edge.IfStmt_Cond, edge.SwitchStmt_Tag, edge.TypeSwitchStmt_Assign, edge.GenDecl_Specs:
			if before, ok := at.PrevSibling(); ok && !isComment(before.Node()) {
				return at, false
			}
		case edge.ForStmt_Cond, edge.ForStmt_Post, edge.RangeStmt_Key, edge.RangeStmt_Value, edge.IfStmt_Else,
			edge.CaseClause_List, edge.CommClause_Comm, edge.LabeledStmt_Stmt, edge.File_Decls:
			return at, false
		}
	}
}

func isComment(n ast.Node) bool {
	_, ok := n.(*ast.CommentGroup)
	return ok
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
