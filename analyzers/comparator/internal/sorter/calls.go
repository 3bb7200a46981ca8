package sorter

import (
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/proof/syntax"
)

// A Successor is what takes the place of a function of package sort.
type Successor struct {
	WithFunc string
	Natural  string // for elements in their own ascending order
}

// The successors of the functions that sort, sort stably, and test.
var (
	Unstable = Successor{"SortFunc", "Sort"}
	Stable   = Successor{"SortStableFunc", "Sort"}
	Check    = Successor{"IsSortedFunc", "IsSorted"}
)

// SuccessorOf returns the successor of the function of package sort with the given name.
func SuccessorOf(name string) (Successor, bool) {
	switch name {
	case "Sort", "Slice":
		return Unstable, true
	case "Stable", "SliceStable":
		return Stable, true
	case "IsSorted", "SliceIsSorted":
		return Check, true
	}
	return Successor{}, false
}

// Callee returns the name of the function of package sort that n calls, or "".
func Callee(info *types.Info, n ast.Node) string {
	if call, ok := n.(*ast.CallExpr); ok {
		if fn := typeutil.StaticCallee(info, call); fn != nil && fn.Pkg() != nil && fn.Pkg().Path() == "sort" && fn.Signature().Recv() == nil {
			return fn.Name()
		}
	}
	return ""
}

// A Site is a call of package sort that is given a sorter.
type Site struct {
	Call     inspector.Cursor
	Next     Successor
	Reversed bool
	// slice is the slice that is sorted, or the struct whose field it is if whole is set.
	slice  ast.Expr
	whole  bool
	fields map[*types.Var]ast.Expr // the values of the other fields, unless whole
}

// SiteOf returns the sort to which the value at is passed.
func SiteOf(info *types.Info, at inspector.Cursor) (*Site, bool) {
	reversed := false
	for at = syntax.Outer(at); at.ParentEdgeKind() == edge.CallExpr_Args; at = syntax.Outer(at.Parent()) {
		name := Callee(info, at.Parent().Node())
		if name != "Reverse" {
			next, ok := SuccessorOf(name)
			return &Site{Call: at.Parent(), Next: next, Reversed: reversed}, ok && len(at.Parent().Node().(*ast.CallExpr).Args) == 1
		}
		reversed = !reversed
	}
	return nil, false
}
