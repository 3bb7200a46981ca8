package write

import (
	"errors"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// A block collects the statements of a closure. The loop's nested scopes become
// one, which the parameters share too, so it watches for names that meet.
type block struct {
	*Writer
	lines    []string
	guards   int // how many if statements it has
	declared map[string]types.Object
}

func (w *Writer) newBlock() *block {
	b := &block{Writer: w, declared: map[string]types.Object{}}
	for _, p := range w.parameters() {
		if p.v != nil && (p.v != w.loop.Key || w.loop.UsesKey) {
			b.declared[p.v.Name()] = p.v
		}
	}
	return b
}

func (b *block) add(lines ...string) { b.lines = append(b.lines, lines...) }

func (b *block) closure(code []ast.Node, results string) Closure {
	return Closure{"func(" + b.parameterList(code) + ") " + results, b.lines}
}

// groups splits the stages into runs of steps, and runs of guards that share a
// condition. That of the last run says whether an element is kept or, unless kept,
// whether it is dropped. Those of the others say whether it is dropped.
//
// Guards are merged only if that rewords none of them: a reader can check
// p != nil && p.ok against the loop, but not (!a || b) && !c.
func (w *Writer) groups(kept bool) [][]loop.Stage {
	stages := w.loop.Stages
	var all [][]loop.Stage
	for end := len(stages); end > 0; kept = false {
		plain := func(s loop.Stage) bool {
			return s.Guard != nil && (s.Skips != kept || !isCompound(s.Guard.Cond) && w.loop.HasPlainOpposite(s.Guard.Cond))
		}
		i := end - 1
		for i > 0 && plain(stages[i]) && plain(stages[i-1]) && stages[i].Guard.Init == nil && !hidesNames(stages[i-1]) && !explainedApart(w.loop.Loop, i) {
			i--
		}
		all, end = append(all, stages[i:end]), i
	}
	slices.Reverse(all)
	return all
}

// needsRewording reports whether the condition of g, to say what kept asks for,
// would have to be turned inside out, as a || b is in !a && !b.
func (w *Writer) needsRewording(g loop.Stage, kept bool) bool {
	return g.Skips == kept && isCompound(g.Guard.Cond) && !w.loop.HasPlainOpposite(g.Guard.Cond)
}

func isCompound(e ast.Expr) bool {
	binary, ok := match.As[*ast.BinaryExpr](e)
	return ok && (binary.Op == token.LAND || binary.Op == token.LOR)
}

// explainedApart reports whether the i'th stage and the skipping guard before
// it both have comments, which would run together if the two were merged.
func explainedApart(l *loop.Loop, i int) bool {
	previous := l.Stages[i-1]
	between := l.LineEnd(previous.Guard.End())
	return previous.Skips && previous.Guard.Else == nil && len(l.Comments(l.LineEnd(l.Body.Lbrace), between)) > 0 &&
		len(l.Comments(between, guardEnd(l, l.Stages[i]))) > 0
}

// guardEnd returns the end of the last line that belongs to a guard rather than to what it lets through.
func guardEnd(l *loop.Loop, s loop.Stage) token.Pos {
	if s.Skips {
		return l.LineEnd(s.Guard.Body.Rbrace)
	}
	return l.LineEnd(s.Guard.Body.Lbrace)
}

// hidesNames reports whether s declares names that later stages cannot see.
func hidesNames(s loop.Stage) bool { return s.Skips && s.Guard.Init != nil && s.Guard.Else == nil }

// allButLastGuards writes the stages up to the last run of guards, which it
// returns. For an element that is dropped they return dropped.
func (b *block) allButLastGuards(kept bool, dropped string) []loop.Stage {
	all := b.groups(kept)
	for _, group := range all[:len(all)-1] {
		if group[0].Guard == nil {
			b.steps(group[0].Steps)
		} else {
			b.leaveUnless(group, dropped)
		}
	}
	return all[len(all)-1]
}

// leaveUnless writes an if statement that returns dropped unless guards hold.
func (b *block) leaveUnless(guards []loop.Stage, dropped string) {
	b.open(guards, false)
	if last := guards[len(guards)-1]; last.Skips {
		b.add(b.commentsBefore(guardEnd(b.loop.Loop, last))...) // They say why the element is dropped.
	}
	b.add("return "+dropped, "}")
}

// open starts an if statement for the elements that guards keep or, unless kept, drop.
func (b *block) open(guards []loop.Stage, kept bool) {
	init := ""
	if first := guards[0]; first.Guard.Init != nil && !kept && b.outlives(first.Guard.Init, guards[len(guards)-1]) {
		b.hoist(first)
	} else if first.Guard.Init != nil {
		init = b.text(first.Guard.Init) + "; "
	}
	b.add(b.commentsBefore(b.loop.LineEnd(guards[len(guards)-1].Guard.Body.Lbrace))...)
	b.add("if " + init + b.condition(guards, kept) + " {")
	b.guards++
}

// outlives reports whether a variable that init declares is used after the guard last.
func (b *block) outlives(init ast.Stmt, last loop.Stage) bool {
	return slices.ContainsFunc(b.loop.Definitions(init), func(obj types.Object) bool {
		v, ok := obj.(*types.Var)
		return ok && b.loop.UsedAfter(v, last.Guard.Cond.End())
	})
}

// canHoist reports whether the init statement of a guard can
// stand on a line of its own and leave every name with its meaning.
func (b *block) canHoist(s loop.Stage) bool {
	init := s.Guard.Init
	return b.clash(init) == "" && !slices.ContainsFunc(b.loop.Definitions(init), func(obj types.Object) bool {
		hidden := func(used types.Object) bool {
			declaredLater := syntax.Contains(b.loop.Body, used.Pos()) && used.Pos() > init.Pos()
			return used.Name() == obj.Name() && used.Parent() != nil && !declaredLater
		}
		return hidesNames(s) && slices.ContainsFunc(b.loop.Code, func(n ast.Node) bool { return n.Pos() > s.Guard.End() && b.loop.MentionsAny(hidden, n) })
	})
}

// hoist writes the init statement of a guard, if it has one, on a line of its own.
func (b *block) hoist(s loop.Stage) {
	init := s.Guard.Init
	if init == nil {
		return
	}
	if !b.canHoist(s) {
		b.Fix.Fail(errors.New("a name would be declared twice, or hide another: line " + strconv.Itoa(b.loop.Line(init.Pos()))))
	}
	b.add(b.commentsBefore(init.Pos())...)
	b.declare(init)
	b.add(b.text(init))
}

// beforeGuards writes the comments above and within guards.
func (b *block) beforeGuards(guards []loop.Stage) {
	b.add(b.commentsBefore(guardEnd(b.loop.Loop, guards[len(guards)-1]))...)
}

func (b *block) steps(steps []ast.Stmt) {
	if len(steps) == 0 {
		return
	}
	from, to := steps[0].Pos(), steps[len(steps)-1].End()
	b.add(b.commentsBefore(from)...)
	for _, stmt := range steps {
		b.declare(stmt)
	}
	b.Placed = max(b.Placed, to)
	b.add(b.textBetween(from, to) + b.trailingComment(to))
}

// finish writes the statement that takes the place of the sink.
func (b *block) finish(text string) {
	sink := b.loop.Sink()
	b.add(b.commentsBefore(sink.Pos())...)
	b.add(text + b.trailingComment(sink.End()))
}

func (b *block) trailingComment(pos token.Pos) string {
	comments := b.commentsBefore(b.loop.LineEnd(pos))
	if len(comments) == 0 {
		return ""
	}
	return " " + strings.Join(comments, " ")
}

// declare enters the names that stmt declares in the closure's block.
func (b *block) declare(stmt ast.Stmt) {
	if name := b.clash(stmt); name != "" {
		b.Fix.Fail(errors.New("a name would be declared twice: " + name))
	}
	for _, obj := range b.loop.Definitions(stmt) {
		b.declared[obj.Name()] = obj
	}
}

// clash returns a name that stmt cannot declare in the closure's block, or "".
func (b *block) clash(stmt ast.Stmt) string {
	objects := b.loop.Definitions(stmt)
	_, isShort := stmt.(*ast.AssignStmt)
	mayReuse := isShort && slices.ContainsFunc(objects, func(obj types.Object) bool { return b.declared[obj.Name()] == nil })
	for _, obj := range objects {
		if earlier := b.declared[obj.Name()]; earlier != nil && (!mayReuse || !b.canShare(earlier, obj, stmt)) {
			return obj.Name()
		}
	}
	return ""
}

// canShare reports whether one variable can do for both, as with the ok of two lookups.
func (b *block) canShare(earlier, later types.Object, at ast.Stmt) bool {
	v, ok := earlier.(*types.Var)
	return ok && types.Identical(v.Type(), later.Type()) &&
		!b.loop.Vars.Addressed(v) && !b.loop.Vars.Captured(v) && !b.loop.UsedAfter(v, at.End())
}
