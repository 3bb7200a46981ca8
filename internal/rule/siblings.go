package rule

import (
	"go/ast"
	"go/token"
	"maps"
	"slices"

	"github.com/funclint/funclint/internal/edit/readable"
)

// withdrawLoneSiblings takes back the findings whose fixes would leave code of
// one form written in two ways. That is known only once every rule has run.
func (c *Context) withdrawLoneSiblings() {
	lone := func(f Finding) bool {
		return slices.ContainsFunc(f.Siblings, func(n ast.Node) bool {
			other, fixed := c.fixed[n.Pos()]
			return !fixed || other.AfterInit && !f.AfterInit
		})
	}
	// One that stays keeps its own siblings in turn. Sweeps in both directions settle a long run quickly.
	withdrawn, order := map[token.Pos]bool{}, slices.Sorted(maps.Keys(c.fixed))
	for before := -1; before < len(withdrawn); slices.Reverse(order) {
		before = len(withdrawn)
		for _, pos := range order {
			if lone(c.fixed[pos]) {
				withdrawn[pos] = true
				delete(c.fixed, pos)
			}
		}
	}
	isWithdrawn := func(r Report) bool { return withdrawn[r.Pos] }
	for _, r := range c.result.Reports {
		if isWithdrawn(r) && c.Settings.Why {
			c.result.Declined = append(c.result.Declined, Report{Rule: r.Rule, Pos: r.Pos, End: r.End, Last: r.Last, Message: readable.ErrSibling.Error()})
		}
	}
	c.result.Reports = slices.DeleteFunc(c.result.Reports, isWithdrawn)
	c.result.AfterInit = slices.DeleteFunc(c.result.AfterInit, isWithdrawn)
}
