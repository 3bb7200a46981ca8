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
	if inner, ok := c.File.Cursor.FindByPos(p.from, p.to); ok {
		for at := range inner.Enclosing((*ast.BlockStmt)(nil), (*ast.CaseClause)(nil), (*ast.CommClause)(nil)) {
			if p.liesAmongStatements(at.Node()) {
				p.holder = at
				break
			}
		}
	}
	from, to := p.from, p.to
	for child := range p.holder.Children() {
		if n := child.Node(); n.Pos() <= to && from <= n.End() && n != c.File.Syntax.Name {
			p.before = append(p.before, n)
			p.from, p.to = min(p.from, n.Pos()), max(p.to, n.End())
		}
	}
	p.after = p.parse(p.edited(p.from, p.to))
	return p
}

func (p *passage) liesAmongStatements(holder ast.Node) bool {
	switch holder := holder.(type) {
	case *ast.CaseClause:
		return holder.Colon < p.from
	case *ast.CommClause:
		return holder.Colon < p.from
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
