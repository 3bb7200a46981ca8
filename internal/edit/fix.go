// Package edit writes the text of fixes. A rule says what to replace; the
// package sees to layout, line ends, imports, names and comments.
package edit

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"path/filepath"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/proof/source"
)

// A Fix collects the edits of one rewrite. Its first error is kept and returned
// by [Fix.Finish], so that a rule can write its text without checking each step.
type Fix struct {
	pkg     *source.Package
	err     error
	pending []pending
	imports map[*source.File][]Import
	names   map[string]bool // given out by FreshName
	dropped map[*ast.Comment]bool
}

// A pending edit has its text indented already, but with LF line ends.
type pending struct {
	from, to token.Pos
	text     string
}

// New starts a fix to pkg.
func New(pkg *source.Package) *Fix { return &Fix{pkg: pkg} }

// Fail abandons the fix for the reason err, unless err is nil.
func (f *Fix) Fail(err error) {
	if f.err == nil {
		f.err = err
	}
}

// Err returns the reason for which the fix has been abandoned, if any.
func (f *Fix) Err() error { return f.err }

// Replace replaces [from, to) with text. Text of several lines is written as if
// it started at the left margin; it is laid out as gofmt would if it is an
// expression, statements or declarations, and indented like the line of from.
func (f *Fix) Replace(from, to token.Pos, text string) {
	f.add(from, to, layOut(text, f.pkg.File(from).Indent(from)))
}

// ReplaceNode replaces n with text, as [Fix.Replace] does.
func (f *Fix) ReplaceNode(n ast.Node, text string) { f.Replace(n.Pos(), n.End(), text) }

// Insert inserts text at pos, as [Fix.Replace] does.
func (f *Fix) Insert(pos token.Pos, text string) { f.Replace(pos, pos, text) }

// InsertBefore puts text on lines of its own before the statement or
// declaration n, and before the comment that introduces n.
func (f *Fix) InsertBefore(n ast.Node, text string) {
	file := f.pkg.File(n.Pos())
	indent, start := file.Indent(n.Pos()), f.withLeadingComment(n)
	f.add(start, start, layOut(text, indent)+separator(file, n)+indent)
}

// InsertAfter puts text on lines of its own after the statement or declaration
// n, and after the comment that ends its line.
func (f *Fix) InsertAfter(n ast.Node, text string) {
	file := f.pkg.File(n.Pos())
	indent, end := file.Indent(n.Pos()), n.End()
	if endsLine(file, end) {
		end = file.LineEnd(end)
	}
	f.add(end, end, separator(file, n)+indent+layOut(text, indent))
}

// separator returns what stands between n and a neighbour of its kind.
func separator(file *source.File, n ast.Node) string {
	if top, ok := file.Decl(n.Pos()); ok && top.Node() == n {
		return "\n\n"
	}
	return "\n"
}

// endsLine reports whether at most a line comment follows pos on its line.
func endsLine(file *source.File, pos token.Pos) bool {
	rest := strings.TrimSpace(file.Text(pos, file.LineEnd(pos)))
	return rest == "" || strings.HasPrefix(rest, "//")
}

// withLeadingComment returns the start of n, or of the comment lines right above it.
func (f *Fix) withLeadingComment(n ast.Node) token.Pos {
	if doc := docOf(n); doc != nil {
		return doc.Pos()
	}
	file, start := f.pkg.File(n.Pos()), n.Pos()
	for file.StartsLine(start) && f.pkg.Line(start) > 1 {
		above := f.pkg.Comments(file.LineStart(file.LineStart(start)-1), start)
		if len(above) == 0 || !file.StartsLine(above[0].Pos()) || !strings.HasPrefix(above[0].Text, "//") {
			break
		}
		start = above[0].Pos()
	}
	return start
}

func docOf(n ast.Node) *ast.CommentGroup {
	switch n := n.(type) {
	case *ast.FuncDecl:
		return n.Doc
	case *ast.GenDecl:
		return n.Doc
	case *ast.ImportSpec:
		return n.Doc
	case *ast.TypeSpec:
		return n.Doc
	case *ast.ValueSpec:
		return n.Doc
	case *ast.Field:
		return n.Doc
	case *ast.DeclStmt:
		return docOf(n.Decl)
	}
	return nil
}

// Delete deletes a statement, declaration, spec or field, with its doc comment,
// its lines if it has them to itself, and a blank line that would be left over.
// Its comments stay in its place unless the fix writes them elsewhere or drops them.
func (f *Fix) Delete(n ast.Node) {
	file, from, to := f.pkg.File(n.Pos()), n.Pos(), n.End()
	if doc := docOf(n); doc != nil {
		from = doc.Pos()
	}
	if file.StartsLine(from) && endsLine(file, to) {
		from, to = file.LineStart(from), file.NextLine(to)
	} else {
		rest := file.Text(to, file.LineEnd(to))
		to += token.Pos(len(rest) - len(strings.TrimLeft(rest, "; \t")))
	}
	f.add(from, to, "")
}

// DropComment lets the fix delete a comment that would no longer say anything.
func (f *Fix) DropComment(group *ast.CommentGroup) {
	if group == nil {
		return
	}
	if f.dropped == nil {
		f.dropped = map[*ast.Comment]bool{}
	}
	for _, c := range group.List {
		f.dropped[c] = true
	}
}

func (f *Fix) add(from, to token.Pos, text string) {
	f.pending = append(f.pending, pending{from, to, text})
}

// Finish completes the fix, or says why it cannot be made.
func (f *Fix) Finish() (Change, error) {
	if f.err != nil {
		return nil, f.err
	}
	if len(f.pending) == 0 {
		return nil, errors.New("nothing to change")
	}
	if err := cmp.Or(f.checkRestrictions(), f.keepComments()); err != nil {
		return nil, err
	}
	slices.SortStableFunc(f.pending, func(a, b pending) int {
		return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to))
	})
	var change Change
	for _, p := range f.pending {
		file := f.pkg.File(p.from)
		if n := len(change); n == 0 || change[n-1].File != file {
			change = append(change, FileChange{File: file, Imports: f.imports[file]})
		}
		if err := change[len(change)-1].append(Edit{file.Offset(p.from), file.Offset(p.to), p.text}); err != nil {
			return nil, err
		}
	}
	for i := range change {
		if err := change[i].finish(); err != nil {
			return nil, err
		}
	}
	return change, checkInitialisers(f.pkg, change)
}

// append adds an edit that starts no earlier than the others, joining those that touch.
func (c *FileChange) append(e Edit) error {
	n := len(c.Edits)
	switch {
	case n == 0 || c.Edits[n-1].End < e.Start:
		c.Edits = append(c.Edits, e)
	case c.Edits[n-1].End == e.Start:
		c.Edits[n-1].End = e.End
		c.Edits[n-1].Text += e.Text
	default:
		return fmt.Errorf("the rewrite is nested in itself: line %d", c.File.Token.PositionFor(c.File.Token.Pos(e.Start), false).Line)
	}
	return nil
}

func (c *FileChange) finish() error {
	if c.File.Generated {
		return fmt.Errorf("a generated file would change: %s", filepath.Base(c.File.Name))
	}
	if err := c.File.ReadError(); err != nil {
		return err
	}
	c.Edits = closeGaps(c.File.Content(), c.Edits)
	for i := range c.Edits {
		c.Edits[i].Text = WithLineEndsOf(c.File.Content(), c.Edits[i].Text)
	}
	c.Imports = slices.DeleteFunc(slices.Clone(c.Imports), func(imp Import) bool {
		return !qualifiers(c.Edits)[imp.LocalName()]
	})
	return nil
}
