package load

import (
	"fmt"
	"slices"
)

// Find returns the package that p gets by importing path, loading it if a fix
// has added the import.
func (p *Package) Find(path string) (*Package, error) {
	if imported := p.Imports[path]; imported != nil {
		return imported, nil
	}
	g := p.graph
	g.mu.Lock()
	defer g.mu.Unlock()
	found := g.byID[path]
	if found == nil {
		metas, err := g.query(metadata, false, path)
		if err != nil || len(metas) != 1 {
			return nil, fmt.Errorf("cannot find package %s", path)
		}
		found = g.add(metas[0])
	}
	return g.inTestsOf(p.forTest, found), nil
}

func variantID(path, tested string) string { return path + " [" + tested + ".test]" }

// inTestsOf returns p as the tests of the package tested see it. If p leads back
// to that package, it must see the test files too, or its types would be strangers.
func (g *Graph) inTestsOf(tested string, p *Package) *Package {
	id := variantID(p.Path, tested)
	if variant := g.byID[id]; variant != nil {
		return variant
	}
	if g.byID[variantID(tested, tested)] == nil || !p.dependsOn(tested, map[*Package]bool{}) {
		return p
	}
	variant := *p
	variant.ID, variant.forTest, variant.Imports = id, tested, map[string]*Package{}
	for path, imported := range p.Imports {
		variant.Imports[path] = g.inTestsOf(tested, imported)
	}
	g.register(&variant)
	return &variant
}

// DependsOn reports whether p imports the package path, directly or not.
func (p *Package) DependsOn(path string) bool {
	return p.Imports[path] != nil || p.Path != path && p.dependsOn(path, map[*Package]bool{})
}

func (p *Package) dependsOn(path string, seen map[*Package]bool) bool {
	if seen[p] {
		return false
	}
	seen[p] = true
	return p.Path == path || slices.ContainsFunc(p.SortedImports(), func(q *Package) bool { return q.dependsOn(path, seen) })
}

// Plain returns p as it is outside tests, if the graph has that, and else p.
func (p *Package) Plain() *Package {
	p.graph.mu.Lock()
	defer p.graph.mu.Unlock()
	if plain := p.graph.byID[p.Path]; plain != nil {
		return plain
	}
	return p
}

// Loaded returns the package path as it is outside tests or, failing that, as
// the tests that p belongs to see it. It returns nil if the graph has neither.
func (p *Package) Loaded(path string) *Package {
	p.graph.mu.Lock()
	defer p.graph.mu.Unlock()
	if plain := p.graph.byID[path]; plain != nil {
		return plain
	}
	return p.graph.byID[variantID(path, p.forTest)]
}
