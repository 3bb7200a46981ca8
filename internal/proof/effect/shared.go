package effect

import (
	"go/ast"

	"github.com/funclint/funclint/internal/rule"
)

// For returns the Analysis of c's package.
func For(c *rule.Context) *Analysis {
	return rule.Shared(c, func(c *rule.Context) *Analysis {
		files := make([]*ast.File, len(c.Files))
		for i, file := range c.Files {
			files[i] = file.Syntax
		}
		return New(c.Info, files, c.CompiledWith)
	})
}
