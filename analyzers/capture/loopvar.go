package capture

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/analyzers/capture/internal/timeline"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/rule"
)

var loopVarRule = &rule.Rule{
	Name:    "loop-var",
	Summary: "before Go 1.22, a closure or pointer keeps a loop variable beyond its iteration",
	Why: "In a file written for Go 1.21 or earlier, all iterations of a loop share its variables. " +
		"A closure, a pointer (`&v`, `&v.field`, `v[:]`) or a method value with a pointer receiver " +
		"that is started, deferred, stored or sent sees the values of later iterations.",
	Before: `func Greeters(names []string) []func() string {
	var greeters []func() string
	for _, name := range names {
		greeters = append(greeters, func() string { return "hello, " + name })
	}
	return greeters
}`,
	After: `func Greeters(names []string) []func() string {
	var greeters []func() string
	for _, name := range names {
		name := name
		greeters = append(greeters, func() string { return "hello, " + name })
	}
	return greeters
}`,
	Example: rule.Example{Go: "1.21"},
	Fix:     rule.SafeFix,
	Safety: "The fix gives each iteration a copy. There is none if the body of a three-clause loop " +
		"may write the variable, because a write to a copy would no longer steer the loop.",
	Nodes: loops,
	Check: loopVar,
}

// loopVar reports
//
//	for _, v := range s { keep(func() { use(v) }) }
//
// once for the loop, so that one fix copies all the variables that need it.
func loopVar(ctx *rule.Context, loop inspector.Cursor) {
	targets, tok, _ := timeline.LoopTargets(loop.Node())
	c := rule.Shared(ctx, newChecker)
	if tok != token.DEFINE || !c.pkg.SharesLoopVariables(loop.Node().Pos()) {
		return
	}
	var (
		stale  []*timeline.Event
		locals []*place.Local
	)
	for _, target := range targets {
		if v, ok := c.pkg.Info.Defs[target.(*ast.Ident)].(*types.Var); ok && v.Name() != "_" && c.pkg.Local(v) != nil {
			if o := c.staleLoopVar(c.pkg.Local(v), loop); o != nil {
				stale, locals = append(stale, o), append(locals, c.pkg.Local(v))
				c.reported[v] = true
			}
		}
	}
	if len(stale) == 0 {
		return
	}

	first := slices.MinFunc(stale, func(a, b *timeline.Event) int { return int(a.Ident.Node().Pos() - b.Ident.Node().Pos()) })
	finding := rule.Finding{At: first.Ident.Node(), Fix: ctx.NewFix()}
	advice := "copy it at the start of the iteration"
	if c.writer.CopyEachIteration(finding.Fix, loop, locals); finding.Fix.Err() != nil {
		advice = "give it a copy under another name"
	}
	finding.Message = fmt.Sprintf("%s, which all iterations of the loop share before Go 1.22; %s", first.Subject(), advice)
	for _, o := range stale {
		finding.Related = append(finding.Related, related(o.Site.Node(), "%s outlives its iteration here", o.Var.Name()))
	}
	ctx.Report(finding)
}

func (c *checker) staleLoopVar(local *place.Local, loop inspector.Cursor) *timeline.Event {
	changes, body := ctrl.Moment(ctrl.Iteration(loop.Node())), timeline.LoopBody(loop.Node())
	_, isRange := loop.Node().(*ast.RangeStmt)
	if !isRange && !slices.ContainsFunc(local.Accesses, func(a place.Access) bool { return a.Mode != place.Read && !a.Indirect() }) {
		return nil // the n of for i, n := 0, len(s); i < n; i++
	}
	for _, access := range local.Within(body.Pos(), body.End()) {
		if access.Indirect() && syntax.EnclosingFunc(access.Ident) == local.Func {
			continue // &p.field does not point into p
		}
		if o := c.events.Outliving(access, loop, changes); o != nil && (o.Task.Valid() || !o.Indirect()) {
			return o
		}
	}
	return nil
}
