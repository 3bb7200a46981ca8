package loopfilter

import (
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/internal/rule"
)

// Rules are the analyzer's rules.
var Rules = &rule.Set{
	Name:    "loopfilter",
	Summary: "replace hand-written loops with standard calls and pipelines",
	Rules: []*rule.Rule{
		mapDeleteRule, inPlaceRule, collectRule, filterRule, mapRule, replaceAllRule,
		containsRule, indexRule, findRule, minMaxRule, countRule, sumRule,
		rangePipelineRule, twinsRule,
	},
}

// Analyzer reports loops that a call would say better.
var Analyzer = rule.NewAnalyzer(Rules)

// A rewriter is the body of a rule. It returns nil and nil for a loop of
// another kind, and an error for one of its kind that has to stay.
type rewriter func(*loop.Loop) (*rule.Finding, error)

// each returns the Check that applies rewrite to every loop that can be parsed.
func each(rewrite rewriter) func(*rule.Context, inspector.Cursor) {
	return func(c *rule.Context, at inspector.Cursor) {
		l := loop.For(c).LoopAt(at)
		if l == nil {
			return
		}
		switch finding, err := rewrite(l); {
		case err != nil:
			c.Decline(l.Stmt, err)
		case finding == nil:
		case !finding.AfterInit:
			c.Report(*finding)
		case finding.Risk != "" || c.Report(*finding) && finding.Message == "":
			c.Decline(l.Stmt, loop.ErrNoPipeline)
		}
	}
}
