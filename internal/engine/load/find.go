package load

import (
	"fmt"

	"github.com/funclint/funclint/internal/proof/stdlib"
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
	found := g.find(path)
	if found == nil {
		return nil, fmt.Errorf("cannot find package %s", path)
	}
	return g.inTestsOf(p.forTest, found, map[*Package]bool{}), nil
}

// find returns the package path, which it loads if need be, or nil. The caller holds g.mu.
func (g *Graph) find(path string) *Package {
	if g.byID[path] == nil {
		found, _ := g.withImports(path) // A failure leaves it missing.
		g.add(found)
	}
	if g.byID[path] == nil && g.driven && stdlib.IsPublicPath(path) {
		found, _ := g.lister.withImports(path) // A driver may know only what is imported so far.
		g.add(found)
	}
	return g.byID[path]
}

// Locate returns the folder from which the build would take the package path,
// or "", and whether the user may edit it.
func (g *Graph) Locate(path string) (dir string, near bool) {
	g.mu.Lock()
	defer g.mu.Unlock()
	p := g.find(path)
	if p == nil {
		return "", false
	}
	return p.Dir, p.Module != nil && (p.Module.Main || p.Module.Replace != nil && p.Module.Replace.Version == "")
}

// Loaded returns the package path as it is outside tests, or nil if the graph lacks it.
func (g *Graph) Loaded(path string) *Package {
	g.mu.Lock()
	defer g.mu.Unlock()
	return g.byID[path]
}

// Plain returns p as it is outside tests. A package of external tests is its own.
func (p *Package) Plain() *Package {
	if p.forTest != "" {
		if plain := p.graph.Loaded(p.Path); plain != nil {
			return plain
		}
	}
	return p
}

// DependsOn reports whether p imports other, directly or not.
func (p *Package) DependsOn(other *Package) bool {
	return p.Path != other.Path && (p.Imports[other.Path] != nil || p.leadsTo(other, map[*Package]bool{}))
}

// leadsTo reports whether p is a variant of other or depends on one. independent
// collects the packages of which that is known to be false.
func (p *Package) leadsTo(other *Package, independent map[*Package]bool) bool {
	if p.Path == other.Path {
		return true
	}
	if independent[p] || p.forTest == "" && p.order < other.order {
		return false
	}
	for _, imported := range p.Imports {
		if imported.leadsTo(other, independent) {
			return true
		}
	}
	independent[p] = true
	return false
}
