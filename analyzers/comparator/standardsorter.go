package comparator

import (
	"fmt"
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/comparator/internal/less"
	"github.com/funclint/funclint/analyzers/comparator/internal/sorter"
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
	sorting, ok := sorter.SiteOf(c.Info, conversion)
	if method, selects := conversion.Parent().Node().(*ast.SelectorExpr); selects && method.Sel.Name == "Sort" {
		sorting = &sorter.Site{Next: sorter.Unstable}
		sorting.Call, ok = flow.CallOf(conversion.Parent())
	}
	converted := conversion.Node().(*ast.CallExpr)
	slice, isSlice := less.SliceType(c.Info.TypeOf(converted.Args[0]))
	if !ok || !isSlice || c.Info.Types[converted.Args[0]].IsNil() {
		return
	}
	call, fix, operand := sorting.Call.Node(), c.NewFix(), c.Text(converted.Args[0])
	qualify := func(path, name string) string { return fix.Qualify(call.Pos(), path, name) }
	// Equal integers or strings cannot be told apart, but -0 and +0 can.
	hasTies := less.MayBeFloat(slice.Elem())
	name, text := sorting.Next.WithFunc, ""
	switch {
	case !sorting.Reversed && !(hasTies && sorting.Next == sorter.Stable):
		name = sorting.Next.Natural
		text = qualify("slices", name) + "(" + operand + ")"
	case !sorting.Reversed:
		text = qualify("slices", name) + "(" + operand + ", " + qualify("cmp", "Compare") + ")"
	case !hasTies && sorting.Next != sorter.Check && canRepeat(c, sorting.Call, converted.Args[0]):
		name = "Sort and slices.Reverse"
		text = qualify("slices", "Sort") + "(" + operand + ")\n" + qualify("slices", "Reverse") + "(" + operand + ")"
	default:
		text = qualify("slices", name) + "(" + operand + ", "
		text += less.Backwards(c, fix, call.Pos(), slice.Elem(), qualify("cmp", "Compare")).Argument(c, fix, call, text, true) + ")"
	}
	fix.ReplaceNode(call, text)
	c.Report(rule.Finding{At: call, Fix: fix, Message: fmt.Sprintf("the sort of %s can be slices.%s", types.ExprString(converted.Args[0]), name)})
}

// canRepeat reports whether call is a statement on lines of its own, after which slice is the one that it sorted.
func canRepeat(c *rule.Context, call inspector.Cursor, slice ast.Expr) bool {
	p, ok := place.Of(c.Info, slice)
	isStatement := call.ParentEdgeKind() == edge.ExprStmt_X && call.Parent().ParentEdgeIndex() >= 0
	return ok && !p.Varies() && isStatement && c.File(slice.Pos()).StartsLine(call.Node().Pos())
}
