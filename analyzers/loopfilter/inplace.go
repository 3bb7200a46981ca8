package loopfilter

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/analyzers/loopfilter/internal/write"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/rule"
)

var inPlaceRule = forLoops(inPlace, &rule.Rule{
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
})

// A compaction is a loop that moves the elements that it keeps to the front of its source.
type compaction struct {
	match.Span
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
func inPlace(l *loop.Loop) (*rule.Finding, error) {
	if l.Kind != loop.FromSlice || !l.Guarded() || !l.Same(l.From, l.From) {
		return nil, nil
	}
	if zeroes, ok := deletesCurrent(l); ok {
		return deleteInPlace(l, zeroes)
	}
	c := compactionByAppend(l)
	if c == nil {
		c = compactionByIndex(l)
	}
	if c == nil {
		return nil, nil
	}

	whole := *l
	whole.Idiom = c.Span
	f, err := whole.Lift(c.element)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(f.NeedsOnlyElement(), checkCompaction(f, c)); err != nil {
		return nil, err
	}
	risk := ""
	if (!c.clears || !l.AtLeast(l.Stmt.Pos(), "go1.22")) && !tailUnseen(f, c.Last, c.receiver) {
		risk = tailRisk(l.From)
	}
	if f.MayWriteElements() {
		risk = loop.JoinRisks(risk, "a change that the condition makes to its element of "+match.Short(l.From)+" may stick")
	}

	w := write.New(f, loop.PassElement)
	replacement := write.NewCall(w.Slices("DeleteFunc"), l.CollectionType(), []string{w.Collection()}, w.Predicate(false))
	text := write.LayOut(l, replacement.Within("return ", ""))
	if c.receiver != nil {
		text = w.Assign(c.receiver, c.op, replacement)
	}
	return w.Replace(c.Span, text, inPlaceMessage(l, replacement), risk)
}

func inPlaceMessage(l *loop.Loop, c write.Call) string {
	return fmt.Sprintf("loop only filters %s in place; use %s", match.Short(l.From), c.Name)
}

func tailRisk(s ast.Expr) string {
	return "the elements past the new length are zeroed, which another slice of " + match.Short(s) + " could see"
}

func compactionByAppend(l *loop.Loop) *compaction {
	if _, start, _ := match.Setting(l.Sibling(-1)); !isPrefix(l, start, func(n ast.Expr) bool { return l.IsInt(n, 0) }) {
		return nil
	}
	b := l.Building()
	if b == nil || b.Stored || !l.CopiesElement(b) || b.Local == nil || b.Setter == nil || !match.Declares(b.Setter) ||
		!types.Identical(b.Typ, l.CollectionType()) {
		return nil
	}
	c := &compaction{Span: match.Span{First: b.Setter, Last: l.Stmt}, element: b.Value, receiver: b.Expr, op: " := "}
	next := 1
	if c.clears = clearsFrom(l, l.Sibling(1), func(n ast.Expr) bool { return l.Is(l.LengthOf(n), b.Local) }); c.clears {
		c.Last, next = l.Sibling(1), 2
	}
	if l.Mentions(b.Local, loop.CodeOf(l.Stages)...) || !l.UsedAfter(b.Local, c.Last.End()) {
		return nil
	}
	if stmt := l.Sibling(next); stmt != nil && !l.UsedAfter(b.Local, stmt.End()) && len(l.Comments(c.Last.End(), stmt.End())) == 0 {
		takeResult(l, c, stmt, func(e ast.Expr) bool { return l.Is(e, b.Local) })
	}
	return c
}

func compactionByIndex(l *loop.Loop) *compaction {
	if len(l.Tail) != 2 || l.Order != loop.Forwards {
		return nil
	}
	n := l.Variable(l.Incremented(l.Sink()))
	lhs, value, _ := match.Assignment(l.Tail[0], token.ASSIGN)
	slot, ok := lhs.(*ast.IndexExpr)
	if !ok || !l.Is(slot.Index, n) || !l.Same(slot.X, l.From) || !l.IsElement(value) ||
		!l.StartsCount(l.Sibling(-1), n) || l.Mentions(n, loop.CodeOf(l.Stages)...) {
		return nil
	}
	isCount := func(e ast.Expr) bool { return l.Is(e, n) }
	c := &compaction{Span: match.Span{First: l.Sibling(-1), Last: l.Stmt}, element: value}
	stmt := l.Sibling(1)
	if c.clears = clearsFrom(l, stmt, isCount); c.clears {
		stmt = l.Sibling(2)
	}
	if !takeResult(l, c, stmt, func(e ast.Expr) bool { return isPrefix(l, e, isCount) }) || l.UsedAfter(n, stmt.End()) {
		return nil
	}
	return c
}

// takeResult extends c over stmt if that returns or assigns just the result.
func takeResult(l *loop.Loop, c *compaction, stmt ast.Stmt, isResult func(ast.Expr) bool) bool {
	if results := match.Returned(stmt); len(results) == 1 && isResult(results[0]) {
		c.Last, c.receiver = stmt, nil
		return true
	}
	lhs, value, ok := match.Assignment(stmt, token.ASSIGN, token.DEFINE)
	if !ok || !isResult(value) || l.Variable(lhs) == nil && !l.Same(lhs, l.From) || l.Same(lhs, c.receiver) {
		return false
	}
	c.Last, c.receiver, c.op = stmt, lhs, " "+stmt.(*ast.AssignStmt).Tok.String()+" "
	return true
}

// isPrefix reports whether e is s[:n], for the source s.
func isPrefix(l *loop.Loop, e ast.Expr, isN func(ast.Expr) bool) bool {
	prefix, ok := match.As[*ast.SliceExpr](e)
	return ok && l.Same(prefix.X, l.From) && (prefix.Low == nil || l.IsInt(prefix.Low, 0)) && prefix.High != nil && isN(prefix.High) && !prefix.Slice3
}

// isSuffix reports whether e is s[n:], for the source s.
func isSuffix(l *loop.Loop, e ast.Expr, isN func(ast.Expr) bool) bool {
	suffix, ok := match.As[*ast.SliceExpr](e)
	return ok && l.Same(suffix.X, l.From) && suffix.Low != nil && isN(suffix.Low) && suffix.High == nil
}

// clearsFrom reports whether stmt zeroes the source from n on, with clear or with a loop.
func clearsFrom(l *loop.Loop, stmt ast.Stmt, isN func(ast.Expr) bool) bool {
	if call, ok := l.Builtin(match.Evaluated(stmt), "clear"); ok {
		return isSuffix(l, call.Args[0], isN)
	}
	counted, ok := stmt.(*ast.ForStmt)
	if !ok || len(counted.Body.List) != 1 {
		return false
	}
	name, start, _ := match.Assignment(counted.Init, token.DEFINE)
	i := l.Variable(name)
	cond, isTest := match.As[*ast.BinaryExpr](counted.Cond)
	lhs, zero, _ := match.Assignment(counted.Body.List[0], token.ASSIGN)
	slot, isSlot := lhs.(*ast.IndexExpr)
	return isTest && isSlot && i != nil && isN(start) && cond.Op == token.LSS && l.Is(cond.X, i) && l.Same(l.LengthOf(cond.Y), l.From) &&
		l.Is(l.Incremented(counted.Post), i) && l.Same(slot.X, l.From) && l.Is(slot.Index, i) && l.IsZero(zero, l.Elem)
}

// checkCompaction checks that the statements around the loop can merge with it.
func checkCompaction(f *loop.Lifted, c *compaction) error {
	if !f.Intact(f.Value) {
		return f.MayChange(c.element)
	}
	if byIndex := len(f.Tail) > 1; byIndex || c.clears {
		return f.CheckSourceStays()
	}
	// In q.items = kept, it is enough that q stays the same.
	if pointer := f.PointerTo(f.From); f.Same(c.receiver, f.From) && f.Variable(f.From) == nil &&
		(pointer == nil || f.Effects.Disturbs(f.Does, f.Effects.Of(pointer))) {
		return f.CheckSourceStays()
	}
	return nil
}

// tailUnseen reports whether nothing can look at the source's array past the
// result, once the statement last has assigned that to receiver.
func tailUnseen(f *loop.Lifted, last ast.Node, receiver ast.Expr) bool {
	v := f.Variable(f.From)
	return v != nil && f.Site().OwnsArray(v) && !f.Owners.Leaks(f.Code, v) && !f.Site().ResultIsExtended(receiver) && (f.Is(receiver, v) || f.Site().DeadAfter(v, last.End()))
}
