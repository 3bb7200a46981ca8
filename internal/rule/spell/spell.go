// Package spell words the error for a name that is not known.
package spell

import (
	"fmt"
	"slices"
	"strings"
)

// Unknown returns an error that calls name an unknown kind of thing and offers
// the nearest of the valid names.
func Unknown(kind, name string, valid []string) error {
	if len(valid) == 0 {
		return fmt.Errorf("unknown %s %q", kind, name)
	}
	return fmt.Errorf("unknown %s %q; did you mean %q?", kind, name, Nearest(name, valid))
}

// Nearest returns the first of the valid names that is most like name. What
// follows a slash counts too, so "map-delete" finds "loopfilter/map-delete".
func Nearest(name string, valid []string) string {
	typed := []rune(strings.ToLower(name))
	return slices.MinFunc(valid, func(a, b string) int { return cost(typed, a) - cost(typed, b) })
}

func cost(typed []rune, valid string) int {
	last := valid[strings.LastIndex(valid, "/")+1:]
	return min(distance(typed, []rune(valid)), distance(typed, []rune(last)))
}

// distance counts the insertions, deletions and substitutions that turn a into b.
func distance(a, b []rune) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		diagonal := row[0]
		row[0] = i + 1
		for j := range b {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
