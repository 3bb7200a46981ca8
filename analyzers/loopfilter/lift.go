package loopfilter

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/effect"
	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// maxLines is the length past which a loop's body is no easier to read as a closure.
const maxLines = 30

// A lifted loop is one whose stages, and the part of whose tail that computes a
// value, are known to do the same in a function of the element.
type lifted struct {
	*loop
	code []ast.Node
	does *effect.Effects
	// reads are the spellings s[i] of the element, which become the parameter.
	reads []inspector.Cursor
	// usesKey is set if the code needs the index or key besides.
	usesKey bool
}

// lift proves that the stages, followed by the steps and expressions in more,
// can move into a function.
func (l *loop) lift(more ...ast.Node) (*lifted, error) {
	return l.liftCode(append(code(l.stages), more...))
}

func (l *loop) liftCode(code []ast.Node) (*lifted, error) {
	for _, n := range code {
		if err := l.onlyComputes(n); err != nil {
			return nil, err
		}
	}
	if len(code) > 0 && l.Line(code[len(code)-1].End())-l.Line(code[0].Pos()) > maxLines {
		return nil, fmt.Errorf("the body is long: %d lines", l.Lines(l.body))
	}
	f := &lifted{loop: l, code: code}
	f.findReads()
	f.does = l.effects.OfExcept(f.isRead, code...)
	err := f.checkReads()
	if err != nil && l.kind == fromMap && l.copied == nil {
		// A function of the entry has the key, so m[k] can stay as it is.
		f.reads, f.usesKey, f.does, err = nil, true, l.effects.Of(code...), nil
	}
	return f, firstError(err, f.checkVariables(), f.checkSource(), f.checkLabel())
}

func firstError(errs ...error) error { return cmp.Or(errs...) }

func (f *lifted) findReads() {
	for _, use := range f.usesIn(f.key) {
		if index, ok := use.Parent().Node().(ast.Expr); ok && f.isIndexing(index) {
			f.reads = append(f.reads, use.Parent())
		} else {
			f.usesKey = true
		}
	}
}

// usesIn returns the uses of v, which may be nil, in the lifted code.
func (f *lifted) usesIn(v *types.Var) []inspector.Cursor {
	if v == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(f.Uses(v)), func(use inspector.Cursor) bool { return !inAny(f.code, use.Node().Pos()) })
}

func (f *lifted) isRead(n ast.Node) bool {
	return slices.ContainsFunc(f.reads, func(read inspector.Cursor) bool { return read.Node() == n })
}

func (f *lifted) usesElement() bool { return len(f.reads) > 0 || len(f.usesIn(f.value)) > 0 }

// checkReads checks that each s[i] gives what a copy made at the start of the
// iteration would.
func (f *lifted) checkReads() error {
	for _, read := range f.reads {
		if flow.AccessOf(f.Info, read) != flow.Read && (!f.does.ReadOnly() || !f.lendsToMethod(read)) {
			return fmt.Errorf("it needs the element itself, not a copy: %s", f.Text(read.Node()))
		}
		if syntax.EnclosingFunc(read) != syntax.EnclosingFunc(f.at) {
			return fmt.Errorf("it needs the element itself, not a copy: a closure reads %s", f.Text(read.Node()))
		}
	}
	if len(f.reads) > 0 && (!f.intact(f.value) || !f.intact(f.key) || f.mayWriteElements() && !f.readsComeFirst()) {
		return f.mayChange(f.reads[0].Node().(ast.Expr))
	}
	if len(f.reads) > 0 || f.rereads {
		return f.checkSourceStays()
	}
	return nil
}

// checkSourceStays checks that evaluating the source again would give the same
// slice or map. An array variable is always the same array.
func (f *lifted) checkSourceStays() error {
	if f.effects.Disturbs(f.does, f.effects.Of(f.from)) && (f.kind != fromArray || f.variable(f.from) == nil) {
		return f.mayChange(f.from)
	}
	return nil
}

func (f *lifted) mayChange(e ast.Expr) error {
	return fmt.Errorf("the source may change during the loop: %s%s", short(e), f.culprit())
}

// culprit names the call that could not be followed, if there is one.
func (f *lifted) culprit() string {
	if call, ok := f.does.Unknown.(*ast.CallExpr); ok {
		return ", through " + short(call.Fun)
	}
	return ""
}

// elements returns the memory that holds the source's elements.
func (l *loop) elements() effect.Place {
	if l.kind == fromArray {
		return l.effects.PlaceOf(l.from)
	}
	return effect.Contents(core(l.Info.TypeOf(l.from)))
}

// mayWriteElements reports whether the lifted code can change an element of the source.
func (f *lifted) mayWriteElements() bool {
	return f.effects.MayWrite(f.does, f.elements()) && !f.elementsOutOfReach()
}

// elementsOutOfReach reports whether the lifted code has no way to the source's array.
func (f *lifted) elementsOutOfReach() bool {
	if f.kind != fromSlice {
		return false
	}
	v := f.variable(f.from)
	if v == nil {
		return f.isFresh(f.from)
	}
	return f.ownsArray(v) && !f.effects.MayRead(f.does, effect.Variable(v)) &&
		f.effects.Private(effect.Variable(v), f.stmt.End())
}

// readsComeFirst reports whether every s[i] is an operand of the first call
// that may write, or is over before that call's statement starts.
func (f *lifted) readsComeFirst() bool {
	for _, n := range f.code {
		if !f.effects.MayWrite(f.effects.OfExcept(f.isRead, n), f.elements()) {
			continue
		}
		var first *ast.CallExpr
		for inner := range ast.Preorder(n) {
			call, ok := inner.(*ast.CallExpr)
			if ok && (first == nil || call.End() < first.End()) && f.effects.MayWrite(f.effects.OfExcept(f.isRead, call), f.elements()) {
				first = call
			}
		}
		_, isExpr := n.(ast.Expr)
		_, isAssignment := n.(*ast.AssignStmt)
		return !slices.ContainsFunc(f.reads, func(read inspector.Cursor) bool {
			pos := read.Node().Pos()
			return pos >= n.Pos() && (first == nil || !syntax.Contains(first, pos) || !isExpr && !isAssignment)
		})
	}
	return true
}

// intact reports whether the loop variable v, which may be nil, is sure to keep
// its value and to leave no address behind.
func (f *lifted) intact(v *types.Var) bool {
	return f.does.ReadOnly() || !slices.ContainsFunc(f.usesIn(v), func(use inspector.Cursor) bool {
		return flow.AccessOf(f.Info, use) != flow.Read
	})
}

// checkVariables checks that parameters can stand for the loop variables.
func (f *lifted) checkVariables() error {
	if f.usesKey && f.indexed() && !f.intact(f.key) {
		return fmt.Errorf("it uses the index: %s", f.key.Name())
	}
	if f.AtLeast(f.stmt.Pos(), "go1.22") {
		return nil
	}
	for _, v := range []*types.Var{f.key, f.value} {
		if v != nil && !syntax.Contains(f.body, v.Pos()) && (f.effects.Addressed(v) || f.effects.Captured(v)) {
			return fmt.Errorf("all iterations share the variable before Go 1.22: %s", v.Name())
		}
	}
	return nil
}

// checkSource checks that the source can be an argument.
func (f *lifted) checkSource() error {
	if size := f.size(f.elem); size > int64(f.Limits.PipelineElementBytes) && f.usesElement() {
		return fmt.Errorf("the elements are large: %d bytes", size)
	}
	if err := f.checkExtraCopy(); err != nil && f.value == nil && f.usesElement() {
		return err
	}
	switch {
	case f.kind != fromArray:
		return nil
	case !f.Info.Types[f.from].Addressable() || f.byIndex() && !f.effects.Of(f.from).Inert():
		return fmt.Errorf("the array cannot be sliced: %s", short(f.from))
	case !f.byIndex() && f.mayWriteElements():
		return f.mayChange(f.from) // the loop ranges over a copy
	}
	return nil
}

// checkExtraCopy checks the element's size for a call that copies it once more than the loop does.
func (l *loop) checkExtraCopy() error {
	if size := l.size(l.elem); size > int64(l.Limits.PipelineElementBytes/4) {
		return fmt.Errorf("the elements are large: %d bytes, and the call would copy them once more", size)
	}
	return nil
}

// byIndex reports whether the for statement itself hands out no elements.
func (l *loop) byIndex() bool {
	stmt, ok := l.stmt.(*ast.RangeStmt)
	return !ok || l.variable(stmt.Value) == nil
}

// size returns the size of t, or 0 if it depends on a type parameter.
func (p *pass) size(t types.Type) int64 {
	if p.Sizes == nil || !hasFixedSize(t) {
		return 0
	}
	return p.Sizes.Sizeof(t)
}

func hasFixedSize(t types.Type) bool {
	if _, ok := types.Unalias(t).(*types.TypeParam); ok {
		return false
	}
	switch t := t.Underlying().(type) {
	case *types.Array:
		return hasFixedSize(t.Elem())
	case *types.Struct:
		return !slices.ContainsFunc(slices.Collect(t.Fields()), func(f *types.Var) bool { return !hasFixedSize(f.Type()) })
	}
	return true
}

// checkLabel checks that the loop's label can go with the loop.
func (l *loop) checkLabel() error {
	if l.label != nil && l.vars.Jumps(l.stmt.Pos()) {
		return errors.New("a goto may need the loop's label")
	}
	return nil
}

// needsOnlyElement checks that a function of the element alone will do.
func (f *lifted) needsOnlyElement() error {
	switch {
	case f.usesKey && f.indexed():
		return fmt.Errorf("it uses the index: %s", f.key.Name())
	case !f.usesKey && !f.usesElement():
		return errors.New("it does not use the elements")
	}
	return nil
}
