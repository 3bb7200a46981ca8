package scaffold

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/proof/helper"
)

// marker tells a copy of seq, however it has been edited, from a package of the user's own.
const marker = "// Copied by `funclint init`."

// header ends in the checksum of what follows it, by which any release can tell an unedited copy.
const header = marker + " The file is yours, under the 0BSD licence.\n" +
	"// Until you edit it, `funclint init -update` refreshes it. Checksum: %s\n\n"

// firstCopy is the checksum of the whole of the one copy that has none in its
// header. That has the functions of extra.go too.
const firstCopy = "8969b3d4df3ff3a0"

func checksum(content []byte) string { return fmt.Sprintf("%x", sha256.Sum256(content))[:16] }

// copyOf returns the text of the user's copy of a file of seq.
func copyOf(seq fs.FS, name string) ([]byte, error) {
	source, err := fs.ReadFile(seq, name)
	source = plain(source)
	return append(fmt.Appendf(nil, header, checksum(source)), source...), err
}

// plain undoes what an editor or git may do to a file that nobody edits.
func plain(content []byte) []byte {
	return bytes.ReplaceAll(bytes.TrimPrefix(content, []byte("\ufeff")), []byte("\r\n"), []byte("\n"))
}

func isUnedited(content []byte) bool {
	head, source, _ := bytes.Cut(plain(content), []byte("\n\n"))
	return string(head)+"\n\n" == fmt.Sprintf(header, checksum(source)) || checksum(plain(content)) == firstCopy
}

func hasCopy(dir string) bool {
	existing, err := os.ReadFile(filepath.Join(dir, "seq.go"))
	return err == nil && bytes.Contains(existing, []byte(marker))
}

func copySeq(dir string, seq fs.FS) (string, error) {
	name := filepath.Join(dir, "seq.go")
	if hasCopy(dir) {
		return "kept " + name, nil
	}
	if others, _ := fs.Glob(os.DirFS(dir), "*.go"); len(others) > 0 {
		return "", fmt.Errorf("%s holds a package that funclint did not write, so nothing was written", dir)
	}
	content, err := copyOf(seq, "seq.go")
	if err := errors.Join(err, os.MkdirAll(dir, 0o777)); err != nil {
		return "", err
	}
	return "wrote " + name, create(name, content)
}

// refresh brings the unedited copy of seq in dir up to date. No function goes:
// those that fixes have stopped calling move to extra.go.
func refresh(dir string, seq fs.FS) ([]string, error) {
	name, extra := filepath.Join(dir, "seq.go"), filepath.Join(dir, "extra.go")
	old, err := os.ReadFile(name)
	if err != nil {
		return nil, err
	}
	if !isUnedited(old) {
		return nil, fmt.Errorf("%s has been edited, so nothing was written; fixes go on calling the functions that it has", name)
	}
	content, err := copyOf(seq, "seq.go")
	if err != nil || bytes.Equal(content, plain(old)) {
		return []string{name + " is up to date"}, err
	}
	if err := checkNames(dir, content); err != nil {
		return nil, err
	}
	saved := func(content []byte) []byte { return []byte(edit.WithLineEndsOf(old, string(content))) }
	if checksum(plain(old)) != firstCopy {
		return []string{"updated " + name}, replace(name, saved(content))
	}
	more, err := copyOf(seq, "extra.go")
	if err == nil {
		err = create(extra, saved(more))
	}
	if err != nil {
		return nil, err
	}
	if err := replace(name, saved(content)); err != nil {
		return nil, errors.Join(err, os.Remove(extra))
	}
	return []string{"updated " + name, "wrote " + extra + " with the functions that fixes no longer call; delete those that you do not use"}, nil
}

// checkNames checks that the user's own files in dir declare no function that content does.
func checkNames(dir string, content []byte) error {
	ours := functions(content)
	for _, name := range helper.Files(dir) {
		theirs, err := os.ReadFile(name)
		if err != nil {
			return err
		}
		both := slices.DeleteFunc(functions(theirs), func(fn string) bool { return !slices.Contains(ours, fn) })
		if filepath.Base(name) != "seq.go" && len(both) > 0 {
			return fmt.Errorf("%s declares %s, as the new seq.go would, so nothing was written", name, strings.Join(both, ", "))
		}
	}
	return nil
}

func functions(source []byte) []string {
	var names []string
	file, _ := parser.ParseFile(token.NewFileSet(), "", source, parser.SkipObjectResolution) // A part will do.
	for _, decl := range file.Decls {
		if fn, ok := decl.(*ast.FuncDecl); ok && fn.Recv == nil {
			names = append(names, fn.Name.Name)
		}
	}
	return names
}

// create writes a file that does not exist yet, whole or not at all.
func create(name string, content []byte) error {
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	if err = errors.Join(err, file.Close()); err != nil {
		return errors.Join(err, os.Remove(name))
	}
	return nil
}

// replace gives a file new content in one step.
func replace(name string, content []byte) error {
	temporary := fmt.Sprintf("%s.%d.tmp", name, os.Getpid())
	if err := create(temporary, content); err != nil {
		return err
	}
	if err := os.Rename(temporary, name); err != nil {
		return errors.Join(err, os.Remove(temporary))
	}
	return nil
}
