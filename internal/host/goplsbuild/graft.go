package goplsbuild

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

const (
	ownPrefix     = `"github.com/funclint/funclint/`
	graftedPrefix = `"` + goplsModule + `/internal/funclint/`
)

// graft adds funclint, whose source is given, to the copy of gopls in dir.
func graft(dir string, source fs.FS) error {
	return errors.Join(applyPatches(dir), copyAnalyzers(dir, source))
}

// applyPatches fails unless the text that each patch looks for occurs exactly once.
func applyPatches(dir string) error {
	for _, p := range patches {
		name := filepath.Join(dir, filepath.FromSlash(p.file))
		content, err := os.ReadFile(name)
		if err != nil {
			return err
		}
		if n := bytes.Count(content, []byte(p.find)); n != 1 {
			return fmt.Errorf("its %s has %q %d times, not once", p.file, p.find, n)
		}
		content = bytes.Replace(content, []byte(p.find), []byte(strings.ReplaceAll(p.replace, "$0", p.find)), 1)
		added := filepath.Join(filepath.Dir(name), "funclint_"+p.name+".go")
		if err := errors.Join(os.WriteFile(name, content, 0o666), os.WriteFile(added, []byte(p.addition), 0o666)); err != nil {
			return err
		}
	}
	return nil
}

func copyAnalyzers(dir string, source fs.FS) error {
	return fs.WalkDir(source, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.HasSuffix(path, "_test.go") {
			return err
		}
		content, err := fs.ReadFile(source, path)
		if err != nil {
			return err
		}
		// The hook must be outside funclint's own internal folder for gopls to import it.
		path = strings.Replace(path, "internal/host/goplshook/", "goplshook/", 1)
		name := filepath.Join(dir, "internal", "funclint", filepath.FromSlash(path))
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			return err
		}
		return os.WriteFile(name, bytes.ReplaceAll(content, []byte(ownPrefix), []byte(graftedPrefix)), 0o666)
	})
}
