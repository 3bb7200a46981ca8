package loopfilter

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"

	"github.com/funclint/funclint/internal/rule"
)

var inPlaceRule = &rule.Rule{
	Name:    "in-place",
	Summary: "a loop that filters a slice within its own array becomes slices.DeleteFunc",
	Why:     "The call says that the old contents are gone, and it releases what the dropped elements pointed to.",
	Before: `import "strings"

func fields(line string) []string {
	words := strings.Split(line, ",")
	kept := words[:0]
	for _, w := range words {
		if w != "" {
			kept = append(kept, w)
		}
	}
	return kept
}`,
	After: `import (
	"slices"
	"strings"
)

func fields(line string) []string {
	words := strings.Split(line, ",")
	return slices.DeleteFunc(words, func(w string) bool { return w == "" })
}`,
	Go:  "go1.21",
	Fix: rule.SafeOrUnsafeFix,
	Safety: "slices.DeleteFunc zeroes the elements between the new length and the old. That is safe if the code already " +
		"does so, or if nothing else can refer to the array. Elsewhere the fix is unsafe.",
	Nodes: loops,
	Check: each(inPlace),
}

// A compaction is a loop that moves the elements that it keeps to the front of its source.
type compaction struct {
	span
	element ast.Expr // what is kept
	// The statement that takes the result is a return, or else assigns or declares receiver.
	receiver ast.Expr
	op       string
	clears   bool // the code zeroes the rest of the source itself
}

// inPlace rewrites
//
//	kept := s[:0]; for _, v := range s { if cond { kept = append(kept, v) } }
//	n := 0; for _, v := range s { if cond { s[n] = v; n++ } }; s = s[:n]
//	for i := 0; i < len(s); i++ { if cond { s = append(s[:i], s[i+1:]...); i-- } }
func inPlace(l *loop) (*rule.Finding, error) {
	if l.kind != fromSlice || !l.guarded() || !l.same(l.from, l.from) {
		return nil, nil
	}
	if zeroes, ok := l.deletesCurrent(); ok {
		return l.deleteInPlace(zeroes)
	}
	c := l.compactionByAppend()
	if c == nil {
		c = l.compactionByIndex()
	}
	if c == nil {
		return nil, nil
	}

	whole := *l
	whole.idiom = c.span
	f, err := whole.lift(c.element)
	if err != nil {
		return nil, err
	}
	if err := firstError(f.needsOnlyElement(), f.checkCompaction(c)); err != nil {
		return nil, err
	}
	risk := ""
	if (!c.clears || !l.AtLeast(l.stmt.Pos(), "go1.22")) && !f.tailUnseen(c.last, c.receiver) {
		risk = tailRisk(l.from)
	}
	if f.mayWriteElements() {
		risk = joinRisks(risk, "a change that the condition makes to its element of "+short(l.from)+" may stick")
	}

	w := f.writer(passElement)
	replacement := newCall(w.slices("DeleteFunc"), w.collectionType(), []string{w.collection()}, w.predicate(false))
	text := w.layOut(replacement.within("return ", ""))
	if c.receiver != nil {
		text = w.assign(c.receiver, c.op, replacement)
	}
	return w.replace(c.span, text, inPlaceMessage(l, replacement), risk)
}

func inPlaceMessage(l *loop, c call) string {
	return fmt.Sprintf("loop only filters %s in place; use %s", short(l.from), c.name)
}

func tailRisk(s ast.Expr) string {
	return "the elements past the new length are zeroed, which another slice of " + short(s) + " could see"
}

func (l *loop) compactionByAppend() *compaction {
	if _, start, _ := setting(l.sibling(-1)); !l.isPrefix(start, func(n ast.Expr) bool { return l.isInt(n, 0) }) {
		return nil
	}
	b := l.building()
	if b == nil || b.stored || !l.copiesElement(b) || b.local == nil || b.setter == nil || !declares(b.setter) ||
		!types.Identical(b.typ, l.collectionType()) {
		return nil
	}
	c := &compaction{span: span{b.setter, l.stmt}, element: b.value, receiver: b.expr, op: " := "}
	next := 1
	if c.clears = l.clearsFrom(l.sibling(1), func(n ast.Expr) bool { return l.is(l.lengthOf(n), b.local) }); c.clears {
		c.last, next = l.sibling(1), 2
	}
	if l.mentions(b.local, code(l.stages)...) || !l.usedAfter(b.local, c.last.End()) {
		return nil
	}
	if stmt := l.sibling(next); stmt != nil && !l.usedAfter(b.local, stmt.End()) && len(l.Comments(c.last.End(), stmt.End())) == 0 {
		l.takeResult(c, stmt, func(e ast.Expr) bool { return l.is(e, b.local) })
	}
	return c
}

func (l *loop) compactionByIndex() *compaction {
	if len(l.tail) != 2 || l.order != forwards {
		return nil
	}
	n := l.variable(l.incremented(l.sink()))
	lhs, value, _ := assignment(l.tail[0], token.ASSIGN)
	slot, ok := lhs.(*ast.IndexExpr)
	if !ok || !l.is(slot.Index, n) || !l.same(slot.X, l.from) || !l.isElement(value) ||
		!l.startsCount(l.sibling(-1), n) || l.mentions(n, code(l.stages)...) {
		return nil
	}
	isCount := func(e ast.Expr) bool { return l.is(e, n) }
	c := &compaction{span: span{l.sibling(-1), l.stmt}, element: value}
	stmt := l.sibling(1)
	if c.clears = l.clearsFrom(stmt, isCount); c.clears {
		stmt = l.sibling(2)
	}
	if !l.takeResult(c, stmt, func(e ast.Expr) bool { return l.isPrefix(e, isCount) }) || l.usedAfter(n, stmt.End()) {
		return nil
	}
	return c
}

// takeResult extends c over stmt if that returns or assigns just the result.
func (l *loop) takeResult(c *compaction, stmt ast.Stmt, isResult func(ast.Expr) bool) bool {
	if results := returned(stmt); len(results) == 1 && isResult(results[0]) {
		c.last, c.receiver = stmt, nil
		return true
	}
	lhs, value, ok := assignment(stmt, token.ASSIGN, token.DEFINE)
	if !ok || !isResult(value) || l.variable(lhs) == nil && !l.same(lhs, l.from) || l.same(lhs, c.receiver) {
		return false
	}
	c.last, c.receiver, c.op = stmt, lhs, " "+stmt.(*ast.AssignStmt).Tok.String()+" "
	return true
}

// isPrefix reports whether e is s[:n], for the source s.
func (l *loop) isPrefix(e ast.Expr, isN func(ast.Expr) bool) bool {
	prefix, ok := as[*ast.SliceExpr](e)
	return ok && l.same(prefix.X, l.from) && (prefix.Low == nil || l.isInt(prefix.Low, 0)) && prefix.High != nil && isN(prefix.High) && !prefix.Slice3
}

// isSuffix reports whether e is s[n:], for the source s.
func (l *loop) isSuffix(e ast.Expr, isN func(ast.Expr) bool) bool {
	suffix, ok := as[*ast.SliceExpr](e)
	return ok && l.same(suffix.X, l.from) && suffix.Low != nil && isN(suffix.Low) && suffix.High == nil
}

// clearsFrom reports whether stmt zeroes the source from n on, with clear or with a loop.
func (l *loop) clearsFrom(stmt ast.Stmt, isN func(ast.Expr) bool) bool {
	if call, ok := l.builtin(evaluated(stmt), "clear"); ok {
		return l.isSuffix(call.Args[0], isN)
	}
	counted, ok := stmt.(*ast.ForStmt)
	if !ok || len(counted.Body.List) != 1 {
		return false
	}
	name, start, _ := assignment(counted.Init, token.DEFINE)
	i := l.variable(name)
	cond, isTest := as[*ast.BinaryExpr](counted.Cond)
	lhs, zero, _ := assignment(counted.Body.List[0], token.ASSIGN)
	slot, isSlot := lhs.(*ast.IndexExpr)
	return isTest && isSlot && i != nil && isN(start) && cond.Op == token.LSS && l.is(cond.X, i) && l.same(l.lengthOf(cond.Y), l.from) &&
		l.is(l.incremented(counted.Post), i) && l.same(slot.X, l.from) && l.is(slot.Index, i) && l.isZero(zero, l.elem)
}

// checkCompaction checks that the statements around the loop can merge with it.
func (f *lifted) checkCompaction(c *compaction) error {
	if !f.intact(f.value) {
		return f.mayChange(c.element)
	}
	if byIndex := len(f.tail) > 1; byIndex || c.clears {
		return f.checkSourceStays()
	}
	// In q.items = kept, it is enough that q stays the same.
	if pointer := f.pointerTo(f.from); f.same(c.receiver, f.from) && f.variable(f.from) == nil &&
		(pointer == nil || f.effects.Disturbs(f.does, f.effects.Of(pointer))) {
		return f.checkSourceStays()
	}
	return nil
}

// tailUnseen reports whether nothing can look at the source's array past the
// result, once the statement last has assigned that to receiver.
func (f *lifted) tailUnseen(last ast.Node, receiver ast.Expr) bool {
	v := f.variable(f.from)
	return v != nil && f.ownsArray(v) && !f.leaks(v) && !f.resultIsExtended(receiver) && (f.is(receiver, v) || f.deadAfter(v, last.End()))
}
