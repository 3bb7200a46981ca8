package config

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"golang.org/x/mod/module"

	"github.com/funclint/funclint/internal/rule/spell"
)

// Formats returns the names of the output formats.
func Formats() []string { return []string{"text", "json", "sarif", "github"} }

// A layer takes the values of one source of settings. Each key has its setter
// here and nowhere else, so that the file, the flags and a host's own settings
// accept the same things.
type layer struct {
	keys   map[string]setter
	limits map[string]setter
}

type setter func(data any) error

func (s *Settings) newLayer(dir string, check NameCheck) layer {
	s.Selections = append(s.Selections, Selection{})
	selection := &s.Selections[len(s.Selections)-1]
	return layer{
		keys: map[string]setter{
			"enable":       ruleNames(&selection.Enable, check),
			"disable":      ruleNames(&selection.Disable, check),
			"unsafe-fixes": boolean(&s.UnsafeFixes),
			"exclude":      listOf(func(pattern string) error { return s.Exclude.add(dir, pattern) }),
			"pipeline":     text(&s.Pipeline, checkImportPath),
			"style":        text((*string)(&s.Style), checkStyle),
			"application":  boolean(&s.Application),
			overrideKey:    func(data any) error { return s.addOverrides(data, dir, check) },
			"fail-on":      text(&s.FailOn, checkFailOn),
			"why":          boolean(&s.Why),
			"stats":        boolean(&s.Stats),
			"test":         boolean(&s.Test),
			"tags":         s.setTags,
			"format":       text(&s.Format, checkFormat),
			"new-from-rev": text(&s.NewFromRev, checkRevision),
		},
		limits: map[string]setter{
			"method-lines":           positive(&s.Limits.MethodLines),
			"struct-fields":          positive(&s.Limits.StructFields),
			"sort-element-bytes":     positive(&s.Limits.SortElementBytes),
			"pipeline-element-bytes": positive(&s.Limits.PipelineElementBytes),
			"function-lines":         positive(&s.Limits.FunctionLines),
			"function-depth":         positive(&s.Limits.FunctionDepth),
		},
	}
}

func ruleNames(list *[]string, check NameCheck) setter {
	return listOf(func(text string) error {
		for _, name := range SplitNames(text) {
			if name != All {
				if err := check(name); err != nil {
					return err
				}
			}
			*list = append(*list, name)
		}
		return nil
	})
}

const limitsKey = "limits"

// set applies one value. A key within the limits table is written "limits.NAME".
func (l layer) set(key string, data any) error {
	if table, ok := data.(map[string]any); ok && key == limitsKey {
		for _, name := range slices.Sorted(maps.Keys(table)) {
			if err := l.set(key+"."+name, table[name]); err != nil {
				return err
			}
		}
		return nil
	}
	set := l.keys[key]
	name, inLimits := strings.CutPrefix(key, limitsKey+".")
	if inLimits {
		set = l.limits[name]
	}
	switch {
	case key == limitsKey:
		return fmt.Errorf("%s: %w", key, wrongType("a table", data))
	case inLimits && l.keys[name] != nil:
		return fmt.Errorf("unknown key %q; %s belongs above the %s table", key, name, limitsKey)
	case set == nil:
		return spell.Unknown("key", key, l.keyNames())
	}
	if err := set(data); err != nil {
		return fmt.Errorf("%s: %w", key, err)
	}
	return nil
}

func (l layer) keyNames() []string {
	names := append(slices.Sorted(maps.Keys(l.keys)), limitsKey)
	for _, name := range slices.Sorted(maps.Keys(l.limits)) {
		names = append(names, limitsKey+"."+name)
	}
	return names
}

func (s *Settings) setTags(data any) error {
	s.Tags = nil
	return listOf(func(tags string) error {
		s.Tags = append(s.Tags, SplitNames(tags)...)
		return nil
	})(data)
}

func boolean(field *bool) setter {
	return func(data any) error {
		value, ok := data.(bool)
		if !ok {
			return wrongType("true or false", data)
		}
		*field = value
		return nil
	}
}

func text(field *string, check func(string) error) setter {
	return func(data any) error {
		value, ok := data.(string)
		if !ok {
			return wrongType("a string", data)
		}
		*field = value
		return check(value)
	}
}

func positive(field *int) setter {
	return func(data any) error {
		var value float64
		switch data := data.(type) {
		case int:
			value = float64(data)
		case int64:
			value = float64(data)
		case float64:
			value = data
		}
		if value < 1 || value > math.MaxInt32 || value != math.Trunc(value) {
			return wrongType("a whole number above 0", data)
		}
		*field = int(value)
		return nil
	}
}

// An itemError is about one string of a list.
type itemError struct {
	item string
	error
}

// listOf accepts a list of strings, or one string.
func listOf(add func(string) error) setter {
	return func(data any) error {
		items, ok := data.([]any)
		if !ok {
			items = []any{data}
		}
		for _, item := range items {
			value, ok := item.(string)
			if !ok {
				return wrongType("a list of strings", item)
			}
			if err := add(value); err != nil {
				return itemError{value, err}
			}
		}
		return nil
	}
}

func wrongType(want string, data any) error {
	if value, ok := data.(string); ok {
		return fmt.Errorf("want %s, not the string %q", want, value)
	}
	return fmt.Errorf("want %s, not %v", want, data)
}

func checkFormat(format string) error {
	if !slices.Contains(Formats(), format) {
		return spell.Unknown("format", format, Formats())
	}
	return nil
}

// The values of fail-on: which findings make the exit code 1.
const (
	FailOnAny    = "any"
	FailOnHazard = "hazard"
	FailOnNone   = "none"
)

func checkFailOn(value string) error {
	if values := []string{FailOnAny, FailOnHazard, FailOnNone}; !slices.Contains(values, value) {
		return spell.Unknown("value", value, values)
	}
	return nil
}

func checkImportPath(path string) error {
	if path == "" {
		return nil
	}
	return module.CheckImportPath(path)
}

func checkRevision(rev string) error {
	if strings.HasPrefix(rev, "-") {
		return errors.New("a git revision cannot start with a dash")
	}
	return nil
}
