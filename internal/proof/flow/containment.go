package flow

import (
	"go/types"
	"maps"
)

// containers works out which types contain a place, and how.
type containers struct {
	location
	own   *types.Package
	named map[*types.Named]containment
	// Types may contain each other, so holdOf goes round until nothing grows.
	visited, final map[*types.Named]bool
	grew           bool
}

type containment struct{ present, compared, visible bool }

func newContainers(t *Analysis, p location) *containers {
	held := p.elem
	if p.v != nil {
		held = p.v.Type()
	}
	if p.hold.vouched == nil && t.takesFuncs(held) {
		p.hold.vouched = t.canonical(held)
	}
	return &containers{
		location: p, own: t.pkg.Types,
		named: map[*types.Named]containment{}, visited: map[*types.Named]bool{}, final: map[*types.Named]bool{},
	}
}

func (c *containers) holdOf(t types.Type) (hold, bool) {
	var in containment
	for c.grew = true; c.grew; {
		c.grew = false
		clear(c.visited)
		in = c.within(t)
	}
	maps.Copy(c.final, c.visited)
	return hold{compared: in.compared, visible: in.visible, vouched: c.hold.vouched}, in.present
}

func (c *containers) within(t types.Type) containment {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		if !c.final[t] && !c.visited[t] && c.mayContain(t) {
			c.visited[t] = true
			if in := c.within(t.Underlying()); in != c.named[t] {
				c.named[t], c.grew = in, true
			}
		}
		return c.named[t]
	case *types.Struct:
		return c.withinStruct(t)
	case *types.Array:
		return c.member(t.Elem(), c.elem != nil)
	case interface{ Elem() types.Type }:
		in := c.member(t.Elem(), c.elem != nil)
		in.compared = false
		return in
	}
	return containment{}
}

// mayContain rules out the types of other packages, unless one declares the field.
func (c *containers) mayContain(t *types.Named) bool {
	_, isStruct := t.Underlying().(*types.Struct)
	return !isStruct || t.Obj().Pkg() == c.own || t.TypeArgs().Len() > 0 || c.v != nil && t.Obj().Pkg() == c.v.Pkg()
}

// member is like within for a member of type t, which may be the place itself if counts is set.
func (c *containers) member(t types.Type, counts bool) containment {
	if counts && Same(t, c.elem) {
		return containment{true, c.hold.compared, c.hold.visible}
	}
	return c.within(t)
}

func (c *containers) withinStruct(t *types.Struct) containment {
	var all containment
	for field := range t.Fields() {
		in := containment{true, c.hold.compared, c.hold.visible}
		if field.Origin() != c.v {
			in = c.member(field.Type(), c.every)
		}
		all.present = all.present || in.present
		all.compared = all.compared || in.compared
		all.visible = all.visible || in.visible && (field.Exported() || field.Embedded() && !types.IsInterface(field.Type()))
	}
	return all
}
