package typeuse

import (
	"cmp"
	"slices"
	"strings"
)

// A Graph joins the facts of several packages.
type Graph struct {
	outer     map[Name][]from[Edge] // by inner type
	converted map[Name][]from[Edge] // by interface
	notices   map[Name][]from[Notice]
	known     map[string]bool // by import path
	published map[Name]bool
}

// from is a fact with its source.
type from[T Edge | Notice] struct {
	fact  *T
	facts *Facts
}

// NewGraph joins all.
func NewGraph(all ...*Facts) *Graph {
	g := &Graph{
		outer: map[Name][]from[Edge]{}, converted: map[Name][]from[Edge]{}, notices: map[Name][]from[Notice]{},
		known: map[string]bool{}, published: map[Name]bool{},
	}
	for _, facts := range all {
		g.known[facts.Path] = true
		for i := range facts.Edges {
			e := from[Edge]{&facts.Edges[i], facts}
			if g.outer[e.fact.Inner] = append(g.outer[e.fact.Inner], e); e.fact.Converted {
				g.converted[e.fact.Outer] = append(g.converted[e.fact.Outer], e)
			}
		}
		for i, n := range facts.Notices {
			g.notices[n.Of] = append(g.notices[n.Of], from[Notice]{&facts.Notices[i], facts})
		}
		for _, name := range facts.Published {
			g.published[name] = true
		}
	}
	return g
}

// Published reports whether other modules can get at the type.
func (g *Graph) Published(name Name) bool { return g.published[name] }

// Edges returns those that lead from the type to its holders, without repeats.
func (g *Graph) Edges(name Name) []Edge {
	var edges []Edge
	for _, e := range g.outer[name] {
		if !slices.Contains(edges, *e.fact) {
			edges = append(edges, *e.fact)
		}
	}
	return edges
}

// NoticesOf returns those of the type itself, and not of its holders.
func (g *Graph) NoticesOf(name Name) []Notice {
	var all []Notice
	for _, n := range g.notices[name] {
		all = append(all, *n.fact)
	}
	return all
}

// Implementations returns the types that are converted to iface, in order.
func (g *Graph) Implementations(iface Name) []Name {
	var names []Name
	for _, e := range g.converted[iface] {
		names = append(names, e.fact.Inner)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Holders returns the types whose values may hold a value of the named one, that
// one included, each with the closest hold. Only facts that pass linked count.
func (g *Graph) Holders(name Name, linked func(*Facts) bool) map[Name]Hold {
	holds := map[Name]Hold{name: Itself}
	for queue := []Name{name}; len(queue) > 0; queue = queue[1:] {
		for _, e := range g.outer[queue[0]] {
			if hold := min(holds[queue[0]], e.fact.Hold); hold > holds[e.fact.Outer] && linked(e.facts) {
				holds[e.fact.Outer], queue = hold, append(queue, e.fact.Outer)
			}
		}
	}
	return holds
}

// Notices returns the places that may notice a value of the named type, the most
// telling first. In each, Hold says how closely the value there holds that one.
func (g *Graph) Notices(name Name, linked func(*Facts) bool) []Notice {
	var found []Notice
	for holder, hold := range g.Holders(name, linked) {
		for _, n := range g.notices[holder] {
			notice := *n.fact
			notice.Hold, notice.In = min(hold, notice.Hold), n.facts.Path
			// An interface or a type parameter is a holder too. If its package has facts, those tell the rest.
			explained := (notice.Kind == Instantiated || notice.Kind == Boxed) && g.known[notice.Target.Package()]
			if notice.Hold >= needs[notice.Kind] && !explained && linked(n.facts) {
				found = append(found, notice)
			}
		}
	}
	slices.SortFunc(found, func(a, b Notice) int {
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(b.Hold, a.Hold), strings.Compare(a.In, b.In),
			strings.Compare(a.Where, b.Where), cmp.Compare(a.Of, b.Of), cmp.Compare(a.Target, b.Target))
	})
	return found
}

// Everything is the filter by which all facts count.
func Everything(*Facts) bool { return true }
