package capture

import (
	"fmt"
	"go/ast"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/race"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/rule"
)

var pollRule = &rule.Rule{
	Name:    "poll",
	Summary: "a function polls or sleeps for what a callback writes, or polls a buffer that other code writes, without a lock",
	Why: "If the value is still to come, the read races with its writer. If it is there already, the wait is needless, " +
		"but harmless. Tests often wait for no reason, so the rule is opt-in.",
	Before: `type Waiter interface{ Eventually(func() bool) }

func AwaitEvent(w Waiter, subscribe func(func())) {
	seen := false
	subscribe(func() { seen = true })
	w.Eventually(func() bool { return seen })
}`,
	After: `import "sync/atomic"

type Waiter interface{ Eventually(func() bool) }

func AwaitEvent(w Waiter, subscribe func(func())) {
	var seen atomic.Bool
	subscribe(func() { seen.Store(true) })
	w.Eventually(seen.Load)
}`,
	OptIn:  true,
	Fix:    rule.NoFix,
	Safety: "There is no fix, because only the author knows whether the wait is needed.",
	Nodes:  []ast.Node{(*ast.FuncLit)(nil)},
	Check:  poll,
}

var polledCallbacks = eachRegistered("poll", race.FunctionSleeps, race.FunctionPolls)

func poll(ctx *rule.Context, lit inspector.Cursor) {
	polledCallbacks(ctx, lit)
	if c := rule.Shared(ctx, newChecker); c.Callback(lit).Callback == summary.Polls {
		c.polledBuffers(lit)
	}
}

// polledBuffers reports
//
//	start(&buf)
//	eventually(func() bool { return buf.Len() > 0 })
func (c *checker) polledBuffers(lit inspector.Cursor) {
	for _, local := range c.captured(lit) {
		if read, lent, ok := c.finder.PolledBuffer(local, lit); ok && !c.reported[local.Var] {
			c.report(local.Var, rule.Finding{
				At:      read.Ident.Node(),
				Message: fmt.Sprintf("condition polls %s while the code that got it at line %d writes it; use a buffer with a mutex", local.Var.Name(), c.line(lent.Ident)),
				Related: []analysis.RelatedInformation{related(lent.Expr.Node(), "%s is handed over here", local.Var.Name())},
			})
		}
	}
}
