package config

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/funclint/funclint/internal/rule/spell"
)

const overrideKey = "override"

// An Override is an [[override]] table: rules and a style for some paths.
type Override struct {
	Paths Exclusions
	Selection
	Style Style // or ""
}

// An overrideError is about one key of the nth [[override]] table.
type overrideError struct {
	nth int
	key string // "" for the table as a whole
	error
}

func (e overrideError) Unwrap() error { return e.error }

// addOverrides takes a list of tables, as the decoders of TOML, YAML and JSON deliver it.
func (s *Settings) addOverrides(data any, dir string, check NameCheck) error {
	tables, ok := data.([]map[string]any)
	if items, isList := data.([]any); isList {
		for _, item := range items {
			table, isTable := item.(map[string]any)
			if !isTable {
				return wrongType("tables", item)
			}
			tables = append(tables, table)
		}
	} else if !ok {
		return errors.New("want a list of tables; in funclint.toml, start each with [[override]]")
	}
	for nth, table := range tables {
		var o Override
		setters := map[string]setter{
			"paths":   listOf(func(pattern string) error { return o.Paths.add(dir, pattern) }),
			"enable":  ruleNames(&o.Enable, check),
			"disable": ruleNames(&o.Disable, check),
			"style":   text((*string)(&o.Style), checkStyle),
		}
		for _, key := range slices.Sorted(maps.Keys(table)) {
			if setters[key] == nil {
				err := spell.Unknown("key", key, slices.Sorted(maps.Keys(setters)))
				return overrideError{nth, key, fmt.Errorf("%w (a setting for all files belongs above the first table)", err)}
			}
			if err := setters[key](table[key]); err != nil {
				return overrideError{nth, key, fmt.Errorf("%s: %w", key, err)}
			}
		}
		if o.Paths == nil {
			return overrideError{nth, "", errors.New(`a table needs paths, such as paths = ["*_test.go"]`)}
		}
		s.Overrides = append(s.Overrides, o)
	}
	return nil
}

// StyleOf returns the style of the file with the given absolute name.
func (s *Settings) StyleOf(filename string) Style {
	for _, o := range slices.Backward(s.Overrides) {
		if o.Style != "" && o.Paths.Match(filename) {
			return o.Style
		}
	}
	return s.Style
}

// EnabledIn is like [Settings.Enabled], for the file with the given absolute name. The
// overrides that match it have the last word, in their order. But none turns on what the
// host's own settings turn off, so that -disable all -enable capture runs only capture.
func (s *Settings) EnabledIn(filename, analyzer, rule string, optIn bool) bool {
	on := s.Enabled(analyzer, rule, optIn)
	for _, o := range s.Overrides {
		if o.Paths.Match(filename) {
			on = o.decide(on, analyzer, rule, optIn)
		}
	}
	return on && (len(s.Selections) == 0 || s.Selections[len(s.Selections)-1].decide(true, analyzer, rule, optIn))
}
