package fixer

import (
	"bytes"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"strings"

	"github.com/funclint/funclint/internal/edit"
)

const bom = "\ufeff"

// Rewrite returns content with edits made and laid out by gofmt, keeping its line
// ends and byte-order mark. If gofmt had nothing to say about the file, it still
// has not; otherwise only the declarations that changed are formatted.
func Rewrite(content []byte, edits []edit.Edit) []byte {
	edited := edit.Apply(content, edits)
	formatted, err := formatAsSaved(edited)
	if err != nil || bytes.Equal(formatted, edited) {
		return edited // After an error, the type check will say what is wrong.
	}
	if old, err := formatAsSaved(content); err == nil && bytes.Equal(old, content) {
		return formatted
	}
	return edit.Apply(edited, formatChanged(edited, edits))
}

func formatAsSaved(content []byte) ([]byte, error) {
	formatted, err := format.Source(content)
	if err != nil {
		return nil, err
	}
	text := edit.WithLineEndsOf(content, string(formatted))
	if bytes.HasPrefix(content, []byte(bom)) {
		text = bom + text
	}
	return []byte(text), nil
}

// formatChanged returns the edits that format each declaration of edited, but
// for imports, in which one of made has had an effect.
func formatChanged(edited []byte, made []edit.Edit) []edit.Edit {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "", edited, parser.SkipObjectResolution)
	if err != nil {
		return nil
	}
	tok := fset.File(file.FileStart)
	var formatting []edit.Edit
	shift := 0 // how far the edits before made[0] have moved it
	for _, decl := range file.Decls {
		start, end := tok.Offset(decl.Pos()), tok.Offset(decl.End())
		for len(made) > 0 && made[0].Start+shift+len(made[0].Text) <= start {
			shift += len(made[0].Text) - (made[0].End - made[0].Start)
			made = made[1:]
		}
		if gen, ok := decl.(*ast.GenDecl); len(made) == 0 || made[0].Start+shift >= end || ok && gen.Tok == token.IMPORT {
			continue
		}
		const head = "package p\n\n"
		if formatted, err := format.Source(append([]byte(head), edited[start:end]...)); err == nil {
			text := strings.TrimSpace(strings.TrimPrefix(string(formatted), head))
			formatting = append(formatting, edit.Edit{Start: start, End: end, Text: edit.WithLineEndsOf(edited[start:], text)})
		}
	}
	return formatting
}
