package comparator

import (
	"go/types"
	"strings"

	"github.com/funclint/funclint/internal/rule"
)

// Rules are the rules of [Analyzer].
var Rules = &rule.Set{
	Name:    "comparator",
	Summary: "replace sorter types and less functions by comparison functions",
	Rules:   []*rule.Rule{sorterTypeRule, sortSliceRule, standardSorterRule},
	Advice:  "keep the sort as it is",
	Group:   groupSorters,
}

// Analyzer reports sorts that can be calls of slices.SortFunc and its kin.
var Analyzer = rule.NewAnalyzer(Rules)

const safety = "The resulting order is the same, ties included. The fix is unsafe if a key is a float, because " +
	"`cmp.Compare` puts NaN first where `<` finds it equal to everything, and if the comparison calls code " +
	"that funclint cannot see and that could notice the difference."

// isAboutSorting reports whether pkg is package sort or slices, or their tests,
// where a call of package sort is there for its own sake.
func isAboutSorting(pkg *types.Package) bool {
	path := strings.TrimSuffix(pkg.Path(), "_test")
	return path == "sort" || path == "slices"
}
