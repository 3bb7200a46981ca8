package readable

import (
	"go/ast"
	"go/parser"
	"go/token"
	"slices"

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
		p.before = touching(holder.Decls, p.from, p.to)
	case *ast.BlockStmt:
		p.before = touching(holder.List, p.from, p.to)
	case *ast.CaseClause:
		p.before = touching(holder.Body, p.from, p.to)
	case *ast.CommClause:
		p.before = touching(holder.Body, p.from, p.to)
	}
	if n := len(p.before); n > 0 {
		p.from, p.to = min(p.from, p.before[0].Pos()), max(p.to, p.before[n-1].End())
	}
	p.after = p.parse(p.edited(p.from, p.to))
	return p
}

// touching returns those of list, which is in order, that meet [from, to].
func touching[N ast.Node](list []N, from, to token.Pos) []ast.Node {
	first, _ := slices.BinarySearchFunc(list, from, func(n N, from token.Pos) int { return int(n.End() - from) })
	var found []ast.Node
	for i := first; i < len(list) && list[i].Pos() <= to; i++ {
		found = append(found, list[i])
	}
	return found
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

// edited returns the text in [from, to), which holds all the edits, with those made.
func (p *passage) edited(from, to token.Pos) string {
	start := p.File.Offset(from)
	edits := slices.Clone(p.Edits)
	for i := range edits {
		edits[i].Start -= start
		edits[i].End -= start
	}
	return string(edit.Apply(p.File.Content()[start:p.File.Offset(to)], edits))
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
