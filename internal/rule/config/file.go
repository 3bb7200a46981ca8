package config

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"unicode/utf16"

	"github.com/BurntSushi/toml"
)

// readFile applies s.File, stopping at its first fault.
func (s *Settings) readFile(check NameCheck) error {
	path, err := filepath.Abs(s.File)
	if err != nil {
		return err
	}
	s.File = path
	content, err := os.ReadFile(path)
	if err != nil {
		return fmt.Errorf("reading settings: %w", err)
	}
	text := decodeText(content)
	var top map[string]toml.Primitive
	meta, err := toml.Decode(text, &top)
	if err != nil {
		return atLine(path, text, err, nil)
	}
	l := s.newLayer(filepath.Dir(path), check)
	if tables, ok := top[overrideKey]; ok {
		var data any
		if err = meta.PrimitiveDecode(tables, &data); err == nil {
			err = l.set(overrideKey, data)
		}
		if err != nil {
			return fmt.Errorf("%s:%d: %w", path, lineOfOverride(text, err), err)
		}
	}
	for _, key := range meta.Keys() {
		if key[0] == overrideKey {
			continue
		}
		if len(key) == 1 && key[0] == limitsKey && meta.Type(key...) == "Hash" {
			continue // Its keys follow.
		}
		value := top[key[0]]
		for _, name := range key[1:] {
			var table map[string]toml.Primitive
			if err := meta.PrimitiveDecode(value, &table); err != nil {
				return atLine(path, text, err, nil)
			}
			value = table[name]
		}
		// The decoder gives a key's line only with an error from an Unmarshaler.
		var fault error
		set := func(data any) error {
			fault = l.set(key.String(), data)
			return fault
		}
		if err := meta.PrimitiveDecode(value, &unmarshaler{set}); err != nil {
			return atLine(path, text, err, fault)
		}
	}
	return nil
}

type unmarshaler struct{ set setter }

func (u *unmarshaler) UnmarshalTOML(data any) error { return u.set(data) }

// atLine rewords the decoder's error err, caused by fault if that is not nil, as path:line: message.
func atLine(path, text string, err, fault error) error {
	parse, ok := errors.AsType[toml.ParseError](err)
	if !ok {
		return fmt.Errorf("%s: %w", path, err)
	}
	line := max(parse.Position.Line, 1)
	if item, ok := errors.AsType[itemError](fault); ok {
		lines := strings.Split(text, "\n")
		for i := line - 1; i < len(lines); i++ {
			if strings.Contains(lines[i], `"`+item.item+`"`) || strings.Contains(lines[i], `'`+item.item+`'`) {
				line = i + 1
				break
			}
		}
	}
	return fmt.Errorf("%s:%d: %s", path, line, parse.Message)
}

var overrideHeader = regexp.MustCompile(`^\s*(\[+\s*override\s*\]|override\s*=)`)

// lineOfOverride returns the line that an error about the [[override]] tables is about. The decoder does not tell.
func lineOfOverride(text string, err error) int {
	fault, _ := errors.AsType[overrideError](err)
	line, tables := 1, 0
	for i, content := range strings.Split(text, "\n") {
		key, _, _ := strings.Cut(content, "=")
		if overrideHeader.MatchString(content) {
			if tables++; tables <= fault.nth+1 {
				line = i + 1
			}
		} else if tables == fault.nth+1 && fault.key != "" && strings.TrimSpace(key) == fault.key {
			return i + 1
		}
	}
	return line
}

// decodeText returns content as UTF-8, whichever byte-order mark it has.
// Windows PowerShell's > writes UTF-16.
func decodeText(content []byte) string {
	var order binary.ByteOrder
	switch {
	case bytes.HasPrefix(content, []byte{0xff, 0xfe}):
		order = binary.LittleEndian
	case bytes.HasPrefix(content, []byte{0xfe, 0xff}):
		order = binary.BigEndian
	default:
		return strings.TrimPrefix(string(content), "\ufeff")
	}
	units := make([]uint16, len(content)/2-1)
	for i := range units {
		units[i] = order.Uint16(content[2+2*i:])
	}
	return string(utf16.Decode(units))
}
