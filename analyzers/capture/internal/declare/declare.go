// Package declare writes the fixes that give an iteration or a closure a variable of
// its own, once it has shown that no value passes through the shared one.
package declare

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/escape"
	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/analyzers/capture/internal/timeline"
	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// A Writer writes the fixes of one package.
type Writer struct {
	pkg    *place.Index
	order  *order.Analysis
	escape *escape.Analysis
	events *timeline.Analysis
}

// NewWriter returns a Writer that works with the given analyses of pkg.
func NewWriter(pkg source.Holder, ordering *order.Analysis, escapes *escape.Analysis, events *timeline.Analysis) *Writer {
	return &Writer{place.For(pkg), ordering, escapes, events}
}

// declare makes fix give block variables of its own in place of group, which block sets before reading.
// The declaration gets the comment lines doc. A group of several must be one that := can declare.
func (w *Writer) declare(fix *edit.Fix, group []*place.Local, block inspector.Cursor, doc string) {
	local := group[0]
	name, uses := local.Var.Name(), local.Within(block.Node().Pos(), block.Node().End())
	if !slices.ContainsFunc(uses, place.Access.NeedsValue) {
		fix.Fail(fmt.Errorf("the variable would be unused: nothing there reads %s; assign to _ instead", name))
		return
	}
	for jump := range block.Preorder((*ast.BranchStmt)(nil)) {
		if jump.Node().(*ast.BranchStmt).Tok == token.GOTO {
			fix.Fail(fmt.Errorf("a goto may jump over the declaration: declare %s by hand, ahead of line %d", name, w.pkg.Line(jump.Node().Pos())))
		}
	}
	if assigns, ok := w.declarations(group, block); ok {
		for _, assign := range assigns {
			fix.Replace(assign.TokPos, assign.TokPos+1, ":=")
		}
		if doc != "" && w.pkg.File(assigns[0].Pos()).StartsLine(assigns[0].Pos()) {
			fix.InsertBefore(assigns[0], strings.TrimSpace(doc))
		}
		return
	}
	if w.pkg.Scope(block.Node().Pos()+1).Lookup(name) != nil {
		fix.Fail(nameTaken(name))
	}
	stmt := uses[0].Ident
	for stmt.Parent() != block {
		stmt = stmt.Parent()
	}
	w.insertBefore(fix, block.Node().(*ast.BlockStmt), stmt.Node(), doc+"var "+name+" "+w.typeText(fix, local, stmt.Node().Pos()))
}

func nameTaken(name string) error {
	return fmt.Errorf("the name is taken: the block declares another %s; rename that one first", name)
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

// declarations returns the assignments that with := would declare each variable of group for all
// its uses in block, each for those in its own scope, of which one reads it.
func (w *Writer) declarations(group []*place.Local, block inspector.Cursor) (all []*ast.AssignStmt, ok bool) {
	targets := 0
	for _, local := range group {
		uses := local.Within(block.Node().Pos(), block.Node().End())
		for rest := uses; len(rest) > 0; targets++ {
			assign, ok := w.canDeclare(rest[0])
			if !ok {
				return nil, false
			}
			n := slices.IndexFunc(rest, func(a place.Access) bool { return !w.pkg.Scope(assign.Pos()).Contains(a.Ident.Node().Pos()) })
			if n < 0 {
				n = len(rest)
			}
			if !slices.ContainsFunc(rest[:n], place.Access.NeedsValue) || isKept(block, uses) && (n < len(uses) || repeatsIn(block, uses[0])) {
				return nil, false
			}
			if rest = rest[n:]; !slices.Contains(all, assign) {
				all = append(all, assign)
			}
		}
	}
	for _, assign := range all { // each must declare no other variable
		targets -= len(slices.DeleteFunc(slices.Clone(assign.Lhs), isBlank))
	}
	return all, targets == 0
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

// canDeclare returns the assignment of use, if with := it would declare that
// variable, with the same type, and take nothing from the old one.
func (w *Writer) canDeclare(use place.Access) (*ast.AssignStmt, bool) {
	if !use.Assigns() || use.Ident.ParentEdgeKind() != edge.AssignStmt_Lhs || place.BuildsOn(w.pkg.Info, use.Expr, use.Place) {
		return nil, false
	}
	assign := use.Ident.Parent().Node().(*ast.AssignStmt)
	t := w.declaredType(assign, use.Ident.ParentEdgeIndex())
	return assign, use.Ident.Parent().ParentEdgeKind() != edge.ForStmt_Post &&
		w.pkg.Scope(assign.Pos()).Lookup(use.Var.Name()) == nil && t != nil && types.Identical(t, use.Var.Type())
}

func isBlank(e ast.Expr) bool {
	id, ok := e.(*ast.Ident)
	return ok && id.Name == "_"
}

func (w *Writer) typeText(fix *edit.Fix, local *place.Local, pos token.Pos) string {
	if spec, ok := local.Def.Parent().Node().(*ast.ValueSpec); ok && spec.Type != nil {
		return fix.MoveNode(spec.Type, pos, nil)
	}
	return fix.Type(pos, local.Var.Type())
}

// insertFirst makes text the first statement of block.
func (w *Writer) insertFirst(fix *edit.Fix, block *ast.BlockStmt, text string) {
	w.insertBefore(fix, block, block.List[0], text)
}

// insertBefore puts text before stmt, which is in block, and opens up a block
// that was written on one line.
func (w *Writer) insertBefore(fix *edit.Fix, block *ast.BlockStmt, stmt ast.Node, text string) {
	if w.pkg.Line(block.Lbrace) != w.pkg.Line(block.Rbrace) {
		fix.InsertBefore(stmt, text)
		return
	}
	var lines []string
	for _, s := range block.List {
		if s == stmt {
			lines = append(lines, text)
		}
		lines = append(lines, w.pkg.Text(s))
	}
	fix.ReplaceNode(block, "{\n\t"+strings.Join(lines, "\n\t")+"\n}")
}

// undeclare makes fix delete the declarations of locals.
func (w *Writer) undeclare(fix *edit.Fix, locals ...*place.Local) {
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
			if rest := slices.DeleteFunc(slices.Clone(n.Names), gone); len(rest) == 0 && (!value.Valid() || len(n.Values) == 1 && w.isPlain(value)) {
				deleteSpec(fix, decl, gone, done)
				continue
			} else if !value.Valid() {
				fix.Replace(n.Pos(), n.Names[len(n.Names)-1].End(), joinNames(rest))
				continue
			}
		case *ast.AssignStmt:
			if _, inBlock := decl.Parent().Node().(*ast.BlockStmt); inBlock && len(n.Lhs) == 1 && w.isPlain(value) {
				fix.Delete(n)
				continue
			}
		}
		fix.Fail(fmt.Errorf("the declaration does more: remove %s from line %d by hand", local.Var.Name(), w.pkg.Line(local.Var.Pos())))
	}
}

// deleteSpec deletes spec, or its whole declaration if all the names there are gone, which it then marks as done.
func deleteSpec(fix *edit.Fix, spec inspector.Cursor, gone func(*ast.Ident) bool, done map[inspector.Cursor]bool) {
	decl := spec.Parent()
	for _, other := range decl.Node().(*ast.GenDecl).Specs {
		if n := other.(*ast.ValueSpec); n != spec.Node() && (len(n.Values) > 0 || slices.ContainsFunc(n.Names, func(id *ast.Ident) bool { return !gone(id) })) {
			fix.Delete(spec.Node())
			return
		}
	}
	for other := range decl.Children() {
		done[other] = true
	}
	fix.Delete(decl.Parent().Node())
}

func joinNames(ids []*ast.Ident) string {
	names := make([]string, len(ids))
	for i, id := range ids {
		names[i] = id.Name
	}
	return strings.Join(names, ", ")
}

// isPlain reports whether value is a constant or an empty literal that uses no variable.
func (w *Writer) isPlain(value inspector.Cursor) bool {
	for at := range value.Preorder((*ast.Ident)(nil)) {
		if _, ok := w.pkg.Info.Uses[at.Node().(*ast.Ident)].(*types.Var); ok {
			return false
		}
	}
	lit, ok := value.Node().(*ast.CompositeLit)
	tv := w.pkg.Info.Types[value.Node().(ast.Expr)]
	return ok && len(lit.Elts) == 0 || tv.Value != nil || tv.IsNil()
}
