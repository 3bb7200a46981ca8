// Package disk replaces a group of files so that either all of them change or none.
//
// The new contents are first written in full beside the old files. Then a
// journal names them, and each is renamed into place. If a rename fails, the
// earlier ones are undone. If the process dies instead, every file is still
// whole, and [Recover] finishes the renames.
package disk

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// The go command ignores names that start with a dot.
const (
	stagedPrefix = ".funclint-new-"
	journalName  = ".funclint-journal"
)

// A File is to be given new content, provided that it still has the old.
type File struct {
	Name     string
	Old, New []byte
}

// A step is one rename. The journal is a list of them.
type step struct {
	Staged, Target string            // relative to the journal's folder
	Old, New       [sha256.Size]byte // of the target's content
}

// Replace gives files their new content, keeping each one's mode, owner and
// symbolic links. dir, the folder of the package or module, holds the journal meanwhile.
func Replace(dir string, files []File) error { return replace(dir, files, os.Rename) }

func replace(dir string, files []File, rename func(from, to string) error) (err error) {
	if dir, err = filepath.EvalSymlinks(dir); err != nil {
		return err
	}
	var steps []step
	defer func() {
		if !errors.Is(err, errHalfDone) {
			err = errors.Join(err, discard(dir, steps))
		}
	}()
	for _, file := range files {
		s, err := stage(dir, file)
		if err != nil {
			return err
		}
		steps = append(steps, s)
	}
	if len(steps) > 1 {
		if err := writeJournal(dir, steps); err != nil {
			return err
		}
	}
	if err := checkUnchanged(dir, steps); err != nil {
		return err
	}
	for i, s := range steps {
		if err := rename(filepath.Join(dir, s.Staged), filepath.Join(dir, s.Target)); err != nil {
			return errors.Join(err, undo(dir, files[:i], rename))
		}
	}
	return nil
}

var errHalfDone = errors.New("the package is half fixed; run funclint -fix again to finish it")

// undo gives files their old content again. If it cannot, the journal must stay.
func undo(dir string, files []File, rename func(from, to string) error) error {
	var steps []step
	for _, file := range files {
		s, err := stage(dir, File{file.Name, file.New, file.Old})
		if err != nil {
			return errors.Join(err, errHalfDone)
		}
		steps = append(steps, s)
	}
	for _, s := range steps {
		if err := rename(filepath.Join(dir, s.Staged), filepath.Join(dir, s.Target)); err != nil {
			return errors.Join(err, errHalfDone)
		}
	}
	return nil
}

// stage writes the new content of file into the folder where it really is.
func stage(dir string, file File) (step, error) {
	target, err := filepath.EvalSymlinks(file.Name)
	if err != nil {
		return step{}, err
	}
	info, err := os.Stat(target)
	if err != nil {
		return step{}, err
	}
	rel, err := filepath.Rel(dir, target)
	if err != nil {
		return step{}, err
	}
	s := step{filepath.Join(filepath.Dir(rel), stagedPrefix+rand.Text()), rel, sha256.Sum256(file.Old), sha256.Sum256(file.New)}
	if err := writeNew(filepath.Join(dir, s.Staged), file.New, info); err != nil {
		return step{}, fmt.Errorf("writing %s: %w", file.Name, err)
	}
	return s, nil
}

// writeNew creates a file, with the mode and owner of like if that is not nil,
// and waits for it to reach the disk.
func writeNew(name string, content []byte, like fs.FileInfo) error {
	out, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return err
	}
	_, err = out.Write(content)
	if like != nil {
		copyOwner(out, like)
		err = errors.Join(err, out.Chmod(like.Mode()))
	}
	if err = errors.Join(err, out.Sync(), out.Close()); err != nil {
		return errors.Join(err, os.Remove(name))
	}
	return nil
}

func writeJournal(dir string, steps []step) error {
	content, err := json.Marshal(steps)
	if err != nil {
		return err
	}
	staged := filepath.Join(dir, stagedPrefix+rand.Text())
	if err := writeNew(staged, content, nil); err != nil {
		return err
	}
	return os.Rename(staged, filepath.Join(dir, journalName))
}

// checkUnchanged accepts a target that has its new content already: it may be
// linked into two packages, or have been renamed before a crash.
func checkUnchanged(dir string, steps []step) error {
	for _, s := range steps {
		target := filepath.Join(dir, s.Target)
		content, err := os.ReadFile(target)
		if err != nil {
			return err
		}
		if sum := sha256.Sum256(content); sum != s.Old && sum != s.New {
			return fmt.Errorf("%s changed on disk while funclint ran, so its package was not fixed", target)
		}
	}
	return nil
}

// discard removes the journal, then what is left of the staged files.
func discard(dir string, steps []step) error {
	names := []string{journalName}
	for _, s := range steps {
		names = append(names, s.Staged)
	}
	for _, name := range names {
		if err := os.Remove(filepath.Join(dir, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

// Recover finishes the replacement that a killed process left in dir, if any,
// and removes the files that it had staged. It reports whether there was a
// journal. Only targets that pass writable are touched.
func Recover(dir string, writable func(name string) bool) (bool, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return false, err
	}
	journal := slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() == journalName })
	if journal {
		if err := finish(dir, writable); err != nil {
			return true, fmt.Errorf("an earlier -fix was cut short and cannot be finished: %w; mend the package and delete %s",
				err, filepath.Join(dir, journalName))
		}
	}
	var leftovers []step
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), stagedPrefix) {
			leftovers = append(leftovers, step{Staged: entry.Name()})
		}
	}
	if !journal && len(leftovers) == 0 {
		return false, nil
	}
	return journal, discard(dir, leftovers)
}

func finish(dir string, writable func(name string) bool) error {
	dir, err := filepath.EvalSymlinks(dir)
	if err != nil {
		return err
	}
	content, err := os.ReadFile(filepath.Join(dir, journalName))
	if err != nil {
		return err
	}
	var steps []step
	if err := json.Unmarshal(content, &steps); err != nil {
		return err
	}
	if err := checkUnchanged(dir, steps); err != nil {
		return err
	}
	for _, s := range steps {
		staged, target := filepath.Join(dir, s.Staged), filepath.Join(dir, s.Target)
		content, err := os.ReadFile(staged)
		switch {
		case errors.Is(err, fs.ErrNotExist):
			if now, err := os.ReadFile(target); err != nil || sha256.Sum256(now) != s.New {
				return fmt.Errorf("the new version of %s has been deleted", target)
			}
			continue // It was renamed already.
		case err != nil:
			return err
		case sha256.Sum256(content) != s.New || !strings.HasPrefix(filepath.Base(staged), stagedPrefix) || !writable(target):
			return fmt.Errorf("%s is not funclint's new version of %s", staged, target)
		}
		if err := os.Rename(staged, target); err != nil {
			return err
		}
	}
	return nil
}

// Resolve returns where the symbolic links of path lead, or path itself if they cannot be followed.
func Resolve(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}
