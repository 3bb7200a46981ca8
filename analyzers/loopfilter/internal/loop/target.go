package loop

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// A Target is where a loop builds up its result.
type Target struct {
	Expr  ast.Expr
	Typ   types.Type
	Local *types.Var // if expr is a local variable

	// Setter is the statement just before the loop, or before the setter of its other target, that sets this one.
	Setter ast.Stmt
	// Start is the value from which the target starts, if that is known and spelt out.
	Start ast.Expr
	Zero  bool // it starts from its zero value
	// unused is set if nothing uses local before the setter or the loop.
	unused bool
	// Distant is the statement further up in the loop's block that declares local, if it can go.
	Distant ast.Stmt

	Initial Initial
	stored  bool   // the loop fills it by index
	risk    string // of dropping the initial value
}

// TargetOf describes e, or returns nil if it is not the same place on each iteration.
func (l *Loop) TargetOf(e ast.Expr) *Target { return l.targetSetBy(e, l.Sibling(-1), 1) }

// TargetsOf is like [Loop.TargetOf] for a loop that builds two local variables.
// One statement may set both.
func (l *Loop) TargetsOf(x, y ast.Expr) (first, second *Target) {
	above := l.Sibling(-1)
	sets := match.Settings(above)
	setsOnly := func(e ast.Expr) bool { return len(sets) == 1 && l.Same(sets[0].Place, e) }
	switch {
	case setsOnly(x):
		first, second = l.targetSetBy(x, above, 1), l.targetSetBy(y, l.Sibling(-2), 1)
	case setsOnly(y):
		first, second = l.targetSetBy(x, l.Sibling(-2), 1), l.targetSetBy(y, above, 1)
	default:
		if first, second = l.targetSetBy(x, above, 2), l.targetSetBy(y, above, 2); first != nil && second != nil && first.Setter != second.Setter {
			return nil, nil
		}
	}
	if first == nil || second == nil || first.Local == nil || second.Local == nil || first.Local == second.Local {
		return nil, nil
	}
	return first, second
}

// targetSetBy describes e, whose setter is before if that sets it among n places.
func (l *Loop) targetSetBy(e ast.Expr, before ast.Stmt, n int) *Target {
	if !l.Same(e, e) || !l.Invariant(e) {
		return nil
	}
	t := &Target{Expr: e, Typ: l.Info.TypeOf(e)}
	if v := l.Variable(e); v != nil && place.IsLocal(v) {
		t.Local = v
	}
	source := l.Effects.Of(l.From)
	if l.Effects.MayRead(source, l.Effects.RegionOf(e)) {
		return t
	}
	from := l.Stmt.Pos()
	sets := match.Settings(before)
	if i := slices.IndexFunc(sets, func(s match.Set) bool { return l.Same(s.Place, e) }); len(sets) == n && i >= 0 && (!source.Panics || l.canSetLater(t, sets[i].Value)) {
		t.Setter, t.Start, from = before, sets[i].Value, before.Pos()
		t.Zero = t.Start == nil || l.IsZero(t.Start, t.Typ)
	}
	if t.Local != nil {
		earlier := func(use inspector.Cursor) bool { return use.Node().Pos() < from && !l.inOtherBranch(use) }
		t.unused = !slices.ContainsFunc(l.Uses(t.Local), earlier) && l.Site().RunsOnce(t.Local)
	}
	if t.Setter == nil && t.unused {
		t.Start, t.Zero = l.DeclaredValue(t.Local)
		t.Distant = l.distantDeclaration(t)
	}
	t.Initial = l.initialOf(t)
	return t
}

// inOtherBranch reports whether use is in the body of an if statement whose else
// branch has the loop, so that it has not run if the loop does:
//
//	if all { shown = items } else { for … { shown = append(shown, item) } }
func (l *Loop) inOtherBranch(use inspector.Cursor) bool {
	for at := range l.At.Enclosing((*ast.IfStmt)(nil)) {
		if stmt := at.Node().(*ast.IfStmt); stmt.Body.End() < l.Stmt.Pos() && syntax.Contains(stmt.Body, use.Node().Pos()) {
			return !l.Vars.JumpsAround(l.Stmt.Pos())
		}
	}
	return false
}

// distantDeclaration returns the statement further up in the loop's block that
// declares the unused t, if it can move down to the loop: its value depends on no
// variable, or the source, whose length it takes, never changes.
func (l *Loop) distantDeclaration(t *Target) ast.Stmt {
	isVariable := func(obj types.Object) bool {
		_, ok := obj.(*types.Var)
		return ok
	}
	if source := l.Variable(l.From); t.Start != nil && l.MentionsAny(isVariable, t.Start) && (source == nil || !l.Vars.Constant(source)) {
		return nil
	}
	def, _ := l.Def(t.Local)
	for at := range def.Enclosing((*ast.AssignStmt)(nil), (*ast.DeclStmt)(nil)) {
		stmt := at.Node().(ast.Stmt)
		file := l.File(stmt.Pos())
		lhs, _, ok := match.Setting(stmt)
		// A comment on it would be left behind.
		if ok && l.Is(lhs, t.Local) && at.Parent() == l.At.Parent() &&
			len(l.Comments(file.LineStart(file.LineStart(stmt.Pos())-1), file.LineEnd(stmt.End()))) == 0 {
			return stmt
		}
	}
	return nil
}

// canSetLater reports whether t can take its start value after the source has
// been evaluated, although that may panic.
func (l *Loop) canSetLater(t *Target, value ast.Expr) bool {
	if made, ok := l.Builtin(value, "make"); ok && slices.ContainsFunc(made.Args, l.IsSourceLength) {
		return true // the source came first anyway
	}
	return l.Effects.Private(l.Effects.RegionOf(t.Expr), l.Stmt.End()) && !l.SurvivesPanic(t) || l.Same(l.PointerTo(l.From), l.PointerTo(t.Expr))
}

// CheckTarget proves that nothing can tell if t is assigned once, at the end,
// rather than on each iteration. Where only a panic could, it names that risk.
func (f *Lifted) CheckTarget(t *Target) (risk string, err error) {
	region, name := f.Effects.RegionOf(t.Expr), match.Short(t.Expr)
	source := f.Effects.Of(f.From)
	if f.isUnpublished(t) {
		return "", nil
	}
	private := f.Effects.Private(region, f.Stmt.End())
	opaque := f.Kind == FromIterator && !f.iteratesPlainly()
	path := f.Effects.Of(t.Expr)
	switch {
	case f.Effects.MayRead(f.Does, region) || f.Effects.Disturbs(f.Does, path) || opaque && !private:
		return "", fmt.Errorf("the loop may see its own result: %s%s", name, f.Culprit())
	case f.Effects.Disturbs(source, path), f.Kind != FromIterator && f.Effects.Overlap(f.Elements(), region, f.Stmt.End()),
		(f.rereads || len(f.Reads) > 0) && f.Effects.MayRead(source, region):
		return "", fmt.Errorf("the loop may see its own result: %s, through %s", name, match.Short(f.From))
	case private && (f.Does.Panics || opaque) && f.SurvivesPanic(t):
		return "", fmt.Errorf("a deferred call may recover and return part of the result: %s", name)
	case private:
		return "", nil
	case f.Does.Panics:
		return fmt.Sprintf("if the loop panics, %s no longer holds the part that was done", name), nil
	case !path.Inert() && (t.Setter == nil || !f.Does.ReadOnly()):
		return fmt.Sprintf("if %s is behind a nil pointer, the panic comes after the loop's work", name), nil
	}
	return "", nil
}

// iteratesPlainly reports whether the source is an iterator that runs no code of the user's, and reads nothing that can change.
func (l *Loop) iteratesPlainly() bool {
	_, name := l.CalleeName(l.From)
	return slices.Contains([]string{"strings.FieldsSeq", "strings.Lines", "strings.SplitSeq"}, name)
}

// SurvivesPanic reports whether t is part of a named result that a deferred
// call could hand to the caller after a panic.
func (l *Loop) SurvivesPanic(t *Target) bool {
	v := l.Root(t.Expr)
	return v != nil && v.Kind() == types.ResultVar && l.Owners.MayRecover(syntax.EnclosingFunc(l.At))
}

// isUnpublished reports whether t is a field of an object that this function
// has just made, and that only the sink can reach so far.
func (f *Lifted) isUnpublished(t *Target) bool {
	v := f.Variable(f.PointerTo(t.Expr))
	if v == nil || !place.IsLocal(v) || !place.IsAllocation(f.Info, f.Vars.OnlyValue(v)) || f.Mentions(v, append(slices.Clone(f.Code), f.From)...) {
		return false
	}
	use := f.Owners.FirstPublication(v)
	return !use.Valid() || use.Node().Pos() >= f.Site().Horizon(v)
}

// NilUnseen reports whether nothing can tell if the loop leaves t nil or empty.
func (l *Loop) NilUnseen(t *Target) bool { return t.unused && l.Owners.BlindTo(t.Local) }
