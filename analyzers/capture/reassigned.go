package capture

import (
	"fmt"
	"go/ast"

	"golang.org/x/tools/go/analysis"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/analyzers/capture/internal/escape"
	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/analyzers/capture/internal/timeline"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/rule"
)

var reassignedRule = &rule.Rule{
	Name:    "reassigned",
	Summary: "a variable is reassigned after a closure that may run later has captured it",
	Why: "Java lets a lambda use only variables that are effectively final, so that it cannot matter when " +
		"the lambda runs. This rule asks the same of closures that are started, stored, sent, or handed " +
		"to a function that funclint cannot see into. It also reports correct code, and is therefore opt-in.",
	Before: `func Register(on func(string, func() string)) {
	reply := "hello"
	on("greet", func() string { return reply })
	reply = "goodbye"
	on("leave", func() string { return reply })
}`,
	After: `func Register(on func(string, func() string)) {
	greeting := "hello"
	on("greet", func() string { return greeting })
	farewell := "goodbye"
	on("leave", func() string { return farewell })
}`,
	OptIn:  true,
	Fix:    rule.NoFix,
	Safety: "There is no fix, because the closure may be meant to see the new value.",
	Nodes:  []ast.Node{(*ast.FuncLit)(nil)},
	Check: eachCaptured("reassigned", (*checker).reassigned,
		escape.Spawned, escape.Subtest, escape.Stored, escape.Kept, escape.Sent, escape.Unknown),
}

// reassigned reports
//
//	other.Register(func() { use(v) })
//	v = ...
func (c *checker) reassigned(local *place.Local) {
	for _, use := range local.Accesses {
		if syntax.EnclosingFunc(use.Ident) == local.Func {
			continue
		}
		for _, o := range c.events.Events(use, local.Func, c.escape.Names) {
			if o.Timing == timeline.Inline || o.Timing == timeline.Deferred || !o.Task.Valid() {
				continue
			}
			if change, ok := c.reassignment(local, o); ok {
				c.report(local.Var, rule.Finding{
					At: use.Ident.Node(),
					Message: fmt.Sprintf("%s, which line %d then reassigns; give the closure a variable that does not change",
						o.Subject(), c.pkg.Fset.Position(change.Pos()).Line),
					Related: []analysis.RelatedInformation{{Pos: change.Pos(), Message: local.Var.Name() + " is reassigned here"}},
				})
				return
			}
		}
	}
}

// reassignment returns a time at which o.Fn changes local while o may be still to come.
func (c *checker) reassignment(local *place.Local, o *timeline.Event) (ctrl.Time, bool) {
	changes := c.events.Where(local, func(write *timeline.Event) bool {
		if write.Fn != o.Fn || !write.Writes() || write.Indirect() || timeline.IsReturn(write.Access) {
			return false
		}
		value := place.Assigned(write.Expr)
		return !value.Valid() || !value.Contains(o.Site) // stop = after(func() { stop() })
	})
	if loop, ok := timeline.DeclaringLoop(local); ok && c.pkg.SharesLoopVariables(loop.Node().Pos()) && o.Fn == local.Func {
		if _, isRange := loop.Node().(*ast.RangeStmt); isRange {
			changes = ctrl.Either(changes, ctrl.Moment(ctrl.Iteration(loop.Node())))
		}
	}
	return c.order.Graph(o.Fn).Find(o.At, changes, ctrl.Either(c.events.Renewals(local, o.Fn), c.events.Joins(o, order.Possible)))
}
