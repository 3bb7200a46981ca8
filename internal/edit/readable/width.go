package readable

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// MaxWidth is the column that a fix's lines do not pass, unless the lines that they replace did.
const MaxWidth = 100

const tabWidth = 4

// Width returns the number of columns in line.
func Width(line string) int {
	line = strings.TrimRight(line, "\r\n")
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
		if width := Width(line); width > max(widest, MaxWidth) && !hasLine(other, strings.TrimSpace(line)) {
			widest = width
		}
	}
	return widest
}

func hasLine(text, want string) bool {
	for line := range strings.Lines(text) {
		if strings.TrimSpace(line) == want {
			return true
		}
	}
	return false
}
