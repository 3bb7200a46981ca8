package rule

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"reflect"
	"runtime/debug"
	"slices"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/proof/source"
)

// A Result is what the rules of a set found in a package.
type Result struct {
	Reports []Report
	// Declined are the near misses. They are collected only with the setting "why".
	Declined []Report
	// AfterInit are the loops, reported or not, that a safe fix would mend after `funclint init`.
	AfterInit []Report
	// InOtherStyle are the loops of a kind that only the functional style looks at.
	InOtherStyle []Report
	// Leads are what the rules want to see again with the whole module in view.
	Leads []Lead
}

// A Report is a finding as hosts get it.
type Report struct {
	Rule     string // analyzer/rule
	Hazard   bool
	Pos, End token.Pos // within one line
	Last     token.Pos // the end of the whole construct
	Message  string
	Related  []analysis.RelatedInformation
	// Remote means that declined code is not even a near miss. See [NotTheSmell].
	Remote bool
	// Risk names what an unsafe fix may change. The message includes it.
	Risk string
	// Change is nil if there is no fix, or an unsafe one that was not asked for.
	Change edit.Change
	// Names are the identifiers that a fix across packages deletes or gives another type.
	Names []string
}

// Compatible returns reports with wanted fixes that do not overlap. Hazards come
// first, so that a refactoring does not move a bug out of sight, then the outermost.
func (result *Result) Compatible(wanted func(Report) bool) []Report {
	rank := map[bool]int{true: 0, false: 1}
	ordered := slices.SortedStableFunc(slices.Values(result.Reports), func(a, b Report) int {
		return cmp.Or(cmp.Compare(rank[a.Hazard], rank[b.Hazard]), cmp.Compare(a.Pos, b.Pos))
	})
	var plan edit.Plan
	return slices.DeleteFunc(ordered, func(r Report) bool { return r.Change == nil || !wanted(r) || !plan.Add(r.Change) })
}

// Edits returns the edits that apply the fixes of compatible reports together.
func Edits(pkg *source.Package, reports []Report) map[*source.File][]edit.Edit {
	var plan edit.Plan
	for _, r := range reports {
		plan.Add(r.Change)
	}
	return plan.Edits(pkg)
}

// Run applies the enabled rules of set in one traversal. A panic in a rule
// becomes an error that names the rule and the place.
func (u *Unit) Run(set *Set) (result *Result, err error) {
	defer u.Alone()()
	c := newContext(set, source.NewProgram(u.Package), []*Unit{u})
	defer c.catch(&err)
	var (
		file  *source.File
		rules []*Rule
		nodes []ast.Node
	)
	for _, root := range u.roots {
		if next := u.File(root.Node().Pos()); file == nil || file != next && len(u.Settings.Overrides) > 0 {
			file, rules, nodes = next, u.enabled(set, root.Node().Pos()), nil
			for _, r := range rules {
				nodes = append(nodes, r.Nodes...)
			}
		}
		if len(rules) == 0 {
			continue
		}
		for at := range root.Preorder(nodes...) {
			c.visit(at, rules)
		}
	}
	c.withdrawLoneSiblings()
	return c.result, nil
}

func newContext(set *Set, program *source.Program, units []*Unit) *Context {
	u := units[0]
	return &Context{Unit: u, Limits: u.Settings.Limits, Program: program, units: units, set: set, result: &Result{}, fixed: map[token.Pos]Finding{}}
}

// catch, if deferred, turns a panic in a rule into an error.
func (c *Context) catch(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%s: rule %s panicked, which is a bug in funclint: %v\n%s",
			c.Position(c.node.Pos()), c.set.ID(c.rule), cause, debug.Stack())
	}
}

func (u *Unit) enabled(set *Set, pos token.Pos) []*Rule {
	return slices.DeleteFunc(slices.Clone(set.Rules), func(r *Rule) bool { return !u.Enabled(set, r, pos) })
}

// visit applies those of rules that look at nodes like the one at the cursor.
func (c *Context) visit(at inspector.Cursor, rules []*Rule) {
	c.node, c.reported = at.Node(), false
	kind, declined := reflect.TypeOf(c.node), len(c.result.Declined)
	for _, c.rule = range rules {
		if !slices.ContainsFunc(c.rule.Nodes, func(n ast.Node) bool { return reflect.TypeOf(n) == kind }) {
			continue
		}
		if c.rule.Check(c, at); c.reported && !c.set.Hazards {
			c.result.Declined = c.result.Declined[:declined]
			break
		}
	}
	c.result.Declined, c.ignored = append(c.result.Declined, c.ignored...), nil
}

// RunAll applies sets one after the other.
func (u *Unit) RunAll(sets Sets) (*Result, error) {
	all := &Result{}
	for _, set := range sets {
		result, err := u.Run(set)
		if err != nil {
			return nil, err
		}
		all.Reports = append(all.Reports, result.Reports...)
		all.Declined = append(all.Declined, result.Declined...)
		all.AfterInit = append(all.AfterInit, result.AfterInit...)
		all.InOtherStyle = append(all.InOtherStyle, result.InOtherStyle...)
		all.Leads = append(all.Leads, result.Leads...)
	}
	return all, nil
}
