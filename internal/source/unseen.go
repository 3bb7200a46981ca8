package source

import (
	"bytes"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// An unseenFile is in the package's folder but not in this pass: a test file,
// a file for another build configuration, or assembly. Hosts disagree on what
// Pass.IgnoredFiles holds, so the folder is the only source that they share.
type unseenFile struct {
	content []byte // nil if unreadable
	names   func() *unseenNames
}

type unseenNames struct {
	unknown   bool // not Go that parses: any name in the text may mean anything
	mentioned map[string]bool
	declared  map[string]bool // in the package's scope
	imported  map[string]bool
}

// UnseenMentions reports whether a file of the package that this pass cannot
// see has an identifier called name. Such a name must not be deleted or retyped.
func (p *Package) UnseenMentions(name string) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	found, ok := p.mentions[name]
	if !ok {
		found = p.unseenHas(name, func(n *unseenNames) bool { return n.mentioned[name] })
		p.mentions[name] = found
	}
	return found
}

// UnseenDeclares reports whether an unseen file declares name in the package's scope.
func (p *Package) UnseenDeclares(name string) bool {
	return p.unseenHas(name, func(n *unseenNames) bool { return n.declared[name] })
}

// UnseenImports reports whether an unseen file seems to import a package as name.
func (p *Package) UnseenImports(name string) bool {
	return p.unseenHas(name, func(n *unseenNames) bool { return n.imported[name] })
}

func (p *Package) unseenHas(name string, has func(*unseenNames) bool) bool {
	return slices.ContainsFunc(p.unseen(), func(f *unseenFile) bool {
		return f.content == nil || bytes.Contains(f.content, []byte(name)) && (f.names().unknown || has(f.names()))
	})
}

func (p *Package) readUnseen() []*unseenFile {
	entries, _ := os.ReadDir(p.Dir) // A host such as Bazel may have no folder to show.
	seen := map[string]bool{}
	for _, file := range p.Files {
		seen[filepath.Base(file.Name)] = true
	}
	var files []*unseenFile
	for _, entry := range entries {
		name := entry.Name()
		if seen[name] || entry.IsDir() || !MayBelong(name) {
			continue
		}
		content, err := os.ReadFile(filepath.Join(p.Dir, name))
		if os.IsNotExist(err) {
			continue
		}
		files = append(files, &unseenFile{content, sync.OnceValue(func() *unseenNames {
			return scanUnseen(name, content, p.Types.Name())
		})})
	}
	return files
}

// MayBelong reports whether a file called name can, in some build, refer to the
// declarations of the package in its folder.
func MayBelong(name string) bool {
	ext := filepath.Ext(name)
	return (ext == ".go" || ext == ".s") && name[0] != '.' && name[0] != '_'
}

func scanUnseen(filename string, content []byte, pkgName string) *unseenNames {
	names := &unseenNames{mentioned: map[string]bool{}, declared: map[string]bool{}, imported: map[string]bool{}}
	if filepath.Ext(filename) == ".s" {
		for _, symbol := range strings.Split(string(content), "·")[1:] {
			name, _, _ := strings.Cut(symbol, "(")
			names.mentioned[name] = true
		}
		return names
	}
	file, err := parser.ParseFile(token.NewFileSet(), filename, content, parser.SkipObjectResolution)
	if err != nil {
		names.unknown = true
		return names
	}
	if file.Name.Name != pkgName {
		return names
	}
	for n := range ast.Preorder(file) {
		if id, ok := n.(*ast.Ident); ok {
			names.mentioned[id.Name] = true
		}
	}
	for _, decl := range file.Decls {
		names.addDecl(decl)
	}
	return names
}

func (n *unseenNames) addDecl(decl ast.Decl) {
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		if decl.Recv == nil {
			n.declared[decl.Name.Name] = true
		}
	case *ast.GenDecl:
		for _, spec := range decl.Specs {
			n.addSpec(spec)
		}
	}
}

func (n *unseenNames) addSpec(spec ast.Spec) {
	switch spec := spec.(type) {
	case *ast.TypeSpec:
		n.declared[spec.Name.Name] = true
	case *ast.ValueSpec:
		for _, name := range spec.Names {
			n.declared[name.Name] = true
		}
	case *ast.ImportSpec:
		if spec.Name != nil {
			n.imported[spec.Name.Name] = true
		} else {
			n.imported[GuessName(ImportPath(spec))] = true
		}
	}
}

// ImportPath returns the path that spec imports.
func ImportPath(spec *ast.ImportSpec) string {
	path, _ := strconv.Unquote(spec.Path.Value) // The parser has checked it.
	return path
}

// GuessName returns the name that a package with the given import path has by convention.
func GuessName(importPath string) string {
	dir, name := path.Split(importPath)
	if _, err := strconv.Atoi(strings.TrimPrefix(name, "v")); err == nil && dir != "" {
		name = path.Base(dir)
	}
	name, _, _ = strings.Cut(strings.TrimPrefix(name, "go-"), ".")
	return strings.ReplaceAll(name, "-", "")
}
