package write

import (
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// Seek writes the call of slices.Index or slices.Contains, as base says, or of its Func form.
func (w *Writer) Seek(base string, typ types.Type) Call {
	if needle := w.needle(); needle != nil {
		w.typed = append(w.typed, needle)
		return NewCall(w.Slices(base), typ, []string{w.Collection(), w.text(needle)})
	}
	return NewCall(w.Slices(base+"Func"), typ, []string{w.Collection()}, w.Predicate(true))
}

// needle returns x if the stages amount to element == x, for an x that can be evaluated just once.
func (w *Writer) needle() ast.Expr {
	x := w.loop.ComparedWith()
	if x == nil || !types.Comparable(w.loop.Elem) || !w.loop.Info.Types[x].IsNil() && !types.Identical(types.Default(w.loop.Info.TypeOf(x)), w.loop.Elem) {
		return nil
	}
	if does := w.loop.Effects.Of(x); !does.Inert() || w.loop.Effects.Disturbs(w.loop.Effects.Of(w.loop.From), does) {
		return nil
	}
	return x
}

// ForHeader returns a writer whose predicate leaves its comments to go above
// the statement, since it has to fit in the header of an if or for statement.
func ForHeader(f *loop.Lifted) *Writer {
	w := New(f, loop.PassElement)
	w.Placed = f.Body.Rbrace
	return w
}

// Compound writes header, which must fit on a line, with stmts as its block.
func (w *Writer) Compound(header Call, after loop.Stage, stmts []ast.Stmt) string {
	w.Placed = guardEnd(w.loop.Loop, after)
	b := &block{Writer: w, declared: map[string]types.Object{}}
	b.steps(stmts)
	header = header.Within("", " {\n}")
	first := strings.TrimSuffix(header.Text(OneLine), "\n}")
	if strings.Count(first, "\n") > strings.Count(w.loop.Text(w.loop.From), "\n") {
		w.Fix.Fail(readable.Fault("it adds a closure to a header"))
	}
	return Gofmt(strings.TrimSuffix(first, "{") + Braces(b.lines))
}

// Conditional writes header with the hit as its block.
func Conditional(s *loop.Search, w *Writer, header Call) string {
	hit := s.Hit
	switch last := hit[len(hit)-1].(type) {
	case *ast.BranchStmt:
		w.dropLabel(last)
	case *ast.ReturnStmt:
		if len(hit) > 1 && len(last.Results) == 0 && s.Sibling(1) == nil && s.At.Parent().Parent() == syntax.EnclosingFunc(s.At) {
			hit = hit[:len(hit)-1] // The function ends here anyway.
		}
	}
	return w.Compound(header, s.Stages[len(s.Stages)-1], hit)
}

// dropLabel writes branch without its label, and deletes that, if only the loop that goes made it necessary.
func (w *Writer) dropLabel(branch *ast.BranchStmt) {
	label := w.loop.Info.Uses[branch.Label]
	if branch.Tok == token.GOTO || label == nil || len(w.loop.Uses(label)) > 1 {
		return
	}
	def, _ := w.loop.Def(label)
	labelled := def.Parent().Node().(*ast.LabeledStmt)
	if loop.BranchTarget(w.loop.At.Parent(), branch.Tok) != labelled.Stmt {
		return
	}
	w.subst[branch] = branch.Tok.String()
	file := w.loop.File(labelled.Pos())
	if !file.StartsLine(labelled.Pos()) || file.LineEnd(labelled.Pos()) != labelled.Colon+1 {
		w.Fix.Fail(readable.Fault("the label " + label.Name() + " would be left over"))
	}
	w.Fix.Replace(file.LineStart(labelled.Pos()), file.NextLine(labelled.Pos()), "")
}

// Returning writes a return of c that stands for the loop and the return after it.
func (w *Writer) Returning(c Call) (match.Span, string) {
	w.Absorbs++
	return match.Span{First: w.loop.At.Node(), Last: w.last()}, LayOut(w.loop.Loop, c.Within("return ", ""))
}
