package loopfilter

import (
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/builds"
	"github.com/funclint/funclint/internal/proof/effect"
	"github.com/funclint/funclint/internal/proof/flow"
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

var loops = []ast.Node{(*ast.RangeStmt)(nil), (*ast.ForStmt)(nil)}

// A rewriter is the body of a rule. It returns nil and nil for a loop of
// another kind, and an error for one of its kind that has to stay.
type rewriter func(*loop) (*rule.Finding, error)

// each returns the Check that applies rewrite to every loop that can be parsed.
func each(rewrite rewriter) func(*rule.Context, inspector.Cursor) {
	return func(c *rule.Context, at inspector.Cursor) {
		l := passOf(c).loopAt(at)
		if l == nil {
			return
		}
		switch finding, err := rewrite(l); {
		case err != nil:
			c.Decline(l.stmt, err)
		case finding == nil:
		case !finding.AfterInit:
			c.Report(*finding)
		case finding.Risk != "" || c.Report(*finding) && finding.Message == "":
			c.Decline(l.stmt, errNoPipeline)
		}
	}
}

// A pass holds what has been worked out about one package.
type pass struct {
	*rule.Context
	effects *effect.Analysis
	vars    *flow.Variables
	builds  *builds.Analysis

	// Every rule asks for the same loop in turn.
	lastAt   inspector.Cursor
	lastLoop *loop

	aliases      map[*types.Var][]inspector.Cursor
	blind        map[*types.Var]bool
	blindResults map[*types.Var]bool
	freshParams  map[*types.Var]bool
	extended     map[types.Object]bool
	recovers     map[inspector.Cursor]bool
	loops        map[inspector.Cursor][]ast.Stmt
	published    map[*types.Var]inspector.Cursor
}

func passOf(c *rule.Context) *pass {
	return rule.Shared(c, func(c *rule.Context) *pass {
		return &pass{
			Context:      c,
			effects:      effect.For(c),
			vars:         flow.VariablesOf(c),
			builds:       builds.For(c),
			aliases:      map[*types.Var][]inspector.Cursor{},
			blind:        map[*types.Var]bool{},
			blindResults: map[*types.Var]bool{},
			freshParams:  map[*types.Var]bool{},
			extended:     map[types.Object]bool{},
			recovers:     map[inspector.Cursor]bool{},
			loops:        map[inspector.Cursor][]ast.Stmt{},
			published:    map[*types.Var]inspector.Cursor{},
		}
	})
}

// loopAt returns the loop at the cursor, or nil. The pipeline package has none:
// its loops are what the others become.
func (p *pass) loopAt(at inspector.Cursor) *loop {
	if at != p.lastAt && p.Types.Path() != p.Settings.Pipeline {
		p.lastAt, p.lastLoop = at, p.parseLoop(at)
	}
	return p.lastLoop
}

// memo returns cache[key], computing it at most once. While that is under way
// the answer is false, which ends a recursion on the cautious side.
func memo[K comparable](cache map[K]bool, key K, compute func() bool) bool {
	answer, known := cache[key]
	if !known {
		cache[key] = false
		answer = compute()
		cache[key] = answer
	}
	return answer
}
