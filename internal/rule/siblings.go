package rule

import (
	"go/ast"
	"go/token"
	"slices"

	"github.com/funclint/funclint/internal/edit/readable"
)

// siblings maps the place of each finding that has a fix to its [Finding.Siblings].
type siblings map[token.Pos][]ast.Node

func (s *siblings) add(pos token.Pos, others []ast.Node) {
	if *s == nil {
		*s = siblings{}
	}
	(*s)[pos] = others
}

// withdrawLoneSiblings takes back the findings whose fixes would leave code of
// one form written in two ways. That is known only once every rule has run.
func (c *Context) withdrawLoneSiblings() {
	stays := func(n ast.Node) bool {
		_, rewritten := c.siblings[n.Pos()]
		return !rewritten
	}
	lone := func(r Report) bool { return slices.ContainsFunc(c.siblings[r.Pos], stays) }
	for _, r := range c.result.Reports {
		if lone(r) && c.Settings.Why {
			c.result.Declined = append(c.result.Declined, Report{Rule: r.Rule, Pos: r.Pos, End: r.End, Last: r.Last, Message: readable.ErrSibling.Error()})
		}
	}
	c.result.Reports = slices.DeleteFunc(c.result.Reports, lone)
	c.result.AfterInit = slices.DeleteFunc(c.result.AfterInit, lone)
}
