package singlemethod

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/syntax"
)

// selectsMethod reports whether the receiver at is the r of r.m, where m is t's own method.
func (t *carrier) selectsMethod(at inspector.Cursor) bool {
	selector, ok := at.Parent().Node().(*ast.SelectorExpr)
	return ok && selector.Sel.Name == t.decl.Name.Name
}

// recursesLocally checks that a method that calls itself can be a closure in a variable of one function.
func (s *survey) recursesLocally(t *carrier) error {
	if len(t.recursions) == 0 {
		return nil
	}
	if len(t.sites) == 1 && t.conversion() == nil && !t.generic() && t.sites[0].holder != nil {
		if _, ok := declaringStatement(t.sites[0]); ok {
			return nil
		}
	}
	return fmt.Errorf("the method uses its receiver as a whole: %s", s.where(t.recursions[0]))
}

// declaringStatement returns the statement of a block that does nothing but declare the site's holder.
func declaringStatement(made *site) (inspector.Cursor, bool) {
	stmt := made.at.Parent()
	assign, assigns := stmt.Node().(*ast.AssignStmt)
	switch stmt.ParentEdgeKind() {
	case edge.BlockStmt_List, edge.CaseClause_Body, edge.CommClause_Body:
		return stmt, made.declares != nil || assigns && len(assign.Lhs) == 1
	}
	return stmt, false
}

// recursive writes "w := T{}" as "var m func(); m = func() { m() }".
func (w *writer) recursive(t *carrier) (form, error) {
	made, name := t.sites[0], unexported(t.decl.Name.Name)
	stmt, _ := declaringStatement(made)
	var uses []ast.Node
	for _, u := range t.uses {
		uses = append(uses, u.selector().Node())
	}
	isField := slices.ContainsFunc(t.fields, func(f *field) bool { return strings.EqualFold(f.Name(), name) })
	if isField || !token.IsIdentifier(name) || w.namesIn(t)[name] || !w.isFree(name, stmt.Node(), uses) || !w.reserve(stmt, name) {
		return form{}, fmt.Errorf("a name means something else there: %s", name)
	}
	if w.Lines(t.decl) > longMethod && w.Lines(syntax.EnclosingFunc(stmt).Node()) > longMethod {
		return form{}, errors.New("it would read worse: the closure would crowd its function")
	}
	f, err := w.inlined(t, made)
	if err != nil {
		return form{}, err
	}
	for _, n := range slices.Concat(t.recursions, uses) {
		w.addText(n, name)
	}
	w.add(stmt.Node(), func(to place) string {
		return fmt.Sprintf("var %s %s\n%[1]s = %[3]s", name, w.resultType(t, to), f.value(made, to))
	})
	return form{called: true, finish: f.finish}, nil
}
