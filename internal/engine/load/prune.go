package load

import (
	"go/ast"
	"go/token"
	"slices"

	"github.com/funclint/funclint/internal/proof/source"
)

// prune removes from files the declarations to which no exported one leads, and
// then the imports that nothing mentions, so that many of a package's own
// dependencies are never read. nameOf returns the name of an imported package, or "".
//
// It goes by spelling, and so may keep too much but never too little.
func prune(files []*ast.File, nameOf func(path string) string) {
	p := &pruner{declared: map[string][]declaration{}, kept: map[ast.Node]bool{}}
	qualifiers := make([]map[string]bool, len(files))
	for i, file := range files {
		qualifiers[i] = map[string]bool{}
		for _, decl := range file.Decls {
			p.index(decl, qualifiers[i])
		}
	}
	for name := range p.declared {
		if token.IsExported(name) {
			p.need(name)
		}
	}
	for len(p.queue) > 0 {
		next := p.queue[len(p.queue)-1]
		p.queue, p.qualifiers = p.queue[:len(p.queue)-1], next.qualifiers
		ast.Walk(p, next.node)
	}
	for i, file := range files {
		file.Imports = slices.DeleteFunc(file.Imports, func(spec *ast.ImportSpec) bool {
			name := nameOf(source.ImportPath(spec))
			if spec.Name != nil {
				name = spec.Name.Name
			}
			p.kept[spec] = name == "" || name == "." || qualifiers[i][name]
			return !p.kept[spec]
		})
		file.Decls = slices.DeleteFunc(file.Decls, p.drop)
	}
}

type pruner struct {
	declared   map[string][]declaration // those not needed so far; a method is under its receiver's name
	kept       map[ast.Node]bool
	queue      []declaration   // kept, but not yet walked
	qualifiers map[string]bool // of the file being walked
}

// A declaration is a function, a type, a line of variables or a whole group of constants.
type declaration struct {
	node       ast.Node
	qualifiers map[string]bool // the names before a dot in what is kept of its file
}

func (p *pruner) index(decl ast.Decl, qualifiers map[string]bool) {
	add := func(name string, node ast.Node) {
		if name != "_" {
			p.declared[name] = append(p.declared[name], declaration{node, qualifiers})
		}
	}
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		if decl.Recv.NumFields() == 0 {
			add(decl.Name.Name, decl)
		} else {
			add(baseName(decl.Recv.List[0].Type), decl)
		}
	case *ast.GenDecl:
		for _, spec := range decl.Specs {
			switch spec := spec.(type) {
			case *ast.TypeSpec:
				add(spec.Name.Name, spec)
				if spec.Assign.IsValid() {
					// Methods may be declared on the alias.
					add(baseName(spec.Type), spec)
				}
			case *ast.ValueSpec:
				var node ast.Node = decl // A constant's value depends on its neighbours.
				if decl.Tok == token.VAR {
					if node = spec; spec.Type != nil {
						spec.Values = nil
					}
				}
				for _, name := range spec.Names {
					add(name.Name, node)
				}
			}
		}
	}
}

// baseName returns T for T, *T, (T) and T[P], and else "_".
func baseName(t ast.Expr) string {
	switch t := t.(type) {
	case *ast.Ident:
		return t.Name
	case *ast.StarExpr:
		return baseName(t.X)
	case *ast.ParenExpr:
		return baseName(t.X)
	case *ast.IndexExpr:
		return baseName(t.X)
	case *ast.IndexListExpr:
		return baseName(t.X)
	}
	return "_"
}

func (p *pruner) need(name string) {
	declarations, ok := p.declared[name]
	if !ok {
		return
	}
	delete(p.declared, name)
	for _, d := range declarations {
		if !p.kept[d.node] {
			p.kept[d.node], p.queue = true, append(p.queue, d)
		}
	}
}

// Visit notes the names that a kept declaration mentions.
func (p *pruner) Visit(n ast.Node) ast.Visitor {
	switch n := n.(type) {
	case *ast.Ident:
		p.need(n.Name)
	case *ast.SelectorExpr:
		if x, ok := n.X.(*ast.Ident); ok {
			p.qualifiers[x.Name] = true
		}
		ast.Walk(p, n.X)
		return nil
	case *ast.Field:
		ast.Walk(p, n.Type)
		return nil
	case *ast.FuncDecl:
		ast.Walk(p, n.Type)
		return nil
	}
	return p
}

// drop takes from decl what is not kept, and reports whether that is all of it.
func (p *pruner) drop(decl ast.Decl) bool {
	group, ok := decl.(*ast.GenDecl)
	if !ok || group.Tok == token.CONST {
		return !p.kept[decl]
	}
	group.Specs = slices.DeleteFunc(group.Specs, func(spec ast.Spec) bool { return !p.kept[spec] })
	return len(group.Specs) == 0
}
