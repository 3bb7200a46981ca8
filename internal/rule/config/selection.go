package config

import (
	"slices"
	"strings"
	"unicode"
)

// All is the name that stands for every rule.
const All = "all"

// A NameCheck says what is wrong with the name of an analyzer or analyzer/rule.
type NameCheck func(name string) error

// A Selection is what one source of settings enables and disables.
type Selection struct{ Enable, Disable []string }

// SplitNames splits a list at commas and white space.
func SplitNames(list string) []string {
	return strings.FieldsFunc(list, func(r rune) bool { return r == ',' || unicode.IsSpace(r) })
}

// Enabled reports whether a rule runs. Within a selection the more exact name
// decides, and disabling wins a tie. An opt-in rule is enabled by its full name
// or by "all", not by its analyzer's.
func (s *Settings) Enabled(analyzer, rule string, optIn bool) bool {
	on := !optIn
	for _, selection := range s.Selections {
		on = selection.decide(on, analyzer, rule, optIn)
	}
	return on
}

// decide returns whether a rule runs after the selection, given whether it did before.
func (s Selection) decide(on bool, analyzer, rule string, optIn bool) bool {
	for _, name := range []string{All, analyzer, analyzer + "/" + rule} {
		if slices.Contains(s.Disable, name) {
			on = false
		} else if slices.Contains(s.Enable, name) && (!optIn || name != analyzer) {
			on = true
		}
	}
	return on
}

// Named reports whether a selection enables a rule by its full name, analyzer/rule.
func (s *Settings) Named(id string) bool {
	return slices.ContainsFunc(s.Selections, func(selection Selection) bool { return slices.Contains(selection.Enable, id) }) ||
		slices.ContainsFunc(s.Overrides, func(o Override) bool { return slices.Contains(o.Enable, id) })
}
