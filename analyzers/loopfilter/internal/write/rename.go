package write

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// whereVisible returns the position at which to look up the package called name.
//
// No package is imported under an alias. But if the name is taken by the loop's
// source, and nothing else speaks of that variable, it can be given another:
//
//	func expire(maps map[string]int)  →  func expire(m map[string]int)
func (w *Writer) whereVisible(name string) token.Pos {
	l := w.loop
	v := l.Variable(l.From)
	if v == nil || v.Name() != name || !place.IsLocal(v) || v.Kind() == types.ResultVar || v.Kind() == types.RecvVar || w.wroteSource {
		return l.Stmt.Pos()
	}
	def, ok := l.Def(v)
	decl, _ := l.File(v.Pos()).Decl(v.Pos())
	from := decl.Node().Pos()
	if fn, ok := decl.Node().(*ast.FuncDecl); ok && fn.Doc != nil {
		from = fn.Doc.Pos()
	}
	elsewhere := func(use inspector.Cursor) bool {
		return !syntax.Contains(l.Stmt, use.Node().Pos()) || match.InAny(l.Code, use.Node().Pos())
	}
	speaksOfIt := func(c *ast.Comment) bool { return strings.Contains(c.Text, name) && c.Pos() < l.Stmt.Pos() }
	if !ok || slices.ContainsFunc(l.Uses(v), elsewhere) || slices.ContainsFunc(l.Comments(from, l.Stmt.End()), speaksOfIt) {
		return l.Stmt.Pos()
	}
	fresh := w.Fix.FreshName(l.Stmt.Pos(), name[:1], decl.Node())
	if fresh == w.Element {
		return l.Stmt.Pos()
	}
	w.Fix.ReplaceNode(def.Node(), fresh)
	for _, use := range l.Uses(v) {
		w.subst[use.Node()] = fresh
	}
	return v.Pos()
}
