package load

import (
	"go/ast"
	"go/token"
	"slices"

	"github.com/funclint/funclint/internal/proof/source"
)

// prune returns files without the declarations to which no exported one leads, and
// then without the imports that nothing mentions, so that many of a package's own
// dependencies are never read. nameOf returns the name of an imported package, or "".
func prune(files []*ast.File, nameOf func(path string) string) []*ast.File {
	for _, file := range files {
		for _, decl := range file.Decls {
			dropTypedValues(decl)
		}
	}
	p := newPruner(files)
	p.needExported()
	p.follow()
	return p.rest(nameOf)
}

// A pruner finds the declarations of a package that some of them lead to. It goes
// by spelling, and so may keep too much but never too little. It changes no syntax.
type pruner struct {
	files    []*prunedFile
	declared map[string][]declaration // those not needed so far; a method is under its receiver's name
	kept     map[ast.Node]bool
	queue    []declaration // kept, but not yet walked
	walking  *prunedFile
	whole    map[ast.Node]bool // the functions that keep their bodies
	// selected, if not nil, is told of each x.name in what is kept.
	selected func(file *ast.File, x, name string)
}

type prunedFile struct {
	*ast.File
	used       bool
	qualifiers map[string]bool // the names before a dot in what is kept
}

// A declaration is a function, a type, a line of variables or a whole group of constants.
type declaration struct {
	node ast.Node
	file *prunedFile
}

func newPruner(files []*ast.File) *pruner {
	p := &pruner{declared: map[string][]declaration{}, kept: map[ast.Node]bool{}}
	for _, file := range files {
		p.files = append(p.files, &prunedFile{File: file, qualifiers: map[string]bool{}})
		for _, decl := range file.Decls {
			p.index(decl, p.files[len(p.files)-1])
		}
	}
	return p
}

func (p *pruner) needExported() {
	for name := range p.declared {
		if token.IsExported(name) {
			p.need(name)
		}
	}
}

// follow keeps all that the kept declarations mention.
func (p *pruner) follow() {
	for len(p.queue) > 0 {
		next := p.queue[len(p.queue)-1]
		p.queue, p.walking, next.file.used = p.queue[:len(p.queue)-1], next.file, true
		ast.Walk(p, next.node)
	}
}

// rest returns what is kept of the files.
func (p *pruner) rest(nameOf func(path string) string) []*ast.File {
	var files []*ast.File
	for i, file := range p.files {
		if !file.used && i > 0 { // The first gives the package its name.
			continue
		}
		rest := *file.File
		rest.Decls, rest.Imports = nil, slices.DeleteFunc(slices.Clone(file.Imports), func(spec *ast.ImportSpec) bool {
			name := nameOf(source.ImportPath(spec))
			if spec.Name != nil {
				name = spec.Name.Name
			}
			p.kept[spec] = name == "" || name == "." || file.qualifiers[name]
			return !p.kept[spec]
		})
		for _, decl := range file.Decls {
			if decl = p.restOf(decl); decl != nil {
				rest.Decls = append(rest.Decls, decl)
			}
		}
		files = append(files, &rest)
	}
	return files
}

func (p *pruner) index(decl ast.Decl, file *prunedFile) {
	add := func(name string, node ast.Node) {
		if name != "_" {
			p.declared[name] = append(p.declared[name], declaration{node, file})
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
					node = spec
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
			if p.walking.qualifiers[x.Name] = true; p.selected != nil {
				p.selected(p.walking.File, x.Name, n.Sel.Name)
			}
		}
		ast.Walk(p, n.X)
		return nil
	case *ast.Field:
		ast.Walk(p, n.Type)
		return nil
	case *ast.FuncDecl:
		ast.Walk(p, n.Type)
		if n.Body != nil && p.whole[n] {
			ast.Walk(p, n.Body)
		}
		return nil
	}
	return p
}

// restOf returns what is kept of decl, or nil.
func (p *pruner) restOf(decl ast.Decl) ast.Decl {
	if fn, ok := decl.(*ast.FuncDecl); ok && p.kept[fn] && !p.whole[fn] && fn.Body != nil && len(fn.Body.List) > 0 {
		return &ast.FuncDecl{Recv: fn.Recv, Name: fn.Name, Type: fn.Type, Body: &ast.BlockStmt{Lbrace: fn.Body.Lbrace, Rbrace: fn.Body.Rbrace}}
	}
	group, ok := decl.(*ast.GenDecl)
	if p.kept[decl] {
		return decl
	} else if !ok || group.Tok == token.CONST {
		return nil
	}
	isKept := func(spec ast.Spec) bool { return p.kept[spec] }
	if !slices.ContainsFunc(group.Specs, isKept) {
		return nil
	}
	rest := *group
	rest.Specs = slices.DeleteFunc(slices.Clone(group.Specs), func(spec ast.Spec) bool { return !isKept(spec) })
	return &rest
}

// dropTypedValues takes the values from the variables that are declared with a type, which is all that their users need.
func dropTypedValues(decl ast.Decl) {
	if group, ok := decl.(*ast.GenDecl); ok && group.Tok == token.VAR {
		for _, spec := range group.Specs {
			if spec := spec.(*ast.ValueSpec); spec.Type != nil {
				spec.Values = nil
			}
		}
	}
}
