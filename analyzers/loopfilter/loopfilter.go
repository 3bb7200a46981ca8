package loopfilter

import (
	"cmp"
	"errors"
	"go/ast"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/effect"
	"github.com/funclint/funclint/internal/proof/helper"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/summarise"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/rule"
)

// loopRules are the rules for single loops. The first that reports a loop has it.
var loopRules = []loopRule{
	mapDeleteRule, inPlaceRule, collectRule, filterRule, mapRule, replaceAllRule,
	containsRule, indexRule, findRule, allRule, minMaxRule, countRule, sumRule,
	setRule, toMapRule, groupRule, distinctRule, partitionRule,
	rangePipelineRule,
}

// Rules are the analyzer's rules.
var Rules = &rule.Set{
	Name:    "loopfilter",
	Summary: "replace hand-written loops with standard calls and pipelines",
	Rules:   append(declarations(loopRules), twinsRule),
}

// Analyzer reports loops that a call would say better.
var Analyzer = rule.NewAnalyzer(Rules)

func init() {
	summarise.Register(func(f *summary.Func, pkg *source.Package, fn inspector.Cursor) {
		f.Changes = effect.For(pkg).Changes(fn.Node().(*ast.FuncDecl))
	})
}

// A loopRule is a rule for single loops.
type loopRule struct {
	*rule.Rule
	rewrite rewriter
	shapes  []*loop.Shape // of the helpers that it calls
}

// A rewriter is the body of a rule. It returns nil and nil for a loop of
// another kind, and an error for one of its kind that has to stay.
type rewriter func(*loop.Loop) (*rule.Finding, error)

// forLoops makes r apply rewrite to every loop that can be parsed.
func forLoops(rewrite rewriter, r *rule.Rule, shapes ...*loop.Shape) loopRule {
	r.Nodes = loop.Nodes
	r.Check = func(c *rule.Context, at inspector.Cursor) {
		l := loop.For(c).LoopAt(at)
		if l == nil {
			return
		}
		if c.Settings.Why {
			if err := whyNot(r, rewrite, l); err != nil {
				c.Decline(l.Stmt, loop.Explain(err))
				return
			}
		}
		switch finding, err := rewrite(l); {
		case errors.Is(err, readable.ErrUnfamiliar):
			c.NoteOtherStyle(l.Stmt)
		case finding == nil:
		case !finding.AfterInit:
			c.Report(*finding)
		case finding.Risk != "" || c.Report(*finding) && finding.Message == "":
			c.Decline(l.Stmt, loop.Explain(loop.ErrNoPipeline))
		}
	}
	return loopRule{r, rewrite, shapes}
}

// whyNot says why rewrite leaves l alone, and whether the other style would rewrite it.
func whyNot(r *rule.Rule, rewrite rewriter, l *loop.Loop) error {
	_, err := try(r, rewrite, l)
	if err == nil || l.Style == readable.Functional {
		return err
	}
	functional := l.WithStages(l.Stages, l.Tail)
	functional.Style = readable.Functional
	switch finding, other := try(r, rewrite, functional); {
	case finding != nil && finding.AfterInit:
		return loop.WithAdvice(err, "after `funclint init -style functional` it is rewritten")
	case finding != nil:
		return loop.WithAdvice(err, `with style = "functional" it is rewritten`)
	case errors.Is(err, readable.ErrUnfamiliar):
		return other
	}
	return err
}

// try returns the finding of rewrite, which is then spent, if it passes the checks of every fix.
func try(r *rule.Rule, rewrite rewriter, l *loop.Loop) (*rule.Finding, error) {
	finding, err := rewrite(l)
	if finding == nil {
		return nil, err
	}
	change, err := finding.Fix.Finish()
	if r.Go != "" {
		err = cmp.Or(l.NeedsGo(r.Go), err)
	}
	if err == nil {
		err = l.Style.Check(l.Package, change)
	}
	if err != nil {
		return nil, err
	}
	return finding, nil
}

func declarations(rules []loopRule) []*rule.Rule {
	var list []*rule.Rule
	for _, r := range rules {
		list = append(list, r.Rule)
	}
	return list
}

// Helpers returns the names of the functions of pkg that fixes could call, and
// whether one of them filters or maps. It is for `funclint init`.
func Helpers(pkg *helper.Package) (names []string, filtersOrMaps bool) {
	for _, r := range loopRules {
		for _, shape := range r.shapes {
			for _, h := range loop.HelpersIn(pkg, shape) {
				names = append(names, h.Func.Name())
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names), len(loop.HelpersIn(pkg, appending)) > 0
}
