package edit

import (
	"fmt"
	"go/ast"
	"go/token"
	"slices"
	"strings"
)

// keepComments writes back each comment that an edit deletes and no edit's text carries.
func (f *Fix) keepComments() error {
	var carried map[string]int
	for i := range len(f.pending) {
		p := f.pending[i]
		var lost []string
		for _, c := range f.pkg.Comments(p.from, p.to) {
			if carried == nil {
				carried = f.carriedComments()
			}
			if key := commentKey(c.Text); carried[key] > 0 {
				carried[key]--
			} else if !f.dropped[c] {
				lost = append(lost, c.Text)
			}
		}
		if len(lost) > 0 {
			if err := f.restore(i, lost); err != nil {
				return err
			}
		}
	}
	return nil
}

func (f *Fix) carriedComments() map[string]int {
	carried := map[string]int{}
	for _, p := range f.pending {
		for t := range tokens(p.text) {
			if t.kind == token.COMMENT {
				carried[commentKey(t.text)]++
			}
		}
	}
	return carried
}

// commentKey identifies a comment however it is indented.
func commentKey(text string) string {
	return strings.Join(strings.Fields(strings.TrimPrefix(text, "//")), " ")
}

// restore puts comments on lines of their own above the i'th edit.
func (f *Fix) restore(i int, comments []string) error {
	p := f.pending[i]
	file := f.pkg.File(p.from)
	for _, text := range comments {
		if strings.HasPrefix(text, "//go:") || strings.HasPrefix(text, "//line ") || strings.HasPrefix(text, "//export ") {
			return fmt.Errorf("a directive would move: %s", text)
		}
	}
	start, ok := f.statementStart(p.from)
	if !ok {
		return fmt.Errorf("a comment would be lost: line %d", f.pkg.Line(p.from))
	}
	indent, line := file.Indent(start), file.LineStart(start)
	text := indent + strings.Join(comments, "\n"+indent) + "\n"
	if slices.ContainsFunc(f.pending, func(other pending) bool { return other.from < line && line < other.to }) {
		return fmt.Errorf("a comment would be lost: line %d", f.pkg.Line(p.from))
	}
	f.add(line, line, text)
	return nil
}

// statementStart returns the start of the innermost statement or declaration
// around pos that starts a line, or pos itself if that starts one.
func (f *Fix) statementStart(pos token.Pos) (token.Pos, bool) {
	file := f.pkg.File(pos)
	if file.StartsLine(pos) {
		return pos, true
	}
	decl, ok := file.Decl(pos)
	if !ok {
		return token.NoPos, false
	}
	inner := decl
	if before := file.Idents(decl.Node().Pos(), pos+1); len(before) > 0 {
		inner = before[len(before)-1]
	}
	for inner.Node().End() <= pos {
		inner = inner.Parent()
	}
	if at, ok := inner.FindByPos(pos, pos+1); ok {
		inner = at
	}
	for at := range inner.Enclosing() {
		switch n := at.Node().(type) {
		case ast.Stmt, ast.Decl, ast.Spec:
			if file.StartsLine(n.Pos()) {
				return n.Pos(), true
			}
		}
	}
	return token.NoPos, false
}
