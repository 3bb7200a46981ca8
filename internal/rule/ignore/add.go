package ignore

import (
	"bytes"
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/proof/source"
)

// Comment returns the comment that suppresses the rule id. The reason may be empty.
func Comment(id, reason string) string {
	return strings.TrimSpace("//funclint:ignore " + id + " " + reason)
}

// Add returns the change that suppresses the rule id at pos, or nil if no comment can.
// The comment goes above the line or, if that would be inside a raw string, at its end.
func Add(file *source.File, pos token.Pos, id, reason string) edit.Change {
	comment := Comment(id, reason)
	at, text := file.LineStart(pos), file.Indent(pos)+comment+"\n"
	if inText(file, file.Token.Offset(at)) {
		at, text = file.LineEnd(pos), " "+comment
		if rest := file.Content()[file.Token.Offset(pos):file.Token.Offset(at)]; bytes.Contains(rest, []byte("//")) || inText(file, file.Token.Offset(at)) {
			return nil
		}
	}
	offset := file.Token.Offset(at)
	return edit.Change{{File: file, Edits: []edit.Edit{{Start: offset, End: offset, Text: edit.WithLineEndsOf(file.Content(), text)}}}}
}

// inText reports whether offset lies within a raw string or a comment of several lines.
func inText(file *source.File, offset int) bool {
	within := func(n ast.Node, opening, closing string) bool {
		start := file.Token.Offset(n.Pos())
		rest, ok := bytes.CutPrefix(file.Content()[start:], []byte(opening))
		return ok && start < offset && offset < start+len(opening)+bytes.Index(rest, []byte(closing))+len(closing)
	}
	for at := range file.Cursor.Preorder((*ast.BasicLit)(nil)) {
		if within(at.Node(), "`", "`") {
			return true
		}
	}
	return slices.ContainsFunc(file.Syntax.Comments, func(group *ast.CommentGroup) bool {
		return slices.ContainsFunc(group.List, func(c *ast.Comment) bool { return within(c, "/*", "*/") })
	})
}
