package loopfilter

import (
	"errors"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/funclint/funclint/internal/proof/syntax"
)

// A block collects the statements of a closure. The loop's nested scopes become
// one, which the parameters share too, so it watches for names that meet.
type block struct {
	*writer
	lines    []string
	declared map[string]types.Object
}

func (w *writer) newBlock() *block {
	b := &block{writer: w, declared: map[string]types.Object{}}
	for _, p := range w.parameters() {
		if p.v != nil && (p.v != w.key || w.usesKey) {
			b.declared[p.v.Name()] = p.v
		}
	}
	return b
}

func (b *block) add(lines ...string) { b.lines = append(b.lines, lines...) }

func (b *block) closure(code []ast.Node, results string) closure {
	return closure{"func(" + b.parameterList(code) + ") " + results, b.lines}
}

// groups splits the stages into runs of steps, and runs of guards that can share an if statement.
func (l *loop) groups() [][]stage {
	var all [][]stage
	for i, s := range l.stages {
		if i > 0 && s.guard != nil && s.guard.Init == nil && l.stages[i-1].guard != nil && !hidesNames(all[len(all)-1][0]) && !l.explainedApart(i) {
			all[len(all)-1] = append(all[len(all)-1], s)
		} else {
			all = append(all, []stage{s})
		}
	}
	return all
}

// explainedApart reports whether the i'th stage and the skipping guard before
// it both have comments, which would run together if the two were merged.
func (l *loop) explainedApart(i int) bool {
	previous := l.stages[i-1]
	between := l.lineEnd(previous.guard.End())
	return previous.skips && previous.guard.Else == nil && len(l.Comments(l.lineEnd(l.body.Lbrace), between)) > 0 &&
		len(l.Comments(between, l.guardEnd(l.stages[i]))) > 0
}

// guardEnd returns the end of the last line that belongs to a guard rather than to what it lets through.
func (l *loop) guardEnd(s stage) token.Pos {
	if s.skips {
		return l.lineEnd(s.guard.Body.Rbrace)
	}
	return l.lineEnd(s.guard.Body.Lbrace)
}

// hidesNames reports whether s declares names that later stages cannot see.
func hidesNames(s stage) bool { return s.skips && s.guard.Init != nil && s.guard.Else == nil }

// allButLastGuards writes the stages up to the last run of guards, which it
// returns. For an element that is dropped they return dropped.
func (b *block) allButLastGuards(dropped string) []stage {
	all := b.groups()
	for _, group := range all[:len(all)-1] {
		if group[0].guard == nil {
			b.steps(group[0].steps)
		} else {
			b.leaveUnless(group, b.predeclared(dropped))
		}
	}
	return all[len(all)-1]
}

// leaveUnless writes an if statement that returns dropped unless guards hold.
func (b *block) leaveUnless(guards []stage, dropped string) {
	init := ""
	if first := guards[0]; first.guard.Init != nil && b.outlives(first.guard.Init, guards[len(guards)-1]) {
		b.hoist(first)
	} else if first.guard.Init != nil {
		init = b.text(first.guard.Init) + "; "
	}
	b.beforeGuards(guards)
	b.add("if "+init+b.condition(guards, false)+" {", "return "+dropped, "}")
}

// outlives reports whether a variable that init declares is used after the guard last.
func (b *block) outlives(init ast.Stmt, last stage) bool {
	return slices.ContainsFunc(b.definitions(init), func(obj types.Object) bool {
		v, ok := obj.(*types.Var)
		return ok && b.usedAfter(v, last.guard.Cond.End())
	})
}

// canHoist reports whether the init statement of a guard can
// stand on a line of its own and leave every name with its meaning.
func (b *block) canHoist(s stage) bool {
	init := s.guard.Init
	return b.clash(init) == "" && !slices.ContainsFunc(b.definitions(init), func(obj types.Object) bool {
		hidden := func(used types.Object) bool {
			declaredLater := syntax.Contains(b.body, used.Pos()) && used.Pos() > init.Pos()
			return used.Name() == obj.Name() && used.Parent() != nil && !declaredLater
		}
		return hidesNames(s) && slices.ContainsFunc(b.code, func(n ast.Node) bool { return n.Pos() > s.guard.End() && b.mentionsAny(hidden, n) })
	})
}

// hoist writes the init statement of a guard, if it has one, on a line of its own.
func (b *block) hoist(s stage) {
	init := s.guard.Init
	if init == nil {
		return
	}
	if !b.canHoist(s) {
		b.fix.Fail(errors.New("a name would be declared twice, or hide another: line " + strconv.Itoa(b.Line(init.Pos()))))
	}
	b.add(b.commentsBefore(init.Pos())...)
	b.declare(init)
	b.add(b.text(init))
}

// beforeGuards writes the comments above and within guards.
func (b *block) beforeGuards(guards []stage) {
	b.add(b.commentsBefore(b.guardEnd(guards[len(guards)-1]))...)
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
	b.placed = max(b.placed, to)
	b.add(b.textBetween(from, to) + b.trailingComment(to))
}

// finish writes the statement that takes the place of the sink.
func (b *block) finish(text string) {
	sink := b.sink()
	b.add(b.commentsBefore(sink.Pos())...)
	b.add(text + b.trailingComment(sink.End()))
}

func (b *block) trailingComment(pos token.Pos) string {
	comments := b.commentsBefore(b.lineEnd(pos))
	if len(comments) == 0 {
		return ""
	}
	return " " + strings.Join(comments, " ")
}

// declare enters the names that stmt declares in the closure's block.
func (b *block) declare(stmt ast.Stmt) {
	if name := b.clash(stmt); name != "" {
		b.fix.Fail(errors.New("a name would be declared twice: " + name))
	}
	for _, obj := range b.definitions(stmt) {
		b.declared[obj.Name()] = obj
	}
}

// clash returns a name that stmt cannot declare in the closure's block, or "".
func (b *block) clash(stmt ast.Stmt) string {
	objects := b.definitions(stmt)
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
		!b.effects.Addressed(v) && !b.effects.Captured(v) && !b.usedAfter(v, at.End())
}

// definitions returns what stmt declares in the block that holds it.
func (p *pass) definitions(stmt ast.Stmt) []types.Object {
	var names []*ast.Ident
	switch stmt := stmt.(type) {
	case *ast.AssignStmt:
		for _, lhs := range stmt.Lhs {
			if id, ok := lhs.(*ast.Ident); ok {
				names = append(names, id)
			}
		}
	case *ast.DeclStmt:
		for _, spec := range stmt.Decl.(*ast.GenDecl).Specs {
			if values, ok := spec.(*ast.ValueSpec); ok {
				names = append(names, values.Names...)
			} else {
				names = append(names, spec.(*ast.TypeSpec).Name)
			}
		}
	}
	var objects []types.Object
	for _, name := range names {
		if obj := p.Info.Defs[name]; obj != nil && name.Name != "_" {
			objects = append(objects, obj)
		}
	}
	return objects
}
