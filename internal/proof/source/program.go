package source

import (
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/inspector"
)

// A Program is one package, or several that were type-checked together and so agree
// on every type. Its methods pass each question to the package that has the position.
type Program struct {
	Packages []*Package
	Info     *types.Info // of them all
}

// NewProgram joins packages.
func NewProgram(packages ...*Package) *Program {
	if len(packages) == 1 {
		return &Program{packages, packages[0].Info}
	}
	info := &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Uses: map[*ast.Ident]types.Object{}, Defs: map[*ast.Ident]types.Object{},
		Selections: map[*ast.SelectorExpr]*types.Selection{}, Implicits: map[ast.Node]types.Object{}, Instances: map[*ast.Ident]types.Instance{},
	}
	for _, p := range packages {
		maps.Copy(info.Types, p.Info.Types)
		maps.Copy(info.Uses, p.Info.Uses)
		maps.Copy(info.Defs, p.Info.Defs)
		maps.Copy(info.Selections, p.Info.Selections)
		maps.Copy(info.Implicits, p.Info.Implicits)
		maps.Copy(info.Instances, p.Info.Instances)
	}
	return &Program{packages, info}
}

// At returns the package that holds pos, or nil.
func (p *Program) At(pos token.Pos) *Package {
	if i := slices.IndexFunc(p.Packages, func(pkg *Package) bool { return pkg.File(pos) != nil }); i >= 0 {
		return p.Packages[i]
	}
	return nil
}

// Uses returns the identifiers that refer to obj, package by package. The caller must not modify the result.
func (p *Program) Uses(obj types.Object) []inspector.Cursor {
	if own := p.At(obj.Pos()); own != nil && (len(p.Packages) == 1 || !obj.Exported()) {
		return own.Uses(obj)
	}
	var all []inspector.Cursor
	for _, pkg := range p.Packages {
		all = append(all, pkg.Uses(obj)...)
	}
	return all
}

// Def returns the identifier that declares obj, if one of the packages has it.
func (p *Program) Def(obj types.Object) (inspector.Cursor, bool) {
	if pkg := p.At(obj.Pos()); pkg != nil {
		return pkg.Def(obj)
	}
	return inspector.Cursor{}, false
}

// HasExample reports whether a test function is the example of the declaration called
// name, or of one of its methods. go vet rejects one whose subject is gone.
func (p *Program) HasExample(name string) bool {
	isExample := func(word string) bool { return word == "Example"+name || strings.HasPrefix(word, "Example"+name+"_") }
	return token.IsExported(name) && slices.ContainsFunc(p.Packages, func(pkg *Package) bool {
		return slices.ContainsFunc(pkg.Types.Scope().Names(), isExample) || slices.ContainsFunc(pkg.unseen(), func(f *unseenFile) bool {
			return strings.Contains(string(f.content), "func Example"+name+"(") || strings.Contains(string(f.content), "func Example"+name+"_")
		})
	})
}

// File is [Package.File], for a position of the program.
func (p *Program) File(pos token.Pos) *File { return p.At(pos).File(pos) }

// IsTest is [Package.IsTest].
func (p *Program) IsTest(pos token.Pos) bool { return p.At(pos) != nil && p.File(pos).IsTest() }

// Text is [Package.Text].
func (p *Program) Text(n ast.Node) string { return p.At(n.Pos()).Text(n) }

// TextBetween is [Package.TextBetween].
func (p *Program) TextBetween(from, to token.Pos) string { return p.At(from).TextBetween(from, to) }

// Line is [Package.Line].
func (p *Program) Line(pos token.Pos) int { return p.Packages[0].Line(pos) }

// Lines is [Package.Lines].
func (p *Program) Lines(n ast.Node) int { return p.Packages[0].Lines(n) }

// Comments is [Package.Comments].
func (p *Program) Comments(from, to token.Pos) []*ast.Comment { return p.At(from).Comments(from, to) }

// Scope is [Package.Scope].
func (p *Program) Scope(pos token.Pos) *types.Scope { return p.At(pos).Scope(pos) }

// Lookup is [Package.Lookup].
func (p *Program) Lookup(pos token.Pos, name string) types.Object { return p.At(pos).Lookup(pos, name) }
