package comparator

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/comparator/internal/sorter"
	"github.com/funclint/funclint/internal/proof/typekind"
	"github.com/funclint/funclint/internal/proof/typeuse"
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
	if c.Importable(named.Obj()) && c.View != rule.WholeModule {
		sharedSorter(c, name.Parent(), named)
		return
	}
	r, err := sorter.Remove(c, name.Parent(), named)
	if err != nil {
		c.Decline(spec.Name, err)
		return
	}
	c.ReportJoint(rule.Finding{
		At:      spec.Name,
		Message: fmt.Sprintf("%s exists only to be sorted; use slices.%s", spec.Name.Name, r.Successor),
		Risk:    r.Risk,
	}, r.Joint, []string{spec.Name.Name})
}

// sharedSorter deals with a sorter that other packages can use, while those are out of view.
func sharedSorter(c *rule.Context, spec inspector.Cursor, named *types.Named) {
	name := spec.Node().(*ast.TypeSpec).Name
	sorts, err := sorter.CountSorts(c, spec, named)
	switch {
	case err != nil:
		c.Decline(name, err)
	case c.View == rule.FirstPass:
		c.Defer(named.Obj(), rule.Lead{Role: rule.Likely, Method: "Less"})
	case c.View == rule.OnePackage && (sorts > 0 || strings.HasPrefix(name.Name, "By")):
		c.Report(rule.Finding{At: name, Message: name.Name + " seems to exist only to be sorted" + rule.SeeCommand})
	}
}

// groupSorters is the [rule.Set.Group]. It drops a sorter that is kept in some other type.
func groupSorters(leads []rule.Lead, facts *typeuse.Graph, all bool) (groups [][]rule.Lead) {
	for _, lead := range leads {
		if all || !slices.ContainsFunc(facts.Edges(lead.Name), func(e typeuse.Edge) bool { return !e.Converted }) {
			groups = append(groups, []rule.Lead{lead})
		}
	}
	return groups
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
