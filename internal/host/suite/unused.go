package suite

import (
	"fmt"
	"go/ast"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/rule"
	"github.com/funclint/funclint/internal/rule/ignore"
)

// directives is the analyzer that looks at funclint's own comments. It runs
// after the others, so its rule has no Check.
var directives = &rule.Set{
	Name:    "directive",
	Summary: "check funclint's own ignore comments and settings",
	Rules:   []*rule.Rule{unusedRule},
}

var unusedRule = &rule.Rule{
	Name:    "unused",
	Summary: "an ignore comment that suppresses nothing",
	Why: "The code that the comment excused has changed. Left in place, it hides the next finding on that line. " +
		"So that a rule which grows more careful cannot fail a build, a comment is reported only where its declaration " +
		"has no loop or func literal for its analyzer to look at. Enable directive/unused by that name to see them all. " +
		"Comments for rules that are turned off are not reported, nor is //nolint, which belongs to golangci-lint.",
	Before: `func total(prices []int) int {
	//funclint:ignore capture the goroutines are joined first
	return prices[0] + prices[1]
}`,
	After: `func total(prices []int) int {
	return prices[0] + prices[1]
}`,
	Fix:    rule.NoFix,
	Safety: "The comment may have been meant for a line nearby, so a person has to delete or move it.",
}

// unused reports the ignore comments that suppressed nothing when sets ran on u.
func unused(u *rule.Unit, sets rule.Sets) []rule.Report {
	if len(u.Skipped) > 0 {
		return nil
	}
	id := directives.ID(unusedRule)
	var reports []rule.Report
	for _, d := range u.Directives() {
		if !u.Enabled(directives, unusedRule, d.Comment.Pos()) {
			continue
		}
		if d.Kind == ignore.NoLint || d.Used() || !namesEnabledRule(u, sets, d) || !u.Settings.Named(id) && mayBeNeeded(u, d) {
			continue
		}
		if pos := d.Comment.Pos(); !u.SuppressedByOther(id, d) {
			end := u.File(pos).CommentEnd(d.Comment)
			reports = append(reports, rule.Report{
				Rule: id, Pos: pos, End: end, Last: end,
				Message: fmt.Sprintf("%s has nothing to ignore here; delete the comment", d.Name),
			})
		}
	}
	return reports
}

func namesEnabledRule(u *rule.Unit, sets rule.Sets, d *ignore.Directive) bool {
	return slices.ContainsFunc(sets, func(set *rule.Set) bool {
		return slices.ContainsFunc(set.Rules, func(r *rule.Rule) bool { return d.Names(set.ID(r)) && u.Enabled(set, r, d.Comment.Pos()) })
	})
}

// subjects are the nodes without which an analyzer has nothing to report or edit
// in a declaration. One that is not listed may edit any.
var subjects = map[string][]ast.Node{
	"loopfilter": {(*ast.ForStmt)(nil), (*ast.RangeStmt)(nil)},
	"capture":    {(*ast.ForStmt)(nil), (*ast.RangeStmt)(nil), (*ast.FuncLit)(nil)},
	"methodref":  {(*ast.FuncLit)(nil)},
}

// mayBeNeeded reports whether d could suppress something in another version of funclint, or in another host.
func mayBeNeeded(u *rule.Unit, d *ignore.Directive) bool {
	analyzer, _, _ := strings.Cut(d.Name, "/")
	nodes, listed := subjects[analyzer]
	if !listed {
		return true
	}
	file := u.File(d.Comment.Pos())
	for decl := range file.Cursor.Children() {
		if d.Kind != ignore.File && decl.Node().End() < file.LineStart(d.Comment.Pos()) {
			continue
		}
		for range decl.Preorder(nodes...) {
			return true
		}
		if d.Kind != ignore.File {
			break
		}
	}
	return false
}
