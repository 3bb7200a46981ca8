package scaffold

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/funclint/funclint"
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

func functionsIn(t *testing.T, dir string) []string {
	var all []string
	for _, name := range helper.Files(dir) {
		content, err := os.ReadFile(name)
		must(t, err)
		all = append(all, functions(content)...)
	}
	slices.Sort(all)
	return all
}

func firstCopyOfSeq(t *testing.T) []byte {
	content, err := os.ReadFile(filepath.Join("testdata", "first-copy.txt"))
	must(t, err)
	return plain(content)
}

// Code that earlier fixes wrote may call any function of the first copy.
func TestUpdateKeepsEveryFunctionOfTheFirstCopy(t *testing.T) {
	first := firstCopyOfSeq(t)
	for form, content := range map[string][]byte{
		"plain": first,
		"CRLF":  bytes.ReplaceAll(first, []byte("\n"), []byte("\r\n")),
		"BOM":   append([]byte("\ufeff"), first...),
	} {
		root, dir := module(t, map[string][]byte{"seq.go": content})
		want := slices.Sorted(slices.Values(append(functions(first), "MapOrNil")))
		_, err := Update(root, funclint.Seq(), anyName)
		if got := functionsIn(t, dir); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %v and %v, want %v", form, got, err, want)
		}
		if said, err := Update(root, funclint.Seq(), anyName); err != nil || !strings.HasSuffix(said[0], "is up to date") {
			t.Errorf("%s: a second update says %q, %v", form, said, err)
		}
	}
}

func TestUpdateRefreshesTheCopyOfAnyRelease(t *testing.T) {
	root, dir := module(t, nil)
	_, err := Init(root, fstest.MapFS{"seq.go": {Data: []byte("package seq\n\nfunc Filter() {}\n")}}, anyName)
	must(t, err)
	_, err = Update(root, funclint.Seq(), anyName)
	must(t, err)
	current, err := fs.ReadFile(funclint.Seq(), "seq.go")
	must(t, err)
	if got, want := functionsIn(t, dir), slices.Sorted(slices.Values(functions(current))); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestUpdateLosesNothingOfTheUsers(t *testing.T) {
	first := firstCopyOfSeq(t)
	for reason, files := range map[string]map[string][]byte{
		"has been edited":   {"seq.go": append(slices.Clone(first), "\nfunc Mine() {}\n"...)},
		"declares MapOrNil": {"seq.go": first, "mine.go": []byte("package seq\n\nfunc MapOrNil() {}\n")},
		"extra.go":          {"seq.go": first, "extra.go": []byte("package seq\n\nfunc Mine() {}\n")},
	} {
		root, dir := module(t, files)
		if _, err := Update(root, funclint.Seq(), anyName); err == nil || !strings.Contains(err.Error(), reason) {
			t.Errorf("got the error %v, want one with %q", err, reason)
		}
		for name, want := range files {
			if got, _ := os.ReadFile(filepath.Join(dir, name)); !bytes.Equal(got, want) || len(helper.Files(dir)) != len(files) {
				t.Errorf("%s: %s has changed, or a file was added", reason, name)
			}
		}
	}
}
