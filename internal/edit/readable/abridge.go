package readable

import (
	"go/ast"
	"go/token"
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

// shortText is the size in bytes below which there is nothing worth cutting.
const shortText = 400

// visit abridges the lists in n.
func (a *abridger) visit(n ast.Node) bool {
	if call, ok := n.(*ast.CallExpr); ok {
		first, links := chainOf(call)
		ast.Inspect(first, a.visit)
		abridge(a, links)
		return false
	}
	if n == nil || n.End()-n.Pos() < shortText {
		return false
	}
	switch n := n.(type) {
	case *ast.CompositeLit:
		abridge(a, n.Elts)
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

// A link is the .m(args) of one call in a chain, or the (args) of the first.
type link struct {
	from token.Pos
	call *ast.CallExpr
}

func (l link) Pos() token.Pos { return l.from }
func (l link) End() token.Pos { return l.call.End() }

// chainOf splits f(a).g(b).h(c) into f and its links.
func chainOf(call *ast.CallExpr) (first ast.Expr, links []link) {
	for {
		var before *ast.CallExpr
		if method, ok := call.Fun.(*ast.SelectorExpr); ok {
			before, _ = method.X.(*ast.CallExpr)
		}
		if before == nil {
			links = append(links, link{call.Lparen, call})
			slices.Reverse(links)
			return call.Fun, links
		}
		links, call = append(links, link{before.End(), call}), before
	}
}

func (a *abridger) walk(n ast.Node) {
	if l, ok := n.(link); ok {
		abridge(a, l.call.Args)
	} else {
		ast.Inspect(n, a.visit)
	}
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
			a.walk(n)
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
		a.walk(list[i])
		next = i + 1
	}
}
