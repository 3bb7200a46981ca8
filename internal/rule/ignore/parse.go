// Package ignore reads the comments that suppress findings.
package ignore

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/funclint/funclint/internal/rule/config"
	"github.com/funclint/funclint/internal/rule/spell"
)

// A Kind is a form of ignore comment.
type Kind int

// The kinds of comment.
const (
	Other  Kind = iota // not an ignore comment
	Line               // //funclint:ignore NAMES reason
	File               // //funclint:file-ignore NAMES reason
	NoLint             // //nolint:funclint or //nolint:modernize, as golangci-lint reads it
)

// Parse returns the kind of a comment and the names that it suppresses.
func Parse(comment string) (Kind, []string, error) {
	text, ok := strings.CutPrefix(comment, "//")
	if !ok {
		return Other, nil, nil
	}
	trimmed := strings.TrimLeft(text, " \t")
	if rest, ok := strings.CutPrefix(strings.TrimLeft(trimmed, "/ "), "nolint"); ok && covers(rest, "funclint") {
		return NoLint, []string{config.All}, nil
	} else if ok && covers(rest, "modernize") {
		// Whoever keeps a loop or a sort from modernize means to keep it.
		return NoLint, []string{"comparator", "loopfilter"}, nil
	}
	rest, ok := strings.CutPrefix(trimmed, "funclint:")
	if !ok {
		return Other, nil, nil
	}
	verb, rest := cutWord(rest)
	kind := map[string]Kind{"ignore": Line, "file-ignore": File}[verb]
	switch {
	case strings.HasPrefix(text, "\t") || kind == Other && trimmed != text:
		return Other, nil, nil // Prose, or an example in a doc comment.
	case kind == Other:
		return Other, nil, spell.Unknown("directive", "funclint:"+verb, []string{"funclint:ignore", "funclint:file-ignore"})
	}
	names := leadingNames(rest)
	if len(names) == 0 {
		return Other, nil, fmt.Errorf("funclint:%s needs the name of an analyzer or rule, then a reason", verb)
	}
	return kind, names, nil
}

// leadingNames returns the comma-separated list with which text starts.
func leadingNames(text string) []string {
	var names []string
	for more := true; more; {
		var word string
		word, text = cutWord(strings.TrimSpace(text))
		names = append(names, config.SplitNames(word)...)
		more = strings.HasSuffix(word, ",")
	}
	return names
}

func cutWord(text string) (word, rest string) {
	if i := strings.IndexFunc(text, unicode.IsSpace); i >= 0 {
		return text[:i], text[i:]
	}
	return text, ""
}

// covers reports whether what follows "//nolint" names linter or every linter.
func covers(rest, linter string) bool {
	list, ok := strings.CutPrefix(rest, ":")
	if !ok {
		return rest == "" || rest[0] == ' '
	}
	// golangci-lint splits at commas alone, and takes all that starts with "all" as all. We also let a reason follow without "//".
	list, _, _ = strings.Cut(list, "//")
	names := slices.Concat(strings.Split(list, ","), leadingNames(list))
	return strings.HasPrefix(list, config.All) || slices.ContainsFunc(names, func(name string) bool {
		name = strings.ToLower(strings.TrimSpace(name))
		return name == linter || name == config.All
	})
}
