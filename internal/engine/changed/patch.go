package changed

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A hunk replaces the lines removed by added others, the first of which is line at of the new text.
type hunk struct {
	at, added int
	removed   []string
}

var hunkHeader = regexp.MustCompile(`^@@ -\S+ \+(\d+)(,0)?`)

// hunksOf returns the runs of changed lines in the patch of one file, without their context.
func hunksOf(patch string) []hunk {
	var hunks []hunk
	next, open := 0, false // the number of the next line of the new text; 0 before the first hunk
	for line := range strings.Lines(patch) {
		if header := hunkHeader.FindStringSubmatch(line); header != nil {
			next, _ = strconv.Atoi(header[1]) // The pattern admits only digits.
			if open = false; header[2] != "" {
				next++ // An empty range is named after the line before it.
			}
			continue
		}
		switch {
		case next == 0 || line[0] == '\\':
		case line[0] != '+' && line[0] != '-':
			next, open = next+1, false
		default:
			if !open {
				hunks, open = append(hunks, hunk{at: next}), true
			}
			if last := &hunks[len(hunks)-1]; line[0] == '-' {
				last.removed = append(last.removed, line[1:])
			} else {
				last.added, next = last.added+1, next+1
			}
		}
	}
	return hunks
}

// undo returns text as it was before hunks.
func undo(text []byte, hunks []hunk) []byte {
	lines := slices.Collect(strings.Lines(string(text)))
	for _, h := range slices.Backward(hunks) {
		from := min(h.at-1, len(lines))
		lines = slices.Replace(lines, from, min(from+h.added, len(lines)), h.removed...)
	}
	return []byte(strings.Join(lines, ""))
}

func withLF(text []byte) []byte { return bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")) }
