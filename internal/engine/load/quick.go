package load

import (
	"bytes"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/funclint/funclint/internal/proof/source"
)

// A QuickCheck type-checks changes in other builds at a fraction of the cost of [Graph.LoadIn].
//
// If a fix changes only the bodies of functions, nothing else can break. So the check takes those
// functions and, in whichever package, just the declarations that they lead to. It parses each file
// once for all builds, and chooses a build's files itself. An error is therefore only a doubt, for
// LoadIn and the go command to settle.
type QuickCheck struct {
	graph   *Graph
	fset    *token.FileSet
	folders sync.Map // from folder to func() []*sourceFile
}

// NewQuickCheck returns a check that is safe for concurrent use. It holds on to the syntax that it reads.
func (g *Graph) NewQuickCheck() *QuickCheck {
	return &QuickCheck{graph: g, fset: token.NewFileSet()}
}

// A sourceFile is a file of any build. Its syntax is shared, and must not be changed.
type sourceFile struct {
	name    string
	head    func() fileHead
	outline func() *ast.File // nil after an error
	whole   func() *ast.File
}

// A fileHead is what decides, besides its name, whether a build compiles a file.
type fileHead struct {
	constraints, content []byte
}

func (q *QuickCheck) folder(dir string) []*sourceFile {
	read, _ := q.folders.LoadOrStore(dir, sync.OnceValue(func() (files []*sourceFile) {
		entries, _ := os.ReadDir(dir) // With no files, the check fails.
		for _, entry := range entries {
			if name := entry.Name(); filepath.Ext(name) == ".go" && source.MayBelong(name) {
				files = append(files, q.newFile(filepath.Join(dir, name)))
			}
		}
		return files
	}))
	return read.(func() []*sourceFile)()
}

func (q *QuickCheck) newFile(name string) *sourceFile {
	f := &sourceFile{name: name}
	read := func(use func(content []byte)) {
		content := buffers.Get().(*bytes.Buffer)
		defer buffers.Put(content)
		if q.graph.readInto(content, name) != nil {
			content.Reset() // It then fails to parse.
		}
		use(content.Bytes())
	}
	f.head = sync.OnceValue(func() (h fileHead) {
		read(func(content []byte) { h = fileHead{headerOf(content), Outline(content)} })
		return h
	})
	f.outline = sync.OnceValue(func() *ast.File {
		file := q.parse(name, f.head().content)
		if file != nil {
			for _, decl := range file.Decls {
				dropTypedValues(decl)
			}
		}
		return file
	})
	f.whole = sync.OnceValue(func() (file *ast.File) {
		read(func(content []byte) { file = q.parse(name, content) })
		return file
	})
	return f
}

func (q *QuickCheck) parse(name string, content []byte) *ast.File {
	file, err := parser.ParseFile(q.fset, name, content, parser.SkipObjectResolution)
	if err != nil {
		return nil
	}
	return file
}

func (f *sourceFile) in(b Build) bool {
	name := filepath.Base(f.name)
	return b.matches(name, nil) && (f.head().constraints == nil || b.matches(name, f.head().constraints))
}

// A Change is a target with some of its files replaced.
type Change struct {
	target *Target
	files  func() map[string]*changedFile // by name
}

type changedFile struct {
	whole *ast.File // nil after an error
	// edited are the declarations that differ, if they do so only inside braces. Otherwise it is nil.
	edited map[ast.Decl]bool
}

// Change prepares the check of t with the files of overlay.
func (q *QuickCheck) Change(t *Target, overlay map[string][]byte) *Change {
	return &Change{t, sync.OnceValue(func() map[string]*changedFile {
		files := map[string]*changedFile{}
		for name, content := range overlay {
			files[name] = q.compare(name, content)
		}
		return files
	})}
}

// compare finds the declarations in which content differs from the file name.
func (q *QuickCheck) compare(name string, content []byte) *changedFile {
	f := &changedFile{whole: q.parse(name, content)}
	var read bytes.Buffer
	_ = q.graph.readInto(&read, name) // It then fails to parse.
	oldContent := read.Bytes()
	old := q.parse(name, oldContent)
	if f.whole == nil || old == nil {
		return f
	}
	text := func(content []byte, n ast.Node) []byte {
		file := q.fset.File(n.Pos())
		return content[file.Offset(n.Pos()):file.Offset(n.End())]
	}
	before, after := withoutImports(old.Decls), withoutImports(f.whole.Decls)
	if len(before) != len(after) {
		return f
	}
	edited := map[ast.Decl]bool{}
	for i, decl := range after {
		was, is := text(oldContent, before[i]), text(content, decl)
		if edited[decl] = !bytes.Equal(was, is); edited[decl] && !bytes.Equal(Outline(was), Outline(is)) {
			return f
		}
	}
	f.edited = edited
	return f
}

func withoutImports(decls []ast.Decl) []ast.Decl {
	for len(decls) > 0 {
		if group, ok := decls[0].(*ast.GenDecl); !ok || group.Tok != token.IMPORT {
			break
		}
		decls = decls[1:]
	}
	return decls
}

// onlyBodies reports whether every declaration of the target has kept its name and type.
func (c *Change) onlyBodies() bool {
	return !slices.ContainsFunc(slices.Collect(maps.Values(c.files())), func(f *changedFile) bool { return f.edited == nil })
}

func isExternal(name string, file *ast.File) bool {
	return isTestFile(name) && strings.HasSuffix(file.Name.Name, "_test")
}
