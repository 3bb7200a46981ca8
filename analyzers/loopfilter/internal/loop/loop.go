package loop

import (
	"cmp"
	"errors"
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/proof/owner"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// A Loop is a for statement read as a source, stages and a tail:
//
//	for _, m := range roster {      source
//		if m.closed { continue }    stage: a guard
//		name := m.name()            stage: steps
//		if name != "" {             stage: a guard
//			out = append(out, name) tail, which ends in the sink
//		}
//	}
type Loop struct {
	*Pass
	Source
	Stmt  ast.Stmt
	Body  *ast.BlockStmt
	At    inspector.Cursor // of stmt, or of its label
	Label *ast.LabeledStmt
	Style *readable.Style

	// Stages is empty or ends in a guard.
	Stages []Stage
	// Tail is what runs for an element that passes every guard. It is not empty.
	Tail []ast.Stmt
	// copied is the right side of a first statement such as v := s[i] or
	// v := v, whose variable then counts as the loop's value.
	copied ast.Expr

	// Idiom, if set, is the loop with the statements that take views of its source for it.
	Idiom match.Span

	// Several rules ask for [Loop.Building] and [Loop.Search].
	parsedSink, parsedSearch bool
	sinkBuilds               *Building
	searches                 *Search
}

// A Stage is either a run of steps or a guard.
type Stage struct {
	Steps []ast.Stmt

	Guard *ast.IfStmt
	Skips bool       // the guard's condition drops the element rather than keeps it
	Rest  []ast.Stmt // what follows for an element that is kept
}

func (p *Pass) parseLoop(at inspector.Cursor) *Loop {
	stmt := at.Node().(ast.Stmt)
	if !mayHaveSink(BodyOf(stmt).List) {
		return nil
	}
	src, body := p.parseSource(at)
	if body == nil {
		return nil
	}
	l := &Loop{Pass: p, Source: src, Stmt: stmt, Body: body, At: at}
	if label, ok := at.Parent().Node().(*ast.LabeledStmt); ok {
		l.At, l.Label = at.Parent(), label
	}
	l.Tail = body.List
	if len(l.Tail) > 1 && l.adoptCopy(l.Tail[0]) {
		l.Tail = l.Tail[1:]
	}
	for l.takeGuard() {
	}
	if last := len(l.Tail) - 1; last > 0 && l.Branches(l.Tail[last], token.CONTINUE) {
		l.Tail = l.Tail[:last]
	}
	return l
}

// BodyOf returns the body of stmt if that is a loop, and otherwise nil.
func BodyOf(stmt ast.Stmt) *ast.BlockStmt {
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
	return MayHaveGuard(body)
}

// MayHaveGuard reports, on syntax alone, whether a loop with this body can have a guard.
func MayHaveGuard(body []ast.Stmt) bool {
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
func (l *Loop) adoptCopy(stmt ast.Stmt) bool {
	lhs, rhs, _ := match.Assignment(stmt, token.DEFINE)
	v := l.Variable(lhs)
	if v == nil {
		return false
	}
	if l.Value == nil && l.IsIndexing(rhs) {
		l.rereads = true
	} else if !l.Is(rhs, l.Value) || v.Name() != l.Value.Name() {
		return false
	}
	l.Value, l.copied = v, rhs
	return true
}

// takeGuard moves the first guard of the tail, and the steps before it, to the stages.
func (l *Loop) takeGuard() bool {
	for i, stmt := range l.Tail {
		guard, ok := stmt.(*ast.IfStmt)
		if !ok {
			continue
		}
		s := l.parseGuard(guard, l.Tail[i+1:])
		if len(s.Rest) == 0 {
			continue
		}
		if i > 0 {
			l.Stages = append(l.Stages, Stage{Steps: l.Tail[:i]})
		}
		l.Stages, l.Tail = append(l.Stages, s), s.Rest
		return true
	}
	return false
}

// parseGuard reads an if statement with the statements after it. The result has
// no rest if it is not a guard.
func (l *Loop) parseGuard(guard *ast.IfStmt, after []ast.Stmt) Stage {
	skips := func(block *ast.BlockStmt) bool {
		return len(block.List) == 1 && l.Branches(block.List[0], token.CONTINUE)
	}
	otherwise, isBlock := guard.Else.(*ast.BlockStmt)
	switch {
	case guard.Else == nil && skips(guard.Body):
		return Stage{Guard: guard, Skips: true, Rest: after}
	case len(after) > 0:
	case guard.Else == nil, isBlock && skips(otherwise):
		return Stage{Guard: guard, Rest: guard.Body.List}
	case isBlock && (len(guard.Body.List) == 0 || skips(guard.Body)):
		return Stage{Guard: guard, Skips: true, Rest: otherwise.List}
	}
	return Stage{}
}

// Branches reports whether stmt is a break or continue, as tok says, of this loop.
func (l *Loop) Branches(stmt ast.Stmt, tok token.Token) bool {
	branch, ok := stmt.(*ast.BranchStmt)
	return ok && branch.Tok == tok && (branch.Label == nil || l.Label != nil && branch.Label.Name == l.Label.Label.Name)
}

// Sink returns the last statement of the tail.
func (l *Loop) Sink() ast.Stmt { return l.Tail[len(l.Tail)-1] }

// Guarded reports whether some elements may not reach the tail.
func (l *Loop) Guarded() bool { return len(l.Stages) > 0 }

// OnlyGuard returns the one stage, if that is a guard with no init statement.
func (l *Loop) OnlyGuard() (Stage, bool) {
	if len(l.Stages) != 1 || l.Stages[0].Guard.Init != nil {
		return Stage{}, false
	}
	return l.Stages[0], true
}

// CodeOf returns the statements and conditions of stages.
func CodeOf(stages []Stage) []ast.Node {
	var nodes []ast.Node
	for _, s := range stages {
		nodes = append(nodes, match.NodesOf(s.Steps)...)
		if s.Guard != nil && s.Guard.Init != nil {
			nodes = append(nodes, s.Guard.Init)
		}
		if s.Guard != nil {
			nodes = append(nodes, s.Guard.Cond)
		}
	}
	return nodes
}

// Sibling returns the statement n places after the loop, or before it if n is
// negative, or nil.
func (l *Loop) Sibling(n int) ast.Stmt {
	at, ok := l.At, true
	for ; n > 0 && ok; n-- {
		at, ok = at.NextSibling()
	}
	for ; n < 0 && ok; n++ {
		at, ok = at.PrevSibling()
	}
	if !ok {
		return nil
	}
	here, _ := l.At.ParentEdge()
	if there, _ := at.ParentEdge(); there != here {
		return nil // the expressions or the communication of a case
	}
	stmt, _ := at.Node().(ast.Stmt)
	return stmt
}

// IsIndexing reports whether e is s[i], for the loop's own s and i. In a map
// whose keys may be NaN, that is not always the loop's element.
func (l *Loop) IsIndexing(e ast.Expr) bool {
	index, ok := match.As[*ast.IndexExpr](e)
	if !ok || !l.Is(index.Index, l.Key) || !l.Same(index.X, l.From) {
		return false
	}
	_, commaOK := l.Info.TypeOf(index).(*types.Tuple)
	return !commaOK && match.EqualsItself(l.KeyType)
}

// IsElement reports whether e spells the current element.
func (l *Loop) IsElement(e ast.Expr) bool { return l.Is(e, l.Value) || l.IsIndexing(e) }

// declaredInside reports whether obj is a loop variable or a temporary.
func (l *Loop) declaredInside(obj types.Object) bool {
	return obj.Pkg() == l.Types && syntax.Contains(l.Stmt, obj.Pos())
}

// Invariant reports whether e has no part that the loop declares.
func (l *Loop) Invariant(e ast.Expr) bool { return !l.MentionsAny(l.declaredInside, e) }

// Span returns the loop with its label.
func (l *Loop) Span() match.Span { return match.Span{First: l.At.Node(), Last: l.Stmt} }

// Site returns the loop as the place from which to ask who else holds a slice.
func (l *Loop) Site() owner.Site {
	if l.Idiom.First != nil {
		return l.Owners.Site(l.At, l.Idiom)
	}
	return l.Owners.Site(l.At, l.Span())
}

// Results returns the results of the function that holds the loop.
func (l *Loop) Results() *types.Tuple {
	return place.For(l.Package).Signature(syntax.EnclosingFunc(l.At)).Results()
}

// LineEnd returns the end of the line of pos, or of the loop's body if that is sooner.
func (l *Loop) LineEnd(pos token.Pos) token.Pos { return min(l.File(pos).LineEnd(pos), l.Body.Rbrace) }

// CollectionType returns the type of the source as an argument.
func (l *Loop) CollectionType() types.Type {
	if l.Kind == FromArray {
		return types.NewSlice(l.Elem)
	}
	return l.Info.TypeOf(l.From)
}

// NeedsGo checks that the loop's file may use the given version of Go.
func (l *Loop) NeedsGo(version string) error {
	if l.AtLeast(l.Stmt.Pos(), version) {
		return nil
	}
	return WithAdvice(errors.New("the file's Go version is too old: "+cmp.Or(l.GoVersion(l.Stmt.Pos()), "unknown")+", not "+version), "raise the go line of go.mod")
}

// maxMainJobStatements allows for a declaration or two before a loop, and a use or two after it.
const maxMainJobStatements = 5

// IsMainJob reports whether the loop is most of a short function, which the call then sums up.
func (l *Loop) IsMainJob() bool {
	body, ok := l.At.Parent().Node().(*ast.BlockStmt)
	return ok && l.At.Parent().Parent() == syntax.EnclosingFunc(l.At) && len(body.List) <= maxMainJobStatements &&
		l.Lines(body)-l.Lines(l.Stmt) <= 2*maxMainJobStatements
}

// IsTimed reports whether the loop is within another loop of a benchmark, such as for b.Loop().
func (l *Loop) IsTimed() bool {
	for range l.At.Parent().Enclosing(Nodes...) {
		return l.InBenchmark(l.Stmt.Pos())
	}
	return false
}

// NeedsKey reports whether n uses the index or key for more than reaching the element.
func (l *Loop) NeedsKey(n ast.Node) (needs bool) {
	ast.Inspect(n, func(n ast.Node) bool {
		e, _ := n.(ast.Expr)
		needs = needs || l.Is(e, l.Key)
		return !l.IsIndexing(e)
	})
	return needs
}
