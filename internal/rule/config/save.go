package config

import (
	"bytes"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/BurntSushi/toml"
)

var (
	firstTable = regexp.MustCompile(`(?m)^(?:[ \t]*#.*\n)*[ \t]*\[+[\w ."'-]+\]+[ \t]*(?:#.*)?\r?$`) // with the comment above it
	disableKey = regexp.MustCompile(`(?m)^[ \t]*disable[ \t]*=[ \t]*(\[[ \t]*(\r?\n[ \t]*)?|"[^"\n]*"|'[^'\n]*')`)
)

// WithDisabled returns the content of a settings file with the rule id added to
// its disable list. Its comments, layout and line ends stay.
func WithDisabled(content []byte, id string) ([]byte, error) {
	mark := ""
	if bytes.HasPrefix(content, []byte("\ufeff")) {
		mark = "\ufeff"
	}
	text, eol, item := strings.TrimPrefix(string(content), mark), "\n", strconv.Quote(id)
	if strings.Contains(text, "\r\n") {
		eol = "\r\n"
	}
	end := len(text)
	if table := firstTable.FindStringIndex(text); table != nil {
		end = table[0]
	}
	switch at := disableKey.FindStringSubmatchIndex(text[:end]); {
	case at == nil:
		head, gap := strings.TrimRight(text[:end], "\r\n"), ""
		if head != "" {
			head += eol
		}
		if end < len(text) {
			gap = eol
		}
		text = head + "disable = [" + item + "]" + eol + gap + text[end:]
	case text[at[2]] != '[':
		text = text[:at[2]] + "[" + text[at[2]:at[3]] + ", " + item + "]" + text[at[3]:]
	case at[4] >= 0: // Each item has a line.
		text = text[:at[3]] + item + "," + text[at[4]:]
	case strings.HasPrefix(text[at[3]:], "]"):
		text = text[:at[3]] + item + text[at[3]:]
	default:
		text = text[:at[3]] + item + ", " + text[at[3]:]
	}
	var read struct{ Disable []string }
	if _, err := toml.Decode(text, &read); err != nil || !slices.Contains(read.Disable, id) {
		return nil, errors.New("funclint cannot edit it; add " + item + " to its disable list yourself")
	}
	return []byte(mark + text), nil
}
