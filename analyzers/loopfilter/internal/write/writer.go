// Package write writes the call that replaces a lifted loop, with its closures and
// the user's comments. Every fix ends in [Writer.Replace], so no rule can leave out
// its guards. A rule that calls the pipeline needs only [Pipe].
package write

import (
	"cmp"
	"errors"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/match"
)

// A Writer writes the call that replaces a lifted loop.
type Writer struct {
	Fix     *edit.Fix
	Element string     // the name of the element's parameter
	Placed  token.Pos  // the comments before it have been dealt with
	Absorbs int        // how many statements after the loop the call stands for too
	Deleted []ast.Stmt // the declarations further up that it stands for too

	loop   *loop.Lifted
	passes loop.Passing
	offer  *loop.Offer         // the function of the pipeline that it calls, if any
	subst  map[ast.Node]string // the nodes that are written differently
	tests  []ast.Node          // the code that has become a predicate
	steps  int                 // how many statements a callback runs before it returns its value
	typed  []ast.Expr          // what the call depends on the types of, besides the source

	stacked     bool // its call has two callbacks and several lines, which reads worse than one callback
	wroteSource bool // so that it is too late to rename it
}

// New starts the fix of f, for a function that passes its closures what passes says.
func New(f *loop.Lifted, passes loop.Passing) *Writer {
	w := &Writer{loop: f, Fix: f.Rule.NewFix(), passes: passes, subst: map[ast.Node]string{}}
	w.Placed = w.loop.LineEnd(f.Body.Lbrace)
	if f.Value == nil || canRename(f, f.Value) && namesType(f.Value.Name(), f.Elem, f.Types) {
		w.Element = UnusedName(f.Loop, initial(f.Elem), "v", "e", "elem")
		for _, use := range f.UsesIn(f.Value) {
			w.subst[use.Node()] = w.Element
		}
	} else {
		w.Element = f.Value.Name()
	}
	for _, read := range f.Reads {
		if _, hider := f.Scope(read.Node().Pos()).LookupParent(w.Element, read.Node().Pos()); f.Value != nil && w.Element == f.Value.Name() && hider != f.Value {
			w.Fix.Fail(errors.New("a name means something else there: " + w.Element))
		}
		w.subst[read.Node()] = w.Element
	}
	return w
}

// canRename reports whether the lifted code has all the uses of v that stay, and no comment that may speak of it.
func canRename(f *loop.Lifted, v *types.Var) bool {
	return (f.Form != nil && !f.Form.Yields || len(f.UsesIn(v)) == len(f.Uses(v))) && !slices.ContainsFunc(f.Comments(f.Body.Pos(), f.Body.End()), func(c *ast.Comment) bool {
		return strings.Contains(c.Text, v.Name())
	})
}

// namesType reports whether a parameter called name would hide the type t, or its package, as in func(user user).
func namesType(name string, t types.Type, from *types.Package) bool {
	spelt := types.TypeString(t, func(pkg *types.Package) string {
		if pkg == from {
			return ""
		}
		return pkg.Name()
	})
	first, _, _ := strings.Cut(strings.TrimLeft(spelt, "*[]"), ".")
	return first == name
}

// UnusedName returns the first of names that means nothing in or around the loop.
func UnusedName(l *loop.Loop, names ...string) string {
	for _, name := range names {
		if name != "" && l.Rule.NewFix().FreshName(l.Stmt.Pos(), name, l.Stmt) == name {
			return name
		}
	}
	return l.Rule.NewFix().FreshName(l.Stmt.Pos(), names[len(names)-1], l.Stmt)
}

// initial returns the letter by which Go code would call a value of type t, or "".
func initial(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Pointer:
		return initial(t.Elem())
	case *types.Named:
		if first := []rune(t.Obj().Name())[0]; unicode.IsLetter(first) {
			return string(unicode.ToLower(first))
		}
	case *types.Basic:
		if t.Kind() == types.String {
			return "s"
		}
	}
	return ""
}

// text returns the user's code for n, with the substitutions made.
func (w *Writer) text(n ast.Node) string { return w.textBetween(n.Pos(), n.End()) }

func (w *Writer) textBetween(from, to token.Pos) string {
	var out strings.Builder
	for _, n := range slices.SortedFunc(maps.Keys(w.subst), func(a, b ast.Node) int { return cmp.Compare(a.Pos(), b.Pos()) }) {
		if from <= n.Pos() && n.End() <= to {
			out.WriteString(w.loop.TextBetween(from, n.Pos()) + w.subst[n])
			from = n.End()
		}
	}
	return out.String() + w.loop.TextBetween(from, to)
}

// operand is like text, for an expression that is about to be indexed or sliced.
func (w *Writer) operand(e ast.Expr) string {
	switch e.(type) {
	case *ast.StarExpr, *ast.UnaryExpr, *ast.BinaryExpr:
		return "(" + w.text(e) + ")"
	}
	return w.text(e)
}

// Collection returns the source as an argument.
func (w *Writer) Collection() string {
	w.wroteSource = true
	if w.loop.Kind == loop.FromArray {
		return w.operand(w.loop.From) + "[:]"
	}
	return w.text(w.loop.From)
}

// Qualify names a function of another package that exists since the given Go version.
func (w *Writer) Qualify(path, name, since string) string {
	w.Fix.Fail(w.loop.NeedsGo(since))
	return w.Fix.Qualify(w.whereVisible(path), path, name)
}

// Slices names a function that package slices had from the start.
func (w *Writer) Slices(name string) string { return w.Qualify("slices", name, "go1.21") }

// TypeName writes t as it is called at the loop.
func (w *Writer) TypeName(t types.Type) string {
	text := w.Fix.Type(w.loop.Stmt.Pos(), t)
	if strings.Contains(text, "struct{ ") {
		w.Fix.Fail(readable.Fault("a struct type has no name"))
	}
	return text
}

// predeclared writes a name such as true, unless the loop has given it another meaning.
func (w *Writer) predeclared(name string) string {
	return w.Fix.Name(w.loop.Sink().Pos(), types.Universe.Lookup(name))
}

// commentsBefore returns the comments up to pos that have not been placed yet,
// other than those that move with an expression.
func (w *Writer) commentsBefore(pos token.Pos) []string {
	var texts []string
	for _, c := range w.loop.Comments(w.Placed, max(pos, w.Placed)) {
		if !match.InAny(w.loop.Code, c.Pos()) {
			texts = append(texts, c.Text)
		}
	}
	w.Placed = max(pos, w.Placed)
	return texts
}
