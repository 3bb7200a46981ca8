// Package rows has closures that stand side by side.
package rows

import "strings"

type step struct {
	name string
	do   func(string) string
}

var mixed = []step{
	{"upper", func(s string) string { return strings.ToUpper(s) }}, // declined `harder to read`
	{"twice", func(s string) string { return s + s }},
}

var alike = []step{
	{"upper", func(s string) string { return strings.ToUpper(s) }}, // want `use strings.ToUpper`
	{"lower", func(s string) string { return strings.ToLower(s) }}, // want `use strings.ToLower`
}

var plain = map[string]func(string) string{
	"trim":  strings.TrimSpace,
	"upper": func(s string) string { return strings.ToUpper(s) }, // want `use strings.ToUpper`
	"twice": func(s string) string { return s + s },
}

func assigned(first, second *step) {
	first.do = func(s string) string { return strings.ToUpper(s) } // declined `harder to read`
	second.do = func(s string) string { return s + s }
}
