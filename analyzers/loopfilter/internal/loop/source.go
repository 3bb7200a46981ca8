package loop

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// A Source is what a loop draws its elements from.
type Source struct {
	Kind SourceKind
	From ast.Expr
	// Key is the index or map key, and value the element. Either may be nil.
	Key, Value    *types.Var
	KeyType, Elem types.Type

	// rereads is set if from is evaluated again on each iteration.
	rereads bool
	// Order is for the three-clause loop, which need not visit every index.
	Order order
}

// A SourceKind is the kind of type that a loop ranges over.
type SourceKind int

// The kinds of source.
const (
	FromSlice SourceKind = iota + 1
	FromArray
	FromMap
	FromIterator
)

type order int

// The orders in which a loop may visit a slice.
const (
	Forwards order = iota
	fromSecond
	Backwards
)

// Indexed reports whether the source is a slice or an array.
func (s *Source) Indexed() bool { return s.Kind == FromSlice || s.Kind == FromArray }

// parseSource returns the source and the body of a loop, or a nil body.
func (p *Pass) parseSource(at inspector.Cursor) (Source, *ast.BlockStmt) {
	switch stmt := at.Node().(type) {
	case *ast.RangeStmt:
		if s := p.rangeSource(at, stmt); s.Kind != 0 {
			return s, stmt.Body
		}
	case *ast.ForStmt:
		if s := p.countedSource(at, stmt); s.Indexed() {
			return s, stmt.Body
		}
	}
	return Source{}, nil
}

func (p *Pass) rangeSource(at inspector.Cursor, stmt *ast.RangeStmt) Source {
	if stmt.Tok != token.DEFINE {
		return Source{}
	}
	from := p.measured(at, stmt.X)
	if from != nil && !p.SourceOf(from).Indexed() {
		return Source{}
	}
	if from == nil {
		from = ast.Unparen(stmt.X)
	}
	s := p.SourceOf(from)
	s.Key, s.Value = p.Variable(stmt.Key), p.Variable(stmt.Value)
	if s.Kind == FromIterator {
		s.Key, s.Value = nil, s.Key
	}
	return *s
}

// countedSource recognises these ways to count through a slice:
//
//	for i := 0; i < len(s); i++
//	for i, n := 0, len(s); i < n; i++
//	for i := 1; i < len(s); i++
//	for i := len(s) - 1; i >= 0; i--
func (p *Pass) countedSource(at inspector.Cursor, stmt *ast.ForStmt) Source {
	init, defines := stmt.Init.(*ast.AssignStmt)
	cond, ok := match.As[*ast.BinaryExpr](stmt.Cond)
	if !ok || !defines || init.Tok != token.DEFINE || len(init.Lhs) != len(init.Rhs) || len(init.Lhs) > 2 {
		return Source{}
	}
	index, start := p.Variable(init.Lhs[0]), ast.Unparen(init.Rhs[0])
	op, limit := cond.Op, cond.Y
	if p.Is(cond.Y, index) {
		op, limit = syntax.Converse(op), cond.X
	} else if !p.Is(cond.X, index) {
		return Source{}
	}
	if len(init.Lhs) == 2 {
		if n := p.Variable(init.Lhs[1]); !p.Is(limit, n) || len(p.Uses(n)) > 1 {
			return Source{}
		}
		limit = init.Rhs[1]
	}

	var from ast.Expr
	order := Forwards
	switch {
	case !p.Is(p.Incremented(stmt.Post), index):
		last, ok := start.(*ast.BinaryExpr)
		if ok && last.Op == token.SUB && p.IsInt(last.Y, 1) && op == token.GEQ && p.IsInt(limit, 0) && p.Decrements(stmt.Post, index) {
			from, order = p.LengthOf(last.X), Backwards
		}
	case p.IsInt(start, 0) && (op == token.LSS || op == token.NEQ):
		from = p.measured(at, limit)
	case p.IsInt(start, 1) && op == token.LSS:
		from, order = p.measured(at, limit), fromSecond
	}
	if from == nil || !p.Same(from, from) {
		return Source{}
	}
	s := p.SourceOf(from)
	s.Key, s.Order, s.rereads = index, order, len(init.Lhs) == 1
	return *s
}

// Decrements reports whether stmt is v--.
func (p *Pass) Decrements(stmt ast.Stmt, v *types.Var) bool {
	dec, ok := stmt.(*ast.IncDecStmt)
	return ok && dec.Tok == token.DEC && p.Is(dec.X, v)
}

// SourceOf describes a range over from. The kind is zero if no rule takes it.
func (p *Pass) SourceOf(from ast.Expr) *Source {
	switch t := typekind.Core(p.Info.TypeOf(from)).(type) {
	case *types.Slice:
		return &Source{Kind: FromSlice, From: from, KeyType: match.IntType, Elem: t.Elem()}
	case *types.Array:
		return &Source{Kind: FromArray, From: from, KeyType: match.IntType, Elem: t.Elem()}
	case *types.Map:
		return &Source{Kind: FromMap, From: from, KeyType: t.Key(), Elem: t.Elem()}
	case *types.Signature:
		if elem := yielded(p.Info.TypeOf(from)); elem != nil {
			return &Source{Kind: FromIterator, From: from, Elem: elem}
		}
	}
	return &Source{}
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
