package comparator

import (
	"fmt"
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/rule"
)

var standardSorterRule = &rule.Rule{
	Name:    "standard-sorter",
	Summary: "a sort through sort.StringSlice, IntSlice or Float64Slice can be slices.Sort",
	Why:     "These types give a slice the methods that sort.Sort needs. Package slices needs none.",
	Before: `import "sort"

func deepestFirst(dirs []string) {
	sort.Sort(sort.Reverse(sort.StringSlice(dirs)))
}`,
	After: `import "slices"

func deepestFirst(dirs []string) {
	slices.Sort(dirs)
	slices.Reverse(dirs)
}`,
	Go:     "go1.21",
	Fix:    rule.SafeFix,
	Safety: "The resulting order is the same. Float64Slice puts NaN first, as package slices does.",
	Nodes:  []ast.Node{(*ast.ImportSpec)(nil)},
	Check:  findStandardSorters,
}

// findStandardSorters starts from the import, which most files lack.
func findStandardSorters(c *rule.Context, at inspector.Cursor) {
	spec := at.Node().(*ast.ImportSpec)
	if source.ImportPath(spec) != "sort" || c.Info.PkgNameOf(spec) == nil || isAboutSorting(c.Types) {
		return
	}
	for _, use := range c.Uses(c.Info.PkgNameOf(spec)) {
		name := use.Parent()
		switch name.Node().(*ast.SelectorExpr).Sel.Name {
		case "Float64Slice", "IntSlice", "StringSlice":
			if name.ParentEdgeKind() == edge.CallExpr_Fun {
				standardSorter(c, name.Parent())
			}
		}
	}
}

// standardSorter rewrites
//
//	sort.Sort(sort.Reverse(sort.IntSlice(s)))
//	sort.IntSlice(s).Sort()
//
// given the conversion.
func standardSorter(c *rule.Context, conversion inspector.Cursor) {
	sorting, ok := siteOf(c.Info, conversion)
	if method, selects := conversion.Parent().Node().(*ast.SelectorExpr); selects && method.Sel.Name == "Sort" {
		sorting = &site{next: unstable}
		sorting.call, ok = flow.CallOf(conversion.Parent())
	}
	sorter := conversion.Node().(*ast.CallExpr)
	slice, isSlice := sliceType(c.Info.TypeOf(sorter.Args[0]))
	if !ok || !isSlice || c.Info.Types[sorter.Args[0]].IsNil() {
		return
	}
	call, fix, operand := sorting.call.Node(), c.NewFix(), c.Text(sorter.Args[0])
	qualify := func(path, name string) string { return fix.Qualify(call.Pos(), path, name) }
	// Equal integers or strings cannot be told apart, but -0 and +0 can.
	hasTies := mayBeFloat(slice.Elem())
	name, text := sorting.next.withFunc, ""
	switch {
	case !sorting.reversed && !(hasTies && sorting.next == stable):
		name = sorting.next.natural
		text = qualify("slices", name) + "(" + operand + ")"
	case !sorting.reversed:
		text = qualify("slices", name) + "(" + operand + ", " + qualify("cmp", "Compare") + ")"
	case !hasTies && sorting.next != check && canRepeat(c, sorting.call, sorter.Args[0]):
		name = "Sort and slices.Reverse"
		text = qualify("slices", "Sort") + "(" + operand + ")\n" + qualify("slices", "Reverse") + "(" + operand + ")"
	default:
		text = qualify("slices", name) + "(" + operand + ", "
		text += backwards(c, fix, call.Pos(), slice.Elem(), qualify("cmp", "Compare")).argument(c, fix, call, text, true) + ")"
	}
	fix.ReplaceNode(call, text)
	c.Report(rule.Finding{At: call, Fix: fix, Message: fmt.Sprintf("the sort of %s can be slices.%s", types.ExprString(sorter.Args[0]), name)})
}

// canRepeat reports whether call is a statement on lines of its own, after which slice is the one that it sorted.
func canRepeat(c *rule.Context, call inspector.Cursor, slice ast.Expr) bool {
	p, ok := place.Of(c.Info, slice)
	isStatement := call.ParentEdgeKind() == edge.ExprStmt_X && call.Parent().ParentEdgeIndex() >= 0
	return ok && !p.Varies() && isStatement && c.File(slice.Pos()).StartsLine(call.Node().Pos())
}
