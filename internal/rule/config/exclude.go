package config

import (
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
)

// Exclusions are the paths that get neither findings nor edits.
type Exclusions []Exclusion

// An Exclusion is a pattern, split at slashes, and the folder that it starts from.
type Exclusion struct {
	Dir     string
	Pattern []string
}

// add takes a pattern much as .gitignore does: one without a slash matches a
// name at any depth, ** matches any number of folders, and a folder covers all
// that is in it.
func (e *Exclusions) add(dir, pattern string) error {
	clean := strings.TrimSuffix(strings.TrimSuffix(strings.ReplaceAll(pattern, `\`, "/"), "/..."), "/")
	if clean == "" {
		return fmt.Errorf("the pattern %q names no path", pattern)
	}
	if strings.ContainsFunc(clean, unicode.IsControl) {
		return fmt.Errorf("the pattern %q has an escape in it; write / between folders", pattern)
	}
	if !strings.Contains(clean, "/") {
		clean = "**/" + clean
	}
	parts := strings.Split(strings.TrimPrefix(path.Clean(clean), "/"), "/")
	for _, part := range parts {
		if _, err := path.Match(part, ""); err != nil {
			return fmt.Errorf("the pattern %q is malformed", pattern)
		}
	}
	*e = append(*e, Exclusion{dir, parts})
	return nil
}

// Match reports whether the file with the given absolute name is excluded.
func (e Exclusions) Match(filename string) bool {
	return slices.ContainsFunc(e, func(x Exclusion) bool {
		rel, err := filepath.Rel(x.Dir, filename)
		if err != nil || !filepath.IsLocal(rel) && x.Pattern[0] != ".." && x.Pattern[0] != "**" {
			return false
		}
		return matchPrefix(x.Pattern, strings.Split(filepath.ToSlash(rel), "/"))
	})
}

func matchPrefix(pattern, names []string) bool {
	switch {
	case len(pattern) == 0:
		return true
	case len(names) == 0:
		return false
	case pattern[0] == "**":
		return matchPrefix(pattern[1:], names) || matchPrefix(pattern, names[1:])
	}
	ok, _ := path.Match(pattern[0], names[0]) // add has checked the pattern.
	return ok && matchPrefix(pattern[1:], names[1:])
}
