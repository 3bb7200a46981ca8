package comparator

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/effect"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// noteVariables records where the variables of the body get their values.
func (l *less) noteVariables() {
	for at := range place.Body(l.fn).Preorder((*ast.Ident)(nil)) {
		id := at.Node().(*ast.Ident)
		switch syntax.Outer(at).ParentEdgeKind() {
		case edge.AssignStmt_Lhs, edge.ValueSpec_Names, edge.IncDecStmt_X, edge.RangeStmt_Key, edge.RangeStmt_Value:
			v := l.ownVariable(id)
			if v == nil {
				continue
			}
			if first, ok := assignedTo(at); ok && l.Info.Defs[id] != nil {
				l.values[v] = first
			} else {
				l.changes[v] = append(l.changes[v], syntax.Outer(at))
			}
		}
	}
}

// ownVariable returns the variable of the body that e names, unless that stands for an element.
func (l *less) ownVariable(e ast.Expr) *types.Var {
	if v := variableOf(l.Info, e); v != nil && syntax.Contains(place.Block(l.fn), v.Pos()) && !l.isElement(ast.Unparen(e)) {
		return v
	}
	return nil
}

// assignedTo returns the right side that belongs to name in an assignment or declaration.
func assignedTo(name inspector.Cursor) (value, bool) {
	var all []ast.Expr
	switch stmt := name.Parent().Node().(type) {
	case *ast.AssignStmt:
		all = stmt.Rhs
	case *ast.ValueSpec:
		all = stmt.Values
	}
	switch len(all) {
	case 0:
		return value{}, false
	case 1:
		return value{all[0], name.ParentEdgeIndex()}, true
	}
	return value{expr: all[name.ParentEdgeIndex()]}, true
}

// changesBefore returns the changes to the variable e that come before e in the text.
func (l *less) changesBefore(e ast.Expr) []inspector.Cursor {
	return slices.DeleteFunc(slices.Clone(l.changes[variableOf(l.Info, e)]), func(name inspector.Cursor) bool {
		if loop, ok := name.Parent().Node().(*ast.RangeStmt); ok {
			return loop.Body.Pos() > e.Pos()
		}
		return name.Parent().Node().End() > e.Pos()
	})
}

// latestValue returns what the text last assigns to the variable e.
func (l *less) latestValue(e ast.Expr) (value, bool) {
	changes := l.changesBefore(e)
	if len(changes) == 0 {
		v, ok := l.values[variableOf(l.Info, e)]
		return v, ok
	}
	last := changes[len(changes)-1]
	if assign, ok := last.Parent().Node().(*ast.AssignStmt); ok && assign.Tok == token.ASSIGN {
		return assignedTo(last)
	}
	return value{}, false
}

// mayChange reports whether e is a variable that does not keep its first value.
func (l *less) mayChange(e ast.Expr) bool {
	v := variableOf(l.Info, e)
	return v != nil && !effect.For(l.Context).Constant(v)
}

// variable returns the shape of a variable of less, from all that has been
// assigned to it. Once it has changed, the shape only suggests what it holds. That
// serves a [mirror], whose answers are right whatever their operands are, but no [chain].
func (s shaper) variable(e ast.Expr) (shape, bool) {
	v := variableOf(s.info, e)
	first, hasValue := s.less.values[v]
	if !hasValue && (len(s.less.changes[v]) == 0 || effect.For(s.less.Context).Addressed(v)) {
		return "", false
	}
	history := []string{string(s.list(fmt.Sprint("result", first.nth), first.expr))}
	for _, name := range s.less.changesBefore(e) {
		history = append(history, string(s.change(name)), string(s.list("if", s.less.conditionsOf(name.Parent())...)))
	}
	return join("variable", history), true
}

func (s shaper) change(name inspector.Cursor) shape {
	switch stmt := name.Parent().Node().(type) {
	case *ast.AssignStmt:
		v, _ := assignedTo(name)
		return s.list(fmt.Sprint(stmt.Tok, v.nth), v.expr)
	case *ast.IncDecStmt:
		return shape(stmt.Tok.String())
	case *ast.RangeStmt:
		if name.ParentEdgeKind() == edge.RangeStmt_Key && s.less.isArray(stmt.X) {
			return "each index"
		}
		return s.list(name.ParentEdgeKind().String(), stmt.X)
	}
	return "zero"
}

// conditionsOf returns the expressions that decide whether, and how often, stmt runs.
func (l *less) conditionsOf(stmt inspector.Cursor) (conditions []ast.Expr) {
	for at := stmt; at != l.fn; at = at.Parent() {
		switch parent := at.Parent().Node(); at.ParentEdgeKind() {
		case edge.IfStmt_Body, edge.IfStmt_Else:
			conditions = append(conditions, parent.(*ast.IfStmt).Cond)
		case edge.ForStmt_Body:
			conditions = append(conditions, parent.(*ast.ForStmt).Cond)
		case edge.RangeStmt_Body:
			conditions = append(conditions, parent.(*ast.RangeStmt).X)
		case edge.SwitchStmt_Body:
			conditions = append(conditions, parent.(*ast.SwitchStmt).Tag)
		case edge.CaseClause_Body:
			conditions = append(conditions, parent.(*ast.CaseClause).List...)
		}
	}
	return conditions
}

// onlyComputes reports whether stmt does nothing but give values to variables of the body.
func (l *less) onlyComputes(stmt ast.Stmt) bool {
	for n := range ast.Preorder(stmt) {
		switch n := n.(type) {
		case *ast.AssignStmt:
			if slices.ContainsFunc(n.Lhs, l.isForeign) {
				return false
			}
		case *ast.IncDecStmt:
			if l.isForeign(n.X) {
				return false
			}
		case *ast.RangeStmt:
			if n.Tok == token.ASSIGN {
				return false
			}
		case *ast.DeclStmt, *ast.BlockStmt, *ast.IfStmt, *ast.ForStmt, *ast.SwitchStmt, *ast.CaseClause:
		case ast.Stmt:
			return false
		}
	}
	return true
}

// isForeign reports whether assigning to target changes anything but a variable of the body.
func (l *less) isForeign(target ast.Expr) bool {
	id, ok := target.(*ast.Ident)
	return !ok || id.Name != "_" && l.ownVariable(id) == nil
}
