package edit

import (
	"go/ast"
	"go/token"
	"regexp"
	"slices"
	"strings"
)

// A comment on an import that goes must not attach itself to a neighbour: above
// import "C" it would become C code, and a //nolint would excuse another line.
// So prose stays with a blank line after it, and a linter's directive goes.

var linterDirective = regexp.MustCompile(`^//\s*(nolint\b|lint:|#nosec\b|revive:disable-(next-)?line)`)

// isCommented reports whether decl has a comment above it, within it or at the end of its line.
func (w *importWriter) isCommented(decl *ast.GenDecl) bool {
	return decl.Doc != nil || len(w.pkg.Comments(decl.Pos(), w.commentedEnd(decl))) > 0
}

func (w *importWriter) commentedEnd(decl *ast.GenDecl) token.Pos {
	if endsLine(w.file, decl.End()) {
		return w.file.LineEnd(decl.End())
	}
	return decl.End()
}

// leaveComments replaces decl, all of whose imports go, with its prose.
func (w *importWriter) leaveComments(decl *ast.GenDecl) {
	from, to := decl.Pos(), w.commentedEnd(decl)
	if decl.Doc != nil {
		from = decl.Doc.Pos()
	}
	text := w.prose(from, to, "")
	if to == w.file.LineEnd(to) {
		to = w.file.NextLine(to)
	}
	if text == "" {
		to += token.Pos(blankLineAt(w.file.Content(), w.file.Offset(to)))
	} else if w.goesOn(to) {
		text += "\n"
	}
	w.edit(from, to, text)
}

// hasOwnDoc reports whether the comment above spec is about it alone, rather than about the run of imports that it starts.
func (w *importWriter) hasOwnDoc(decl *ast.GenDecl, spec ast.Spec) bool {
	doc := docOf(spec)
	if doc == nil || !w.file.StartsLine(doc.Pos()) {
		return false
	}
	i := slices.Index(decl.Specs, spec)
	followsOne := i > 0 && w.pkg.Line(decl.Specs[i-1].End())+1 == w.pkg.Line(doc.Pos())
	nextIsOwn := i+1 < len(decl.Specs) && (docOf(decl.Specs[i+1]) != nil || decl.Specs[i+1].(*ast.ImportSpec).Path.Value == `"C"`)
	return followsOne || nextIsOwn || slices.ContainsFunc(doc.List, func(c *ast.Comment) bool { return linterDirective.MatchString(c.Text) })
}

// prose returns the comments in [from, to) that are not for a linter, each on a line of its own.
func (w *importWriter) prose(from, to token.Pos, indent string) string {
	var text strings.Builder
	for _, c := range w.pkg.Comments(from, to) {
		if !linterDirective.MatchString(c.Text) {
			text.WriteString(indent + c.Text + "\n")
		}
	}
	return text.String()
}

// goesOn reports whether the line that starts at pos has something that a comment above it would be about.
func (w *importWriter) goesOn(pos token.Pos) bool {
	next := strings.TrimSpace(w.file.Text(pos, w.file.LineEnd(pos)))
	return next != "" && next != ")"
}
