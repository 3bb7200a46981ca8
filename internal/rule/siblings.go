package rule

import (
	"go/ast"
	"slices"

	"github.com/funclint/funclint/internal/edit/readable"
)

// withdrawLoneSiblings takes back the findings whose fixes would leave code of
// one form written in two ways. That is known only once every rule has run.
func (c *Context) withdrawLoneSiblings() {
	lone := func(r Report) bool {
		f := c.fixed[r.Pos]
		return slices.ContainsFunc(f.Siblings, func(n ast.Node) bool {
			other, fixed := c.fixed[n.Pos()]
			return !fixed || other.AfterInit && !f.AfterInit
		})
	}
	for _, r := range c.result.Reports {
		if lone(r) && c.Settings.Why {
			c.result.Declined = append(c.result.Declined, Report{Rule: r.Rule, Pos: r.Pos, End: r.End, Last: r.Last, Message: readable.ErrSibling.Error()})
		}
	}
	c.result.Reports = slices.DeleteFunc(c.result.Reports, lone)
	c.result.AfterInit = slices.DeleteFunc(c.result.AfterInit, lone)
}
