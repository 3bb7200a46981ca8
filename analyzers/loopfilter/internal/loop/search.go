package loop

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/match"
)

// A Search is a loop that ends at the first element to get through its guards.
type Search struct {
	*Loop
	// Hit is what runs for that element, less a final break.
	Hit    []ast.Stmt
	Breaks bool
	// IndexUses and elementUses are the uses that hit makes of the loop's variables.
	IndexUses, ElementUses []inspector.Cursor
}

// Search returns the loop as a search, or nil. A loop whose hit needs a
// temporary of its stages is none: most of those are checks for an error.
func (l *Loop) Search() *Search {
	if !l.parsedSearch {
		l.parsedSearch, l.searches = true, l.parseSearch()
	}
	return l.searches
}

func (l *Loop) parseSearch() *Search {
	if !l.Guarded() || l.Order != Forwards || !match.Leaves(l.Tail) || l.Branches(l.Sink(), token.CONTINUE) {
		return nil
	}
	s := &Search{Loop: l, Hit: l.Tail, Breaks: l.Branches(l.Sink(), token.BREAK)}
	if s.Breaks {
		s.Hit = s.Hit[:len(s.Hit)-1]
	}
	stages := CodeOf(l.Stages)
	fromStages := func(obj types.Object) bool { return obj.Pkg() == l.Types && match.InAny(stages, obj.Pos()) }
	if len(s.Hit) == 0 || len(s.Hit) > maxHitStatements || l.MentionsAny(fromStages, match.NodesOf(s.Hit)...) || s.branchesEarly() {
		return nil
	}
	s.IndexUses, s.ElementUses = s.usesInHit(l.Key), s.usesInHit(l.Value)
	return s
}

// maxHitStatements is the length past which the hit, not the search, is the point of a loop.
const maxHitStatements = 4

func (s *Search) usesInHit(v *types.Var) []inspector.Cursor {
	if v == nil {
		return nil
	}
	var uses []inspector.Cursor
	for at := range s.At.Preorder((*ast.Ident)(nil)) {
		if name := at.Node().(*ast.Ident); name.Pos() >= s.Hit[0].Pos() && name.Name == v.Name() && s.Info.Uses[name] == v {
			uses = append(uses, at)
		}
	}
	return uses
}

// branchesEarly reports whether the hit has a break or continue of this loop, or a label.
func (s *Search) branchesEarly() bool {
	hit := match.Span{First: s.Hit[0], Last: s.Hit[len(s.Hit)-1]}
	for at := range s.At.Preorder((*ast.BranchStmt)(nil), (*ast.LabeledStmt)(nil)) {
		if !hit.Holds(at.Node().Pos()) {
			continue
		}
		branch, ok := at.Node().(*ast.BranchStmt)
		if !ok || branch.Label == nil && BranchTarget(at, branch.Tok) == s.Stmt || branch.Label != nil && s.Branches(branch, branch.Tok) {
			return true
		}
	}
	return false
}

// Returns gives the operands of the hit and of the statement after the loop,
// if each is a return statement with n of them.
func (s *Search) Returns(n int) (hit, miss []ast.Expr, ok bool) {
	hit, miss = match.Returned(s.Hit[0]), match.Returned(s.Sibling(1))
	return hit, miss, len(hit) == n && len(miss) == n && s.Results().Len() == n
}

// Sets returns the target and the value if the hit is one assignment and a break.
func (s *Search) Sets() (*Target, ast.Expr) {
	lhs, value, ok := match.Assignment(s.Hit[0], token.ASSIGN)
	if !ok || len(s.Hit) != 1 || !s.Breaks {
		return nil, nil
	}
	return s.TargetOf(lhs), value
}

// LiftTest proves that the stages can be a predicate of the element alone.
func (l *Loop) LiftTest() (*Lifted, error) {
	f, err := l.Lift()
	if err != nil {
		return nil, err
	}
	return f, f.NeedsOnlyElement()
}

// ComparedWith returns x if the stages amount to element == x, and x is the same for each element.
func (l *Loop) ComparedWith() ast.Expr {
	g, ok := l.OnlyGuard()
	if !ok {
		return nil
	}
	equal := token.EQL
	if g.Skips {
		equal = token.NEQ
	}
	test, ok := match.As[*ast.BinaryExpr](g.Guard.Cond)
	switch {
	case !ok || test.Op != equal:
	case l.IsElement(test.X) && l.Invariant(test.Y):
		return ast.Unparen(test.Y)
	case l.IsElement(test.Y) && l.Invariant(test.X):
		return ast.Unparen(test.X)
	}
	return nil
}
