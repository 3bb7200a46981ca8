package touch

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// A Function is what one declared function does on its caller's goroutine.
type Function struct {
	Touches      map[int][]summary.Touch // by parameter
	Synchronises bool                    // it locks, signals or waits
	Waits        bool
}

// Of describes the function declared at fn.
func (a *Analysis) Of(fn inspector.Cursor) *Function {
	f, ok := a.functions[fn]
	if ok {
		return f
	}
	a.functions[fn] = new(Function) // a recursive call adds nothing
	s := scanner{Analysis: a, fn: fn, sig: a.pkg.Signature(fn)}
	place.Body(fn).Inspect(scanned, s.visit)
	for _, use := range s.uses {
		s.add(use)
	}
	for i, touches := range s.Touches {
		slices.SortFunc(touches, func(t, u summary.Touch) int {
			return cmp.Or(cmp.Compare(u.Mode, t.Mode), slices.CompareFunc(t.Path, u.Path, compareSteps))
		})
		s.Touches[i] = touches[:min(len(touches), maxTouches)]
	}
	f = &Function{s.Touches, s.Synchronises, s.Waits}
	a.functions[fn] = f
	return f
}

func compareSteps(s, t place.Step) int {
	return cmp.Or(cmp.Compare(s.Kind, t.Kind), cmp.Compare(s.Name, t.Name))
}

type scanner struct {
	*Analysis
	Function
	fn     inspector.Cursor
	sig    *types.Signature
	uses   []place.Access // of parameters, up to the first synchronisation
	tested []place.Place  // by the conditions so far
	moved  []place.Place  // parts of parameters that have been assigned
}

var scanned = []ast.Node{
	(*ast.FuncLit)(nil), (*ast.GoStmt)(nil), (*ast.CallExpr)(nil), (*ast.SendStmt)(nil),
	(*ast.UnaryExpr)(nil), (*ast.RangeStmt)(nil), (*ast.Ident)(nil),
}

func (s *scanner) visit(at inspector.Cursor) bool {
	switch n := at.Node().(type) {
	case *ast.FuncLit:
		return at.ParentEdgeKind() == edge.CallExpr_Fun && s.Synchronises
	case *ast.GoStmt:
		return false
	case *ast.SendStmt:
		s.Synchronises = true
	case *ast.UnaryExpr:
		s.waitsIf(n.Op == token.ARROW)
	case *ast.RangeStmt:
		_, isChannel := place.Underlying(s.pkg.Info, n.X).(*types.Chan)
		s.waitsIf(isChannel)
	case *ast.CallExpr:
		s.call(n)
	case *ast.Ident:
		if v := s.parameter(n); v != nil && !s.Synchronises {
			s.uses = append(s.uses, place.Classify(s.pkg.Info, place.Place{Var: v}, at))
		}
	}
	return !s.Waits
}

func (s *scanner) waitsIf(waits bool) {
	s.Waits, s.Synchronises = s.Waits || waits, s.Synchronises || waits
}

func (s *scanner) call(call *ast.CallExpr) {
	c := s.calls.Of(call)
	switch {
	case c.Func == nil:
	case order.IsLocking(c.Func.Name()), stdlib.SyncOf(c.Func) == stdlib.Atomic:
		s.Synchronises = true
	case stdlib.SyncOf(c.Func) == stdlib.Primitive:
		s.Synchronises = true
		s.waitsIf(c.Func.Name() == "Wait")
	case c.Decl.Valid():
		s.Synchronises = s.Synchronises || s.Of(c.Decl).Synchronises
		s.waitsIf(s.Of(c.Decl).Waits)
	default:
		s.Synchronises = s.Synchronises || s.pkg.Summary(c.Func).Synchronises || order.SoundsBlocking(c.Func.Name()) && !stdlib.OrdersNothing(c.Func)
		s.waitsIf(s.pkg.Summary(c.Func).Waits)
	}
}

// parameter returns the parameter or receiver that id uses, if that may refer to memory.
func (s *scanner) parameter(id *ast.Ident) *types.Var {
	for i := summary.Receiver; i < s.sig.Params().Len(); i++ {
		v := s.sig.Recv()
		if i >= 0 {
			v = s.sig.Params().At(i)
		}
		if v != nil && v.Name() == id.Name && !typekind.IsBasic(v.Type(), ^0) && s.pkg.Info.Uses[id] == v {
			return v
		}
	}
	return nil
}

func (s *scanner) add(use place.Access) {
	if use.Writes() && !use.Indirect() {
		s.moved = append(s.moved, use.Place)
	}
	if s.isMoved(use) || s.dependsOnItself(use) || s.isOptional(use) {
		return
	}
	if s.Touches == nil {
		s.Touches = map[int][]summary.Touch{}
	}
	i := slices.Index(slices.Collect(s.sig.Params().Variables()), use.Var) // or summary.Receiver
	if s.isWholeResult(use) {
		s.Touches[i] = []summary.Touch{{Path: resultPath(use), Mode: summary.Result}}
		return
	}
	accesses := append(s.Through(use), use)
	for _, access := range accesses {
		if isTested(access.Expr) && access.Indirect() {
			s.tested = append(s.tested, access.Place)
		}
		if s.isMoved(access) {
			continue
		}
		if !access.Writes() || !slices.ContainsFunc(s.tested, access.Leads) || access.Mode == place.Update && !isCall(access) {
			s.Touches[i] = addTouch(s.Touches[i], access)
		}
	}
}

func (s *scanner) isMoved(access place.Access) bool {
	return slices.ContainsFunc(s.moved, func(p place.Place) bool { return p.Leads(access.Place) })
}

func isCall(access place.Access) bool {
	_, ok := access.Expr.Node().(*ast.CallExpr)
	return ok
}

// isWholeResult reports whether the function's only statement returns use, which refers to memory.
func (s *scanner) isWholeResult(use place.Access) bool {
	if use.Expr.ParentEdgeKind() != edge.ReturnStmt_Results || len(place.Block(s.fn).List) > 1 || s.sig.Results().Len() > 1 {
		return false
	}
	switch s.sig.Results().At(0).Type().Underlying().(type) {
	case *types.Pointer, *types.Map:
		return use.Expr.Parent().Parent() == place.Body(s.fn)
	}
	return false
}

func resultPath(use place.Access) []place.Step {
	if use.Mode == place.Address {
		return use.With(place.Step{Kind: summary.Address}).Path
	}
	return use.Path
}

// isTested reports whether the expression at is part of the header of an if or switch.
func isTested(at inspector.Cursor) bool {
	for {
		switch at.ParentEdgeKind() {
		case edge.IfStmt_Cond, edge.IfStmt_Init, edge.SwitchStmt_Tag, edge.CaseClause_List:
			return true
		case edge.BlockStmt_List, edge.CaseClause_Body, edge.CommClause_Body:
			return false
		}
		at = at.Parent()
	}
}

// dependsOnItself reports whether use lies in a branch that is chosen by the state of its parameter.
func (s *scanner) dependsOnItself(use place.Access) bool {
	for branch := range use.Ident.Enclosing((*ast.IfStmt)(nil), (*ast.SwitchStmt)(nil)) {
		body := branch.Node().End()
		switch stmt := branch.Node().(type) {
		case *ast.IfStmt:
			body = stmt.Body.Pos()
		case *ast.SwitchStmt:
			body = stmt.Body.Pos()
		}
		inHeader := func(other place.Access) bool {
			pos := other.Ident.Node().Pos()
			return other.Var == use.Var && branch.Node().Pos() <= pos && pos < body
		}
		if use.Ident.Node().Pos() > body && slices.ContainsFunc(s.uses, inHeader) {
			return true
		}
	}
	return false
}

// isOptional reports whether use only sets a value, and only if another parameter asks for that.
func (s *scanner) isOptional(use place.Access) bool {
	if use.Mode != place.Write || use.Varies() || place.BuildsOn(s.pkg.Info, use.Expr, use.Place) {
		return false
	}
	for branch := range use.Ident.Enclosing((*ast.IfStmt)(nil)) {
		for n := range ast.Preorder(branch.Node().(*ast.IfStmt).Cond) {
			if id, ok := n.(*ast.Ident); ok && s.parameter(id) != nil && !typekind.IsError(s.parameter(id).Type()) {
				return true
			}
		}
	}
	return false
}
