package loopfilter

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// A target is where a loop builds up its result.
type target struct {
	expr  ast.Expr
	typ   types.Type
	local *types.Var // if expr is a local variable

	// setter is the statement just before the loop, if that sets the target.
	setter ast.Stmt
	// start is the value from which the target starts, if that is known and spelt out.
	start ast.Expr
	zero  bool // it starts from its zero value
	// unused is set if nothing uses local before the setter or the loop.
	unused bool
	// distant is the statement further up in the loop's block that declares local, if it can go.
	distant ast.Stmt
}

// targetOf describes e, or returns nil if it is not the same place on each iteration.
func (l *loop) targetOf(e ast.Expr) *target { return l.targetSetBy(e, l.sibling(-1)) }

func (l *loop) targetSetBy(e ast.Expr, before ast.Stmt) *target {
	if !l.same(e, e) || !l.invariant(e) {
		return nil
	}
	t := &target{expr: e, typ: l.Info.TypeOf(e)}
	if v := l.variable(e); v != nil && flow.IsLocal(v) {
		t.local = v
	}
	source := l.effects.Of(l.from)
	if l.effects.MayRead(source, l.effects.PlaceOf(e)) {
		return t
	}
	from := l.stmt.Pos()
	if lhs, value, ok := setting(before); ok && l.same(lhs, e) && (!source.Panics || l.canSetLater(t, value)) {
		t.setter, t.start, from = before, value, before.Pos()
		t.zero = value == nil || l.isZero(value, t.typ)
	}
	if t.local != nil {
		t.unused = l.Uses(t.local)[0].Node().Pos() >= from && l.runsOnce(t.local)
	}
	if t.setter == nil && t.unused {
		t.start, t.zero = l.declaredValue(t.local)
		t.distant = l.distantDeclaration(t)
	}
	return t
}

// distantDeclaration returns the statement further up in the loop's block that
// declares the unused t, if it can move down to the loop: its value depends on no
// variable, or the source, whose length it takes, never changes.
func (l *loop) distantDeclaration(t *target) ast.Stmt {
	isVariable := func(obj types.Object) bool {
		_, ok := obj.(*types.Var)
		return ok
	}
	if source := l.variable(l.from); t.start != nil && l.mentionsAny(isVariable, t.start) && (source == nil || !l.effects.Constant(source)) {
		return nil
	}
	def, _ := l.Def(t.local)
	for at := range def.Enclosing((*ast.AssignStmt)(nil), (*ast.DeclStmt)(nil)) {
		stmt := at.Node().(ast.Stmt)
		file := l.File(stmt.Pos())
		lhs, _, ok := setting(stmt)
		// A comment on it would be left behind.
		if ok && l.is(lhs, t.local) && at.Parent() == l.at.Parent() &&
			len(l.Comments(file.LineStart(file.LineStart(stmt.Pos())-1), file.LineEnd(stmt.End()))) == 0 {
			return stmt
		}
	}
	return nil
}

// canSetLater reports whether t can take its start value after the source has
// been evaluated, although that may panic.
func (l *loop) canSetLater(t *target, value ast.Expr) bool {
	if made, ok := l.builtin(value, "make"); ok && slices.ContainsFunc(made.Args, l.isSourceLength) {
		return true // the source came first anyway
	}
	return l.effects.Private(l.effects.PlaceOf(t.expr), l.stmt.End()) && !l.survivesPanic(t) || l.same(l.pointerTo(l.from), l.pointerTo(t.expr))
}

// declaredValue returns the value with which v is declared, if that is spelt
// out, and whether it is known to be zero.
func (p *pass) declaredValue(v *types.Var) (value ast.Expr, zero bool) {
	def, ok := p.Def(v)
	if !ok {
		return nil, false
	}
	var values []ast.Expr
	names := 0
	switch parent := def.Parent().Node().(type) {
	case *ast.ValueSpec:
		values, names = parent.Values, len(parent.Names)
	case *ast.AssignStmt:
		values, names = parent.Rhs, len(parent.Lhs)
	default:
		return nil, v.Kind() == types.ResultVar
	}
	if len(values) != names {
		return nil, len(values) == 0
	}
	_, i := def.ParentEdge()
	return ast.Unparen(values[i]), p.isZero(values[i], v.Type())
}

// checkTarget proves that nothing can tell if t is assigned once, at the end,
// rather than on each iteration. Where only a panic could, it names that risk.
func (f *lifted) checkTarget(t *target) (risk string, err error) {
	place, name := f.effects.PlaceOf(t.expr), short(t.expr)
	source := f.effects.Of(f.from)
	if f.isUnpublished(t) {
		return "", nil
	}
	private := f.effects.Private(place, f.stmt.End())
	opaque := f.kind == fromIterator && !f.iteratesPlainly()
	path := f.effects.Of(t.expr)
	switch {
	case f.effects.MayRead(f.does, place) || f.effects.Disturbs(f.does, path) || opaque && !private:
		return "", fmt.Errorf("the loop may see its own result: %s%s", name, f.culprit())
	case f.effects.Disturbs(source, path), f.kind != fromIterator && f.effects.Overlap(f.elements(), place, f.stmt.End()),
		(f.rereads || len(f.reads) > 0) && f.effects.MayRead(source, place):
		return "", fmt.Errorf("the loop may see its own result: %s, through %s", name, short(f.from))
	case private && (f.does.Panics || opaque) && f.survivesPanic(t):
		return "", fmt.Errorf("a deferred call may recover and return part of the result: %s", name)
	case private:
		return "", nil
	case f.does.Panics:
		return fmt.Sprintf("if the loop panics, %s no longer holds the part that was done", name), nil
	case !path.Inert() && (t.setter == nil || !f.does.ReadOnly()):
		return fmt.Sprintf("if %s is behind a nil pointer, the panic comes after the loop's work", name), nil
	}
	return "", nil
}

// iteratesPlainly reports whether the source is an iterator that runs no code of the user's, and reads nothing that can change.
func (l *loop) iteratesPlainly() bool {
	_, name := l.calleeName(l.from)
	return slices.Contains([]string{"strings.FieldsSeq", "strings.Lines", "strings.SplitSeq"}, name)
}

// survivesPanic reports whether t is part of a named result that a deferred
// call could hand to the caller after a panic.
func (l *loop) survivesPanic(t *target) bool {
	v := l.root(t.expr)
	return v != nil && v.Kind() == types.ResultVar && l.mayRecover(syntax.EnclosingFunc(l.at))
}

// pointerTo returns p if e is p.f, p.f.g or *p, with no further pointer on the way.
func (p *pass) pointerTo(e ast.Expr) ast.Expr {
	for {
		switch outer := ast.Unparen(e).(type) {
		case *ast.StarExpr:
			return outer.X
		case *ast.SelectorExpr:
			sel := p.Info.Selections[outer]
			if sel == nil {
				return nil
			}
			if pointer, ok := sel.Recv().Underlying().(*types.Pointer); ok && !flow.FollowsPointer(pointer.Elem(), sel.Index()) {
				return outer.X
			}
		default:
			return nil
		}
		if e = place.Whole(p.Info, ast.Unparen(e)); e == nil {
			return nil
		}
	}
}
