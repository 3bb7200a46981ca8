package loopfilter

import (
	"fmt"
	"go/ast"
	"go/token"

	"github.com/funclint/funclint/internal/rule"
)

var replaceAllRule = &rule.Rule{
	Name:    "replace-all",
	Summary: "a loop that replaces each element by a function of it becomes seq.MapInPlace",
	Why:     "The call has no index to get wrong.",
	Before: `import "strings"

func trim(words []string) {
	for i, w := range words {
		words[i] = strings.TrimSpace(w)
	}
}`,
	After: `import (
	"strings"

	"example.com/m/internal/seq"
)

func trim(words []string) {
	seq.MapInPlace(words, strings.TrimSpace)
}`,
	Example: rule.Example{Pipeline: true},
	Go:      "go1.18",
	Fix:     rule.SafeFix,
	Safety:  "It needs seq. Computing a new element must not be able to put another slice in the place of this one.",
	Nodes:   loops,
	Check:   each(replaceAll),
}

// replaceAll rewrites
//
//	for i, v := range s { s[i] = f(v) }
//	for i := range s { s[i] *= x }
func replaceAll(l *loop) (*rule.Finding, error) {
	assign, ok := l.sink().(*ast.AssignStmt)
	if !ok || !l.indexed() || l.order != forwards || l.guarded() || len(assign.Lhs) != 1 || !l.isIndexing(assign.Lhs[0]) {
		return nil, nil
	}
	steps, value := l.inlineLastStep(l.tail[:len(l.tail)-1], ast.Unparen(assign.Rhs[0]))
	updates := assign.Tok != token.ASSIGN
	if !updates && l.invariant(value) {
		return nil, nil
	}
	if err := l.needsSeq(); err != nil {
		return nil, err
	}

	f, err := l.lift(append(nodesOf(steps), value)...)
	if err != nil {
		return nil, err
	}
	if updates {
		if f.mayWriteElements() || !f.intact(l.value) || len(steps) > 0 {
			return nil, f.mayChange(assign.Lhs[0])
		}
		slot, _ := l.at.FindNode(ast.Unparen(assign.Lhs[0]))
		f.reads, f.code = append(f.reads, slot), append(f.code, slot.Node())
	}
	if err := firstError(f.needsOnlyElement(), f.checkSourceStays(), f.checkExtraCopy()); err != nil {
		return nil, err
	}

	w := f.writer(passElement)
	var replacer closure
	if updates {
		replacer = w.updater(assign.Tok, value)
	} else {
		replacer = w.mapper(steps, value, l.elem)
	}
	c := newCall(w.piped("MapInPlace"), nil, []string{w.collection()}, replacer)
	return w.replace(l.span(), l.layOut(c), fmt.Sprintf("loop only replaces each element of %s; use seq.MapInPlace", short(l.from)), "")
}

// updater writes a function that returns what element op= operand would leave.
func (w *writer) updater(assignOp token.Token, operand ast.Expr) closure {
	op := assignOp - token.ADD_ASSIGN + token.ADD // the two runs of tokens are in the same order
	b := w.newBlock()
	b.finish("return " + w.element + " " + op.String() + " " + w.holds(operand).under(op.Precedence()+1))
	return b.closure(w.code, w.typeName(w.elem))
}
