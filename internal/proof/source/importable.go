package source

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// Importable reports whether another package can name the package-level obj.
// Only an external test can import a command, or see what test files declare.
func (p *Package) Importable(obj types.Object) bool {
	if !obj.Exported() {
		return false
	}
	if !p.IsCommand() && !p.IsTest(obj.Pos()) {
		return true
	}
	return !strings.HasSuffix(p.Types.Name(), "_test") && (!p.HasFolder() || p.externalTestsMention(obj.Name()))
}

// IsCommand reports whether the package is a program. A package main whose func main
// is missing or empty is a plugin, whose exported names are looked up by its host.
func (p *Package) IsCommand() bool {
	main := p.Types.Scope().Lookup("main")
	if p.Types.Name() != "main" || main == nil {
		return false
	}
	name, ok := p.Def(main)
	if !ok {
		return true
	}
	decl, ok := name.Parent().Node().(*ast.FuncDecl)
	return ok && decl.Body != nil && len(decl.Body.List) > 0
}

func (p *Package) externalTestsMention(name string) bool {
	return slices.ContainsFunc(p.unseen(), func(f *unseenFile) bool {
		if f.content == nil || !mayHave(f.content, naming{mentioned, name}) {
			return f.content == nil
		}
		head, err := parser.ParseFile(token.NewFileSet(), "", f.content, parser.PackageClauseOnly)
		return err == nil && head.Name.Name == p.Types.Name()+"_test"
	})
}
