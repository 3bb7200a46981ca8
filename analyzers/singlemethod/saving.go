package singlemethod

import (
	"go/ast"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/proof/flow"
)

// isShorter reports whether change, which replaces some types by one, leaves
// fewer lines, or as many lines and fewer types. Comments do not count.
func isShorter(change edit.Change, replaced int) bool {
	saved := 0
	for _, c := range change {
		for _, e := range c.Edits {
			saved += lineEnds(string(c.File.Content()[e.Start:e.End])) - lineEnds(e.Text)
		}
	}
	return pays(saved, replaced)
}

func pays(saved, replaced int) bool { return saved > 0 || saved == 0 && replaced > 1 }

// lineEnds counts the lines that end within text and are not just a comment.
func lineEnds(text string) int {
	n := 0
	for line := range strings.Lines(text) {
		if strings.HasSuffix(line, "\n") && !strings.HasPrefix(strings.TrimSpace(line), "//") {
			n++
		}
	}
	return n
}

// mayPay reports whether a new adapter for members is worth writing out to see if it is shorter.
func (s *survey) mayPay(members []*carrier) bool {
	const adapterLines = 4 // with the blank line after each of its declarations
	saved := -adapterLines
	for _, t := range members {
		saved += s.mostSaved(t)
	}
	return pays(saved, len(members)) || slices.ContainsFunc(members, s.wrapsFunc)
}

// mostSaved returns the most lines that taking t away can save in gofmt's layout.
func (s *survey) mostSaved(t *carrier) int {
	saved := s.declaredLines(t.at.Node(), t.at.Parent().Node()) + len(t.holders)
	for _, guard := range t.guards {
		saved += s.declaredLines(guard.Node(), guard.Parent().Node())
	}
	for _, made := range t.sites {
		saved += s.Lines(made.at.Node()) - 1
	}
	switch {
	case len(t.fields) == 0 && flow.OnlyCall(t.decl.Body) != nil:
		saved += s.Lines(t.decl) + 1 // The function that it calls may stand for it.
	case len(t.sites) == 1:
		saved += 2 // A literal starts in the line of its site, and needs no blank line.
	case slices.ContainsFunc(t.fields, func(f *field) bool { return f.read }):
		saved -= 2 // A function goes around the closure.
	}
	return saved
}

// declaredLines returns the lines of spec, of the parentheses of decl if it has any, and a blank one.
func (s *survey) declaredLines(spec, decl ast.Node) int {
	if decl.(*ast.GenDecl).Lparen.IsValid() {
		return s.Lines(spec) + 3
	}
	return s.Lines(spec) + 1
}
