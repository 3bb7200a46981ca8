package readable

import (
	"go/ast"
	"slices"
	"sort"

	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/proof/source"
)

// longList is the length from which a list is abridged.
const longList = 16

// An abridger cuts the elements that no edit comes near out of long lists.
// Otherwise each fix in a table of 2,000 rows would parse the whole table again.
type abridger struct {
	file  *source.File
	edits []edit.Edit
	cuts  []edit.Edit
}

// visit abridges the lists in n that hold an edit.
func (a *abridger) visit(n ast.Node) bool {
	if n == nil || len(a.within(n, n)) == 0 {
		return false
	}
	switch n := n.(type) {
	case *ast.CompositeLit:
		abridge(a, n.Elts)
	case *ast.CallExpr:
		ast.Inspect(n.Fun, a.visit)
		abridge(a, n.Args)
	case *ast.BlockStmt:
		abridge(a, n.List)
	case *ast.CaseClause:
		abridge(a, n.List)
		abridge(a, n.Body)
	case *ast.GenDecl:
		abridge(a, n.Specs)
	case *ast.FieldList:
		abridge(a, n.List)
	default:
		return true
	}
	return false
}

// within returns the edits that meet the text from first to last.
func (a *abridger) within(first, last ast.Node) []edit.Edit {
	from, to := a.file.Offset(first.Pos()), a.file.Offset(last.End())
	rest := a.edits[sort.Search(len(a.edits), func(i int) bool { return a.edits[i].End >= from }):]
	return rest[:sort.Search(len(rest), func(i int) bool { return rest[i].Start > to })]
}

// abridge keeps the ends of list, the elements that are edited, and their neighbours.
func abridge[N ast.Node](a *abridger, list []N) {
	if len(list) < longList {
		for _, n := range list {
			ast.Inspect(n, a.visit)
		}
		return
	}
	last := len(list) - 1
	kept := []int{0, last}
	for _, e := range a.within(list[0], list[last]) {
		from, to := touching(list, a.file.Token.Pos(e.Start), a.file.Token.Pos(e.End))
		for i := max(from-1, 0); i <= min(to, last); i++ {
			kept = append(kept, i)
		}
	}
	slices.Sort(kept)
	next := 0
	for _, i := range slices.Compact(kept) {
		if i > next {
			a.cuts = append(a.cuts, edit.Edit{Start: a.file.Offset(list[next].Pos()), End: a.file.Offset(list[i].Pos())})
		}
		ast.Inspect(list[i], a.visit)
		next = i + 1
	}
}
