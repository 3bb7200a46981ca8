// Package source answers questions about a package as it is written: its text,
// comments, scopes, Go versions, the uses of its names, and its files that the
// current build leaves out.
//
// Every index is built on first use, because most packages hold no candidate
// for any rule. All methods are safe for concurrent use, as hosts run analyzers
// in parallel.
package source

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"go/version"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/summary"
)

// A Package is one type-checked package.
type Package struct {
	Fset      *token.FileSet
	Info      *types.Info
	Types     *types.Package
	Sizes     types.Sizes
	Inspector *inspector.Inspector
	Files     []*File // in order of position
	Dir       string
	// Imported is set by a host that has summaries, before it asks anything of the package.
	Imported summary.Lookup

	oldestGo string // for a script, the version of the module around it

	unseen           func() []*unseenFile
	hasFolder        func() bool
	interfaceMethods func() map[string]bool

	turn   sync.Mutex
	shared []any // a pointer for each type that [Shared] has built

	mu         sync.Mutex
	uses       map[types.Object][]inspector.Cursor
	names      map[inspector.Cursor]*nameIndex
	children   map[*types.Scope][]*types.Scope
	importable map[string]error
	namings    namings
}

// NewPackage describes the package of pass, whose syntax in holds.
func NewPackage(pass *analysis.Pass, in *inspector.Inspector) *Package {
	p := &Package{
		Fset:       pass.Fset,
		Info:       pass.TypesInfo,
		Types:      pass.Pkg,
		Sizes:      pass.TypesSizes,
		Inspector:  in,
		Imported:   func(*types.Package) *summary.Package { return nil },
		uses:       map[types.Object][]inspector.Cursor{},
		names:      map[inspector.Cursor]*nameIndex{},
		children:   map[*types.Scope][]*types.Scope{},
		importable: map[string]error{},
		namings:    namings{},
	}
	if pass.Module != nil && strings.HasPrefix(pass.Pkg.Path(), "command-line-arguments") {
		p.oldestGo = version.Lang(pass.Module.GoVersion)
	}
	read := pass.ReadFile
	if read == nil {
		read = os.ReadFile
	}
	for at := range in.Root().Children() {
		if file := newFile(pass.Fset, at, read); file != nil {
			p.Files = append(p.Files, file)
		}
	}
	slices.SortFunc(p.Files, func(a, b *File) int { return cmp.Compare(a.Token.Base(), b.Token.Base()) })
	for _, file := range p.Files {
		if p.Dir == "" || !file.Generated {
			p.Dir = filepath.Dir(file.Name)
		}
	}
	p.hasFolder = sync.OnceValue(func() bool {
		_, err := os.Stat(p.Dir)
		return err == nil
	})
	p.unseen = sync.OnceValue(p.readUnseen)
	p.interfaceMethods = sync.OnceValue(p.findInterfaceMethods)
	return p
}

// File returns the file of the package that holds pos, or nil.
func (p *Package) File(pos token.Pos) *File {
	i, found := slices.BinarySearchFunc(p.Files, int(pos), func(f *File, pos int) int {
		return cmp.Compare(f.Token.Base(), pos)
	})
	if !found {
		i--
	}
	if i < 0 || int(pos) > p.Files[i].Token.Base()+p.Files[i].Token.Size() {
		return nil
	}
	return p.Files[i]
}

// Compare orders two positions of the package, whichever file the host parsed first.
func (p *Package) Compare(a, b token.Pos) int {
	return cmp.Or(cmp.Compare(p.File(a).Cursor.Index(), p.File(b).Cursor.Index()), cmp.Compare(a, b))
}

// Find returns the cursor of the name or value e, unless the type checker or cgo made e up.
func (p *Package) Find(e ast.Expr) (inspector.Cursor, bool) {
	if file := p.File(e.Pos()); file != nil {
		return file.find(e)
	}
	return inspector.Cursor{}, false
}

// InInterface reports whether an interface that the package spells out declares a method called name.
func (p *Package) InInterface(name string) bool { return p.interfaceMethods()[name] }

func (p *Package) findInterfaceMethods() map[string]bool {
	names := map[string]bool{}
	for at := range p.Inspector.Root().Preorder((*ast.InterfaceType)(nil)) {
		for _, method := range at.Node().(*ast.InterfaceType).Methods.List {
			for _, name := range method.Names {
				names[name.Name] = true
			}
		}
	}
	return names
}

// Editable reports whether pos lies in a file of the package that people edit.
func (p *Package) Editable(pos token.Pos) bool {
	file := p.File(pos)
	return file != nil && !file.Generated
}

// IsTest reports whether pos lies in a test file of the package.
func (p *Package) IsTest(pos token.Pos) bool {
	file := p.File(pos)
	return file != nil && file.IsTest()
}

// Text returns the source of n, with LF line ends.
func (p *Package) Text(n ast.Node) string { return p.TextBetween(n.Pos(), n.End()) }

// TextBetween returns the source in [from, to), with LF line ends.
func (p *Package) TextBetween(from, to token.Pos) string { return p.File(from).Text(from, to) }

// Position returns where pos is in the file itself, whatever //line directives claim.
func (p *Package) Position(pos token.Pos) token.Position { return p.Fset.PositionFor(pos, false) }

// Line returns the line of pos in the file itself.
func (p *Package) Line(pos token.Pos) int { return p.Position(pos).Line }

// Lines returns the number of lines that n spans.
func (p *Package) Lines(n ast.Node) int { return p.Line(n.End()) - p.Line(n.Pos()) + 1 }

// Comments returns the comments that start in [from, to).
func (p *Package) Comments(from, to token.Pos) []*ast.Comment {
	groups := p.File(from).Syntax.Comments
	i, _ := slices.BinarySearchFunc(groups, from, func(g *ast.CommentGroup, pos token.Pos) int {
		return cmp.Compare(g.End()-1, pos)
	})
	var found []*ast.Comment
	for _, group := range groups[i:] {
		if group.Pos() >= to {
			break
		}
		found = append(found, group.List...)
	}
	return slices.DeleteFunc(found, func(c *ast.Comment) bool { return c.Pos() < from || to <= c.Pos() })
}
