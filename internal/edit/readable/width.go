package readable

import (
	"fmt"
	"go/scanner"
	"go/token"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/funclint/funclint/internal/edit"
)

// MaxWidth is the column past which a fix breaks its lines, if it can.
const MaxWidth = 100

const tabWidth = 4

// directive matches a comment such as //nolint:gosec, which has to stay on its line.
var directive = regexp.MustCompile(` //\s?(nolint\b|#nosec\b|[a-z]+:[a-z]).*`)

// signature matches the declaration of a func type, which is as long as its author made the parameters.
var signature = regexp.MustCompile(`^type \S+(\[.*\])? func\(`)

// Width returns the number of columns in line, a directive at its end aside.
func Width(line string) int {
	if line = strings.TrimRight(line, "\r\n"); strings.Contains(line, " //") {
		line = directive.ReplaceAllString(line, "")
	}
	return utf8.RuneCountInString(line) + strings.Count(line, "\t")*(tabWidth-1)
}

// checkWidth compares the lines that come with the lines that go. A line that only moves counts as neither.
func (p *passage) checkWidth(s *Style) error {
	if !slices.ContainsFunc(p.Edits, p.mayWiden) {
		return nil
	}
	before, after := p.changedLines()
	if limit := max(s.width, widestNotIn(before, after)); widestNotIn(after, before) > limit {
		return Fault(fmt.Sprintf("a line would pass column %d", limit))
	}
	return nil
}

// mayWiden reports whether e does more than shorten one line.
func (p *passage) mayWiden(e edit.Edit) bool {
	old := string(p.File.Content()[e.Start:e.End])
	return strings.ContainsAny(old+e.Text, "\n/") || Width(e.Text) > Width(old)
}

// changedLines returns the lines that the edits touch, without and with the edits made.
func (p *passage) changedLines() (before, after string) {
	start := func(e edit.Edit) token.Pos { return p.File.LineStart(p.File.Token.Pos(e.Start)) }
	end := func(e edit.Edit) token.Pos {
		pos := p.File.Token.Pos(e.End)
		return max(pos, p.File.LineEnd(pos))
	}
	var old, changed []string
	for edits := p.Edits; len(edits) > 0; {
		n := 1
		for n < len(edits) && start(edits[n]) <= end(edits[n-1]) {
			n++
		}
		from, to := start(edits[0]), end(edits[n-1])
		old, changed = append(old, p.edited(from, to, nil)), append(changed, p.edited(from, to, edits[:n]))
		edits = edits[n:]
	}
	return strings.Join(old, "\n"), strings.Join(changed, "\n")
}

// widestNotIn returns the width of the widest line of text that other does not have at any indentation.
func widestNotIn(text, other string) int {
	widest := 0
	for line := range strings.Lines(text) {
		if width := codeWidth(line); width > max(widest, MaxWidth) && !signature.MatchString(line) && !hasLine(other, strings.TrimSpace(line)) {
			widest = width
		}
	}
	return widest
}

// codeWidth is like Width, but leaves out a comment at the end, which the user wrote.
func codeWidth(line string) int {
	if width := Width(line); width <= MaxWidth || !strings.Contains(line, "//") {
		return width
	}
	var s scanner.Scanner
	file := token.NewFileSet().AddFile("", -1, len(line))
	s.Init(file, []byte(line), nil, scanner.ScanComments)
	for pos, kind, text := s.Scan(); kind != token.EOF; pos, kind, text = s.Scan() {
		if kind == token.COMMENT && strings.HasPrefix(text, "//") {
			return Width(strings.TrimRight(line[:file.Offset(pos)], " \t"))
		}
	}
	return Width(line)
}

func hasLine(text, want string) bool {
	for line := range strings.Lines(text) {
		if strings.TrimSpace(line) == want {
			return true
		}
	}
	return false
}
