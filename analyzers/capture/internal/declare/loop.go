package declare

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/escape"
	"github.com/funclint/funclint/analyzers/capture/internal/timeline"
	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// CopyEachIteration makes fix start the body of loop with v := v for each of locals.
func (w *Writer) CopyEachIteration(fix *edit.Fix, loop inspector.Cursor, locals []*place.Local) {
	body := timeline.LoopBody(loop.Node())
	_, isRange := loop.Node().(*ast.RangeStmt)
	var names []string
	for _, local := range locals {
		name := local.Var.Name()
		names = append(names, name)
		steers := func(a place.Access) bool { return w.mayWrite(a, loop) }
		if !isRange && slices.ContainsFunc(local.Within(body.Pos(), body.End()), steers) {
			fix.Fail(fmt.Errorf("the body steers the loop: it may write %s; give the closure a copy under another name", name))
		}
		if w.pkg.Info.Scopes[body].Lookup(name) != nil {
			fix.Fail(nameTaken(name))
		}
	}
	list := strings.Join(names, ", ")
	w.insertFirst(fix, body, list+" := "+list)
}

// mayWrite reports whether access, or code in loop that gets the address it takes, may change the variable.
func (w *Writer) mayWrite(access place.Access, loop inspector.Cursor) bool {
	if access.Indirect() || access.Mode != place.Address {
		return access.Writes() && !access.Indirect()
	}
	sinks := w.escape.Onward(w.escape.Of(access.Expr), func(escape.Sink) bool { return true })
	return slices.ContainsFunc(sinks, func(f escape.Sink) bool {
		lost := f.Kind == escape.Unknown || f.Kind == escape.Stored && !place.IsLocal(f.Into.Var) && f.Replaces
		return loop.Contains(f.At) && (f.Kind == escape.Written || lost)
	})
}

// MoveIntoLoop makes fix declare local in loop instead.
func (w *Writer) MoveIntoLoop(fix *edit.Fix, local *place.Local, loop inspector.Cursor) {
	body := timeline.LoopBody(loop.Node())
	if len(local.Within(loop.Node().Pos(), body.Pos())) > 0 {
		w.declareInHeader(fix, local, loop)
		return
	}
	fix.Fail(Confined(local, loop))
	if !w.events.SetsBeforeReading(local, syntax.EnclosingFunc(loop), body) {
		fix.Fail(stays("an iteration may read the %s of the one before", local.Var.Name()))
	}
	if fix.Err() == nil {
		w.declare(fix, []*place.Local{local}, place.Body(loop), docOf(local))
		w.undeclare(fix, local)
	}
}

// Confined says why not, unless only loop uses local.
func Confined(local *place.Local, loop inspector.Cursor) error {
	if local.Var.Kind() != types.LocalVar || len(local.Within(loop.Node().Pos(), loop.Node().End())) < len(local.Accesses) {
		return stays("%s is used outside the loop", local.Var.Name())
	}
	return nil
}

// declareInHeader turns the = of the header of loop into :=.
func (w *Writer) declareInHeader(fix *edit.Fix, stale *place.Local, loop inspector.Cursor) {
	targets, tok, pos := timeline.LoopTargets(loop.Node())
	var locals []*place.Local
	for i, target := range targets {
		if isBlank(target) {
			continue
		}
		local, err := w.headerVariable(loop, i, target)
		if err != nil {
			fix.Fail(err)
			return
		}
		locals = append(locals, local)
	}
	if tok != token.ASSIGN || !slices.Contains(locals, stale) {
		fix.Fail(stays("the loop's header reads %s", stale.Var.Name()))
		return
	}
	fix.Replace(pos, pos+1, ":=")
	w.undeclare(fix, locals...)
	if !w.pkg.AtLeast(pos, "go1.22") {
		body := timeline.LoopBody(loop.Node())
		w.CopyEachIteration(fix, loop, slices.DeleteFunc(locals, func(local *place.Local) bool {
			return !slices.ContainsFunc(local.Within(body.Pos(), body.End()), func(a place.Access) bool {
				return syntax.EnclosingFunc(a.Ident) != syntax.EnclosingFunc(loop)
			})
		}))
	}
}

// headerVariable returns the i'th target of the header of loop, if the header can declare it.
func (w *Writer) headerVariable(loop inspector.Cursor, i int, target ast.Expr) (*place.Local, error) {
	p, _ := place.Of(w.pkg.Info, target)
	if _, isName := target.(*ast.Ident); !isName || p.Var == nil || w.pkg.Local(p.Var) == nil {
		return nil, stays("the loop assigns %s", types.ExprString(target))
	}
	local := w.pkg.Local(p.Var)
	var (
		value ast.Node
		t     types.Type
	)
	switch header := loop.Node().(type) {
	case *ast.RangeStmt:
		value, t = header.X, w.rangeTypes(header.X)[i]
	case *ast.ForStmt:
		init := header.Init.(*ast.AssignStmt)
		value, t = init.Rhs[min(i, len(init.Rhs)-1)], w.declaredType(init, i)
	}
	if t == nil || !types.Identical(t, p.Var.Type()) {
		return nil, stays(":= would give %s another type", p.Var.Name())
	}
	if len(local.Within(value.Pos(), value.End())) > 0 {
		return nil, stays("the loop's header reads %s", p.Var.Name())
	}
	return local, Confined(local, loop)
}

// stays is the reason that a variable cannot move into its loop.
func stays(format, name string) error {
	return fmt.Errorf("the variable must stay where it is: "+format+"; give the closure a copy made in the loop", name)
}
