package capture

import (
	"fmt"
	"go/ast"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/race"
	"github.com/funclint/funclint/internal/proof/escape"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/rule"
)

var callbackRule = &rule.Rule{
	Name:    "callback",
	Summary: "a registered callback and the function that registered it share a variable that nothing orders",
	Why: "Nothing says on which goroutine a callback runs, but a function that guards a variable with a mutex, " +
		"or sleeps, polls or waits with a timeout until a callback has set it, expects another. Then every access needs a lock. " +
		"So does a buffer that is polled while other code writes it.",
	Before: `import "sync"

func Count(subscribe func(func()), publish func(), report func(int)) {
	var mu sync.Mutex
	seen := 0
	subscribe(func() {
		mu.Lock()
		defer mu.Unlock()
		seen++
	})
	report(seen)
	publish()
	mu.Lock()
	defer mu.Unlock()
	report(seen)
}`,
	After: `import "sync"

func Count(subscribe func(func()), publish func(), report func(int)) {
	var mu sync.Mutex
	seen := 0
	subscribe(func() {
		mu.Lock()
		defer mu.Unlock()
		seen++
	})
	mu.Lock()
	report(seen)
	mu.Unlock()
	publish()
	mu.Lock()
	defer mu.Unlock()
	report(seen)
}`,
	Fix:    rule.NoFix,
	Safety: "There is no fix, because only the author knows how much the lock must cover.",
	Nodes:  []ast.Node{(*ast.FuncLit)(nil)},
	Check:  callback,
}

var eachRegistered = eachCaptured("callback", (*checker).callback, escape.Stored, escape.Kept, escape.Unknown)

func callback(ctx *rule.Context, lit inspector.Cursor) {
	c := rule.Shared(ctx, newChecker)
	if !syntax.EnclosingFunc(lit).Valid() || !c.finder.MayGiveSign(lit) {
		return
	}
	eachRegistered(ctx, lit)
	if c.Callback(lit).Callback == summary.Polls {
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

// callback reports
//
//	on(func() { mu.Lock(); v++; mu.Unlock() })
//	use(v)
func (c *checker) callback(local *place.Local) {
	r, sign, ok := c.finder.WithCallback(local)
	if !ok {
		return
	}
	o, other := r.Goroutine, r.Other
	circumstance := map[race.Sign]string{
		race.CallbackLocks:    "callback %s %s under a lock while line %d %s it without one; lock there too",
		race.FunctionLocks:    "callback %s %s without the lock under which line %d %s it; lock here too",
		race.FunctionSleeps:   "callback %s %s while line %d %s it after no more than a pause; guard both with a mutex, or wait on a channel",
		race.FunctionTimesOut: "callback %s %s while line %d %s it after a timeout; guard both with a mutex",
		race.PackageStarts:    "callback %s %s on a goroutine of its own while line %d %s it; wait on a channel, or guard both with a mutex",
	}[sign]
	finding := rule.Finding{
		At:      o.Ident.Node(),
		Message: fmt.Sprintf(circumstance, o.Verb(), r.Written(), c.line(other.Ident), other.Verb()),
		Related: []analysis.RelatedInformation{
			related(other.Expr.Node(), "this %s %s", other.Verb(), r.Written()),
			related(o.Site.Node(), "the callback is handed over here"),
		},
	}
	if start, ok := c.FieldStarts(o.Fate); ok {
		finding.Related = append(finding.Related, related(start.Node(), "its goroutine starts here"))
	}
	c.report(local.Var, finding)
}
