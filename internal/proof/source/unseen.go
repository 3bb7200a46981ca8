package source

import (
	"bytes"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// An unseenFile is in the package's folder but not in this pass: a test file,
// a file for another build configuration, or assembly. Hosts disagree on what
// Pass.IgnoredFiles holds, so the folder is the only source that they share.
type unseenFile struct {
	test    bool
	content []byte         // nil if unreadable
	names   func() namings // nil if it does not parse, when any word in it may mean anything
}

// A role is a way in which a file can have a name.
type role int

const (
	mentioned role = iota // as any identifier
	declared              // in the package's scope
	imported              // as the name of a package
	method                // as the name of a method that it declares
)

type naming struct {
	role role
	name string
}

type namings map[naming]bool

// UnseenMentions reports whether a file of the package that this pass cannot
// see has an identifier called name. Such a name must not be deleted or retyped.
// On Linux, that rules out deleting a type that only open_windows.go uses.
func (p *Package) UnseenMentions(name string) bool { return p.unseenHas(naming{mentioned, name}) }

// UnseenDeclares reports whether an unseen file declares name in the package's scope.
func (p *Package) UnseenDeclares(name string) bool {
	// No build can declare a name under which a file of every build imports a package.
	imports := func(f *File) bool { return p.Info.Scopes[f.Syntax].Lookup(name) != nil && len(f.conditions()) == 0 }
	return !slices.ContainsFunc(p.Files, imports) && p.unseenHas(naming{declared, name})
}

// HasOtherBuilds reports whether the folder has a file, other than a test, that this pass cannot see.
func (p *Package) HasOtherBuilds() bool {
	return slices.ContainsFunc(p.unseen(), func(f *unseenFile) bool { return !f.test })
}

// HasFolder reports whether the host shows the package's folder. If not, no file is unseen.
func (p *Package) HasFolder() bool { return p.hasFolder() }

// UnseenMethod reports whether an unseen file declares a method called name.
func (p *Package) UnseenMethod(name string) bool { return p.unseenHas(naming{method, name}) }

// UnseenImports reports whether an unseen file seems to import a package as name.
func (p *Package) UnseenImports(name string) bool { return p.unseenHas(naming{imported, name}) }

func (p *Package) unseenHas(n naming) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	found, ok := p.namings[n]
	if !ok {
		found = slices.ContainsFunc(p.unseen(), func(f *unseenFile) bool {
			return f.content == nil || mayHave(f.content, n) && (f.names() == nil || f.names()[n])
		})
		p.namings[n] = found
	}
	return found
}

// mayHave reports whether the text of a file is worth parsing for n.
func mayHave(content []byte, n naming) bool {
	for end := 0; ; {
		i := bytes.Index(content[end:], []byte(n.name))
		if i < 0 {
			return false
		}
		start := end + i
		end = start + len(n.name)
		if start == 0 || end == len(content) {
			return true
		}
		before, after := content[start-1], content[end]
		line := bytes.TrimSpace(content[bytes.LastIndexByte(content[:start], '\n')+1 : start])
		switch {
		case isWordByte(before) || isWordByte(after):
		case bytes.HasPrefix(line, []byte("//")) && !bytes.ContainsAny(line, "`*"): // unless a string or comment ends there
		case n.role == method && !bytes.HasSuffix(line, []byte(")")) && !bytes.HasSuffix(line, []byte("*/")): // its receiver comes right before
		case n.role == declared && (before == '.' || after == '.' || after == '"'):
		default:
			return true
		}
	}
}

func isWordByte(c byte) bool {
	return c == '_' || c < utf8.RuneSelf && (unicode.IsLetter(rune(c)) || unicode.IsDigit(rune(c)))
}

func (p *Package) readUnseen() []*unseenFile {
	entries, _ := os.ReadDir(p.Dir) // A host such as Bazel may have no folder to show.
	seen := map[string]bool{}
	for _, file := range p.Files {
		seen[filepath.Base(file.Name)] = true
	}
	external := strings.HasSuffix(p.Types.Name(), "_test") && !slices.ContainsFunc(p.Files, func(f *File) bool { return !f.IsTest() })
	var files []*unseenFile
	for _, entry := range entries {
		name := entry.Name()
		if seen[name] || entry.IsDir() || !MayBelong(name) || external && !strings.HasSuffix(name, "_test.go") {
			continue
		}
		content, err := os.ReadFile(filepath.Join(p.Dir, name))
		if os.IsNotExist(err) {
			continue
		}
		files = append(files, &unseenFile{strings.HasSuffix(name, "_test.go"), content, sync.OnceValue(func() namings {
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

func scanUnseen(filename string, content []byte, pkgName string) namings {
	names := namings{}
	if filepath.Ext(filename) == ".s" {
		for _, symbol := range strings.Split(string(content), "·")[1:] {
			name, _, _ := strings.Cut(symbol, "(")
			names[naming{mentioned, name}] = true
		}
		return names
	}
	if file, err := parser.ParseFile(token.NewFileSet(), filename, content, parser.PackageClauseOnly); err == nil && file.Name.Name != pkgName {
		return names
	}
	file, err := parser.ParseFile(token.NewFileSet(), filename, content, parser.SkipObjectResolution)
	if err != nil {
		return nil
	}
	for n := range ast.Preorder(file) {
		if id, ok := n.(*ast.Ident); ok {
			names[naming{mentioned, id.Name}] = true
		}
	}
	for _, decl := range file.Decls {
		names.addDecl(decl)
	}
	return names
}

func (n namings) addDecl(decl ast.Decl) {
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		if decl.Recv == nil {
			n[naming{declared, decl.Name.Name}] = true
		} else {
			n[naming{method, decl.Name.Name}] = true
		}
	case *ast.GenDecl:
		for _, spec := range decl.Specs {
			n.addSpec(spec)
		}
	}
}

func (n namings) addSpec(spec ast.Spec) {
	switch spec := spec.(type) {
	case *ast.TypeSpec:
		n[naming{declared, spec.Name.Name}] = true
	case *ast.ValueSpec:
		for _, name := range spec.Names {
			n[naming{declared, name.Name}] = true
		}
	case *ast.ImportSpec:
		if spec.Name != nil {
			n[naming{imported, spec.Name.Name}] = true
		} else {
			n[naming{imported, GuessName(ImportPath(spec))}] = true
		}
	}
}
