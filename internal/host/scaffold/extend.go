package scaffold

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/funclint/funclint/internal/engine/disk"
	"github.com/funclint/funclint/internal/proof/helper"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/rule/config"
)

// Copies are the unedited copies of seq that one run of -fix meets. Fixes are
// type-checked against a copy that has every function, and afterwards the real
// one gets those that they call. The zero value is ready, and safe for concurrent use.
type Copies struct {
	mu       sync.Mutex
	standIns map[string]standIn // by the name of the real file
	err      error
}

// A standIn is the temporary file that is read in place of a copy.
type standIn struct {
	name string
	of   *seqCopy // or nil, if the real file is read after all
}

// Complete returns the file to read in place of name: for an unedited copy of seq, one with every function.
func (c *Copies) Complete(name string) string {
	if !strings.HasSuffix(filepath.ToSlash(name), helper.CopyPath+"/"+helper.CopyFile) {
		return name
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if _, known := c.standIns[name]; !known {
		if c.standIns == nil {
			c.standIns = map[string]standIn{}
		}
		s, err := newStandIn(name)
		c.standIns[name], c.err = s, cmp.Or(c.err, err)
	}
	return c.standIns[name].name
}

func newStandIn(name string) (standIn, error) {
	actual, err := readCopy(filepath.Dir(name))
	if err != nil {
		return standIn{name: name}, nil //nolint:nilerr // The loader reports a file that cannot be read.
	}
	content, _ := actual.extended(calledByFixes())
	file, err := os.CreateTemp("", "funclint-seq-*.go")
	if err != nil {
		return standIn{name: name}, fmt.Errorf("checking fixes against %s: %w", name, err)
	}
	_, err = file.Write(content)
	return standIn{file.Name(), actual}, errors.Join(err, file.Close())
}

func calledByFixes() []string {
	var names []string
	for _, d := range catalogue() {
		if d.called {
			names = append(names, d.name)
		}
	}
	return names
}

// An Addition is a copy of seq with more functions.
type Addition struct {
	disk.File
	Added []string
}

// Additions returns the copies that lack a function which the fixed files call.
func (c *Copies) Additions(fixed []disk.File) ([]Addition, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	var all []Addition
	for _, name := range slices.Sorted(maps.Keys(c.standIns)) {
		actual := c.standIns[name].of
		mod, err := config.FindModule(filepath.Dir(name))
		if actual == nil || mod == nil {
			c.err = cmp.Or(c.err, err)
			continue
		}
		rel, _ := filepath.Rel(mod.Root, filepath.Dir(name)) // The one lies in the other.
		var called []string
		for _, file := range fixed {
			called = append(called, selected(file.New, mod.Path()+"/"+filepath.ToSlash(rel))...)
		}
		if content, added := actual.extended(called); len(added) > 0 {
			all = append(all, Addition{disk.File{Name: name, Old: actual.content, New: content}, added})
		}
	}
	return all, c.err
}

// selected returns the names that a Go file selects from the package with the given path.
func selected(content []byte, importPath string) []string {
	if !bytes.Contains(content, []byte(importPath)) {
		return nil
	}
	var names []string
	file := parse(content)
	for _, spec := range file.Imports {
		if source.ImportPath(spec) != importPath {
			continue
		}
		local := cmp.Or(spec.Name, ast.NewIdent(source.GuessName(importPath))).Name
		for n := range ast.Preorder(file) {
			if sel, ok := n.(*ast.SelectorExpr); ok && types.ExprString(sel.X) == local {
				names = append(names, sel.Sel.Name)
			}
		}
	}
	return names
}

// Close removes the temporary files.
func (c *Copies) Close() {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, s := range c.standIns {
		if s.of != nil {
			_ = os.Remove(s.name) // The system clears its temporary folder in the end.
		}
	}
}

// AddAll gives the copy of seq in the module at root every function, for a caller that fixes without [Copies].
func AddAll(root string) error {
	dir := filepath.Join(root, filepath.FromSlash(helper.CopyPath))
	if !hasCopy(dir) {
		return nil
	}
	c, err := readCopy(dir)
	if err != nil {
		return err
	}
	content, _ := c.extended(calledByFixes())
	return disk.Replace(dir, []disk.File{{Name: c.name, Old: c.content, New: content}})
}
