package comparator

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/effect"
	"github.com/funclint/funclint/internal/proof/place"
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
	if len(call.Args) != 2 || !strings.HasPrefix(calledName(call), "Slice") || isAboutSorting(c.Types) {
		return ""
	}
	return sortFunction(c.Info, call)
}

// sortSlice rewrites
//
//	sort.Slice(s, func(i, j int) bool { return s[i].k < s[j].k })
//
// as a call of slices.SortFunc.
func sortSlice(c *rule.Context, at inspector.Cursor) {
	call := at.Node().(*ast.CallExpr)
	name := sliceSortName(c, call)
	next, ok := successorOf(name)
	if !ok {
		return
	}
	finding, err := rewriteSortSlice(c, at, next)
	if err != nil {
		c.Decline(call, err)
		return
	}
	finding.At, finding.Message = call, fmt.Sprintf("sort.%s of %s can be %s", name, types.ExprString(call.Args[0]), finding.Message)
	c.Report(finding)
}

func calledName(call *ast.CallExpr) string {
	switch fun := call.Fun.(type) {
	case *ast.SelectorExpr:
		return fun.Sel.Name
	case *ast.Ident:
		return fun.Name
	}
	return ""
}

// rewriteSortSlice returns a finding whose message is the new function's name.
func rewriteSortSlice(c *rule.Context, at inspector.Cursor, next successor) (rule.Finding, error) {
	call := at.Node().(*ast.CallExpr)
	l, err := lessOfCall(c, at)
	if err != nil {
		return rule.Finding{}, err
	}
	if c.Settings.BesideModernize && next == unstable && l.isPlainAscending() {
		return rule.Finding{}, errors.New("modernize rewrites this: as slices.Sort")
	}
	w := &writer{less: l, fix: c.NewFix(), dest: call.Pos(), stable: next == stable}
	f, err := w.function()
	if err != nil {
		return rule.Finding{}, err
	}
	if !f.natural {
		err = l.canCopy()
	}
	risk, disturbed := l.disturbance([]ast.Expr{withoutFullSlice(call.Args[0])})
	if err := cmp.Or(err, disturbed); err != nil {
		return rule.Finding{}, err
	}

	name := next.withFunc
	if f.natural {
		name = next.natural
		w.fix.Replace(call.Args[0].End(), call.Rparen, "")
	} else {
		head := "slices." + name + "(" + c.Text(call.Args[0]) + ", "
		w.fix.ReplaceNode(call.Args[1], f.argument(c, w.fix, call, head, c.Lines(call.Args[1]) == 1))
	}
	w.fix.ReplaceNode(call.Fun, w.fix.Qualify(call.Pos(), "slices", name))
	return rule.Finding{Message: "slices." + name, Fix: w.fix, Risk: cmp.Or(f.risk, risk)}, nil
}

func lessOfCall(c *rule.Context, at inspector.Cursor) (*less, error) {
	sorted, fn := at.Node().(*ast.CallExpr).Args[0], syntax.Inner(at.ChildAt(edge.CallExpr_Args, 1))
	slice, isSlice := sliceType(c.Info.TypeOf(sorted))
	switch {
	case !isSlice:
		return nil, errors.New("the slice has no static type: " + types.ExprString(sorted))
	case isPostponed(at):
		return nil, errors.New("the sort happens later: less may then see another slice")
	case !effect.For(c).Of(sorted).ReadOnly() || callsAnything(c.Info, sorted):
		return nil, errors.New("the slice may differ each time: " + types.ExprString(sorted))
	}
	return parseLess(c, fn, slice, func(e ast.Expr) bool {
		return sameExpr(c.Info, e, sorted) || sameExpr(c.Info, e, withoutFullSlice(sorted))
	})
}

// callsAnything reports whether e has a call, which may return a new slice each time.
func callsAnything(info *types.Info, e ast.Expr) (found bool) {
	for n := range ast.Preorder(e) {
		if call, ok := n.(*ast.CallExpr); ok && !isBuiltin(info, call, "len") {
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

// isPlainAscending reports whether l is exactly return s[i] < s[j].
func (l *less) isPlainAscending() bool {
	body := place.Block(l.fn).List
	if len(body) != 1 || len(l.stmts) != 1 || !l.isOneTest() {
		return false
	}
	test, ok := body[0].(*ast.ReturnStmt).Results[0].(*ast.BinaryExpr)
	return ok && test.Op == token.LSS && l.isElement(test.X) && l.elements[test.X] == first
}
