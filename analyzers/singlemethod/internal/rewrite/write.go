package rewrite

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"math"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/singlemethod/internal/throwaway"
	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/proof/adapter"
)

// A target is the type that takes the place of throwaway types. With no field set, it
// is the plain func type of their method.
type target struct {
	funcType *throwaway.Interface // their interface, as a func type
	Adapter  types.Object         // an adapter that exists
	Declare  string               // the name of an adapter that the fix declares
	Stub     *Stub                // a value of the standard library
}

func (t target) isAdapter() bool { return t.Adapter != nil || t.Declare != "" }

// A writer writes one plan. Rewrites nest, since a method that moves may
// call the interface that is being retyped, so their text is made on demand:
// each asks for that of the rewrites within it.
type writer struct {
	*Planner
	*Plan
	fix      *edit.Joint
	rewrites []replacement
	sorted   bool
	deleted  map[inspector.Cursor][]inspector.Cursor // specs by declaration
	moving   map[ast.Node]bool                       // the methods and sites of this fix
	// nested holds the sites that lie within a method or site of this fix, and
	// the methods and sites that they lie within.
	nested map[ast.Node]bool
	// adopted are the comments of an interface that goes with the type, and the interface's name.
	adopted map[*throwaway.Type]adoption
	// rendering holds the nodes whose own text is being rendered for their replacement.
	rendering map[ast.Node]bool
}

// A replacement is the new text of a node. With no text, the node goes, and is dealt with elsewhere.
type replacement struct {
	node ast.Node
	text func(destination) string
}

// A destination is where some text ends up.
type destination struct {
	pos   token.Pos
	along []ast.Node // what declares the names that move with the text
}

// newFix starts a trial fix of the package that holds pos.
func (s *Planner) newFix(pos token.Pos) *edit.Fix { return edit.New(s.At(pos)) }

func (s *Planner) write(p *Plan) *edit.Joint {
	w := &writer{
		Planner: s, Plan: p, fix: edit.NewJoint(s.Program), rendering: map[ast.Node]bool{},
		adopted: map[*throwaway.Type]adoption{}, deleted: map[inspector.Cursor][]inspector.Cursor{},
	}
	w.findNesting()
	if f := p.Target.funcType; f != nil {
		w.retype(f)
	}
	var finish []func()
	for _, t := range p.Throwaways {
		finish = append(finish, w.replace(t))
	}
	for _, step := range finish {
		step()
	}
	for _, r := range w.outermost(token.NoPos, token.Pos(math.MaxInt)) {
		if r.text != nil {
			w.fix.ReplaceNode(r.node, r.text(destination{pos: r.node.Pos()}))
		}
	}
	w.deleteSpecs()
	return w.fix
}

func (w *writer) findNesting() {
	w.nested = map[ast.Node]bool{}
	w.moving = map[ast.Node]bool{}
	for _, t := range w.Throwaways {
		w.moving[t.Decl] = true
		for _, made := range t.Sites {
			w.moving[made.At.Node()] = true
		}
	}
	for _, t := range w.Throwaways {
		for _, made := range t.Sites {
			for outer := range made.At.Parent().Enclosing() {
				if w.moving[outer.Node()] {
					w.nested[outer.Node()], w.nested[made.At.Node()] = true, true
				}
			}
		}
	}
}

// inMethod reports whether at lies within a method that this fix rewrites.
func (w *writer) inMethod(at inspector.Cursor) bool {
	decl, _ := w.File(at.Node().Pos()).Decl(at.Node().Pos())
	return w.moving[decl.Node()]
}

func (w *writer) add(n ast.Node, text func(destination) string) {
	w.rewrites, w.sorted = append(w.rewrites, replacement{n, text}), false
}

func (w *writer) addText(n ast.Node, text string) { w.add(n, func(destination) string { return text }) }

// outermost returns the rewrites in [from, to) that lie within no other.
func (w *writer) outermost(from, to token.Pos) []replacement {
	if !w.sorted {
		slices.SortStableFunc(w.rewrites, func(a, b replacement) int {
			return cmp.Or(cmp.Compare(a.node.Pos(), b.node.Pos()), cmp.Compare(b.node.End(), a.node.End()))
		})
		w.sorted = true
	}
	i, _ := slices.BinarySearchFunc(w.rewrites, from, func(r replacement, pos token.Pos) int { return cmp.Compare(r.node.Pos(), pos) })
	var found []replacement
	for _, r := range w.rewrites[i:] {
		if r.node.Pos() >= to {
			break
		}
		if from <= r.node.Pos() && r.node.End() <= to && !w.rendering[r.node] {
			found, from = append(found, r), r.node.End()
		}
	}
	return found
}

// render returns the code in [from, to), with its rewrites, as it must read at dest.
func (w *writer) render(from, to token.Pos, dest destination) string {
	subst := map[ast.Node]string{}
	for _, r := range w.outermost(from, to) {
		if r.text == nil {
			w.fix.Fail(fmt.Errorf("the rewrite is nested in itself: %s", w.Where(r.node)))
			continue
		}
		subst[r.node] = r.text(dest)
	}
	if !w.Together(from, dest.pos) {
		w.fix.Fail(errors.New("code would have to move to another package, which funclint does not do"))
		return ""
	}
	return w.fix.At(from).Move(from, to, dest.pos, subst, dest.along...)
}

func (w *writer) renderNode(n ast.Node, dest destination) string {
	// A rewrite within n may use names that n declares, as in a function literal.
	dest.along = append(slices.Clip(dest.along), n)
	return w.render(n.Pos(), n.End(), dest)
}

// wrap replaces n by a text that is made from that of another node, which may be n itself.
func (w *writer) wrap(n, inner ast.Node, text func(inner string) string) {
	w.add(n, func(to destination) string {
		w.rendering[n] = true
		defer delete(w.rendering, n)
		return text(w.renderNode(inner, to))
	})
}

// deleteSpec deletes a type or variable, and its declaration if nothing else is left in that.
func (w *writer) deleteSpec(spec inspector.Cursor) {
	w.add(spec.Node(), nil)
	w.deleted[spec.Parent()] = append(w.deleted[spec.Parent()], spec)
}

func (w *writer) deleteSpecs() {
	var host inspector.Cursor // the declaration at which a new adapter goes
	if w.Target.Declare != "" {
		host = w.Throwaways[0].At.Parent()
	}
	for at, specs := range w.deleted {
		decl := at.Node().(*ast.GenDecl)
		switch {
		case len(specs) < len(decl.Specs):
			for _, spec := range specs {
				w.fix.Delete(spec.Node())
			}
			if at == host {
				w.fix.At(decl.Pos()).InsertAfter(decl, w.adapterDecl(w.Throwaways[0]))
			}
		case at == host:
			end := decl.End()
			if trailing := w.Throwaways[0].Spec.Comment; trailing != nil {
				end = max(end, trailing.End())
			}
			w.fix.Replace(withDoc(decl, decl.Doc), end, w.adapterDecl(w.Throwaways[0]))
		default:
			w.fix.Delete(decl)
		}
	}
}

func withDoc(n ast.Node, doc *ast.CommentGroup) token.Pos {
	if doc != nil {
		return doc.Pos()
	}
	return n.Pos()
}

// typeName returns how code at pos names the adapter, for values that end up in iface.
func (w *writer) typeName(pos token.Pos, iface types.Type) string {
	return w.typeNameIn(w.fix.At(pos), pos, iface)
}

func (w *writer) typeNameIn(fix *edit.Fix, pos token.Pos, iface types.Type) string {
	if w.Target.Adapter != nil {
		return fix.Type(pos, adapter.For(w.Target.Adapter, iface))
	}
	if w.Lookup(pos, w.Target.Declare) != nil {
		fix.Fail(fmt.Errorf("the adapter's name is taken: %s", w.Target.Declare))
	}
	return w.Target.Declare
}
