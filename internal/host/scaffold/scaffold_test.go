package scaffold

import (
	"bytes"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/funclint/funclint/internal/engine/disk"
	"github.com/funclint/funclint/internal/proof/helper"
)

func anyName(string) error { return nil }

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// module returns the folder of a module whose internal/seq has the given files.
func module(t *testing.T, seq map[string][]byte) (root, copyDir string) {
	root = t.TempDir()
	files := fstest.MapFS{"go.mod": {Data: []byte("module m\n\ngo 1.24\n")}, "funclint.toml": {Data: []byte("pipeline = 'm/internal/seq'\n")}}
	for name, content := range seq {
		files["internal/seq/"+name] = &fstest.MapFile{Data: content}
	}
	must(t, os.CopyFS(root, files))
	return root, filepath.Join(root, "internal", "seq")
}

func read(t *testing.T, name ...string) []byte {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(name...))
	must(t, err)
	return content
}

// namesIn type-checks the package in dir for Go 1.18, and returns its names in order.
func namesIn(t *testing.T, dir string) []string {
	t.Helper()
	fset := token.NewFileSet()
	var files []*ast.File
	for _, name := range helper.Files(dir) {
		file, err := parser.ParseFile(fset, name, nil, 0)
		must(t, err)
		files = append(files, file)
	}
	pkg, err := (&types.Config{GoVersion: "go1.18"}).Check("seq", fset, files, nil)
	must(t, err)
	return pkg.Scope().Names()
}

// released returns the copy that each release wrote, in each way that it may have been saved.
func released(t *testing.T) map[string][]byte {
	all := map[string][]byte{}
	for _, name := range []string{"first-copy.txt", "second-copy.txt"} {
		content := helper.Plain(read(t, "testdata", name))
		all[name] = content
		all[name+" with CRLF"] = bytes.ReplaceAll(content, []byte("\n"), []byte("\r\n"))
		all[name+" with a BOM"] = append([]byte("\ufeff"), content...)
	}
	return all
}

// Code that earlier fixes wrote may call any function of an earlier copy.
func TestUpdateKeepsEveryFunction(t *testing.T) {
	for form, content := range released(t) {
		root, dir := module(t, map[string][]byte{"seq.go": content})
		want := namesIn(t, dir)
		_, err := Update(root, anyName)
		if got := namesIn(t, dir); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %v and %v, want %v", form, got, err, want)
		}
		if setup, err := Update(root, anyName); err != nil || !strings.HasSuffix(setup.Said[0], "is up to date") {
			t.Errorf("%s: a second update says %q, %v", form, setup.Said, err)
		}
	}
}

// extend does to the copy in dir what -fix does, after a fix that calls the named functions.
func extend(t *testing.T, dir string, names ...string) {
	t.Helper()
	var copies Copies
	defer copies.Close()
	copies.Complete(filepath.Join(dir, "seq.go"))
	additions, err := copies.Additions([]disk.File{{New: []byte("package p; import s `m/internal/seq`; var _ = []any{s." + strings.Join(names, ", s.") + "}")}})
	must(t, err)
	for _, a := range additions {
		must(t, disk.Replace(dir, []disk.File{a.File}))
	}
}

func TestFixExtendsTheCopyOfAnyRelease(t *testing.T) {
	for form, content := range released(t) {
		_, dir := module(t, map[string][]byte{"seq.go": content})
		want := slices.Sorted(slices.Values(append(namesIn(t, dir), "GroupBy")))
		extend(t, dir, "Filter", "GroupBy")
		now := read(t, dir, "seq.go")
		if got := namesIn(t, dir); !slices.Equal(got, want) || helper.StateOf(now) != helper.Unedited || !bytes.HasPrefix(helper.Unseal(now), helper.Unseal(content)) {
			t.Errorf("%s: got %v in state %d, want %v after the old text", form, got, helper.StateOf(now), want)
		}
		if now[0] != content[0] || bytes.Contains(content, []byte("\r")) && bytes.Count(now, []byte("\r\n")) != bytes.Count(now, []byte("\n")) {
			t.Errorf("%s: the file is saved in another way now", form)
		}
	}
}

func TestEachFunctionStandsAlone(t *testing.T) {
	for _, name := range calledByFixes() {
		_, dir := module(t, map[string][]byte{"seq.go": helper.Seal([]byte(preamble))})
		extend(t, dir, name)
		got := slices.DeleteFunc(namesIn(t, dir), func(other string) bool { return other == "Number" && name != other })
		content := read(t, dir, "seq.go")
		if formatted, _ := format.Source(content); !slices.Equal(got, []string{name}) || !bytes.Equal(formatted, content) {
			t.Errorf("a copy with %s is:\n%s", name, content)
		}
	}
}

func TestNothingOfTheUsersIsLost(t *testing.T) {
	second := helper.Plain(read(t, "testdata", "second-copy.txt"))
	for reason, content := range map[string][]byte{
		"has been edited": append(slices.Clone(second), "\nfunc Mine() {}\n"...),
		"has Later, which this funclint does not know": helper.Seal([]byte("package seq\n\nfunc Later() {}\n")),
	} {
		root, dir := module(t, map[string][]byte{"seq.go": content})
		if _, err := Update(root, anyName); err == nil || !strings.Contains(err.Error(), reason) || !bytes.Equal(read(t, dir, "seq.go"), content) {
			t.Errorf("got the error %v, want one with %q and no change", err, reason)
		}
	}

	// A function of the user's keeps its name.
	_, dir := module(t, map[string][]byte{"seq.go": second, "mine.go": []byte("package seq\n\nfunc GroupBy() {}\n")})
	if extend(t, dir, "GroupBy"); !bytes.Equal(read(t, dir, "seq.go"), second) {
		t.Error("the copy has a second GroupBy")
	}
}
