package readable

import (
	"fmt"
	"go/scanner"
	"go/token"
	"regexp"
	"strings"
	"unicode/utf8"
)

// MaxWidth is the column that a fix's lines do not pass, unless the lines that they replace did.
const MaxWidth = 100

const tabWidth = 4

// directive matches a comment such as //nolint:gosec, which has to stay on its line.
var directive = regexp.MustCompile(` //\s?(nolint\b|#nosec\b|[a-z]+:[a-z]).*`)

// Width returns the number of columns in line, a directive at its end aside.
func Width(line string) int {
	if line = strings.TrimRight(line, "\r\n"); strings.Contains(line, " //") {
		line = directive.ReplaceAllString(line, "")
	}
	return utf8.RuneCountInString(line) + strings.Count(line, "\t")*(tabWidth-1)
}

// checkWidth compares the lines that come with the lines that go. A line that only moves counts as neither.
func (p *passage) checkWidth() error {
	from, to := p.File.LineStart(p.from), max(p.to, p.File.LineEnd(p.to))
	before, after := string(p.File.Content()[p.File.Offset(from):p.File.Offset(to)]), p.edited(from, to)
	if limit := max(MaxWidth, widestNotIn(before, after)); widestNotIn(after, before) > limit {
		return Fault(fmt.Sprintf("a line would pass column %d", limit))
	}
	return nil
}

// widestNotIn returns the width of the widest line of text that other does not have at any indentation.
func widestNotIn(text, other string) int {
	widest := 0
	for line := range strings.Lines(text) {
		if width := codeWidth(line); width > max(widest, MaxWidth) && !hasLine(other, strings.TrimSpace(line)) {
			widest = width
		}
	}
	return widest
}

// codeWidth is like Width, but leaves out a comment at the end, which the user wrote.
func codeWidth(line string) int {
	if Width(line) <= MaxWidth {
		return Width(line)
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
