package loopfilter

import (
	"go/ast"
	"go/token"
	"go/types"
	"math"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// A loop is a for statement read as a source, stages and a tail:
//
//	for _, m := range roster {      source
//		if m.closed { continue }    stage: a guard
//		name := m.name()            stage: steps
//		if name != "" {             stage: a guard
//			out = append(out, name) tail, which ends in the sink
//		}
//	}
type loop struct {
	*pass
	source
	stmt  ast.Stmt
	body  *ast.BlockStmt
	at    inspector.Cursor // of stmt, or of its label
	label *ast.LabeledStmt

	// stages is empty or ends in a guard.
	stages []stage
	// tail is what runs for an element that passes every guard. It is not empty.
	tail []ast.Stmt
	// copied is the right side of a first statement such as v := s[i] or
	// v := v, whose variable then counts as the loop's value.
	copied ast.Expr

	// idiom, if set, is the loop with the statements that take views of its source for it.
	idiom span

	// Several rules ask for [loop.building] and [loop.search].
	parsedSink, parsedSearch bool
	sinkBuilds               *building
	searches                 *search
}

// A stage is either a run of steps or a guard.
type stage struct {
	steps []ast.Stmt

	guard *ast.IfStmt
	skips bool       // the guard's condition drops the element rather than keeps it
	rest  []ast.Stmt // what follows for an element that is kept
}

func (p *pass) parseLoop(at inspector.Cursor) *loop {
	stmt := at.Node().(ast.Stmt)
	if !mayHaveSink(bodyOf(stmt).List) {
		return nil
	}
	src, body := p.parseSource(at)
	if body == nil {
		return nil
	}
	l := &loop{pass: p, source: src, stmt: stmt, body: body, at: at}
	if label, ok := at.Parent().Node().(*ast.LabeledStmt); ok {
		l.at, l.label = at.Parent(), label
	}
	l.tail = body.List
	if len(l.tail) > 1 && l.adoptCopy(l.tail[0]) {
		l.tail = l.tail[1:]
	}
	for l.takeGuard() {
	}
	if last := len(l.tail) - 1; last > 0 && l.branches(l.tail[last], token.CONTINUE) {
		l.tail = l.tail[:last]
	}
	return l
}

// bodyOf returns the body of stmt if that is a loop, and otherwise nil.
func bodyOf(stmt ast.Stmt) *ast.BlockStmt {
	switch stmt := stmt.(type) {
	case *ast.RangeStmt:
		return stmt.Body
	case *ast.ForStmt:
		return stmt.Body
	}
	return nil
}

// mayHaveSink rules out most loops on syntax alone. Every rule needs a guard, or
// a body that ends in an assignment.
func mayHaveSink(body []ast.Stmt) bool {
	if len(body) == 0 {
		return false
	}
	switch body[len(body)-1].(type) {
	case *ast.AssignStmt, *ast.IncDecStmt, *ast.BranchStmt:
		return true
	}
	return mayHaveGuard(body)
}

func mayHaveGuard(body []ast.Stmt) bool {
	for i, stmt := range body {
		if guard, ok := stmt.(*ast.IfStmt); ok && (i == len(body)-1 || endsInBranch(guard.Body.List)) {
			return true
		}
	}
	return false
}

func endsInBranch(stmts []ast.Stmt) bool {
	if len(stmts) == 0 {
		return false
	}
	_, ok := stmts[len(stmts)-1].(*ast.BranchStmt)
	return ok
}

// adoptCopy makes v the loop's value if stmt is v := s[i] or v := v.
func (l *loop) adoptCopy(stmt ast.Stmt) bool {
	lhs, rhs, _ := assignment(stmt, token.DEFINE)
	v := l.variable(lhs)
	if v == nil {
		return false
	}
	if l.value == nil && l.isIndexing(rhs) {
		l.rereads = true
	} else if !l.is(rhs, l.value) || v.Name() != l.value.Name() {
		return false
	}
	l.value, l.copied = v, rhs
	return true
}

// takeGuard moves the first guard of the tail, and the steps before it, to the stages.
func (l *loop) takeGuard() bool {
	for i, stmt := range l.tail {
		guard, ok := stmt.(*ast.IfStmt)
		if !ok {
			continue
		}
		s := l.parseGuard(guard, l.tail[i+1:])
		if len(s.rest) == 0 {
			continue
		}
		if i > 0 {
			l.stages = append(l.stages, stage{steps: l.tail[:i]})
		}
		l.stages, l.tail = append(l.stages, s), s.rest
		return true
	}
	return false
}

// parseGuard reads an if statement with the statements after it. The result has
// no rest if it is not a guard.
func (l *loop) parseGuard(guard *ast.IfStmt, after []ast.Stmt) stage {
	skips := func(block *ast.BlockStmt) bool {
		return len(block.List) == 1 && l.branches(block.List[0], token.CONTINUE)
	}
	otherwise, isBlock := guard.Else.(*ast.BlockStmt)
	switch {
	case guard.Else == nil && skips(guard.Body):
		return stage{guard: guard, skips: true, rest: after}
	case len(after) > 0:
	case guard.Else == nil, isBlock && skips(otherwise):
		return stage{guard: guard, rest: guard.Body.List}
	case isBlock && (len(guard.Body.List) == 0 || skips(guard.Body)):
		return stage{guard: guard, skips: true, rest: otherwise.List}
	}
	return stage{}
}

// branches reports whether stmt is a break or continue, as tok says, of this loop.
func (l *loop) branches(stmt ast.Stmt, tok token.Token) bool {
	branch, ok := stmt.(*ast.BranchStmt)
	return ok && branch.Tok == tok && (branch.Label == nil || l.label != nil && branch.Label.Name == l.label.Label.Name)
}

// sink returns the last statement of the tail.
func (l *loop) sink() ast.Stmt { return l.tail[len(l.tail)-1] }

func (l *loop) guarded() bool { return len(l.stages) > 0 }

// onlyGuard returns the one stage, if that is a guard with no init statement.
func (l *loop) onlyGuard() (stage, bool) {
	if len(l.stages) != 1 || l.stages[0].guard.Init != nil {
		return stage{}, false
	}
	return l.stages[0], true
}

// code returns the statements and conditions of stages.
func code(stages []stage) []ast.Node {
	var nodes []ast.Node
	for _, s := range stages {
		nodes = append(nodes, nodesOf(s.steps)...)
		if s.guard != nil && s.guard.Init != nil {
			nodes = append(nodes, s.guard.Init)
		}
		if s.guard != nil {
			nodes = append(nodes, s.guard.Cond)
		}
	}
	return nodes
}

// sibling returns the statement n places after the loop, or before it if n is
// negative, or nil.
func (l *loop) sibling(n int) ast.Stmt {
	at, ok := l.at, true
	for ; n > 0 && ok; n-- {
		at, ok = at.NextSibling()
	}
	for ; n < 0 && ok; n++ {
		at, ok = at.PrevSibling()
	}
	if !ok {
		return nil
	}
	here, _ := l.at.ParentEdge()
	if there, _ := at.ParentEdge(); there != here {
		return nil // the expressions or the communication of a case
	}
	stmt, _ := at.Node().(ast.Stmt)
	return stmt
}

// isIndexing reports whether e is s[i], for the loop's own s and i. In a map
// whose keys may be NaN, that is not always the loop's element.
func (l *loop) isIndexing(e ast.Expr) bool {
	index, ok := as[*ast.IndexExpr](e)
	if !ok || !l.is(index.Index, l.key) || !l.same(index.X, l.from) {
		return false
	}
	_, commaOK := l.Info.TypeOf(index).(*types.Tuple)
	return !commaOK && equalsItself(l.keyType)
}

// isElement reports whether e spells the current element.
func (l *loop) isElement(e ast.Expr) bool { return l.is(e, l.value) || l.isIndexing(e) }

// equalsItself reports whether v == v for every v of the comparable type t.
func equalsItself(t types.Type) bool {
	switch t := t.Underlying().(type) {
	case *types.Array:
		return equalsItself(t.Elem())
	case *types.Struct:
		return !slices.ContainsFunc(slices.Collect(t.Fields()), func(f *types.Var) bool { return !equalsItself(f.Type()) })
	}
	return !types.IsInterface(t) && !typekind.IsBasic(t, types.IsFloat|types.IsComplex)
}

// declaredInside reports whether obj is a loop variable or a temporary.
func (l *loop) declaredInside(obj types.Object) bool {
	return obj.Pkg() == l.Types && syntax.Contains(l.stmt, obj.Pos())
}

// invariant reports whether e has no part that the loop declares.
func (l *loop) invariant(e ast.Expr) bool { return !l.mentionsAny(l.declaredInside, e) }

// horizon returns the position that is passed only after the loop's last run in
// one life of v: the end of the outermost loop that v outlives.
func (l *loop) horizon(v *types.Var) token.Pos {
	const never = token.Pos(math.MaxInt32)
	if l.vars.Jumps(l.stmt.Pos()) {
		return never
	}
	end := l.stmt.End()
	for outer := range l.at.Parent().Enclosing((*ast.ForStmt)(nil), (*ast.RangeStmt)(nil), (*ast.FuncLit)(nil)) {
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
			return never
		}
		end = scope.End()
	}
	return end
}

// runsOnce reports whether the loop runs at most once in one life of v.
func (l *loop) runsOnce(v *types.Var) bool { return l.horizon(v) == l.stmt.End() }

// usedAfter reports whether the local variable v is mentioned after pos.
func (p *pass) usedAfter(v *types.Var, pos token.Pos) bool {
	uses := p.Uses(v)
	return len(uses) > 0 && uses[len(uses)-1].Node().Pos() >= pos
}
