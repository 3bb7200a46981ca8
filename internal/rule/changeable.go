package rule

import (
	"errors"
	"fmt"
	"go/ast"
	"path/filepath"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/stdlib"
)

// lineChecks records which test files depend on their own line numbers.
type lineChecks map[*source.File]bool

// changeable says why no fix may edit file, if none may.
func (c *Context) changeable(file *source.File) error {
	switch pin := stdlib.PinnedBy(c.Types); {
	case !c.open[file]:
		return fmt.Errorf("an excluded file would change: %s", filepath.Base(file.Name))
	case pin != "":
		return errors.New("the package's text must stay as it is: " + pin)
	case file.IsTest() && c.checksLines(file):
		return fmt.Errorf("lines would move in a test that checks line numbers: %s", filepath.Base(file.Name))
	}
	return nil
}

func (c *Context) checksLines(file *source.File) bool {
	known := *Shared(c, func(*Context) *lineChecks { return &lineChecks{} })
	if _, ok := known[file]; !ok {
		known[file] = slices.ContainsFunc(file.Syntax.Imports, isRuntime) && c.findLineCheck(file)
	}
	return known[file]
}

func isRuntime(spec *ast.ImportSpec) bool { return source.ImportPath(spec) == "runtime" }

// findLineCheck reports whether file gets a line number from the runtime and
// does more with it than pass it to a function, as a helper that logs does.
func (c *Context) findLineCheck(file *source.File) bool {
	kept := func(line inspector.Cursor) bool { return line.ParentEdgeKind() != edge.CallExpr_Args }
	for at := range file.Cursor.Preorder((*ast.SelectorExpr)(nil)) {
		name := at.Node().(*ast.SelectorExpr).Sel
		if !stdlib.MayGiveLine(name.Name) {
			continue
		}
		if nth, ok := stdlib.GivesLine(c.Info.Uses[name]); ok && slices.ContainsFunc(c.readings(at, nth), kept) {
			return true
		}
	}
	return false
}

// readings returns the places that have the value of the field at, or the nth
// result of the function at: the uses of the variable that it is assigned to, if any.
func (c *Context) readings(at inspector.Cursor, nth int) []inspector.Cursor {
	if at.ParentEdgeKind() != edge.CallExpr_Fun {
		return []inspector.Cursor{at}
	}
	call := at.Parent()
	if assign, ok := call.Parent().Node().(*ast.AssignStmt); ok && nth < len(assign.Lhs) {
		if name, ok := assign.Lhs[nth].(*ast.Ident); ok && name.Name == "_" {
			return nil
		} else if ok && c.Info.Defs[name] != nil {
			return c.Uses(c.Info.Defs[name])
		}
	}
	return []inspector.Cursor{call}
}
