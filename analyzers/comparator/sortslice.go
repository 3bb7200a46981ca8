package comparator

import (
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/comparator/internal/less"
	"github.com/funclint/funclint/analyzers/comparator/internal/sorter"
	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/proof/effect"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/rule"
)

var sortSliceRule = &rule.Rule{
	Name:    "sort-slice",
	Summary: "sort.Slice and its kin can be slices.SortFunc and its kin",
	Why: "A comparison gets the two elements, so it cannot index the wrong slice. " +
		"The call is type-checked and swaps without reflection.",
	Before: `import "sort"

type Player struct {
	Name  string
	Score int
}

func Rank(team []Player) {
	sort.Slice(team, func(i, j int) bool {
		if team[i].Score != team[j].Score {
			return team[i].Score > team[j].Score
		}
		return team[i].Name < team[j].Name
	})
}`,
	After: `import (
	"cmp"
	"slices"
)

type Player struct {
	Name  string
	Score int
}

func Rank(team []Player) {
	slices.SortFunc(team, func(a, b Player) int {
		return cmp.Or(
			cmp.Compare(b.Score, a.Score),
			cmp.Compare(a.Name, b.Name),
		)
	})
}`,
	Go:     "go1.21",
	Fix:    rule.SafeOrUnsafeFix,
	Safety: safety,
	Nodes:  []ast.Node{(*ast.FuncLit)(nil), (*ast.FuncDecl)(nil)},
	Check:  findSortSlice,
}

// findSortSlice starts from the function literal, as a program has far fewer of those than calls.
func findSortSlice(c *rule.Context, at inspector.Cursor) {
	if _, isLiteral := at.Node().(*ast.FuncLit); isLiteral {
		if kind, i := syntax.Outer(at).ParentEdge(); kind == edge.CallExpr_Args && i == 1 {
			sortSlice(c, syntax.Outer(at).Parent())
		}
	} else if c.Settings.Why {
		declineWithoutLiteral(c, at)
	}
}

// declineWithoutLiteral gives the reason for each sort in decl whose less is no literal.
func declineWithoutLiteral(c *rule.Context, decl inspector.Cursor) {
	for at := range decl.Preorder((*ast.CallExpr)(nil)) {
		call := at.Node().(*ast.CallExpr)
		if sliceSortName(c, call) == "" {
			continue
		}
		if _, isLiteral := ast.Unparen(call.Args[1]).(*ast.FuncLit); !isLiteral {
			c.Decline(call, errors.New("less is declared elsewhere: "+types.ExprString(call.Args[1])))
		}
	}
}

// sliceSortName returns Slice, SliceStable or SliceIsSorted if call is one of those, or else "".
func sliceSortName(c *rule.Context, call *ast.CallExpr) string {
	if len(call.Args) != 2 || !strings.HasPrefix(syntax.CalledName(call), "Slice") || isAboutSorting(c.Types) {
		return ""
	}
	return sorter.Callee(c.Info, call)
}

// sortSlice rewrites
//
//	sort.Slice(s, func(i, j int) bool { return s[i].k < s[j].k })
//
// as a call of slices.SortFunc. Its copies go with it, so that they stay alike.
func sortSlice(c *rule.Context, at inspector.Cursor) {
	call := at.Node().(*ast.CallExpr)
	name := sliceSortName(c, call)
	next, ok := sorter.SuccessorOf(name)
	if !ok {
		return
	}
	fix := c.NewFix()
	successor, risk, err := rewriteSortSlice(c, fix, at, next)
	if err != nil {
		c.Decline(call, err)
		return
	}
	for _, other := range copiesOf(c, at) {
		if _, otherRisk, err := rewriteSortSlice(c, c.NewFix(), other, next); err == nil && otherRisk == "" && risk == "" {
			_, _, err = rewriteSortSlice(c, fix, other, next)
			fix.Fail(err)
		}
	}
	message := fmt.Sprintf("sort.%s of %s can be slices.%s", name, types.ExprString(call.Args[0]), successor)
	c.Report(rule.Finding{At: call, Message: message, Fix: fix, Risk: risk})
}

// sortsByShape has the sorts of each function, by their text without the slice.
type sortsByShape map[inspector.Cursor]map[string][]inspector.Cursor

// copiesOf returns the other sorts of a function that differ from the one at only in their slice.
func copiesOf(c *rule.Context, at inspector.Cursor) []inspector.Cursor {
	shape := func(sorting inspector.Cursor) string {
		call := sorting.Node().(*ast.CallExpr)
		return c.Text(call.Fun) + strings.Join(strings.Fields(strings.ReplaceAll(c.Text(call.Args[1]), c.Text(call.Args[0])+"[", "[")), " ")
	}
	known := *rule.Shared(c, func(*rule.Context) *sortsByShape { return &sortsByShape{} })
	decl, _ := c.File(at.Node().Pos()).Decl(at.Node().Pos())
	if known[decl] == nil {
		known[decl] = map[string][]inspector.Cursor{}
		for other := range decl.Preorder((*ast.CallExpr)(nil)) {
			if sliceSortName(c, other.Node().(*ast.CallExpr)) != "" {
				known[decl][shape(other)] = append(known[decl][shape(other)], other)
			}
		}
	}
	const maxCopies = 12 // since each finding has the edits of all
	if all := known[decl][shape(at)]; len(all) <= maxCopies {
		return slices.DeleteFunc(slices.Clone(all), func(other inspector.Cursor) bool { return other == at })
	}
	return nil
}

// rewriteSortSlice adds the edits for one sort to fix, and returns the name of the function that it comes to call.
func rewriteSortSlice(c *rule.Context, fix *edit.Fix, at inspector.Cursor, next sorter.Successor) (name, risk string, err error) {
	call := at.Node().(*ast.CallExpr)
	l, err := lessOfCall(c, at)
	if err != nil {
		return "", "", err
	}
	if c.Settings.BesideModernize && next == sorter.Unstable && l.IsPlainAscending() {
		return "", "", errors.New("modernize rewrites this: as slices.Sort")
	}
	f, err := l.Comparison(less.Use{Fix: fix, Dest: call.Pos(), Fixed: []ast.Expr{withoutFullSlice(call.Args[0])}, Stable: next == sorter.Stable})
	if err != nil {
		return "", "", err
	}
	name = next.WithFunc
	if f.Natural {
		name = next.Natural
		fix.Replace(call.Args[0].End(), call.Rparen, "")
	} else {
		head := "slices." + name + "(" + c.Text(call.Args[0]) + ", "
		fix.ReplaceNode(call.Args[1], f.Argument(c, fix, call, head, c.Lines(call.Args[1]) == 1))
	}
	fix.ReplaceNode(call.Fun, fix.Qualify(call.Pos(), "slices", name))
	return name, f.Risk, nil
}

func lessOfCall(c *rule.Context, at inspector.Cursor) (*less.Func, error) {
	sorted, fn := at.Node().(*ast.CallExpr).Args[0], syntax.Inner(at.ChildAt(edge.CallExpr_Args, 1))
	slice, isSlice := less.SliceType(c.Info.TypeOf(sorted))
	switch {
	case !isSlice:
		return nil, errors.New("the slice has no static type: " + types.ExprString(sorted))
	case less.IsPostponed(at):
		return nil, errors.New("the sort happens later: less may then see another slice")
	case !effect.For(c).Of(sorted).ReadOnly() || callsAnything(c.Info, sorted):
		return nil, errors.New("the slice may differ each time: " + types.ExprString(sorted))
	}
	return less.Parse(c, fn, slice, func(e ast.Expr) bool {
		return less.SameExpr(c.Info, e, sorted) || less.SameExpr(c.Info, e, withoutFullSlice(sorted))
	})
}

// callsAnything reports whether e has a call, which may return a new slice each time.
func callsAnything(info *types.Info, e ast.Expr) (found bool) {
	for n := range ast.Preorder(e) {
		if call, ok := n.(*ast.CallExpr); ok && !less.IsBuiltin(info, call, "len") {
			return true
		}
	}
	return false
}

// withoutFullSlice returns the x of x[:] or x[:n], which has the same elements at the same indexes.
func withoutFullSlice(e ast.Expr) ast.Expr {
	if slice, ok := ast.Unparen(e).(*ast.SliceExpr); ok && slice.Low == nil {
		return slice.X
	}
	return e
}
