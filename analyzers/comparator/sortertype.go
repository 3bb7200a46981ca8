package comparator

import (
	"fmt"
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/comparator/internal/sorter"
	"github.com/funclint/funclint/internal/proof/typekind"
	"github.com/funclint/funclint/internal/rule"
)

var sorterTypeRule = &rule.Rule{
	Name:    "sorter-type",
	Summary: "a type that only implements sort.Interface can be a comparison function",
	Why: "Of Len, Less and Swap, only Less says anything. With slices.SortFunc the order stands " +
		"where it is used, or in one function if it is used often, and the type goes.",
	Before: `import "sort"

type Member struct{ Age int }

type byAge []Member

func (s byAge) Len() int           { return len(s) }
func (s byAge) Less(i, j int) bool { return s[i].Age < s[j].Age }
func (s byAge) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

func OldestFirst(club []Member) {
	sort.Stable(sort.Reverse(byAge(club)))
}`,
	After: `import (
	"cmp"
	"slices"
)

type Member struct{ Age int }

func OldestFirst(club []Member) {
	slices.SortStableFunc(club, func(a, b Member) int { return cmp.Compare(b.Age, a.Age) })
}`,
	Go:     "go1.21",
	Fix:    rule.SafeOrUnsafeFix,
	Safety: safety,
	Nodes:  []ast.Node{(*ast.FuncDecl)(nil)},
	Check:  sorterType,
}

// sorterType rewrites every sort.Sort(byKey(s)) and deletes byKey.
func sorterType(c *rule.Context, at inspector.Cursor) {
	named, ok := receiverOfLess(c, at.Node().(*ast.FuncDecl))
	if !ok || !sorter.HasSortMethods(named) || isAboutSorting(c.Types) {
		return
	}
	name, ok := c.Def(named.Obj())
	if !ok {
		return
	}
	spec := name.Parent().Node().(*ast.TypeSpec)
	r, err := sorter.Remove(c, name.Parent(), named)
	if err != nil {
		c.Decline(spec.Name, err)
		return
	}
	c.Report(rule.Finding{
		At:      spec.Name,
		Message: fmt.Sprintf("%s exists only to be sorted; use slices.%s", spec.Name.Name, r.Successor),
		Fix:     r.Fix,
		Risk:    r.Risk,
	})
}

// receiverOfLess returns the type of which decl is the method Less.
func receiverOfLess(c *rule.Context, decl *ast.FuncDecl) (*types.Named, bool) {
	if decl.Recv == nil || decl.Name.Name != "Less" || decl.Type.Params.NumFields() != 2 {
		return nil, false
	}
	named, ok := typekind.Pointee(c.Info.TypeOf(decl.Recv.List[0].Type)).(*types.Named)
	if !ok {
		return nil, false
	}
	return named.Origin(), true
}
