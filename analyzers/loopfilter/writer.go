package loopfilter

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

	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/helper"
)

// A writer writes the call that replaces a lifted loop.
type writer struct {
	*lifted
	fix     *edit.Fix
	passes  parameters
	element string              // the name of the element's parameter
	subst   map[ast.Node]string // the nodes that are written differently
	placed  token.Pos           // the comments before it have been dealt with
	absorbs int                 // how many statements after the loop the call stands for too
	deleted ast.Stmt            // a declaration further up that it stands for too
	helper  *helper.Func        // the function of the pipeline that it calls, if any
	tests   []ast.Node          // the code that has become a predicate
	typed   []ast.Expr          // what the call depends on the types of, besides the source
}

// parameters says what the callee passes to the closures.
type parameters int

const (
	passElement         parameters = iota
	passEntry                      // the key or index, then the element
	passElementAndIndex            // as samber/lo does
)

func (f *lifted) writer(passes parameters) *writer {
	w := &writer{lifted: f, fix: f.NewFix(), passes: passes, subst: map[ast.Node]string{}}
	w.placed = w.lineEnd(f.body.Lbrace)
	if f.value == nil || f.canRename(f.value) && namesType(f.value.Name(), f.elem, f.Types) {
		w.element = f.unusedName(initial(f.elem), "v", "e", "elem")
		for _, use := range f.usesIn(f.value) {
			w.subst[use.Node()] = w.element
		}
	} else {
		w.element = f.value.Name()
	}
	for _, read := range f.reads {
		if _, hider := f.Scope(read.Node().Pos()).LookupParent(w.element, read.Node().Pos()); f.value != nil && w.element == f.value.Name() && hider != f.value {
			w.fix.Fail(errors.New("a name means something else there: " + w.element))
		}
		w.subst[read.Node()] = w.element
	}
	return w
}

// canRename reports whether the lifted code has all the uses of v, and no comment that may speak of it.
func (f *lifted) canRename(v *types.Var) bool {
	return len(f.usesIn(v)) == len(f.Uses(v)) && !slices.ContainsFunc(f.Comments(f.body.Pos(), f.body.End()), func(c *ast.Comment) bool {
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

// unusedName returns the first of names that means nothing in or around the loop.
func (l *loop) unusedName(names ...string) string {
	for _, name := range names {
		if name != "" && l.NewFix().FreshName(l.stmt.Pos(), name, l.stmt) == name {
			return name
		}
	}
	return l.NewFix().FreshName(l.stmt.Pos(), names[len(names)-1], l.stmt)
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
func (w *writer) text(n ast.Node) string { return w.textBetween(n.Pos(), n.End()) }

func (w *writer) textBetween(from, to token.Pos) string {
	var out strings.Builder
	for _, n := range slices.SortedFunc(maps.Keys(w.subst), func(a, b ast.Node) int { return cmp.Compare(a.Pos(), b.Pos()) }) {
		if from <= n.Pos() && n.End() <= to {
			out.WriteString(w.TextBetween(from, n.Pos()) + w.subst[n])
			from = n.End()
		}
	}
	return out.String() + w.TextBetween(from, to)
}

// operand is like text, for an expression that is about to be indexed or sliced.
func (w *writer) operand(e ast.Expr) string {
	switch e.(type) {
	case *ast.StarExpr, *ast.UnaryExpr, *ast.BinaryExpr:
		return "(" + w.text(e) + ")"
	}
	return w.text(e)
}

// collection returns the source as an argument.
func (w *writer) collection() string {
	if w.kind == fromArray {
		return w.operand(w.from) + "[:]"
	}
	return w.text(w.from)
}

// collectionType returns the type of that argument.
func (l *loop) collectionType() types.Type {
	if l.kind == fromArray {
		return types.NewSlice(l.elem)
	}
	return l.Info.TypeOf(l.from)
}

// qualify names a function of another package that exists since the given Go version.
func (w *writer) qualify(path, name, since string) string {
	w.fix.Fail(w.needsGo(since))
	return w.fix.Qualify(w.stmt.Pos(), path, name)
}

func (l *loop) needsGo(version string) error {
	if l.AtLeast(l.stmt.Pos(), version) {
		return nil
	}
	return errors.New("the file's Go version is too old: " + cmp.Or(l.GoVersion(l.stmt.Pos()), "unknown") + ", not " + version)
}

// slices names a function that package slices had from the start.
func (w *writer) slices(name string) string { return w.qualify("slices", name, "go1.21") }

// typeName writes t as it is called at the loop.
func (w *writer) typeName(t types.Type) string {
	text := w.fix.Type(w.stmt.Pos(), t)
	if strings.Contains(text, "struct{ ") {
		w.fix.Fail(readable.Fault("a struct type has no name"))
	}
	return text
}

// predeclared writes a name such as true, unless the loop has given it another meaning.
func (w *writer) predeclared(name string) string {
	return w.fix.Name(w.sink().Pos(), types.Universe.Lookup(name))
}

// lineEnd returns the end of the line of pos, or of the loop's body if that is sooner.
func (l *loop) lineEnd(pos token.Pos) token.Pos { return min(l.File(pos).LineEnd(pos), l.body.Rbrace) }

// commentsBefore returns the comments up to pos that have not been placed yet,
// other than those that move with an expression.
func (w *writer) commentsBefore(pos token.Pos) []string {
	var texts []string
	for _, c := range w.Comments(w.placed, max(pos, w.placed)) {
		if !inAny(w.code, c.Pos()) {
			texts = append(texts, c.Text)
		}
	}
	w.placed = max(pos, w.placed)
	return texts
}
