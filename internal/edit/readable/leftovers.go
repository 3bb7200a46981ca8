package readable

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ast/inspector"
)

// checkLeftovers refuses to leave a declaration such as found := false above
// the assignment that replaces a loop.
func (p *passage) checkLeftovers() error {
	if len(p.after) == 0 {
		return nil
	}
	name := overwritten(p.after[0])
	if name == "" || len(p.before) > 0 && overwritten(p.before[0]) == name {
		return nil
	}
	v, ok := p.pkg.Lookup(p.from, name).(*types.Var)
	if !ok || v.Kind() != types.LocalVar || len(p.pkg.Uses(v)) == 0 || p.pkg.Uses(v)[0].Node().Pos() < p.from {
		return nil
	}
	if def, ok := p.pkg.Def(v); ok && p.standsOut(def) {
		return Fault("the declaration of " + name + " would be left over")
	}
	return nil
}

// overwritten returns the name x if n is x = value, for a value without x.
func overwritten(n ast.Node) string {
	assign, ok := n.(*ast.AssignStmt)
	if !ok || assign.Tok != token.ASSIGN || len(assign.Lhs) != 1 {
		return ""
	}
	if name, ok := assign.Lhs[0].(*ast.Ident); ok && refersTo(assign.Rhs[0], name.Name) == 0 {
		return name.Name
	}
	return ""
}

// standsOut reports whether the declaration def is in the passage's own block,
// and either gives a value or is not one of a group.
func (p *passage) standsOut(def inspector.Cursor) bool {
	if spec, ok := def.Parent().Node().(*ast.ValueSpec); ok && len(spec.Values) == 0 {
		if gen := def.Parent().Parent().Node().(*ast.GenDecl); len(gen.Specs) > 1 || len(spec.Names) > 1 {
			return false
		}
	}
	for stmt := range def.Enclosing((*ast.AssignStmt)(nil), (*ast.DeclStmt)(nil), (*ast.BlockStmt)(nil)) {
		return stmt.Parent() == p.holder
	}
	return false
}

// checkImports refuses an import that only spells the types of the parameters
// of a closure which replaces plain statements.
func (p *passage) checkImports(s *Style) error {
	if s.importsTypes || p.holder == p.File.Cursor || count(p.after, isClosure) <= count(p.before, isClosure) {
		return nil
	}
	for _, imp := range p.Imports {
		if p.onlySpellsParameters(imp.LocalName()) {
			return Fault("it imports " + imp.Path + " only to spell a parameter's type")
		}
	}
	return nil
}

func (p *passage) onlySpellsParameters(name string) bool {
	inParameters, all := 0, 0
	for _, root := range p.after {
		all += refersTo(root, name)
		for n := range ast.Preorder(root) {
			if lit, ok := n.(*ast.FuncLit); ok {
				inParameters += refersTo(lit.Type.Params, name)
			}
		}
	}
	return all > 0 && all == inParameters
}
