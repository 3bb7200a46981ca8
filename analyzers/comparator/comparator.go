package comparator

import (
	"go/ast"
	"go/types"
	"strings"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/rule"
)

// Rules are the rules of [Analyzer].
var Rules = &rule.Set{
	Name:    "comparator",
	Summary: "replace sorter types and less functions by comparison functions",
	Rules:   []*rule.Rule{sorterTypeRule, sortSliceRule, standardSorterRule},
}

// Analyzer reports sorts that can be calls of slices.SortFunc and its kin.
var Analyzer = rule.NewAnalyzer(Rules)

const safety = "The resulting order is the same, ties included. The fix is unsafe if a key is a float, because " +
	"`cmp.Compare` puts NaN first where `<` finds it equal to everything, and if the comparison calls code " +
	"that funclint cannot see and that could notice the difference."

// A successor is what takes the place of a function of package sort.
type successor struct {
	withFunc string
	natural  string // for elements in their own ascending order
}

var (
	unstable = successor{"SortFunc", "Sort"}
	stable   = successor{"SortStableFunc", "Sort"}
	check    = successor{"IsSortedFunc", "IsSorted"}
)

func successorOf(name string) (successor, bool) {
	switch name {
	case "Sort", "Slice":
		return unstable, true
	case "Stable", "SliceStable":
		return stable, true
	case "IsSorted", "SliceIsSorted":
		return check, true
	}
	return successor{}, false
}

// sortFunction returns the name of the function of package sort that n calls, or "".
func sortFunction(info *types.Info, n ast.Node) string {
	if call, ok := n.(*ast.CallExpr); ok {
		if fn := typeutil.StaticCallee(info, call); fn != nil && fn.Pkg() != nil && fn.Pkg().Path() == "sort" && fn.Signature().Recv() == nil {
			return fn.Name()
		}
	}
	return ""
}

// isAboutSorting reports whether pkg is package sort or slices, or their tests,
// where a call of package sort is there for its own sake.
func isAboutSorting(pkg *types.Package) bool {
	path := strings.TrimSuffix(pkg.Path(), "_test")
	return path == "sort" || path == "slices"
}

// isPostponed reports whether call is made by a go or defer statement.
func isPostponed(call inspector.Cursor) bool {
	return call.ParentEdgeKind() == edge.GoStmt_Call || call.ParentEdgeKind() == edge.DeferStmt_Call
}

func variableOf(info *types.Info, e ast.Expr) *types.Var {
	id, _ := ast.Unparen(e).(*ast.Ident)
	if id == nil {
		return nil
	}
	v, _ := info.ObjectOf(id).(*types.Var)
	return v
}

func isBuiltin(info *types.Info, call *ast.CallExpr, name string) bool {
	builtin, ok := typeutil.Callee(info, call).(*types.Builtin)
	return ok && builtin.Name() == name
}
