package singlemethod

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"math"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/edit"
)

// A target is the type that takes the place of carriers. With no field set, it
// is the plain func type of their method.
type target struct {
	funcType *funcType    // their interface, as a func type
	adapter  types.Object // an adapter that exists
	declare  string       // the name of an adapter that the fix declares
}

func (t target) isAdapter() bool { return t.adapter != nil || t.declare != "" }

// A writer writes one proposal. Rewrites nest, since a method that moves may
// call the interface that is being retyped, so their text is made on demand:
// each asks for that of the rewrites within it.
type writer struct {
	*survey
	*proposal
	fix      *edit.Fix
	rewrites []rewrite
	sorted   bool
	deleted  map[inspector.Cursor][]inspector.Cursor // specs by declaration
	moving   map[ast.Node]bool                       // the methods and sites of this fix
	// nested holds the sites that lie within a method or site of this fix, and
	// the methods and sites that they lie within.
	nested map[ast.Node]bool
}

// A rewrite replaces a node. With no text, the node goes, and is dealt with elsewhere.
type rewrite struct {
	node ast.Node
	text func(destination) string
}

// A destination is where some text ends up.
type destination struct {
	pos   token.Pos
	along []ast.Node // what declares the names that move with the text
}

func (s *survey) write(p *proposal) *edit.Fix {
	w := &writer{survey: s, proposal: p, fix: s.NewFix(), deleted: map[inspector.Cursor][]inspector.Cursor{}}
	w.findNesting()
	if f := p.target.funcType; f != nil {
		w.retype(f)
	}
	var finish []func()
	for _, t := range p.carriers {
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
	for _, t := range w.carriers {
		w.moving[t.decl] = true
		for _, made := range t.sites {
			w.moving[made.at.Node()] = true
		}
	}
	for _, t := range w.carriers {
		for _, made := range t.sites {
			for outer := range made.at.Parent().Enclosing() {
				if w.moving[outer.Node()] {
					w.nested[outer.Node()], w.nested[made.at.Node()] = true, true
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
	w.rewrites, w.sorted = append(w.rewrites, rewrite{n, text}), false
}

func (w *writer) addText(n ast.Node, text string) { w.add(n, func(destination) string { return text }) }

// outermost returns the rewrites in [from, to) that lie within no other.
func (w *writer) outermost(from, to token.Pos) []rewrite {
	if !w.sorted {
		slices.SortStableFunc(w.rewrites, func(a, b rewrite) int {
			return cmp.Or(cmp.Compare(a.node.Pos(), b.node.Pos()), cmp.Compare(b.node.End(), a.node.End()))
		})
		w.sorted = true
	}
	i, _ := slices.BinarySearchFunc(w.rewrites, from, func(r rewrite, pos token.Pos) int { return cmp.Compare(r.node.Pos(), pos) })
	var found []rewrite
	for _, r := range w.rewrites[i:] {
		if r.node.Pos() >= to {
			break
		}
		if from <= r.node.Pos() && r.node.End() <= to {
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
			w.fix.Fail(fmt.Errorf("the rewrite is nested in itself: %s", w.where(r.node)))
			continue
		}
		subst[r.node] = r.text(dest)
	}
	return w.fix.Move(from, to, dest.pos, subst, dest.along...)
}

func (w *writer) renderNode(n ast.Node, dest destination) string {
	// A rewrite within n may use names that n declares, as in a function literal.
	dest.along = append(slices.Clip(dest.along), n)
	return w.render(n.Pos(), n.End(), dest)
}

// deleteSpec deletes a type or variable, and its declaration if nothing else is left in that.
func (w *writer) deleteSpec(spec inspector.Cursor) {
	w.add(spec.Node(), nil)
	w.deleted[spec.Parent()] = append(w.deleted[spec.Parent()], spec)
}

func (w *writer) deleteSpecs() {
	var host inspector.Cursor // the declaration at which a new adapter goes
	if w.target.declare != "" {
		host = w.carriers[0].at.Parent()
	}
	for at, specs := range w.deleted {
		decl := at.Node().(*ast.GenDecl)
		switch {
		case len(specs) < len(decl.Specs):
			for _, spec := range specs {
				w.fix.Delete(spec.Node())
			}
			if at == host {
				w.fix.InsertAfter(decl, w.adapterDecl(w.carriers[0]))
			}
		case at == host:
			end := decl.End()
			if trailing := w.carriers[0].spec.Comment; trailing != nil {
				end = max(end, trailing.End())
			}
			w.fix.Replace(withDoc(decl, decl.Doc), end, w.adapterDecl(w.carriers[0]))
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
	return w.typeNameIn(w.fix, pos, iface)
}

func (w *writer) typeNameIn(fix *edit.Fix, pos token.Pos, iface types.Type) string {
	if w.target.adapter != nil {
		return fix.Type(pos, w.flows.Adapter(w.target.adapter, iface))
	}
	if w.Lookup(pos, w.target.declare) != nil {
		fix.Fail(fmt.Errorf("the adapter's name is taken: %s", w.target.declare))
	}
	return w.target.declare
}
