package edit

import (
	"fmt"
	"go/ast"
	"slices"
	"strings"
)

// restrictions are the directives that limit what a function's code may do, in
// ways that the type checker does not see and that a func literal or a call breaks.
var restrictions = []string{
	"//go:nosplit", "//go:norace", "//go:nocheckptr", "//go:systemstack",
	"//go:nowritebarrier", "//go:nowritebarrierrec", "//go:cgo_unsafe_args",
}

// checkRestrictions refuses to edit a function that has one of them.
func (f *Fix) checkRestrictions() error {
	for _, p := range f.pending {
		decl, ok := f.pkg.File(p.from).Decl(p.from)
		if !ok {
			continue
		}
		if fn, ok := decl.Node().(*ast.FuncDecl); ok && fn.Doc != nil {
			for _, c := range fn.Doc.List {
				if directive := strings.TrimSpace(c.Text); slices.Contains(restrictions, directive) {
					return fmt.Errorf("a directive restricts the function: %s on %s", directive, fn.Name.Name)
				}
			}
		}
	}
	return nil
}
