package capture

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/proof/ctrl"
	"github.com/funclint/funclint/internal/proof/escape"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/rule"
)

var loopVarRule = &rule.Rule{
	Name:    "loop-var",
	Summary: "before Go 1.22, a closure or pointer keeps a loop variable beyond its round",
	Why: "In a file written for Go 1.21 or earlier, all rounds of a loop share its variables. " +
		"A closure, a pointer (`&v`, `&v.field`, `v[:]`) or a method value with a pointer receiver " +
		"that is started, deferred, stored or sent sees the values of later rounds.",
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
	Safety: "The fix gives each round a copy. There is none if the body of a three-clause loop " +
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
	targets, tok, _ := loopTargets(loop.Node())
	c := rule.Shared(ctx, newChecker)
	if tok != token.DEFINE || !c.sharesLoopVariables(loop.Node()) {
		return
	}
	var (
		stale  []*occasion
		locals []*place.Local
	)
	for _, target := range targets {
		if v, ok := c.Info.Defs[target.(*ast.Ident)].(*types.Var); ok && v.Name() != "_" && c.Local(v) != nil {
			if o := c.staleLoopVar(c.Local(v), loop); o != nil {
				stale, locals = append(stale, o), append(locals, c.Local(v))
				c.reported[v] = true
			}
		}
	}
	if len(stale) == 0 {
		return
	}

	first := slices.MinFunc(stale, func(a, b *occasion) int { return int(a.Ident.Node().Pos() - b.Ident.Node().Pos()) })
	finding := rule.Finding{At: first.Ident.Node(), Fix: ctx.NewFix()}
	advice := "copy it at the start of the round"
	if c.copyEachRound(finding.Fix, loop, locals); finding.Fix.Err() != nil {
		advice = "give it a copy under another name"
	}
	finding.Message = fmt.Sprintf("%s, which all rounds of the loop share before Go 1.22; %s", first.subject(), advice)
	for _, o := range stale {
		finding.Related = append(finding.Related, related(o.site.Node(), "%s outlives its round here", o.Var.Name()))
	}
	ctx.Report(finding)
}

func (c *checker) staleLoopVar(local *place.Local, loop inspector.Cursor) *occasion {
	changes, body := ctrl.Moment(ctrl.Round(loop.Node())), loopBody(loop.Node())
	_, isRange := loop.Node().(*ast.RangeStmt)
	if !isRange && !slices.ContainsFunc(local.Accesses, func(a place.Access) bool { return a.Mode != place.Read && !a.Indirect() }) {
		return nil // the n of for i, n := 0, len(s); i < n; i++
	}
	for _, access := range local.Within(body.Pos(), body.End()) {
		if access.Indirect() && syntax.EnclosingFunc(access.Ident) == local.Func {
			continue // &p.field does not point into p
		}
		if o := c.outliving(access, loop, changes); o != nil && (o.task.Valid() || !o.Indirect()) {
			return o
		}
	}
	return nil
}

// copyEachRound makes fix start the body of loop with v := v for each of locals.
func (c *checker) copyEachRound(fix *edit.Fix, loop inspector.Cursor, locals []*place.Local) {
	body := loopBody(loop.Node())
	_, isRange := loop.Node().(*ast.RangeStmt)
	var names []string
	for _, local := range locals {
		name := local.Var.Name()
		names = append(names, name)
		steers := func(a place.Access) bool { return c.mayWrite(a, loop) }
		if !isRange && slices.ContainsFunc(local.Within(body.Pos(), body.End()), steers) {
			fix.Fail(errors.New("the body steers the loop: it may write " + name))
		}
		if c.Info.Scopes[body].Lookup(name) != nil {
			fix.Fail(errors.New("the name is taken: the body declares another " + name))
		}
	}
	list := strings.Join(names, ", ")
	c.insertFirst(fix, body, list+" := "+list)
}

// mayWrite reports whether access, or code in loop that gets the address it takes, may change the variable.
func (c *checker) mayWrite(access place.Access, loop inspector.Cursor) bool {
	if access.Indirect() || access.Mode != place.Address {
		return access.Writes() && !access.Indirect()
	}
	fates := c.Onward(c.Of(access.Expr), func(escape.Fate) bool { return true })
	return slices.ContainsFunc(fates, func(f escape.Fate) bool {
		return loop.Contains(f.At) && (f.Kind == escape.Written || f.Kind == escape.Unknown && f.IsDirect())
	})
}
