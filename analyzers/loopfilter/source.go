package loopfilter

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/syntax"
)

// A source is what a loop draws its elements from.
type source struct {
	kind sourceKind
	from ast.Expr
	// key is the index or map key, and value the element. Either may be nil.
	key, value    *types.Var
	keyType, elem types.Type

	// rereads is set if from is evaluated again on each iteration.
	rereads bool
	// order is for the three-clause loop, which need not visit every index.
	order order
}

type sourceKind int

const (
	fromSlice sourceKind = iota + 1
	fromArray
	fromMap
	fromIterator
)

type order int

const (
	forwards order = iota
	fromSecond
	backwards
)

func (s *source) indexed() bool { return s.kind == fromSlice || s.kind == fromArray }

// parseSource returns the source and the body of a loop, or a nil body.
func (p *pass) parseSource(at inspector.Cursor) (source, *ast.BlockStmt) {
	switch stmt := at.Node().(type) {
	case *ast.RangeStmt:
		if s := p.rangeSource(at, stmt); s.kind != 0 {
			return s, stmt.Body
		}
	case *ast.ForStmt:
		if s := p.countedSource(at, stmt); s.indexed() {
			return s, stmt.Body
		}
	}
	return source{}, nil
}

func (p *pass) rangeSource(at inspector.Cursor, stmt *ast.RangeStmt) source {
	if stmt.Tok != token.DEFINE {
		return source{}
	}
	from := p.measured(at, stmt.X)
	if from != nil && !p.sourceOf(from).indexed() {
		return source{}
	}
	if from == nil {
		from = ast.Unparen(stmt.X)
	}
	s := p.sourceOf(from)
	s.key, s.value = p.variable(stmt.Key), p.variable(stmt.Value)
	if s.kind == fromIterator {
		s.key, s.value = nil, s.key
	}
	return *s
}

// countedSource recognises these ways to count through a slice:
//
//	for i := 0; i < len(s); i++
//	for i, n := 0, len(s); i < n; i++
//	for i := 1; i < len(s); i++
//	for i := len(s) - 1; i >= 0; i--
func (p *pass) countedSource(at inspector.Cursor, stmt *ast.ForStmt) source {
	init, defines := stmt.Init.(*ast.AssignStmt)
	cond, ok := as[*ast.BinaryExpr](stmt.Cond)
	if !ok || !defines || init.Tok != token.DEFINE || len(init.Lhs) != len(init.Rhs) || len(init.Lhs) > 2 {
		return source{}
	}
	index, start := p.variable(init.Lhs[0]), ast.Unparen(init.Rhs[0])
	op, limit := cond.Op, cond.Y
	if p.is(cond.Y, index) {
		op, limit = syntax.Converse(op), cond.X
	} else if !p.is(cond.X, index) {
		return source{}
	}
	if len(init.Lhs) == 2 {
		if n := p.variable(init.Lhs[1]); !p.is(limit, n) || len(p.Uses(n)) > 1 {
			return source{}
		}
		limit = init.Rhs[1]
	}

	var from ast.Expr
	order := forwards
	switch {
	case !p.is(p.incremented(stmt.Post), index):
		last, ok := start.(*ast.BinaryExpr)
		if ok && last.Op == token.SUB && p.isInt(last.Y, 1) && op == token.GEQ && p.isInt(limit, 0) && p.decrements(stmt.Post, index) {
			from, order = p.lengthOf(last.X), backwards
		}
	case p.isInt(start, 0) && (op == token.LSS || op == token.NEQ):
		from = p.measured(at, limit)
	case p.isInt(start, 1) && op == token.LSS:
		from, order = p.measured(at, limit), fromSecond
	}
	if from == nil || !p.same(from, from) {
		return source{}
	}
	s := p.sourceOf(from)
	s.key, s.order, s.rereads = index, order, len(init.Lhs) == 1
	return *s
}

func (p *pass) decrements(stmt ast.Stmt, v *types.Var) bool {
	dec, ok := stmt.(*ast.IncDecStmt)
	return ok && dec.Tok == token.DEC && p.is(dec.X, v)
}

func (p *pass) sourceOf(from ast.Expr) *source {
	switch t := core(p.Info.TypeOf(from)).(type) {
	case *types.Slice:
		return &source{kind: fromSlice, from: from, keyType: intType, elem: t.Elem()}
	case *types.Array:
		return &source{kind: fromArray, from: from, keyType: intType, elem: t.Elem()}
	case *types.Map:
		return &source{kind: fromMap, from: from, keyType: t.Key(), elem: t.Elem()}
	case *types.Signature:
		if elem := yielded(p.Info.TypeOf(from)); elem != nil {
			return &source{kind: fromIterator, from: from, elem: elem}
		}
	}
	return &source{}
}

// yielded returns E if a value of type t can be passed as an iter.Seq[E].
func yielded(t types.Type) types.Type {
	if named, ok := types.Unalias(t).(*types.Named); ok && named.Obj().Pkg().Path() == "iter" {
		t = named.Underlying()
	}
	iterator, ok := types.Unalias(t).(*types.Signature)
	if !ok {
		return nil
	}
	yield, ok := types.Unalias(iterator.Params().At(0).Type()).(*types.Signature)
	if !ok || yield.Params().Len() != 1 || yield.Variadic() {
		return nil
	}
	return yield.Params().At(0).Type()
}
