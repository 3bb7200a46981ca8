package capture

import (
	"go/ast"

	"github.com/funclint/funclint/analyzers/capture/internal/race"
	"github.com/funclint/funclint/internal/rule"
)

var pollRule = &rule.Rule{
	Name:    "poll",
	Summary: "a function polls or sleeps for what a callback writes without a lock",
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
	Check:  eachRegistered("poll", race.FunctionSleeps, race.FunctionPolls),
}
