package disk

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func threeFiles(t *testing.T) (string, []File) {
	dir := t.TempDir()
	var files []File
	for _, name := range []string{"a.go", "b.go", "c.go"} {
		files = append(files, File{filepath.Join(dir, name), []byte("old"), []byte("new")})
		must(t, os.WriteFile(filepath.Join(dir, name), []byte("old"), 0o666))
	}
	return dir, files
}

// holds checks the content of every file in dir, hidden ones too, in order of name.
func holds(t *testing.T, dir, want string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	must(t, err)
	var got []string
	for _, entry := range entries {
		content, err := os.ReadFile(filepath.Join(dir, entry.Name()))
		must(t, err)
		got = append(got, string(content))
	}
	if strings.Join(got, " ") != want {
		t.Errorf("the folder holds %q, want %q", got, want)
	}
}

func anywhere(string) bool { return true }

func TestFailedRenameIsUndone(t *testing.T) {
	errFull := errors.New("disk full")
	for failing := range 3 {
		dir, files := threeFiles(t)
		calls := 0
		err := replace(dir, files, func(from, to string) error {
			if calls++; calls == failing+1 {
				return errFull
			}
			return os.Rename(from, to)
		})
		if !errors.Is(err, errFull) {
			t.Errorf("got %v, want %v", err, errFull)
		}
		holds(t, dir, "old old old")
	}
}

func TestFailedUndoLeavesTheJournal(t *testing.T) {
	dir, files := threeFiles(t)
	calls := 0
	err := replace(dir, files, func(from, to string) error {
		if calls++; calls > 1 {
			return os.ErrPermission
		}
		return os.Rename(from, to)
	})
	if !errors.Is(err, errHalfDone) {
		t.Errorf("got %v, want %v", err, errHalfDone)
	}
	_, err = Recover(dir, anywhere)
	must(t, err)
	holds(t, dir, "new new new")
}

func TestChangedFileStopsTheGroup(t *testing.T) {
	dir, files := threeFiles(t)
	must(t, os.WriteFile(files[2].Name, []byte("mine"), 0o666))
	if err := Replace(dir, files); err == nil || !strings.Contains(err.Error(), "c.go changed on disk") {
		t.Errorf("got %v", err)
	}
	holds(t, dir, "old old mine")
}

// crashes returns copies of a folder as a kill before each rename would leave it.
func crashes(t *testing.T) []string {
	dir, files := threeFiles(t)
	var copies []string
	must(t, replace(dir, files, func(from, to string) error {
		copies = append(copies, t.TempDir())
		return errors.Join(os.CopyFS(copies[len(copies)-1], os.DirFS(dir)), os.Rename(from, to))
	}))
	holds(t, dir, "new new new")
	return copies
}

func TestRecoverFinishesTheJob(t *testing.T) {
	for _, dir := range crashes(t) {
		if found, err := Recover(dir, anywhere); !found || err != nil {
			t.Errorf("Recover = %t, %v", found, err)
		}
		holds(t, dir, "new new new")
	}
}

func TestRecoverClearsFilesWithNoJournal(t *testing.T) {
	dir := crashes(t)[0]
	must(t, os.Remove(filepath.Join(dir, journalName)))
	if found, err := Recover(dir, anywhere); found || err != nil {
		t.Errorf("Recover = %t, %v", found, err)
	}
	holds(t, dir, "old old old")
}

func TestRecoverOverwritesNothingElse(t *testing.T) {
	dirs := crashes(t)
	must(t, os.WriteFile(filepath.Join(dirs[1], "c.go"), []byte("mine"), 0o666))
	if _, err := Recover(dirs[1], anywhere); err == nil || !strings.Contains(err.Error(), "c.go changed on disk") {
		t.Errorf("after an edit, got %v", err)
	}
	if _, err := Recover(dirs[0], func(string) bool { return false }); err == nil {
		t.Error("a journal made Recover write where it may not")
	}
}
