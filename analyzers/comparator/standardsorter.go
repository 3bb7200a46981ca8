package comparator

import (
	"fmt"
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/comparator/internal/less"
	"github.com/funclint/funclint/analyzers/comparator/internal/sorter"
	"github.com/funclint/funclint/internal/proof/builds"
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
		call, called := flow.CallOf(use.Parent())
		if !called {
			continue
		}
		switch use.Parent().Node().(*ast.SelectorExpr).Sel.Name {
		case "Float64Slice", "IntSlice", "StringSlice":
			method, selects := call.Parent().Node().(*ast.SelectorExpr)
			if selects && method.Sel.Name == "Sort" && call.Parent().ParentEdgeKind() == edge.CallExpr_Fun {
				standardSorter(c, &sorter.Site{Call: call.Parent().Parent(), Next: sorter.Unstable}, call.Node().(ast.Expr))
			}
		case "IsSorted", "Reverse", "Sort", "Stable":
			arg := call.ChildAt(edge.CallExpr_Args, 0)
			if sorting, ok := sorter.SiteOf(c.Info, arg); ok {
				standardSorter(c, sorting, arg.Node().(ast.Expr))
			}
		}
	}
}

// sliceOf returns the plainest expression for the slice of value, if that has a slice type of package sort.
func sliceOf(c *rule.Context, value ast.Expr) (ast.Expr, *types.Slice, bool) {
	named, ok := types.Unalias(c.Info.TypeOf(value)).(*types.Named)
	if !ok || types.IsInterface(named) || named.Obj().Pkg().Path() != "sort" || builds.For(c).TypeVaries(value) {
		return nil, nil, false
	}
	if conversion, ok := value.(*ast.CallExpr); ok && c.Info.Types[conversion.Fun].IsType() {
		value = conversion.Args[0]
	}
	slice, ok := less.SliceType(c.Info.TypeOf(value))
	return value, slice, ok && !c.Info.Types[value].IsNil()
}

// standardSorter rewrites
//
//	sort.Sort(sort.Reverse(sort.IntSlice(s)))
//	sort.IntSlice(s).Sort()
//
// given the value that is sorted.
func standardSorter(c *rule.Context, sorting *sorter.Site, value ast.Expr) {
	sorted, slice, ok := sliceOf(c, value)
	if !ok {
		return
	}
	call, fix, operand := sorting.Call.Node(), c.NewFix(), c.Text(sorted)
	qualify := func(path, name string) string { return fix.Qualify(call.Pos(), path, name) }
	// Equal integers or strings cannot be told apart, but -0 and +0 can.
	hasTies := less.MayBeFloat(slice.Elem())
	name, text := sorting.Next.WithFunc, ""
	switch {
	case !sorting.Reversed && (!hasTies || sorting.Next != sorter.Stable):
		name = sorting.Next.Natural
		text = qualify("slices", name) + "(" + operand + ")"
	case !sorting.Reversed:
		text = qualify("slices", name) + "(" + operand + ", " + qualify("cmp", "Compare") + ")"
	case !hasTies && sorting.Next != sorter.Check && canRepeat(c, sorting.Call, sorted):
		name = "Sort and slices.Reverse"
		text = qualify("slices", "Sort") + "(" + operand + ")\n" + qualify("slices", "Reverse") + "(" + operand + ")"
	default:
		text = qualify("slices", name) + "(" + operand + ", "
		text += less.Backwards(c, fix, call.Pos(), slice.Elem(), qualify("cmp", "Compare")).Argument(c, fix, call, text, true) + ")"
	}
	fix.ReplaceNode(call, text)
	c.Report(rule.Finding{At: call, Fix: fix, Message: fmt.Sprintf("the sort of %s can be slices.%s", types.ExprString(sorted), name)})
}

// canRepeat reports whether call is a statement on lines of its own, after which slice is the one that it sorted.
func canRepeat(c *rule.Context, call inspector.Cursor, slice ast.Expr) bool {
	p, ok := place.Of(c.Info, slice)
	isStatement := call.ParentEdgeKind() == edge.ExprStmt_X && call.Parent().ParentEdgeIndex() >= 0
	return ok && !p.Varies() && isStatement && c.File(slice.Pos()).StartsLine(call.Node().Pos())
}
