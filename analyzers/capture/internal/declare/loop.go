package declare

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/escape"
	"github.com/funclint/funclint/analyzers/capture/internal/occasion"
	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// CopyEachRound makes fix start the body of loop with v := v for each of locals.
func (c *Writer) CopyEachRound(fix *edit.Fix, loop inspector.Cursor, locals []*place.Local) {
	body := occasion.LoopBody(loop.Node())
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
func (c *Writer) mayWrite(access place.Access, loop inspector.Cursor) bool {
	if access.Indirect() || access.Mode != place.Address {
		return access.Writes() && !access.Indirect()
	}
	fates := c.Onward(c.Of(access.Expr), func(escape.Fate) bool { return true })
	return slices.ContainsFunc(fates, func(f escape.Fate) bool {
		lost := f.Kind == escape.Unknown || f.Kind == escape.Stored && !place.IsLocal(f.Into.Var) && f.Replaces
		return loop.Contains(f.At) && (f.Kind == escape.Written || lost)
	})
}

// MoveIntoLoop makes fix declare local in loop instead.
func (c *Writer) MoveIntoLoop(fix *edit.Fix, local *place.Local, loop inspector.Cursor) {
	body := occasion.LoopBody(loop.Node())
	if len(local.Within(loop.Node().Pos(), body.Pos())) > 0 {
		c.declareInHeader(fix, local, loop)
		return
	}
	fix.Fail(Confined(local, loop))
	if !c.SetsBeforeReading(local, syntax.EnclosingFunc(loop), body) {
		fix.Fail(errors.New("the value is needed elsewhere: a round may read the one before's " + local.Var.Name()))
	}
	if fix.Err() == nil {
		c.declare(fix, local, place.Body(loop), docOf(local))
		c.undeclare(fix, local)
	}
}

// Confined says why not, unless only loop uses local.
func Confined(local *place.Local, loop inspector.Cursor) error {
	if local.Var.Kind() != types.LocalVar || len(local.Within(loop.Node().Pos(), loop.Node().End())) < len(local.Accesses) {
		return fmt.Errorf("the value is needed elsewhere: %s is used outside the loop", local.Var.Name())
	}
	return nil
}

// declareInHeader turns the = of the header of loop into :=.
func (c *Writer) declareInHeader(fix *edit.Fix, stale *place.Local, loop inspector.Cursor) {
	targets, tok, pos := occasion.LoopTargets(loop.Node())
	var locals []*place.Local
	for i, target := range targets {
		if isBlank(target) {
			continue
		}
		local, err := c.headerVariable(loop, i, target)
		if err != nil {
			fix.Fail(err)
			return
		}
		locals = append(locals, local)
	}
	if tok != token.ASSIGN || !slices.Contains(locals, stale) {
		fix.Fail(errors.New("the value is needed elsewhere: the loop's header reads " + stale.Var.Name()))
		return
	}
	fix.Replace(pos, pos+1, ":=")
	c.undeclare(fix, locals...)
	if !c.AtLeast(pos, "go1.22") {
		body := occasion.LoopBody(loop.Node())
		c.CopyEachRound(fix, loop, slices.DeleteFunc(locals, func(local *place.Local) bool {
			return !slices.ContainsFunc(local.Within(body.Pos(), body.End()), func(a place.Access) bool {
				return syntax.EnclosingFunc(a.Ident) != syntax.EnclosingFunc(loop)
			})
		}))
	}
}

// headerVariable returns the i'th target of the header of loop, if the header can declare it.
func (c *Writer) headerVariable(loop inspector.Cursor, i int, target ast.Expr) (*place.Local, error) {
	p, _ := place.Of(c.Info, target)
	if _, isName := target.(*ast.Ident); !isName || p.Var == nil || c.Local(p.Var) == nil {
		return nil, errors.New("the value is needed elsewhere: the loop assigns " + types.ExprString(target))
	}
	local := c.Local(p.Var)
	var (
		value ast.Node
		t     types.Type
	)
	switch header := loop.Node().(type) {
	case *ast.RangeStmt:
		value, t = header.X, c.rangeTypes(header.X)[i]
	case *ast.ForStmt:
		init := header.Init.(*ast.AssignStmt)
		value, t = init.Rhs[min(i, len(init.Rhs)-1)], c.declaredType(init, i)
	}
	if t == nil || !types.Identical(t, p.Var.Type()) {
		return nil, errors.New("the type would change: " + p.Var.Name())
	}
	if len(local.Within(value.Pos(), value.End())) > 0 {
		return nil, errors.New("the value is needed elsewhere: the loop's header reads " + p.Var.Name())
	}
	return local, Confined(local, loop)
}
