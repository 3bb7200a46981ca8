package config

import (
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf16"
)

func checkName(name string) error {
	if !slices.Contains([]string{"a", "a/x", "a/y", "b"}, name) {
		return errors.New("no rule " + name)
	}
	return nil
}

func write(t *testing.T, dir, name, content string) {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(content), 0o666)); err != nil {
		t.Fatal(err)
	}
}

func load(t *testing.T, dir, content string, values ...Value) (*Settings, error) {
	write(t, dir, FileName, content)
	return Load(filepath.Join(dir, "some", "package"), Options{Values: values}, checkName)
}

// everyKey is a file as the first release read it. It must load, whole, in every later one.
const everyKey = `# réglages
enable = ["a/y"]
disable = ["b"]
unsafe-fixes = true
exclude = ["第三方"]
pipeline = "example.com/m/internal/seq"
why = true
stats = true
test = false
tags = ["one", "two"]
format = "sarif"
new-from-rev = "origin/main"

[limits]
method-lines = 1
struct-fields = 2
sort-element-bytes = 3
pipeline-element-bytes = 4
function-lines = 5
function-depth = 6
`

func TestEveryKeyHoweverSaved(t *testing.T) {
	dir := t.TempDir()
	want := &Settings{
		File:       filepath.Join(dir, FileName),
		Selections: []Selection{{[]string{"a/y"}, []string{"b"}}, {}}, UnsafeFixes: true,
		Exclude: Exclusions{{dir, []string{"**", "第三方"}}}, Pipeline: "example.com/m/internal/seq", Style: Plain,
		Why: true, Stats: true, Tags: []string{"one", "two"}, Format: "sarif", FailOn: FailOnAny, NewFromRev: "origin/main",
		Limits: Limits{1, 2, 3, 4, 5, 6},
	}
	var little, big []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + everyKey)) {
		little, big = append(little, byte(unit), byte(unit>>8)), append(big, byte(unit>>8), byte(unit))
	}
	for form, content := range map[string]string{
		"plain": everyKey, "CRLF": strings.ReplaceAll(everyKey, "\n", "\r\n"), "BOM": "\ufeff" + everyKey,
		"UTF-16LE": string(little), "UTF-16BE": string(big),
	} {
		if got, err := load(t, dir, content); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, %v", form, got, err)
		}
	}
}

func TestFaults(t *testing.T) {
	for content, want := range map[string]string{
		"\n\nexclud = []":                      `:3: unknown key "exclud"; did you mean "exclude"?`,
		"[limits]\n\nmethod-line = 3":          `:3: unknown key "limits.method-line"; did you mean "limits.method-lines"?`,
		"[limits]\nwhy = true":                 `:2: unknown key "limits.why"; why belongs above the limits table`,
		"\n[limit]\nmethod-lines = 3":          `:2: unknown key "limit"; did you mean "limits"?`,
		"\n[tool.funclint]\nwhy = true":        `:2: unknown key "tool.funclint"`,
		"\nrules.a = true":                     `:2: unknown key "rules.a"`,
		"limits = 3":                           `:1: limits: want a table, not 3`,
		"limits = { method-lines = 0 }":        `:1: limits.method-lines: want a whole number above 0, not 0`,
		"why = 'yes'":                          `:1: why: want true or false, not the string "yes"`,
		"enable = [\n  'a',\n  'c',\n]":        `:3: enable: no rule c`,
		"enable = [1]":                         `:1: enable: want a list of strings, not 1`,
		"format = 'jsno'":                      `:1: format: unknown format "jsno"; did you mean "json"?`,
		"exclude = ['[']":                      `:1: exclude: the pattern "[" is malformed`,
		`exclude = ["a\test"]`:                 `:1: exclude: the pattern "a\test" has an escape in it`,
		"pipeline = 'a b'":                     `:1: pipeline: malformed import path`,
		"new-from-rev = '--output=x'":          `:1: new-from-rev: a git revision cannot start with a dash`,
		"why = true\nwhy = false":              `:2: `,
		"why = true\n# caf\xe9 in Latin-1\n\n": `:2: invalid UTF-8`,
	} {
		if _, err := load(t, t.TempDir(), content); err == nil || !strings.Contains(err.Error(), FileName+want) {
			t.Errorf("%q: got %v, want %s", content, err, want)
		}
	}
}

func TestEnabled(t *testing.T) {
	for _, test := range []struct {
		file  string
		flags []Value
		want  string // of a/x, the opt-in a/y, and b/z
	}{
		{"", nil, "x z"},
		{"enable = ['a']", nil, "x z"},
		{"enable = ['all']", nil, "x y z"},
		{"disable = ['a']\nenable = ['a/y']", nil, "y z"},
		{"disable = ['a']\nenable = ['a']", nil, "z"},
		{"disable = ['a/x']", []Value{{"enable", "a"}}, "x z"},
		{"enable = ['a/y']", []Value{{"disable", "a"}}, "z"},
		{"", []Value{{"enable", "a/y, b"}, {"disable", "all"}}, "y z"},
	} {
		s, err := load(t, t.TempDir(), test.file, test.flags...)
		if err != nil {
			t.Fatal(err)
		}
		var on []string
		for _, r := range [][2]string{{"a", "x"}, {"a", "y"}, {"b", "z"}} {
			if s.Enabled(r[0], r[1], r[1] == "y") {
				on = append(on, r[1])
			}
		}
		if got := strings.Join(on, " "); got != test.want {
			t.Errorf("%q with %v: %s are on, want %s", test.file, test.flags, got, test.want)
		}
	}
}

func TestExclusions(t *testing.T) {
	root := filepath.Join(t.TempDir(), "gen")
	for _, test := range []struct{ pattern, in, out string }{
		{"gen", "a/gen/b/c.go", "general/c.go"},
		{"gen/", "gen/c.go", "c.go"},
		{"./gen/...", "gen/b/c.go", "a/gen/c.go"},
		{`a\b`, "a/b/c.go", "x/a/b/c.go"},
		{"*_mock.go", "a/db_mock.go", "a/mock.go"},
		{"a/**/z.go", "a/z.go", "b/a/z.go"},
		{"/z.go", "z.go", "../z.go"},
	} {
		var e Exclusions
		if err := e.add(root, test.pattern); err != nil {
			t.Fatal(err)
		}
		if !e.Match(filepath.Join(root, test.in)) || e.Match(filepath.Join(root, test.out)) {
			t.Errorf("%q should match %s and not %s", test.pattern, test.in, test.out)
		}
	}
}

func TestPipelineAddsNoDependency(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, "go.mod", "module example.com/m\nrequire github.com/samber/lo v1.53.0\n")
	write(t, dir, "internal/seq/seq.go", "package seq\n")
	write(t, dir, "tools/go.mod", "module example.com/m/tools\n")
	for _, test := range []struct{ pipeline, in, want string }{
		{"example.com/m/internal/seq", "a", "usable"},
		{"github.com/samber/lo", "a", "usable"},
		{"example.com/m/internal/seq", "tools", "none"},
		{"example.com/m/internal/gone", "a", "error"},
		{"example.com/other/seq", "a", "error"},
	} {
		s := &Settings{File: filepath.Join(dir, FileName), Pipeline: test.pipeline}
		path, err := s.PipelineFor(filepath.Join(dir, test.in))
		if (path == test.pipeline) != (test.want == "usable") || (err != nil) != (test.want == "error") {
			t.Errorf("%s in %s: got %q, %v; want %s", test.pipeline, test.in, path, err, test.want)
		}
	}
}

func FuzzSplitNames(f *testing.F) {
	for _, seed := range []string{"", "a", "a,b", " a , b/c ,, ", "a\u00a0b", "\xff,"} {
		f.Add(seed)
	}
	separates := func(r rune) bool { return r == ',' || unicode.IsSpace(r) }
	f.Fuzz(func(t *testing.T, list string) {
		names, rest := SplitNames(list), list
		for _, name := range names {
			var found bool
			if rest, found = strings.CutPrefix(strings.TrimLeftFunc(rest, separates), name); !found || name == "" || strings.ContainsFunc(name, separates) {
				t.Fatalf("%q gives %q", list, names)
			}
		}
		if strings.TrimLeftFunc(rest, separates) != "" {
			t.Fatalf("%q gives only %q", list, names)
		}
	})
}

func TestStyleAndApplication(t *testing.T) {
	got, err := load(t, t.TempDir(), "style = 'functional'\napplication = true\n")
	if err != nil || got.Style != Functional || !got.Application {
		t.Errorf("got %+v, %v", got, err)
	}
	if _, err := load(t, t.TempDir(), "style = 'functionl'\n"); err == nil || !strings.Contains(err.Error(), `"functional"`) {
		t.Errorf("a misspelt style gave %v", err)
	}
}
