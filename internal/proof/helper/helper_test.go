package helper

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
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
		{"p.go", "package p\nimport `other`\n" + strings.Replace(keepFunc, "f(e)", "other.F(e)", 1), 0},
		{"p.go", "package p\n" + keepFunc + "func (", 0},
	} {
		if pkg := load(t, map[string]string{"p/doc.go": "package p", "p/" + test.name: test.content}); len(pkg.Source().Funcs) != test.helpers {
			t.Errorf("%s: %q: got %d helpers, want %d", test.name, test.content, len(pkg.Source().Funcs), test.helpers)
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

func TestEmbeddedSeqIsCurrent(t *testing.T) {
	source, err := os.ReadFile(filepath.Join("..", "..", "..", "seq", "seq.go"))
	if err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(Plain(source), Plain([]byte(seqSource))) {
		t.Error("seq.txt is out of date; run go generate in this folder")
	}
}
