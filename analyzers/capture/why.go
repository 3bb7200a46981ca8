package capture

import (
	"fmt"
	"go/ast"
	"go/types"

	"github.com/funclint/funclint/analyzers/capture/internal/escape"
	"github.com/funclint/funclint/analyzers/capture/internal/race"
	"github.com/funclint/funclint/analyzers/capture/internal/timeline"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/rule"
)

var explainSilence = eachCaptured("why", (*checker).explain,
	escape.Spawned, escape.Subtest, escape.Stored, escape.Kept, escape.Sent, escape.Returned, escape.Unknown)

// explain says, for -why, what keeps a captured variable that is written from being reported.
func (c *checker) explain(local *place.Local) {
	r, reason, ok := c.finder.Explain(local)
	if !ok || len(c.finder.Races(local)) > 0 {
		return
	}
	o := r.Goroutine
	if reason.Cause == race.Lost {
		_, _, isCallback := c.finder.WithCallback(local, callbackSigns...)
		if _, isHandler := c.sharedByCalls(local, o.Task); !isCallback && !isHandler {
			c.ctx.Decline(o.Ident.Node(), c.lostSight(o))
		}
		return
	}
	name, at := r.Written().String(), c.quote(reason.At)
	if reason.Through != nil && !reason.Certain {
		at += ", which reaches " + reason.Through.Name() + " as the " + o.Actor() + " does,"
	}
	const cure = "wait for it with a channel or a WaitGroup, or guard %[2]s with a mutex"
	type kind struct {
		cause   race.Cause
		certain bool
	}
	format := map[kind]string{
		{race.Joined, true}:      "the accesses are in order: %s waits until the %[3]s has used %[2]s; nothing needs to be done",
		{race.Joined, false}:     "the accesses may be in order: %s may wait until the %[3]s has used %[2]s; if it does not, " + cure,
		{race.Woken, true}:       "the accesses are in order: %s keeps the %[3]s from using %[2]s too soon; nothing needs to be done",
		{race.Woken, false}:      "the accesses may be in order: %s may keep the %[3]s from using %[2]s too soon; if it does not, guard %[2]s with a mutex",
		{race.Locked, true}:      "the accesses take turns: %s lets one %[3]s at a time use %[2]s; nothing needs to be done",
		{race.Locked, false}:     "the accesses may take turns: %s may let one %[3]s at a time use %[2]s; if it does not, guard %[2]s with a mutex",
		{race.OnlyOne, false}:    "one %[3]s may be picked: %[1]s decides which uses %[2]s; if it can hold for two, guard %[2]s with a mutex",
		{race.Tested, false}:     "the test may know how its closure is run: it gives it to %[1]s, which it tests; if two %[3]ss can use %[2]s at once, guard it with a mutex",
		{race.Flagged, false}:    "a flag may keep the accesses apart: %[1]s is set when the %[3]s starts; if it does not protect %[2]s, guard that with a mutex",
		{race.UsesResult, false}: "the closure may run late enough: it reads the result of %[1]s, which starts it; if the %[3]s can run at once, guard %[2]s with a mutex",
		{race.CallerMay, false}:  "the caller may hold the lock: the %[3]s uses %[2]s after %[1]s; if the caller does not, take that lock in this function too",
	}[kind{reason.Cause, reason.Certain}]
	why := fmt.Errorf(format, at, name, o.Actor())
	if reason.Certain {
		why = rule.NotTheSmell(why)
	}
	c.ctx.Decline(o.Ident.Node(), why)
}

// lostSight says where the closure of o goes that it cannot be followed. With no goroutine in sight, that is no near miss.
func (c *checker) lostSight(o *timeline.Event) error {
	goes := "given to"
	switch o.Sink.Kind {
	case escape.Returned:
		goes = "returned to"
	case escape.Stored, escape.Kept:
		goes = "kept in"
	}
	return rule.NotTheSmell(fmt.Errorf("the closure is lost from sight: it is %s %s at line %d; if it can run on another goroutine, guard %s with a mutex",
		goes, o.Keeper(), c.line(o.Site), o.Var.Name()))
}

// quote names an operation as the user wrote it, and says where.
func (c *checker) quote(n ast.Node) string {
	var text string
	switch n := n.(type) {
	case *ast.CallExpr:
		text = types.ExprString(n.Fun)
	case *ast.SendStmt:
		text = "the send on " + types.ExprString(n.Chan)
	case *ast.RangeStmt:
		text = "range " + types.ExprString(n.X)
	case ast.Expr:
		text = types.ExprString(n)
	}
	return fmt.Sprintf("%s at line %d", text, c.pkg.Fset.Position(n.Pos()).Line)
}
