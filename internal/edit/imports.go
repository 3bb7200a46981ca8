package edit

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/source"
)

// An Import is one that a fix needs. Name is empty where the path implies it.
type Import struct{ Name, Path string }

// LocalName returns the name by which the file refers to the package.
func (i Import) LocalName() string { return cmp.Or(i.Name, source.GuessName(i.Path)) }

func (i Import) spec() string { return strings.TrimSpace(i.Name + " " + strconv.Quote(i.Path)) }

// qualifiers returns the identifiers that stand before a dot in the edits' text.
func qualifiers(edits []Edit) map[string]bool {
	names := map[string]bool{}
	for _, e := range edits {
		var before, last lexeme
		for t := range tokens(e.Text) {
			if t.kind == token.PERIOD && last.kind == token.IDENT && before.kind != token.PERIOD {
				names[last.text] = true
			}
			before, last = last, t
		}
		if last.kind == token.SEMICOLON && before.kind == token.IDENT {
			names[before.text] = true // The dot may follow the edit.
		}
	}
	return names
}

// orphans returns the imports of file that nothing uses once edits are made.
func orphans(pkg *source.Package, file *source.File, edits []Edit) []*ast.ImportSpec {
	survives := func(use inspector.Cursor) bool {
		offset := file.Offset(use.Node().Pos())
		i, _ := slices.BinarySearchFunc(edits, offset+1, func(e Edit, offset int) int { return cmp.Compare(e.Start, offset) })
		return i == 0 || edits[i-1].End <= offset
	}
	touched := map[types.Object]bool{}
	dotted := map[*types.Package]bool{}
	for _, e := range edits {
		for _, at := range file.Idents(file.Token.Pos(e.Start), file.Token.Pos(e.End)) {
			obj := pkg.Info.Uses[at.Node().(*ast.Ident)]
			touched[obj] = true
			if from := dotImported(pkg, at); from != nil {
				dotted[from] = true
			}
		}
	}
	var found []*ast.ImportSpec
	for _, spec := range file.Syntax.Imports {
		switch name := pkg.Info.PkgNameOf(spec); {
		case name == nil || name.Name() == "C":
		case name.Name() == "." && dotted[name.Imported()]:
			if !usesDotImport(pkg, file, edits, name.Imported(), survives) {
				found = append(found, spec)
			}
		case touched[name] && !qualifiers(edits)[name.Name()] && !slices.ContainsFunc(pkg.Uses(name), survives):
			if !needsUnsafe(file, spec) {
				found = append(found, spec)
			}
		}
	}
	return found
}

// dotImported returns the other package whose member the identifier at names without a qualifier.
func dotImported(pkg *source.Package, at inspector.Cursor) *types.Package {
	obj := pkg.Info.Uses[at.Node().(*ast.Ident)]
	if kind, _ := at.ParentEdge(); obj == nil || obj.Pkg() == nil || obj.Pkg() == pkg.Types || obj.Parent() == nil || kind == edge.SelectorExpr_Sel {
		return nil
	}
	return obj.Pkg()
}

func usesDotImport(pkg *source.Package, file *source.File, edits []Edit, imported *types.Package, survives func(inspector.Cursor) bool) bool {
	for _, e := range edits {
		var last lexeme
		for t := range tokens(e.Text) {
			if t.kind == token.IDENT && last.kind != token.PERIOD && token.IsExported(t.text) && imported.Scope().Lookup(t.text) != nil {
				return true
			}
			last = t
		}
	}
	return slices.ContainsFunc(file.Idents(file.Syntax.FileStart, file.Syntax.FileEnd), func(at inspector.Cursor) bool {
		return dotImported(pkg, at) == imported && survives(at)
	})
}

// needsUnsafe reports whether spec imports unsafe for a //go:linkname directive.
func needsUnsafe(file *source.File, spec *ast.ImportSpec) bool {
	return source.ImportPath(spec) == "unsafe" && strings.Contains(string(file.Content()), "//go:linkname")
}

// withImports returns edits, which make the change c, together with those to the
// file's imports. With mergeable, the result can be merged with that for another
// change: new imports always go into a block, where the x/tools drivers drop
// duplicates, and the edits that open a block are the same for every change.
func withImports(pkg *source.Package, c FileChange, edits []Edit, mergeable bool) []Edit {
	w := importWriter{pkg: pkg, file: c.File, remove: orphans(pkg, c.File, c.Edits)}
	add := slices.SortedFunc(slices.Values(c.Imports), func(a, b Import) int {
		return cmp.Or(compareBools(!source.IsStandard(a.Path), !source.IsStandard(b.Path)), strings.Compare(a.Path, b.Path), strings.Compare(a.Name, b.Name))
	})
	var last *ast.GenDecl
	var host *ast.GenDecl // where new imports go
	for _, decl := range c.File.Syntax.Decls {
		decl, ok := decl.(*ast.GenDecl)
		if !ok || decl.Tok != token.IMPORT {
			break
		}
		if slices.ContainsFunc(decl.Specs, func(s ast.Spec) bool { return !w.removes(s) }) || !w.isCommented(decl) {
			last = decl
		}
		if host == nil && len(add) > 0 && w.canHost(decl) {
			host = decl
		} else {
			w.removeFrom(decl)
		}
	}
	switch {
	case len(add) == 0:
	case host == nil && last == nil:
		w.newDecl(c.File.Syntax.Name, add, mergeable)
	case host == nil:
		w.newDecl(last, add, mergeable)
	case host.Lparen.IsValid():
		w.addToBlock(host, add)
	default:
		w.addToSingle(host, add)
	}
	all := slices.Concat(w.edits, edits)
	slices.SortStableFunc(all, compareEdits)
	for i := 1; i < len(all); i++ {
		all[i].Start = max(all[i].Start, all[i-1].End) // Two deletions may both claim the blank line between them.
	}
	return all
}

func compareBools(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return 1
	}
	return -1
}
