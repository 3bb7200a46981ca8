package helper

import (
	"fmt"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// load reads the package m/p of a module that has the given files.
func load(t *testing.T, files map[string]string) *Package {
	t.Helper()
	root := t.TempDir()
	for name, content := range files {
		name = filepath.Join(root, name)
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return Load("m/p", func(path string) (string, bool) {
		rest, own := strings.CutPrefix(path, "m/")
		return filepath.Join(root, rest), own
	})
}

func traits(f *Func) Func {
	return Func{Name: f.Name, Job: f.Job, Empty: f.Empty, Index: f.Index, Rereads: f.Rereads, KeepsType: f.KeepsType, NamedFuncs: f.NamedFuncs}
}

func TestBodies(t *testing.T) {
	const (
		filter = "[E any](s []E, f func(E) bool) []E {"
		mapper = "[E, R any](s []E, f func(E) R) []R {"
		keep   = "for _, e := range s { if f(e) { out = append(out, e) } }; return out }"
		fill   = "out := make([]R, len(s)); for i, e := range s { out[i] = f(e) }; return out }"
	)
	for code, want := range map[string]Func{
		filter + "var out []E;" + keep:                                 {Job: Filter},
		filter + "out := []E{};" + keep:                                {Job: Filter, Empty: NonNil},
		filter + "if len(s) == 0 { return nil }; out := []E{};" + keep: {Job: Filter, Empty: Either},
		"(s []string, f func(string) bool) (out []string) {" + keep:    {Job: Filter},
		"[S ~[]E, E any](s S, f func(E) bool) (out S) {" + keep:        {Job: Filter, KeepsType: true},
		"[E any](s []E, f Test[E]) (out []E) {" + keep:                 {Job: Filter, NamedFuncs: true},
		mapper + fill: {Job: Map, Empty: NonNil},
		mapper + "if len(s) == 0 { return nil };" + fill:                                                                         {Job: Map},
		mapper + "if s == nil { return nil };" + fill:                                                                            {Job: Map, Empty: Either},
		filter + "var out []E; for i := range s { if f(s[i]) { out = append(out, s[i]) } }; return out }":                        {Job: Filter, Rereads: true},
		filter + "var out []E; for i := range s { e := s[i]; if !f(e) { continue }; out = append(out, e) }; return out }":        {Job: Filter},
		"[E any](s []E, f func(E) bool) (E, bool) { for _, e := range s { if f(e) { return e, true } }; return *new(E), false }": {Job: Find},
		"[E any](s []E, f func(E) int) int { n := 0; for i := range len(s) { n = n + f(s[i]) }; return n }":                      {Job: SumFunc},

		// Each of these differs from a helper in a way that a caller could see.
		filter + "out := s[:0];" + keep:                             {},
		filter + "out := make([]E, len(s));" + keep:                 {},
		filter + "if len(s) == 0 { return s }; var out []E;" + keep: {},
		filter + "println(); var out []E;" + keep:                   {},
		filter + keep: {}, // out belongs to the package
		filter + "var out []E; for _, e := range s { if !f(e) { out = append(out, e) } }; return out }":          {},
		filter + "var out []E; for _, e := range s { if f(e) { continue }; out = append(out, e) }; return out }": {},
		filter + "var out []E; for _, e := range s { if f(e) { out = append(out, e); break } }; return out }":    {},
		filter + "var out []E; for _, e := range s[1:] { if f(e) { out = append(out, e) } }; return out }":       {},
		filter + "var out []E; for _, e := range s { if f(e) && f(e) { out = append(out, e) } }; return out }":   {},
		filter + "var out []E; for _, e := range s { if f(e) { out = append(out, e) } }; return s }":             {},
		mapper + "var out []R; for i := len(s) - 1; i >= 0; i-- { out = append(out, f(s[i])) }; return out }":    {},
		mapper + "var out []R; for _, e := range s { r := f(e); r = f(e); out = append(out, r) }; return out }":  {},
		mapper + "var out []R; for _, e := range s { r := f(e); out = append(out, f(e)) }; return out }":         {},
		mapper + "out := make([]R, len(s)); for _, e := range s { out = append(out, f(e)) }; return out }":       {},
		mapper + "out := make([]R, len(s)); for i, e := range s { go func() { out[i] = f(e) }() }; return out }": {},
		"[E, R, X any](s []E, f func(E) R) []R {" + fill:                                                         {}, // X cannot be inferred
		"[E any](s []E, f func(any) bool) (out []E) {" + keep:                                                    {},
		"[E missing.Type](s []E, f func(E) bool) (out []E) {" + keep:                                             {},
		"[E any](s []E, f func(E) bool) int { n := 1; for _, e := range s { if f(e) { n++ } }; return n }":       {},
	} {
		pkg := load(t, map[string]string{"p/p.go": "package p\ntype Test[E any] func(E) bool\nfunc F" + code})
		var got Func
		if len(pkg.Funcs) > 0 {
			got, want.Name = traits(pkg.Funcs[0]), "F"
		}
		if got != want {
			t.Errorf("func F%s\ngot %+v, want %+v", code, got, want)
		}
	}
}

const keepFunc = "func F[E any](s []E, f func(E) bool) (out []E) { for _, e := range s { if f(e) { out = append(out, e) } }; return }\n"

func TestFiles(t *testing.T) {
	for _, test := range []struct {
		name, content string
		helpers       int
	}{
		{"p.go", "package p\n" + keepFunc, 1},
		{"p.go", "\ufeffpackage p\r\n" + strings.ReplaceAll(keepFunc, "\n", "\r\n"), 1},
		{"p_linux.go", "package p\n" + keepFunc, 0},
		{"p_test.go", "package p\n" + keepFunc, 0},
		{"p.go", "//go:build !old\n\npackage p\n" + keepFunc, 0},
		{"p.go", "package p\n// Deprecated: use G.\n" + keepFunc, 0},
		{"p.go", "package p\nfunc append[E any](s []E, e E) []E { return s }\n" + keepFunc, 0},
		{"p.go", "package p\n" + keepFunc + "func (", 0},
	} {
		if pkg := load(t, map[string]string{"p/doc.go": "package p", "p/" + test.name: test.content}); len(pkg.Funcs) != test.helpers {
			t.Errorf("%s: %q: got %d helpers, want %d", test.name, test.content, len(pkg.Funcs), test.helpers)
		}
	}
	if pkg := load(t, map[string]string{"p/p.go": "package main\n" + keepFunc}); pkg != nil {
		t.Error("a command passes for a package that can be imported")
	}
}

func TestImportsAndInitialisers(t *testing.T) {
	for code, want := range map[string]bool{
		"var Err = errors.New(`x`)":        false,
		"var hook = func() { register() }": false,
		"var verbose = flag.Bool(`v`)":     true,
		"func init() {}":                   true,
	} {
		pkg := load(t, map[string]string{"p/p.go": "package p; import (`fmt`; `m/a`)", "a/a.go": "package a; import `m/b`", "b/b.go": "package b;" + code})
		if got := fmt.Sprint(pkg.Imports); got != "map[m/a:true m/b:true]" || pkg.Initialises != want {
			t.Errorf("%s: imports %s, initialises %t", code, got, pkg.Initialises)
		}
	}
}

func TestImportsOfTests(t *testing.T) {
	pkg := load(t, map[string]string{
		"p/p.go": "package p", "p/in_test.go": "package p; import `m/a`", "p/out_test.go": "package p_test; import `m/b`",
		"a/a.go": "package a; func init() {}", "b/b.go": "package b",
	})
	if got := fmt.Sprint(pkg.Imports); got != "map[m/a:true]" || pkg.Initialises {
		t.Errorf("imports %s, initialises %t", got, pkg.Initialises)
	}
}

func TestAccepts(t *testing.T) {
	pkg := load(t, map[string]string{
		"constraints/c.go": "package constraints; type Small interface{ ~int8 | ~int16 }",
		"p/p.go": `package p; import "m/constraints"
func Sum[N constraints.Small](s []N) (n N) { for _, e := range s { n += e }; return }
func Same[E any](s []E, f func(E) E) (out []E) { for _, e := range s { out = append(out, f(e)) }; return }`,
	})
	sum, same, small := pkg.Funcs[0], pkg.Funcs[1], types.Typ[types.Int8]
	got := []bool{sum.Accepts(nil, small, small), sum.Accepts(nil, intType, intType), same.Accepts(nil, small, small), same.Accepts(nil, small, intType)}
	if want := []bool{true, false, true, false}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// The table of what init would write must be what is found in the file that it does write.
func TestSeq(t *testing.T) {
	source, err := os.ReadFile(filepath.Join("..", "..", "..", "seq", "seq.go"))
	if err != nil {
		t.Fatal(err)
	}
	found := load(t, map[string]string{"p/seq.go": string(source)}).Funcs
	if declared := strings.Count(string(source), "\nfunc "); len(found) != declared || len(Seq.Funcs) != declared {
		t.Fatalf("seq.go has %d functions, of which %d are recognised and %d in the table", declared, len(found), len(Seq.Funcs))
	}
	for i, f := range found {
		if traits(f) != *Seq.Funcs[i] {
			t.Errorf("found %+v, but the table has %+v", traits(f), *Seq.Funcs[i])
		}
	}
}
