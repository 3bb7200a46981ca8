package effect

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/funclint/funclint/internal/proof/typekind"
)

// A Region is some memory: a variable or a part of it, or whatever has a given
// type and is reached through a pointer, slice or map. So if p and q are both
// *user, p.name and q.name are one Region, and p.age is another.
type Region struct {
	root  root
	v     *types.Var // if root is named
	outer types.Type // the type of the variable, pointee or element, or of the map
	field string     // the innermost field selected, if any
	owner types.Type // the struct type that has field
	typ   types.Type // the type of field, or else outer
}

// A root is the way by which a Region is reached.
type root uint8

const (
	nowhere root = iota // a value with no address, such as a call's result
	named
	pointee
	element
	entries
)

// Variable returns the region that is all of v.
func Variable(v *types.Var) Region {
	return Region{root: named, v: v, outer: v.Type(), typ: v.Type()}
}

// Contents returns the region that is the elements of any slice of type t, the
// entries of any map of type t, or what any pointer of type t points to.
func Contents(t types.Type) Region {
	switch u := t.Underlying().(type) {
	case *types.Slice:
		return Region{root: element, outer: u.Elem(), typ: u.Elem()}
	case *types.Pointer:
		return Region{root: pointee, outer: u.Elem(), typ: u.Elem()}
	case *types.Map:
		return Region{root: entries, outer: u, typ: u}
	case *types.Basic:
		return Region{} // strings do not change
	}
	return Region{root: pointee, outer: t, typ: t} // a type parameter, which overlaps everything
}

// RegionOf returns the region that e denotes. If e denotes none, the result
// overlaps nothing.
func (a *Analysis) RegionOf(e ast.Expr) Region {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		if v, ok := a.info.ObjectOf(e).(*types.Var); ok && e.Name != "_" {
			return Variable(v)
		}
	case *ast.StarExpr:
		return Contents(a.info.TypeOf(e.X))
	case *ast.IndexExpr:
		t := a.info.TypeOf(e.X)
		if isArray(t) {
			return a.RegionOf(e.X)
		}
		return Contents(t)
	case *ast.SelectorExpr:
		sel := a.info.Selections[e]
		if sel == nil {
			return a.RegionOf(e.Sel)
		}
		if sel.Kind() == types.FieldVal {
			p, _ := follow(a.RegionOf(e.X), a.info.TypeOf(e.X), sel.Index(), func(Region) {})
			return p
		}
	}
	return Region{}
}

// follow selects a path of fields from the region p of type t. It calls load
// with the region of each pointer that it goes through.
func follow(p Region, t types.Type, path []int, load func(Region)) (Region, types.Type) {
	for _, i := range path {
		if ptr, ok := t.Underlying().(*types.Pointer); ok {
			load(p)
			p, t = Contents(ptr), ptr.Elem()
		}
		f := t.Underlying().(*types.Struct).Field(i)
		if p.root != entries {
			p.field, p.owner, p.typ = f.Name(), t, f.Type()
		}
		t = f.Type()
	}
	return p, t
}

func (p Region) isLocal() bool { return p.root == named && !isGlobal(p.v) }

// Private reports whether, up to the position at, p can be reached only by
// naming it in the function that declares it.
func (a *Analysis) Private(p Region, at token.Pos) bool { return !a.readableElsewhere(p, at) }

func (a *Analysis) readableElsewhere(p Region, at token.Pos) bool {
	if !p.isLocal() {
		return p.root != nowhere
	}
	h := a.vars.History(p.v)
	return h.Addressed < at || h.Captured < at
}

func (a *Analysis) writableElsewhere(p Region, at token.Pos) bool {
	if !p.isLocal() {
		return p.root != nowhere
	}
	h := a.vars.History(p.v)
	return h.Addressed < at || h.AssignedByClosure < at
}

func (a *Analysis) overlapsAny(p Region, regions []Region, at token.Pos) bool {
	return slices.ContainsFunc(regions, func(q Region) bool { return a.Overlap(p, q, at) })
}

// Overlap reports whether p and q may share memory at the position at.
func (a *Analysis) Overlap(p, q Region, at token.Pos) bool {
	switch {
	case p.root == nowhere || q.root == nowhere:
		return false
	case p.root == named && q.root == named:
		return p.v == q.v && partsOverlap(p, q)
	case p.isLocal() && a.vars.History(p.v).Addressed >= at,
		q.isLocal() && a.vars.History(q.v).Addressed >= at:
		return false
	case p.root == entries && q.root == entries:
		return mayBeSame(p.outer, q.outer)
	case p.root == entries || q.root == entries:
		return typekind.IsTypeParam(p.outer) || typekind.IsTypeParam(q.outer)
	}
	return (encloses(p, q) || encloses(q, p)) && partsOverlap(p, q)
}

// encloses reports whether the object in which q lies may be, or be a part of,
// the one in which p lies.
func encloses(p, q Region) bool {
	if q.root == named {
		return false // a variable is part of nothing else
	}
	if q.root == element && p.root != element {
		// An element lies in an array, unless a pointer leads straight to it.
		return p.root == pointee && mayBeSame(p.outer, q.outer) || holdsArrayOf(p.outer, q.outer)
	}
	return holds(p.outer, q.outer)
}

// partsOverlap compares the parts of two objects that may be the same. Fields
// are compared by name, since a pointer can be converted to a like struct type.
func partsOverlap(p, q Region) bool {
	switch {
	case p.field == "" && q.field == "":
		return true
	case p.field == "":
		return holds(p.typ, q.owner) || holds(q.typ, p.typ)
	case q.field == "":
		return partsOverlap(q, p)
	}
	return p.field == q.field && mayBeSame(p.owner, q.owner) || holds(p.typ, q.owner) || holds(q.typ, p.owner)
}

// holds reports whether a value of type outer may be or contain one of type inner.
func holds(outer, inner types.Type) bool {
	return typekind.AnyPart(outer, func(t types.Type) bool { return mayBeSame(t, inner) })
}

func holdsArrayOf(outer, elem types.Type) bool {
	return typekind.AnyPart(outer, func(t types.Type) bool {
		array, ok := t.Underlying().(*types.Array)
		return typekind.IsTypeParam(t) || ok && holds(array.Elem(), elem)
	})
}

// mayBeSame reports whether one piece of memory can be seen as both types.
func mayBeSame(t, u types.Type) bool {
	if typekind.IsTypeParam(t) || typekind.IsTypeParam(u) || types.IdenticalIgnoreTags(t.Underlying(), u.Underlying()) {
		return true
	}
	// A summary is not instantiated, so []T in a callee may be the caller's []int.
	return sameKind(t.Underlying(), u.Underlying()) && (mentionsTypeParam(t, 0) || mentionsTypeParam(u, 0))
}

func sameKind(t, u types.Type) bool {
	_, basicT := t.(*types.Basic)
	_, basicU := u.(*types.Basic)
	_, structT := t.(*types.Struct)
	_, structU := u.(*types.Struct)
	return basicT == basicU && structT == structU
}

func mentionsTypeParam(t types.Type, depth int) bool {
	if depth > 8 {
		return true
	}
	var parts []types.Type
	switch t := types.Unalias(t).(type) {
	case *types.TypeParam:
		return true
	case *types.Named:
		if t.TypeParams().Len() > 0 && t.TypeArgs().Len() == 0 {
			return true
		}
		parts = slices.Collect(t.TypeArgs().Types())
	case *types.Map:
		parts = []types.Type{t.Key(), t.Elem()}
	case interface{ Elem() types.Type }:
		parts = []types.Type{t.Elem()}
	case *types.Struct:
		for f := range t.Fields() {
			parts = append(parts, f.Type())
		}
	case *types.Signature:
		parts = []types.Type{t.Params(), t.Results()}
	case *types.Tuple:
		for v := range t.Variables() {
			parts = append(parts, v.Type())
		}
	}
	return slices.ContainsFunc(parts, func(t types.Type) bool { return mentionsTypeParam(t, depth+1) })
}

func isArray(t types.Type) bool {
	_, ok := t.Underlying().(*types.Array)
	return ok
}

func isGlobal(v *types.Var) bool { return v.Pkg() != nil && v.Parent() == v.Pkg().Scope() }
