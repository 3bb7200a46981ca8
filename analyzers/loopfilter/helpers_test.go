package loopfilter

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/internal/proof/helper"
)

// load reads a package that has the given source.
func load(t *testing.T, source string) *helper.Package {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "p.go"), []byte(source), 0o666); err != nil {
		t.Fatal(err)
	}
	return helper.Load("m/p", func(path string) (string, bool) { return map[string]string{"m/p": dir}[path], true })
}

// TestHelperBodies checks which shape a function F has, and what is noticed about it.
func TestHelperBodies(t *testing.T) {
	const (
		filter = "[E any](s []E, f func(E) bool) []E {"
		mapper = "[E, R any](s []E, f func(E) R) []R {"
		keyed  = "[E any, K comparable](s []E, f func(E) K) map[K][]E { m := map[K][]E{};"
		two    = "[E, R any](s []E, f func(E) bool, g func(E) R) (out []R) { for _, e := range s {"
		keep   = "for _, e := range s { if f(e) { out = append(out, e) } }; return out }"
		fill   = "out := make([]R, len(s)); for i, e := range s { out[i] = f(e) }; return out }"
	)
	shapes := map[string]*loop.Shape{"appending": appending, "finding": finding, "summing": summing, "counting": counting, "grouping": grouping, "storing": storing}
	for code, want := range map[string]string{
		filter + "var out []E;" + keep:                                 "appending [[-1]] nil",
		filter + "out := []E{};" + keep:                                "appending [[-1]] empty",
		filter + "out := make([]E, 0, len(s));" + keep:                 "appending [[-1]] empty presized",
		filter + "if len(s) == 0 { return nil }; out := []E{};" + keep: "appending [[-1]] either",
		"(s []string, f func(string) bool) (out []string) {" + keep:    "appending [[-1]] nil",
		"[E any](s []E, f Test[E]) (out []E) {" + keep:                 "appending [[-1]] nil named",
		mapper + fill: "appending [[0]] empty presized",
		mapper + "if len(s) == 0 { return nil };" + fill:                                                                         "appending [[0]] nil presized",
		mapper + "if s == nil { return nil };" + fill:                                                                            "appending [[0]] either presized",
		filter + "var out []E; for i := range s { if f(s[i]) { out = append(out, s[i]) } }; return out }":                        "appending [[-1]] nil rereads",
		filter + "var out []E; for i := range s { e := s[i]; if !f(e) { continue }; out = append(out, e) }; return out }":        "appending [[-1]] nil",
		filter + "var out []E; for _, e := range s { if f(e) { continue }; out = append(out, e) }; return out }":                 "appending [[-1]] nil negated",
		two + "if f(e) { out = append(out, g(e)) } }; return }":                                                                  "appending [[-1] [0]] nil",
		keyed + "for _, e := range s { k := f(e); m[k] = append(m[k], e) }; return m }":                                          "grouping [[0]] empty",
		keyed + "for _, e := range s { m[f(e)] = append(m[f(e)], e) }; return m }":                                               "grouping [[0]] empty repeats",
		"[E any](s []E, f func(E) bool) (E, bool) { for _, e := range s { if f(e) { return e, true } }; return *new(E), false }": "finding [[-1]] nil",
		"[E any](s []E, f func(E) int) int { n := 0; for i := range len(s) { n = n + f(s[i]) }; return n }":                      "summing [[0]] nil",

		// Each of these differs from a helper in a way that a caller could see.
		filter + "out := s[:0];" + keep:                             "",
		filter + "out := make([]E, len(s));" + keep:                 "",
		filter + "if len(s) == 0 { return s }; var out []E;" + keep: "",
		filter + "println(); var out []E;" + keep:                   "",
		filter + keep: "", // out belongs to the package
		filter + "var out []E; for _, e := range s { if f(e) { out = append(out, e); break } }; return out }":                               "",
		filter + "var out []E; for _, e := range s[1:] { if f(e) { out = append(out, e) } }; return out }":                                  "",
		filter + "var out []E; for _, e := range s { if f(e) && f(e) { out = append(out, e) } }; return out }":                              "",
		filter + "var out []E; for _, e := range s { if f(e) { out = append(out, e) } }; return s }":                                        "",
		mapper + "var out []R; for i := len(s) - 1; i >= 0; i-- { out = append(out, f(s[i])) }; return out }":                               "",
		mapper + "var out []R; for _, e := range s { r := f(e); r = f(e); out = append(out, r) }; return out }":                             "",
		mapper + "var out []R; for _, e := range s { r := f(e); out = append(out, f(e)) }; return out }":                                    "",
		mapper + "out := make([]R, len(s)); for _, e := range s { out = append(out, f(e)) }; return out }":                                  "",
		mapper + "out := make([]R, len(s)); for i, e := range s { go func() { out[i] = f(e) }() }; return out }":                            "",
		"[E missing.Type](s []E, f func(E) bool) (out []E) {" + keep:                                                                        "",
		"[E any](s []E, f func(E) bool) int { n := 1; for _, e := range s { if f(e) { n++ } }; return n }":                                  "",
		two + "r := g(e); if f(e) { out = append(out, r) } }; return }":                                                                     "", // g runs for every element
		keyed + "for _, e := range s { k := f(e); m[k] = append(m[k], s[0]) }; return m }":                                                  "",
		"[E any](s []E) []any { var out []any; for _, e := range s { out = append(out, e) }; return out }":                                  "",
		"[E any](s []E, f func(E) bool) any { var out []E;" + keep:                                                                          "",
		"[E any](s []E, f func(E) (int, int)) map[int]int { m := map[int]int{}; for _, e := range s { v, k := f(e); m[k] = v }; return m }": "",
		"[E any](s []E, f func(E) bool) (e E, ok bool) { ok = true; for _, x := range s { if f(x) { return x, true } }; return }":           "",
		filter + "var out []E;" + keep + "\nfunc append[E any](s []E, e E) []E { return s }":                                                "",
	} {
		pkg := load(t, "package p\ntype Test[E any] func(E) bool\nfunc F"+code)
		got := ""
		for name, shape := range shapes {
			for _, h := range loop.HelpersIn(pkg, shape) {
				got += name + " " + h.String()
			}
		}
		if got != want {
			t.Errorf("func F%s\ngot %q, want %q", code, got, want)
		}
	}
}

// A function that no shape reads could never be called by a fix.
func TestEveryFunctionOfSeqHasAShape(t *testing.T) {
	names, _ := Helpers(helper.Seq)
	source, err := os.ReadFile(filepath.Join("..", "..", "seq", "seq.go"))
	if err != nil {
		t.Fatal(err)
	}
	for _, declaration := range strings.Split(string(source), "\nfunc ")[1:] {
		if name, _, _ := strings.Cut(declaration, "["); !slices.Contains(names, name) {
			t.Errorf("no rule recognises seq.%s", name)
		}
	}
}
