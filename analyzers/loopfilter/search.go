package loopfilter

import (
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// A search is a loop that ends at the first element to get through its guards.
type search struct {
	*loop
	// hit is what runs for that element, less a final break.
	hit    []ast.Stmt
	breaks bool
	// indexUses and elementUses are the uses that hit makes of the loop's variables.
	indexUses, elementUses []inspector.Cursor
}

// search returns the loop as a search, or nil. A loop whose hit needs a
// temporary of its stages is none: most of those are checks for an error.
func (l *loop) search() *search {
	if !l.parsedSearch {
		l.parsedSearch, l.searches = true, l.parseSearch()
	}
	return l.searches
}

func (l *loop) parseSearch() *search {
	if !l.guarded() || l.order != forwards || !leaves(l.tail) || l.branches(l.sink(), token.CONTINUE) {
		return nil
	}
	s := &search{loop: l, hit: l.tail, breaks: l.branches(l.sink(), token.BREAK)}
	if s.breaks {
		s.hit = s.hit[:len(s.hit)-1]
	}
	stages := code(l.stages)
	fromStages := func(obj types.Object) bool { return obj.Pkg() == l.Types && inAny(stages, obj.Pos()) }
	if len(s.hit) == 0 || len(s.hit) > maxHitStatements || l.mentionsAny(fromStages, nodesOf(s.hit)...) || s.branchesEarly() {
		return nil
	}
	s.indexUses, s.elementUses = s.usesInHit(l.key), s.usesInHit(l.value)
	return s
}

// maxHitStatements is the length past which the hit, not the search, is the point of a loop.
const maxHitStatements = 4

func (s *search) usesInHit(v *types.Var) []inspector.Cursor {
	if v == nil {
		return nil
	}
	var uses []inspector.Cursor
	for at := range s.at.Preorder((*ast.Ident)(nil)) {
		if name := at.Node().(*ast.Ident); name.Pos() >= s.hit[0].Pos() && name.Name == v.Name() && s.Info.Uses[name] == v {
			uses = append(uses, at)
		}
	}
	return uses
}

// branchesEarly reports whether the hit has a break or continue of this loop, or a label.
func (s *search) branchesEarly() bool {
	hit := span{s.hit[0], s.hit[len(s.hit)-1]}
	for at := range s.at.Preorder((*ast.BranchStmt)(nil), (*ast.LabeledStmt)(nil)) {
		if !hit.holds(at.Node().Pos()) {
			continue
		}
		branch, ok := at.Node().(*ast.BranchStmt)
		if !ok || branch.Label == nil && branchTarget(at, branch.Tok) == s.stmt || branch.Label != nil && s.branches(branch, branch.Tok) {
			return true
		}
	}
	return false
}

// returns gives the operands of the hit and of the statement after the loop,
// if each is a return statement with n of them.
func (s *search) returns(n int) (hit, miss []ast.Expr, ok bool) {
	hit, miss = returned(s.hit[0]), returned(s.sibling(1))
	return hit, miss, len(hit) == n && len(miss) == n && s.results().Len() == n
}

// sets returns the target and the value if the hit is one assignment and a break.
func (s *search) sets() (*target, ast.Expr) {
	lhs, value, ok := assignment(s.hit[0], token.ASSIGN)
	if !ok || len(s.hit) != 1 || !s.breaks {
		return nil, nil
	}
	return s.targetOf(lhs), value
}

// liftTest proves that the stages can be a predicate of the element alone.
func (l *loop) liftTest() (*lifted, error) {
	f, err := l.lift()
	if err != nil {
		return nil, err
	}
	return f, f.needsOnlyElement()
}

// lookup writes the call of slices.Index or slices.Contains, as base says, or of its Func form.
func (w *writer) lookup(base string, typ types.Type) call {
	if needle := w.needle(); needle != nil {
		w.typed = append(w.typed, needle)
		return newCall(w.slices(base), typ, []string{w.collection(), w.text(needle)})
	}
	return newCall(w.slices(base+"Func"), typ, []string{w.collection()}, w.predicate(true))
}

// needle returns x if the stages amount to element == x, for an x that can be evaluated just once.
func (w *writer) needle() ast.Expr {
	x := w.comparedWith()
	if x == nil || !types.Comparable(w.elem) || !w.Info.Types[x].IsNil() && !types.Identical(types.Default(w.Info.TypeOf(x)), w.elem) {
		return nil
	}
	if does := w.effects.Of(x); !does.Inert() || w.effects.Disturbs(w.effects.Of(w.from), does) {
		return nil
	}
	return x
}

// comparedWith returns x if the stages amount to element == x, and x is the same for each element.
func (l *loop) comparedWith() ast.Expr {
	g, ok := l.onlyGuard()
	if !ok {
		return nil
	}
	equal := token.EQL
	if g.skips {
		equal = token.NEQ
	}
	test, ok := as[*ast.BinaryExpr](g.guard.Cond)
	switch {
	case !ok || test.Op != equal:
	case l.isElement(test.X) && l.invariant(test.Y):
		return ast.Unparen(test.Y)
	case l.isElement(test.Y) && l.invariant(test.X):
		return ast.Unparen(test.X)
	}
	return nil
}

// headerWriter returns a writer whose predicate leaves its comments to go above
// the statement, since it has to fit in the header of an if or for statement.
func (f *lifted) headerWriter() *writer {
	w := f.writer(passElement)
	w.placed = f.body.Rbrace
	return w
}

// compound writes header, which must fit on a line, with stmts as its block.
func (w *writer) compound(header call, after stage, stmts []ast.Stmt) string {
	w.placed = w.guardEnd(after)
	b := &block{writer: w, declared: map[string]types.Object{}}
	b.steps(stmts)
	header = header.within("", " {\n}")
	first := strings.TrimSuffix(header.text(oneLine), "\n}")
	if strings.Count(first, "\n") > strings.Count(w.Text(w.from), "\n") {
		w.fix.Fail(readable.Fault("it adds a closure to a header"))
	}
	return gofmt(strings.TrimSuffix(first, "{") + braces(b.lines))
}

// conditional writes header with the hit as its block.
func (s *search) conditional(w *writer, header call) string {
	hit := s.hit
	switch last := hit[len(hit)-1].(type) {
	case *ast.BranchStmt:
		w.dropLabel(last)
	case *ast.ReturnStmt:
		if len(hit) > 1 && len(last.Results) == 0 && s.sibling(1) == nil && s.at.Parent().Parent() == syntax.EnclosingFunc(s.at) {
			hit = hit[:len(hit)-1] // The function ends here anyway.
		}
	}
	return w.compound(header, s.stages[len(s.stages)-1], hit)
}

// dropLabel writes branch without its label, and deletes that, if only the loop that goes made it necessary.
func (w *writer) dropLabel(branch *ast.BranchStmt) {
	label := w.Info.Uses[branch.Label]
	if branch.Tok == token.GOTO || label == nil || len(w.Uses(label)) > 1 {
		return
	}
	def, _ := w.Def(label)
	labelled := def.Parent().Node().(*ast.LabeledStmt)
	if branchTarget(w.at.Parent(), branch.Tok) != labelled.Stmt {
		return
	}
	w.subst[branch] = branch.Tok.String()
	file := w.File(labelled.Pos())
	if !file.StartsLine(labelled.Pos()) || file.LineEnd(labelled.Pos()) != labelled.Colon+1 {
		w.fix.Fail(readable.Fault("the label " + label.Name() + " would be left over"))
	}
	w.fix.Replace(file.LineStart(labelled.Pos()), file.NextLine(labelled.Pos()), "")
}

// returning writes a return of c that stands for the loop and the return after it.
func (w *writer) returning(c call) (span, string) {
	w.absorbs++
	return span{w.at.Node(), w.last()}, w.layOut(c.within("return ", ""))
}
