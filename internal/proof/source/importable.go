package source

import (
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
	// A package main without a func main is a plugin, whose names are looked up.
	isCommand := p.Types.Name() == "main" && p.Types.Scope().Lookup("main") != nil
	if !isCommand && !p.IsTest(obj.Pos()) {
		return true
	}
	return !strings.HasSuffix(p.Types.Name(), "_test") && (!p.HasFolder() || p.externalTestsMention(obj.Name()))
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
