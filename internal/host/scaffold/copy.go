package scaffold

import (
	"bytes"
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
	"sync"

	"github.com/funclint/funclint"
	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/engine/disk"
	"github.com/funclint/funclint/internal/proof/helper"
)

// preamble is all that a new copy has.
const preamble = `// Package seq has the generic functions that replace plain loops in this module.
// Each visits the elements in order, and finishes with one before it reads the next.
package seq
`

// A declaration is a function or type of seq.
type declaration struct {
	name   string
	text   string   // with its doc comment
	needs  []string // the names that it mentions
	called bool     // by fixes
}

// catalogue returns the declarations of seq, in order.
var catalogue = sync.OnceValue(func() []declaration {
	var all []declaration
	for _, name := range []string{helper.CopyFile, "extra.go"} {
		source, _ := fs.ReadFile(funclint.Seq(), name) // It is embedded.
		source = helper.Plain(source)
		file := parse(source)
		for _, decl := range file.Decls {
			var doc *ast.CommentGroup
			if fn, ok := decl.(*ast.FuncDecl); ok {
				doc = fn.Doc
			} else {
				doc = decl.(*ast.GenDecl).Doc
			}
			d := declaration{name: helper.Names(decl)[0], text: string(source[doc.Pos()-file.FileStart : decl.End()-file.FileStart]), called: name == helper.CopyFile}
			for n := range ast.Preorder(decl) {
				if id, ok := n.(*ast.Ident); ok && id.IsExported() {
					d.needs = append(d.needs, id.Name)
				}
			}
			all = append(all, d)
		}
	}
	return all
})

// parse returns as much of a file as can be parsed.
func parse(source []byte) *ast.File {
	file, _ := parser.ParseFile(token.NewFileSet(), "", source, parser.ParseComments|parser.SkipObjectResolution)
	return file
}

func declaredIn(source []byte) []string {
	var names []string
	for _, decl := range parse(source).Decls {
		names = append(names, helper.Names(decl)...)
	}
	return names
}

// A seqCopy is the file that init wrote in a module, which nobody has edited.
type seqCopy struct {
	name    string
	content []byte
	own     []string // the names that it declares
	beside  []string // those that other files of its package do
}

var errEdited = errors.New("has been edited")

func readCopy(dir string) (*seqCopy, error) {
	c := &seqCopy{name: filepath.Join(dir, helper.CopyFile)}
	var err error
	if c.content, err = os.ReadFile(c.name); err != nil {
		return nil, err
	}
	if helper.StateOf(c.content) != helper.Unedited {
		return nil, fmt.Errorf("%s %w", c.name, errEdited)
	}
	c.own = declaredIn(c.content)
	for _, name := range slices.DeleteFunc(helper.Files(dir), func(name string) bool { return name == c.name }) {
		content, err := os.ReadFile(name)
		if err != nil {
			return nil, err
		}
		c.beside = append(c.beside, declaredIn(content)...)
	}
	return c, nil
}

// with returns the content of a copy that has source, and then each wanted
// declaration of seq that is not among have. It also returns the functions that it adds.
func (c *seqCopy) with(source []byte, have, wanted []string) (content []byte, added []string) {
	wanted = slices.Clone(wanted)
	for i := 0; i < len(wanted); i++ {
		for _, d := range catalogue() {
			if d.name == wanted[i] && !slices.Contains(have, d.name) {
				wanted = append(wanted, slices.DeleteFunc(slices.Clone(d.needs), func(name string) bool { return slices.Contains(wanted, name) })...)
			}
		}
	}
	source = bytes.Clone(source)
	for _, d := range catalogue() {
		if slices.Contains(wanted, d.name) && !slices.Contains(have, d.name) {
			source, added = append(source, "\n"+d.text+"\n"...), append(added, d.name)
		}
	}
	content = []byte(edit.WithLineEndsOf(c.content, string(helper.Seal(source))))
	if bom := []byte("\ufeff"); bytes.HasPrefix(c.content, bom) {
		content = append(bom, content...)
	}
	return content, added
}

// extended returns c with the wanted functions at its end, where its package lacks them.
func (c *seqCopy) extended(wanted []string) (content []byte, added []string) {
	return c.with(helper.Unseal(c.content), slices.Concat(c.own, c.beside), wanted)
}

func hasCopy(dir string) bool {
	content, _ := os.ReadFile(filepath.Join(dir, helper.CopyFile)) // A missing file is no copy.
	return helper.StateOf(content) != helper.NoCopy
}

// startCopy writes a copy of seq that has no functions yet.
func startCopy(dir string) (string, error) {
	name := filepath.Join(dir, helper.CopyFile)
	if hasCopy(dir) {
		return "kept " + name, nil
	}
	if others, _ := fs.Glob(os.DirFS(dir), "*.go"); len(others) > 0 {
		return "", fmt.Errorf("%s holds a package that funclint did not write, so nothing was written", dir)
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return "", err
	}
	return "wrote " + name, create(name, helper.Seal([]byte(preamble)))
}

// refresh gives each function of the unedited copy in dir its current text. None goes, since code may call it.
func refresh(dir string) (string, error) {
	c, err := readCopy(dir)
	if errors.Is(err, errEdited) {
		return "", fmt.Errorf("%w, so nothing was written; fixes go on calling the functions that it has", err)
	} else if err != nil {
		return "", err
	}
	content, kept := c.with([]byte(preamble), c.beside, c.own)
	if lost := slices.DeleteFunc(slices.Clone(c.own), func(name string) bool { return slices.Contains(kept, name) }); len(lost) > 0 {
		return "", fmt.Errorf("%s has %s, which this funclint does not know, so nothing was written; install a later one", c.name, strings.Join(lost, ", "))
	}
	if bytes.Equal(content, c.content) {
		return c.name + " is up to date", nil
	}
	return "updated " + c.name, disk.Replace(dir, []disk.File{{Name: c.name, Old: c.content, New: content}})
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
