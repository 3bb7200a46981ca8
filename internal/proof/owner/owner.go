// Package owner says who else can see a slice or an object that a function holds.
//
// A rewrite that zeroes the tail of an array, or that gives nil where there was an
// empty slice, does the same only if nothing can look. So the package follows a
// local slice through views, variables and the callers of its function:
//
//   - It owns its array if it starts fresh and no use before the site leaves an
//     alias: a copy, the address of an element, a closure, or a call that keeps it.
//   - Code is blind to it if each use takes only the length or the elements.
//   - It is extended if something may slice it past its length.
//
// What a call does with it is the answer of package callee.
package owner

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/proof/callee"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// Analysis answers for the slices and pointers of one package.
type Analysis struct {
	*match.Matcher
	callees *callee.Analysis
	vars    *place.Index

	aliases      map[*types.Var][]inspector.Cursor
	blind        map[*types.Var]bool
	blindResults map[*types.Var]bool
	freshParams  map[*types.Var]bool
	extended     map[types.Object]bool
	cut          *typeutil.Map // the types of the slices that may be sliced past their length
	recovers     map[inspector.Cursor]bool
	published    map[*types.Var]inspector.Cursor
}

// For returns the Analysis of the package c.
func For(c source.Holder) *Analysis {
	return source.Shared(c, func(*source.Package) *Analysis {
		return &Analysis{
			Matcher:      match.For(c),
			callees:      callee.For(c),
			vars:         place.For(c),
			aliases:      map[*types.Var][]inspector.Cursor{},
			blind:        map[*types.Var]bool{},
			blindResults: map[*types.Var]bool{},
			freshParams:  map[*types.Var]bool{},
			extended:     map[types.Object]bool{},
			recovers:     map[inspector.Cursor]bool{},
			published:    map[*types.Var]inspector.Cursor{},
		}
	})
}

// A Site is a statement from which the questions are asked.
type Site struct {
	*Analysis
	at inspector.Cursor
	// replaced is that statement and those around it that a rewrite replaces, whose own uses do not count.
	replaced match.Span
}

// Site returns the statement at as a Site.
func (p *Analysis) Site(at inspector.Cursor, replaced match.Span) Site { return Site{p, at, replaced} }

// Horizon returns the position that is passed only after the statement's last run in
// one life of v: the end of the outermost loop that v outlives.
func (s Site) Horizon(v *types.Var) token.Pos {
	if s.vars.JumpsAround(s.at.Node().Pos()) {
		return place.Never
	}
	end := s.at.Node().End()
	for outer := range s.at.Parent().Enclosing((*ast.ForStmt)(nil), (*ast.RangeStmt)(nil), (*ast.FuncLit)(nil)) {
		scope := outer.Node()
		switch n := scope.(type) {
		case *ast.ForStmt:
			scope = n.Body
		case *ast.RangeStmt:
			scope = n.Body
		}
		if syntax.Contains(scope, v.Pos()) {
			break
		}
		if _, isClosure := scope.(*ast.FuncLit); isClosure {
			return place.Never
		}
		end = scope.End()
	}
	return end
}

// RunsOnce reports whether the statement runs at most once in one life of v.
func (s Site) RunsOnce(v *types.Var) bool { return s.Horizon(v) == s.at.Node().End() }

// memo returns cache[key], computing it at most once. While that is under way
// the answer is false, which ends a recursion on the cautious side.
func memo[K comparable](cache map[K]bool, key K, compute func() bool) bool {
	answer, known := cache[key]
	if !known {
		cache[key] = false
		answer = compute()
		cache[key] = answer
	}
	return answer
}
