package readable

import (
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"sort"
	"strings"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/proof/source"
)

// A passage is the run of whole statements or declarations around the edits to one file.
type passage struct {
	edit.FileChange
	pkg *source.Package
	// holder is the block, clause or file that they are in.
	holder        inspector.Cursor
	from, to      token.Pos
	before, after []ast.Node
}

func passageOf(pkg *source.Package, c edit.FileChange) *passage {
	p := &passage{FileChange: c, pkg: pkg, holder: c.File.Cursor}
	p.from, p.to = c.File.Token.Pos(c.Edits[0].Start), c.File.Token.Pos(c.Edits[len(c.Edits)-1].End)
	// Any name among the edits, or else the last before them, is a quick way into the tree.
	names := c.File.Idents(p.from, p.to)
	if len(names) == 0 {
		names = c.File.Idents(c.File.Syntax.FileStart, p.from)
		names = names[max(0, len(names)-1):]
	}
	for _, name := range names[:min(1, len(names))] {
		for at := range name.Enclosing((*ast.BlockStmt)(nil), (*ast.CaseClause)(nil), (*ast.CommClause)(nil)) {
			if p.liesAmongStatements(at.Node()) {
				p.holder = at
				break
			}
		}
	}
	switch holder := p.holder.Node().(type) {
	case *ast.File:
		read(p, holder.Decls)
	case *ast.BlockStmt:
		read(p, holder.List)
	case *ast.CaseClause:
		read(p, holder.Body)
	case *ast.CommClause:
		read(p, holder.Body)
	}
	return p
}

// read widens p to whole members of list, and parses them with the edits made.
func read[N ast.Node](p *passage, list []N) {
	first, end := touching(list, p.from, p.to)
	if list = list[first:end]; len(list) > 0 {
		p.from, p.to = min(p.from, list[0].Pos()), max(p.to, list[len(list)-1].End())
	}
	a := &abridger{file: p.File, edits: p.Edits}
	abridge(a, list)
	if len(a.cuts) > 0 {
		p.before = p.parse(p.edited(p.from, p.to, a.cuts))
	} else {
		for _, n := range list {
			p.before = append(p.before, n)
		}
	}
	edits := slices.Concat(a.cuts, p.Edits)
	slices.SortStableFunc(edits, func(a, b edit.Edit) int { return a.Start - b.Start })
	p.after = p.parse(p.edited(p.from, p.to, edits))
}

// touching returns the bounds of the part of list, which is in order, that meets [from, to].
func touching[N ast.Node](list []N, from, to token.Pos) (first, end int) {
	first = sort.Search(len(list), func(i int) bool { return list[i].End() >= from })
	end = sort.Search(len(list), func(i int) bool { return list[i].Pos() > to })
	return first, max(first, end)
}

func (p *passage) liesAmongStatements(holder ast.Node) bool {
	switch holder := holder.(type) {
	case *ast.CaseClause:
		return holder.Colon < p.from && p.to <= max(holder.End(), p.File.NextLine(holder.End()))
	case *ast.CommClause:
		return holder.Colon < p.from && p.to <= max(holder.End(), p.File.NextLine(holder.End()))
	case *ast.BlockStmt:
		return holder.Lbrace < p.from && p.to <= holder.Rbrace && !slices.ContainsFunc(holder.List[:min(1, len(holder.List))], isClause)
	}
	return false
}

func isClause(stmt ast.Stmt) bool {
	switch stmt.(type) {
	case *ast.CaseClause, *ast.CommClause:
		return true
	}
	return false
}

// edited returns the text in [from, to) with edits made, all of which lie there.
func (p *passage) edited(from, to token.Pos, edits []edit.Edit) string {
	var text strings.Builder
	content, done := p.File.Content(), p.File.Offset(from)
	for _, e := range edits {
		text.Write(content[done:e.Start])
		text.WriteString(e.Text)
		done = e.End
	}
	text.Write(content[done:p.File.Offset(to)])
	return text.String()
}

// parse returns the statements or declarations in text. To refuse text that
// does not parse is the job of the type check.
func (p *passage) parse(text string) []ast.Node {
	inFunction := p.holder != p.File.Cursor
	if inFunction {
		text = "func _() {\n" + text + "\n}"
	}
	file, err := parser.ParseFile(token.NewFileSet(), "", "package p\n"+text, parser.SkipObjectResolution)
	if err != nil {
		return nil
	}
	var nodes []ast.Node
	if !inFunction {
		for _, decl := range file.Decls {
			nodes = append(nodes, decl)
		}
		return nodes
	}
	for _, stmt := range file.Decls[0].(*ast.FuncDecl).Body.List {
		nodes = append(nodes, stmt)
	}
	return nodes
}

// count returns how many nodes within roots match.
func count(roots []ast.Node, match func(ast.Node) bool) int {
	n := 0
	for _, root := range roots {
		for node := range ast.Preorder(root) {
			if match(node) {
				n++
			}
		}
	}
	return n
}
