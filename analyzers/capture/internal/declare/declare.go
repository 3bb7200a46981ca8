// Package declare writes the fixes that give a round or a closure a variable of
// its own, once it has shown that no value passes through the shared one.
package declare

import (
	"errors"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/occasion"
	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// A Writer writes the fixes of one package.
type Writer struct{ *occasion.Analysis }

// declare makes fix give block a variable of its own in place of local, which
// block sets before reading. The declaration gets the comment lines doc.
func (c *Writer) declare(fix *edit.Fix, local *place.Local, block inspector.Cursor, doc string) {
	name, uses := local.Var.Name(), local.Within(block.Node().Pos(), block.Node().End())
	if !slices.ContainsFunc(uses, place.Access.NeedsValue) {
		fix.Fail(errors.New("the variable would be unused: nothing there reads " + name))
		return
	}
	for jump := range block.Preorder((*ast.BranchStmt)(nil)) {
		if jump.Node().(*ast.BranchStmt).Tok == token.GOTO {
			fix.Fail(errors.New("a goto may jump over the declaration: " + name))
		}
	}
	if assigns, ok := c.declarations(uses); ok && (!isKept(block, uses) || len(assigns) == 1 && !repeatsIn(block, uses[0])) {
		for _, assign := range assigns {
			fix.Replace(assign.TokPos, assign.TokPos+1, ":=")
		}
		if doc != "" && c.File(assigns[0].Pos()).StartsLine(assigns[0].Pos()) {
			fix.InsertBefore(assigns[0], strings.TrimSpace(doc))
		}
		return
	}
	if c.Scope(block.Node().Pos()+1).Lookup(name) != nil {
		fix.Fail(errors.New("the name is taken: the block declares another " + name))
	}
	stmt := uses[0].Ident
	for stmt.Parent() != block {
		stmt = stmt.Parent()
	}
	c.insertBefore(fix, block.Node().(*ast.BlockStmt), stmt.Node(), doc+"var "+name+" "+c.typeText(fix, local, stmt.Node().Pos()))
}

// docOf returns the line comments of the var declaration that local has to itself.
func docOf(local *place.Local) string {
	spec, ok := local.Def.Parent().Node().(*ast.ValueSpec)
	if !ok || len(spec.Names) > 1 {
		return ""
	}
	groups := []*ast.CommentGroup{nil, spec.Doc, spec.Comment}
	if decl := local.Def.Parent().Parent().Node().(*ast.GenDecl); len(decl.Specs) == 1 {
		groups[0] = decl.Doc
	}
	var doc strings.Builder
	for _, group := range groups {
		if group != nil {
			for _, comment := range group.List {
				doc.WriteString(comment.Text + "\n")
			}
		}
	}
	return doc.String()
}

// declarations returns the assignments that with := would declare the variable for
// all its uses, each for those in its own scope, of which one reads it.
func (c *Writer) declarations(uses []place.Access) (assigns []*ast.AssignStmt, ok bool) {
	for len(uses) > 0 {
		assign, ok := c.canDeclare(uses[0])
		if !ok {
			return nil, false
		}
		n := slices.IndexFunc(uses, func(a place.Access) bool { return !c.Scope(assign.Pos()).Contains(a.Ident.Node().Pos()) })
		if n < 0 {
			n = len(uses)
		}
		if !slices.ContainsFunc(uses[:n], place.Access.NeedsValue) {
			return nil, false
		}
		assigns, uses = append(assigns, assign), uses[n:]
	}
	return assigns, true
}

// isKept reports whether one of uses, which lie in block, may see the variable later, through a closure or an address.
func isKept(block inspector.Cursor, uses []place.Access) bool {
	return slices.ContainsFunc(uses, func(a place.Access) bool {
		return a.Mode == place.Address || block.Contains(syntax.EnclosingFunc(a.Ident))
	})
}

func repeatsIn(block inspector.Cursor, use place.Access) bool {
	loop, ok := place.Loop(use.Ident)
	return ok && block.Contains(loop)
}

// canDeclare returns the assignment of use, if with := it would declare that one
// variable, with the same type, and take nothing from the old one.
func (c *Writer) canDeclare(use place.Access) (*ast.AssignStmt, bool) {
	if !use.Assigns() || use.Ident.ParentEdgeKind() != edge.AssignStmt_Lhs || place.BuildsOn(c.Info, use.Expr, use.Place) {
		return nil, false
	}
	assign := use.Ident.Parent().Node().(*ast.AssignStmt)
	alone := !slices.ContainsFunc(assign.Lhs, func(e ast.Expr) bool { return e != use.Ident.Node() && !isBlank(e) })
	t := c.declaredType(assign, use.Ident.ParentEdgeIndex())
	return assign, alone && use.Ident.Parent().ParentEdgeKind() != edge.ForStmt_Post &&
		c.Scope(assign.Pos()).Lookup(use.Var.Name()) == nil && t != nil && types.Identical(t, use.Var.Type())
}

func isBlank(e ast.Expr) bool {
	id, ok := e.(*ast.Ident)
	return ok && id.Name == "_"
}

func (c *Writer) typeText(fix *edit.Fix, local *place.Local, pos token.Pos) string {
	if spec, ok := local.Def.Parent().Node().(*ast.ValueSpec); ok && spec.Type != nil {
		return fix.MoveNode(spec.Type, pos, nil)
	}
	return fix.Type(pos, local.Var.Type())
}

// insertFirst makes text the first statement of block.
func (c *Writer) insertFirst(fix *edit.Fix, block *ast.BlockStmt, text string) {
	c.insertBefore(fix, block, block.List[0], text)
}

// insertBefore puts text before stmt, which is in block, and opens up a block
// that was written on one line.
func (c *Writer) insertBefore(fix *edit.Fix, block *ast.BlockStmt, stmt ast.Node, text string) {
	if c.Line(block.Lbrace) != c.Line(block.Rbrace) {
		fix.InsertBefore(stmt, text)
		return
	}
	var lines []string
	for _, s := range block.List {
		if s == stmt {
			lines = append(lines, text)
		}
		lines = append(lines, c.Text(s))
	}
	fix.ReplaceNode(block, "{\n\t"+strings.Join(lines, "\n\t")+"\n}")
}

// undeclare makes fix delete the declarations of locals.
func (c *Writer) undeclare(fix *edit.Fix, locals ...*place.Local) {
	gone := func(id *ast.Ident) bool {
		return slices.ContainsFunc(locals, func(local *place.Local) bool { return local.Def.Node() == id })
	}
	done := map[inspector.Cursor]bool{}
	for _, local := range locals {
		decl := local.Def.Parent()
		if done[decl] {
			continue
		}
		done[decl] = true
		value := place.Assigned(local.Def)
		switch n := decl.Node().(type) {
		case *ast.ValueSpec:
			if rest := slices.DeleteFunc(slices.Clone(n.Names), gone); len(rest) == 0 && (!value.Valid() || len(n.Values) == 1 && c.isPlain(value)) {
				deleteSpec(fix, decl)
				continue
			} else if !value.Valid() {
				fix.Replace(n.Pos(), n.Names[len(n.Names)-1].End(), joinNames(rest))
				continue
			}
		case *ast.AssignStmt:
			if _, inBlock := decl.Parent().Node().(*ast.BlockStmt); inBlock && len(n.Lhs) == 1 && c.isPlain(value) {
				fix.Delete(n)
				continue
			}
		}
		fix.Fail(errors.New("the declaration does more: " + local.Var.Name()))
	}
}

func deleteSpec(fix *edit.Fix, spec inspector.Cursor) {
	if decl := spec.Parent(); len(decl.Node().(*ast.GenDecl).Specs) == 1 {
		fix.Delete(decl.Parent().Node())
	} else {
		fix.Delete(spec.Node())
	}
}

func joinNames(ids []*ast.Ident) string {
	names := make([]string, len(ids))
	for i, id := range ids {
		names[i] = id.Name
	}
	return strings.Join(names, ", ")
}

// isPlain reports whether value is a constant or an empty literal that uses no variable.
func (c *Writer) isPlain(value inspector.Cursor) bool {
	for at := range value.Preorder((*ast.Ident)(nil)) {
		if _, ok := c.Info.Uses[at.Node().(*ast.Ident)].(*types.Var); ok {
			return false
		}
	}
	lit, ok := value.Node().(*ast.CompositeLit)
	tv := c.Info.Types[value.Node().(ast.Expr)]
	return ok && len(lit.Elts) == 0 || tv.Value != nil || tv.IsNil()
}
