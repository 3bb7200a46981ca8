package loop

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/callee"
	"github.com/funclint/funclint/internal/proof/effect"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
	"github.com/funclint/funclint/internal/rule"
)

// maxLines is the length past which a loop's body is no easier to read as a closure.
const maxLines = 30

var errNoElements = rule.NotTheSmell(errors.New("it does not use the elements"))

// A Lifted loop is one whose stages, and the part of whose tail that computes a
// value, are known to do the same in a function of the element.
type Lifted struct {
	*Loop
	Code []ast.Node
	Does *effect.Effects
	// Reads are the spellings s[i] of the element, which become the parameter.
	Reads []inspector.Cursor
	// UsesKey is set if the code needs the index or key besides.
	UsesKey bool

	// Form and Risk, which is what may differ after the fix, are set by [Form.Prove].
	Form *Form
	Risk string
}

// Lift proves that the stages, followed by the steps and expressions in more,
// can move into a function.
func (l *Loop) Lift(more ...ast.Node) (*Lifted, error) {
	return l.LiftCode(append(CodeOf(l.Stages), more...))
}

// LiftCode is like [Loop.Lift], for code that is not the stages.
func (l *Loop) LiftCode(code []ast.Node) (*Lifted, error) {
	for _, n := range code {
		if err := l.onlyComputes(n); err != nil {
			return nil, err
		}
	}
	if len(code) > 0 && l.Line(code[len(code)-1].End())-l.Line(code[0].Pos()) > maxLines {
		return nil, rule.NotTheSmell(fmt.Errorf("the body is long: %d lines", l.Lines(l.Body)))
	}
	f := &Lifted{Loop: l, Code: code}
	f.FindReads()
	f.Does = l.Effects.OfExcept(f.IsRead, code...)
	err := f.CheckReads()
	if err != nil && l.Kind == FromMap && l.copied == nil {
		// A function of the entry has the key, so m[k] can stay as it is.
		f.Reads, f.UsesKey, f.Does, err = nil, true, l.Effects.Of(code...), nil
	}
	return f, cmp.Or(err, f.checkVariables(), f.CheckSource(), f.checkLabel())
}

// FindReads sorts the uses of the index into reads of the element and others.
func (f *Lifted) FindReads() {
	for _, use := range f.UsesIn(f.Key) {
		if index, ok := use.Parent().Node().(ast.Expr); ok && f.IsIndexing(index) {
			f.Reads = append(f.Reads, use.Parent())
		} else {
			f.UsesKey = true
		}
	}
}

// UsesIn returns the uses of v, which may be nil, in the lifted code.
func (f *Lifted) UsesIn(v *types.Var) []inspector.Cursor {
	if v == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(f.Uses(v)), func(use inspector.Cursor) bool { return !match.InAny(f.Code, use.Node().Pos()) })
}

// IsRead reports whether n is one of the spellings s[i] of the element.
func (f *Lifted) IsRead(n ast.Node) bool {
	return slices.ContainsFunc(f.Reads, func(read inspector.Cursor) bool { return read.Node() == n })
}

func (f *Lifted) usesElement() bool { return len(f.Reads) > 0 || len(f.UsesIn(f.Value)) > 0 }

// CheckReads checks that each s[i] gives what a copy made at the start of the
// iteration would.
func (f *Lifted) CheckReads() error {
	for _, read := range f.Reads {
		if place.ModeOf(f.Info, read) != place.Read && (!f.Does.ReadOnly() || !f.Owners.LendsToMethod(read)) {
			return fmt.Errorf("it needs the element itself, not a copy: %s", f.Text(read.Node()))
		}
		if syntax.EnclosingFunc(read) != syntax.EnclosingFunc(f.At) {
			return fmt.Errorf("it needs the element itself, not a copy: a closure reads %s", f.Text(read.Node()))
		}
	}
	if len(f.Reads) > 0 && (!f.Intact(f.Value) || !f.Intact(f.Key) || f.MayWriteElements() && !f.readsComeFirst()) {
		return f.MayChange(f.Reads[0].Node().(ast.Expr))
	}
	if len(f.Reads) > 0 || f.rereads {
		return f.CheckSourceStays()
	}
	return nil
}

// CheckSourceStays checks that evaluating the source again would give the same
// slice or map. An array variable is always the same array.
func (f *Lifted) CheckSourceStays() error {
	if f.Effects.Disturbs(f.Does, f.Effects.Of(f.From)) && (f.Kind != FromArray || f.Variable(f.From) == nil) {
		return f.MayChange(f.From)
	}
	return nil
}

// MayChange returns the reason to decline that the lifted code may change e.
func (f *Lifted) MayChange(e ast.Expr) error {
	return fmt.Errorf("the source may change during the loop: %s%s", match.Short(e), f.Culprit())
}

// Culprit names the call that could not be followed, if there is one.
func (f *Lifted) Culprit() string {
	if call, ok := f.Does.Unknown.(*ast.CallExpr); ok {
		return ", through " + match.Short(call.Fun)
	}
	return ""
}

// Elements returns the memory that holds the source's elements.
func (l *Loop) Elements() effect.Region {
	if l.Kind == FromArray {
		return l.Effects.RegionOf(l.From)
	}
	return effect.Contents(typekind.Core(l.Info.TypeOf(l.From)))
}

// MayWriteElements reports whether the lifted code can change an element of the source.
func (f *Lifted) MayWriteElements() bool {
	return f.Effects.MayWrite(f.Does, f.Elements()) && !f.elementsOutOfReach()
}

// elementsOutOfReach reports whether the lifted code has no way to the source's array.
func (f *Lifted) elementsOutOfReach() bool {
	if f.Kind != FromSlice {
		return false
	}
	v := f.Variable(f.From)
	if v == nil {
		return callee.For(f.Package).IsFresh(f.From)
	}
	return f.Site().OwnsArray(v) && !f.Effects.MayRead(f.Does, effect.Variable(v)) &&
		f.Effects.Private(effect.Variable(v), f.Stmt.End())
}

// readsComeFirst reports whether every s[i] is an operand of the first call
// that may write, or is over before that call's statement starts.
func (f *Lifted) readsComeFirst() bool {
	for _, n := range f.Code {
		if !f.Effects.MayWrite(f.Effects.OfExcept(f.IsRead, n), f.Elements()) {
			continue
		}
		var first *ast.CallExpr
		for inner := range ast.Preorder(n) {
			call, ok := inner.(*ast.CallExpr)
			if ok && (first == nil || call.End() < first.End()) && f.Effects.MayWrite(f.Effects.OfExcept(f.IsRead, call), f.Elements()) {
				first = call
			}
		}
		_, isExpr := n.(ast.Expr)
		_, isAssignment := n.(*ast.AssignStmt)
		return !slices.ContainsFunc(f.Reads, func(read inspector.Cursor) bool {
			pos := read.Node().Pos()
			return pos >= n.Pos() && (first == nil || !syntax.Contains(first, pos) || !isExpr && !isAssignment)
		})
	}
	return true
}

// Intact reports whether the loop variable v, which may be nil, is sure to keep
// its value and to leave no address behind.
func (f *Lifted) Intact(v *types.Var) bool {
	return f.Does.ReadOnly() || !slices.ContainsFunc(f.UsesIn(v), func(use inspector.Cursor) bool {
		return place.ModeOf(f.Info, use) != place.Read
	})
}

// checkVariables checks that parameters can stand for the loop variables.
func (f *Lifted) checkVariables() error {
	if f.UsesKey && f.Indexed() && !f.Intact(f.Key) {
		return fmt.Errorf("it uses the index: %s", f.Key.Name())
	}
	if f.AtLeast(f.Stmt.Pos(), "go1.22") {
		return nil
	}
	for _, v := range []*types.Var{f.Key, f.Value} {
		if v != nil && !syntax.Contains(f.Body, v.Pos()) && (f.Vars.Addressed(v) || f.Vars.Captured(v)) {
			return WithAdvice(fmt.Errorf("all iterations share the variable before Go 1.22: %s", v.Name()), "raise the go line of go.mod")
		}
	}
	return nil
}

// CheckSource checks that the source can be an argument.
func (f *Lifted) CheckSource() error {
	if size := f.Size(f.Elem); size > int64(f.Rule.Limits.PipelineElementBytes) && f.usesElement() {
		return WithAdvice(fmt.Errorf("the elements are large: %d bytes", size), "to allow the copies, raise limits.pipeline-element-bytes")
	}
	if err := f.CheckExtraCopy(); err != nil && f.Value == nil && f.usesElement() {
		return err
	}
	switch {
	case f.Kind != FromArray:
		return nil
	case !f.Info.Types[f.From].Addressable() || f.byIndex() && !f.Effects.Of(f.From).Inert():
		return fmt.Errorf("the array cannot be sliced: %s", match.Short(f.From))
	case !f.byIndex() && f.MayWriteElements():
		return f.MayChange(f.From) // the loop ranges over a copy
	}
	return nil
}

// CheckExtraCopy checks the element's size for a call that copies it once more than the loop does.
func (l *Loop) CheckExtraCopy() error {
	if size := l.Size(l.Elem); size > int64(l.Style.ExtraCopyBytes(l.Rule.Limits.PipelineElementBytes)) {
		return fmt.Errorf("the elements are large: %d bytes, and the call would copy them once more", size)
	}
	return nil
}

// byIndex reports whether the for statement itself hands out no elements.
func (l *Loop) byIndex() bool {
	stmt, ok := l.Stmt.(*ast.RangeStmt)
	return !ok || l.Variable(stmt.Value) == nil
}

// checkLabel checks that the loop's label can go with the loop.
func (l *Loop) checkLabel() error {
	if l.Label != nil && l.Vars.JumpsAround(l.Stmt.Pos()) {
		return errors.New("a goto may need the loop's label")
	}
	return nil
}

// NeedsOnlyElement checks that a function of the element alone will do.
func (f *Lifted) NeedsOnlyElement() error {
	switch {
	case f.UsesKey && f.Indexed():
		return fmt.Errorf("it uses the index: %s", f.Key.Name())
	case !f.UsesKey && !f.usesElement():
		return errNoElements
	}
	return nil
}

// CheckRepeatable checks that key, which the loop evaluates twice with other in
// between, has one value. That rules out m[next()] = append(m[next()], v).
func (f *Lifted) CheckRepeatable(key, other ast.Expr) error {
	if does := f.Effects.Of(key); !does.ReadOnly() || f.Effects.Disturbs(f.Effects.Of(other), does) {
		return WithAdvice(errors.New("the key is computed twice, and may differ: "+match.Short(key)), "put it in a variable")
	}
	return nil
}
