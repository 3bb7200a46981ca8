package capture

import (
	"fmt"
	"go/ast"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/escape"
	"github.com/funclint/funclint/analyzers/capture/internal/race"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/rule"
)

var callbackRule = &rule.Rule{
	Name:    "callback",
	Summary: "a registered callback and the function that registered it share a variable that nothing orders",
	Why: "Nothing says on which goroutine a callback runs, but a function that guards a variable with a mutex, " +
		"or waits with a timeout until a callback has set it, expects another. Then every access needs a lock.",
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
	Check:  eachRegistered("callback", callbackSigns...),
}

var callbackSigns = []race.Sign{race.CallbackLocks, race.FunctionLocks, race.FunctionTimesOut, race.BothAssign}

// eachRegistered makes the Check of a rule that reports the races of callbacks for which there is one of signs.
func eachRegistered(name string, signs ...race.Sign) func(*rule.Context, inspector.Cursor) {
	return eachCaptured(name, func(c *checker, local *place.Local) { c.callback(local, signs) }, escape.Stored, escape.Kept, escape.Unknown)
}

// callback reports
//
//	on(func() { mu.Lock(); v++; mu.Unlock() })
//	use(v)
func (c *checker) callback(local *place.Local, signs []race.Sign) {
	r, sign, ok := c.finder.WithCallback(local, signs...)
	if !ok {
		return
	}
	o, other := r.Goroutine, r.Other
	circumstance := map[race.Sign]string{
		race.CallbackLocks:    "callback %s %s under a lock while line %d %s it without one; lock there too",
		race.FunctionLocks:    "callback %s %s without the lock under which line %d %s it; lock here too",
		race.FunctionSleeps:   "callback %s %s while line %d %s it after no more than a pause; guard both with a mutex, or wait on a channel",
		race.FunctionPolls:    "callback %s %s while line %d %s it in a poll; guard both with a mutex, or wait on a channel",
		race.FunctionTimesOut: "callback %s %s while line %d %s it after a timeout; guard both with a mutex",
		race.BothAssign:       "callback %s %s for its own use while line %d %s it too; declare it inside the callback",
	}[sign]
	finding := rule.Finding{
		At:      o.Ident.Node(),
		Message: fmt.Sprintf(circumstance, o.Verb(), r.Written(), c.line(other.Ident), other.Verb()),
		Related: []analysis.RelatedInformation{
			related(other.Expr.Node(), "this %s %s", other.Verb(), r.Written()),
			related(o.Site.Node(), "the callback is handed over here"),
		},
	}
	c.report(local.Var, finding)
}
