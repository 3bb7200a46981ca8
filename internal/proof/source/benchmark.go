package source

import (
	"go/ast"
	"go/token"
	"strings"
)

// InBenchmark reports whether pos lies in a benchmark, whose code is often
// written as it is in order to measure that very construct.
func (p *Package) InBenchmark(pos token.Pos) bool {
	if !p.IsTest(pos) {
		return false
	}
	at, ok := p.File(pos).Decl(pos)
	if !ok {
		return false
	}
	decl, ok := at.Node().(*ast.FuncDecl)
	return ok && strings.HasPrefix(decl.Name.Name, "Benchmark")
}
