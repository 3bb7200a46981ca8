package capture

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/types"
	"path/filepath"
	"slices"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/analyzers/capture/internal/escape"
	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/analyzers/capture/internal/race"
	"github.com/funclint/funclint/analyzers/capture/internal/timeline"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/typekind"
	"github.com/funclint/funclint/internal/rule"
)

var sharedVarRule = &rule.Rule{
	Name:    "shared-var",
	Summary: "goroutines share a captured variable, one writes it, and nothing orders them",
	Why: "A closure uses the variable itself, so a goroutine that assigns the outer `err`, appends to a " +
		"slice, stores in a map or counts races with its siblings and its parent. " +
		"A `return` with operands writes the named results.",
	Before: `import (
	"log"
	"os"
)

func Clean(dir string, paths []string) error {
	err := os.Chdir(dir)
	if err != nil {
		return err
	}
	for _, path := range paths {
		go func() {
			if err = os.Remove(path); err != nil {
				log.Print(err)
			}
		}()
	}
	return nil
}`,
	After: `import (
	"log"
	"os"
)

func Clean(dir string, paths []string) error {
	err := os.Chdir(dir)
	if err != nil {
		return err
	}
	for _, path := range paths {
		go func() {
			if err := os.Remove(path); err != nil {
				log.Print(err)
			}
		}()
	}
	return nil
}`,
	Fix: rule.SafeFix,
	Safety: "The fix gives each goroutine a variable of its own. It is offered only if the goroutine sets " +
		"the variable before reading it and no other code can read that value. Otherwise the finding says what to do.",
	Nodes: []ast.Node{(*ast.FuncLit)(nil)},
	Check: func(ctx *rule.Context, lit inspector.Cursor) {
		if findRaces(ctx, lit); ctx.Settings.Why {
			explainSilence(ctx, lit)
		}
	},
}

var findRaces = eachCaptured("shared-var", (*checker).sharedVar, escape.Spawned, escape.Subtest, escape.Sent)

// sharedVar reports
//
//	var v T
//	for ... { go func() { v = ... }() }
//
// once for each part of v that is raced for, and once for a call that writes several.
func (c *checker) sharedVar(local *place.Local) {
	races := c.finder.Races(local)
	seen, seenAt := map[string]bool{}, map[inspector.Cursor]bool{}
	for _, r := range writesFirst(races) {
		written := r.Written().String()
		isRepeat := seen[written] || seenAt[r.Goroutine.Ident]
		seen[written], seenAt[r.Goroutine.Ident] = true, true
		if isRepeat {
			continue
		}
		finding := rule.Finding{
			At:      r.Goroutine.Ident.Node(),
			Related: evidence(r),
		}
		advice := c.adviceFor(r)
		if r.Goroutine.Assigns() {
			finding.Fix = c.ctx.NewFix()
			if c.writer.GiveOwn(finding.Fix, local, race.Tasks(races)); finding.Fix.Err() == nil {
				advice = "declare it inside the " + r.Goroutine.Actor()
			}
		}
		finding.Message = c.describe(r) + c.origin(r.Goroutine) + "; " + advice
		c.report(local.Var, finding)
	}
}

// writesFirst puts the races in which the goroutine writes before the rest, and a whole before its parts.
func writesFirst(races []race.Race) []race.Race {
	rank := func(r race.Race) int {
		if r.Goroutine.Writes() {
			return 0
		}
		return 1
	}
	return slices.SortedStableFunc(slices.Values(races), func(a, b race.Race) int {
		return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(len(a.Written().Path), len(b.Written().Path)))
	})
}

func (c *checker) describe(r race.Race) string {
	o, other := r.Goroutine, r.Other
	own := fmt.Sprintf("%s %s %s", o.Actor(), o.Verb(), r.Written())
	switch {
	case o.Ident == other.Ident && r.SameCode():
		return "every " + own
	case other.Ident == c.pkg.Local(o.Var).Def:
		return own + " while the function returns it"
	case timeline.IsReturn(other.Access):
		return fmt.Sprintf("%s while the return at line %d sets it", own, c.line(other.Ident))
	case other.Concurrent() || other.Sink.Kind == escape.Spawned:
		return fmt.Sprintf("%s while another %s it at line %d", own, other.Verb(), c.line(other.Ident))
	}
	return fmt.Sprintf("%s while line %d %s it", own, c.line(other.Ident), other.Verb())
}

// evidence points to the other access of r, and to where its goroutines start.
func evidence(r race.Race) []analysis.RelatedInformation {
	o, other := r.Goroutine, r.Other
	if o.Ident == other.Ident && o.Start() == other.Start() {
		return []analysis.RelatedInformation{related(o.Start().Node(), "they start here")}
	}
	all := []analysis.RelatedInformation{
		related(other.Expr.Node(), "this %s %s", other.Verb(), r.Written()),
		related(o.Start().Node(), "the %s starts here", o.Actor()),
	}
	if other.Concurrent() && other.Start() != o.Start() {
		all = append(all, related(other.Start().Node(), "the other starts here"))
	}
	return all
}

// origin names the start of the goroutine of o, if that is not in plain sight.
func (c *checker) origin(o *timeline.Event) string {
	start := o.Start()
	if o.Sink.Origin != "" {
		return " (started at " + o.Sink.Origin + ")"
	}
	if call, ok := start.Node().(*ast.CallExpr); ok && start == o.Sink.At {
		if fn := typeutil.StaticCallee(c.pkg.Info, call); fn != nil && o.Sink.Kind == escape.Spawned && fn.Name() != "Go" {
			return " (started by " + types.ExprString(call.Fun) + ")"
		}
		return ""
	}
	pos := start.Node().Pos()
	if decl, _ := c.pkg.File(pos).Decl(pos); decl.Contains(o.Ident) {
		return ""
	}
	at := c.pkg.Fset.Position(pos)
	return fmt.Sprintf(" (started at %s:%d)", filepath.Base(at.Filename), at.Line)
}

// signalsTooSoon reports whether o assigns the result of a call that has already told a WaitGroup that it is done.
func (c *checker) signalsTooSoon(o *timeline.Event) bool {
	value := place.Assigned(o.Expr)
	if !value.Valid() {
		return false
	}
	_, isCall := value.Node().(*ast.CallExpr)
	return isCall && slices.ContainsFunc(c.order.Performs(value), func(op order.Op) bool { return op.Kind == order.Done })
}

func (c *checker) adviceFor(r race.Race) string {
	switch written := r.Written(); {
	case !r.SameCode() && c.signalsTooSoon(r.Goroutine):
		return "call Done after the assignment, not in the function that gives the value"
	case !r.Goroutine.Writes() && !r.Other.Concurrent() && !written.Indirect():
		return "give the " + r.Goroutine.Actor() + " a copy, or wait for it first"
	case !r.Other.Concurrent() && !r.SameCode():
		return "wait for the " + r.Goroutine.Actor() + " first, or guard both with a mutex"
	case typekind.IsError(written.Var.Type()):
		return "send each error on a channel, or return it to an errgroup"
	}
	return "guard it with a mutex, or give each " + r.Goroutine.Actor() + " a result of its own"
}
