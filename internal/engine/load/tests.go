package load

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
)

// addTestImports adds the packages that only the tests of roots import.
func (g *Graph) addTestImports(roots []*listed) error {
	missing := map[string]bool{}
	for _, root := range roots {
		for _, path := range slices.Concat(root.TestImports, root.XTestImports) {
			if g.byID[path] == nil && path != "C" && !isPath(path) {
				missing[path] = true
			}
		}
	}
	if len(missing) == 0 {
		return nil
	}
	found, err := g.withImports(slices.Sorted(maps.Keys(missing))...)
	g.add(found)
	return err
}

// addTests gives t the packages that `go test` would make of plain, which root describes.
func (g *Graph) addTests(t *Target, plain *Package, root *listed) {
	if len(root.TestGoFiles) > 0 {
		t.Internal = g.variant(plain, t.Path)
		t.Internal.Files, t.Internal.shared = slices.Concat(plain.Files, root.paths(root.TestGoFiles)), nil
		independent := map[*Package]bool{}
		for _, path := range root.TestImports {
			if imported := g.byID[path]; imported != nil && imported.leadsTo(plain, independent) {
				t.Internal.fault = fmt.Errorf("%w in test: the tests of %s import %s", errImportCycle, t.Path, path)
			} else if imported != nil {
				t.Internal.Imports[asWritten(path)] = imported
			}
		}
	}
	if len(root.XTestGoFiles) > 0 {
		t.External = g.variant(&Package{
			Path: t.Path + "_test", Name: plain.Name + "_test", Dir: plain.Dir, Files: root.paths(root.XTestGoFiles),
			Imports: map[string]*Package{}, Module: plain.Module, Standard: plain.Standard, Root: true, graph: g, fault: plain.fault,
		}, t.Path)
		independent := map[*Package]bool{}
		for _, path := range root.XTestImports {
			if imported := g.byID[path]; imported != nil {
				t.External.Imports[asWritten(path)] = g.inTestsOf(t.Path, imported, independent)
			}
		}
	}
}

// asWritten returns the path by which code imports a package, which may be vendored in the Go tree.
func asWritten(path string) string {
	if i := strings.LastIndex("/"+path, "/vendor/"); i >= 0 {
		return path[i+len("vendor/"):]
	}
	return path
}

func variantID(path, tested string) string { return path + " [" + tested + ".test]" }

// variant adds a copy of p for the tests of the package tested.
func (g *Graph) variant(p *Package, tested string) *Package {
	v := *p
	v.ID, v.forTest, v.Imports = variantID(p.Path, tested), tested, maps.Clone(p.Imports)
	v.forget()
	g.byID[v.ID], g.variants[tested] = &v, append(g.variants[tested], &v)
	return &v
}

// inTestsOf returns p as the tests of the package tested see it. If p leads back
// to that package, it must see the test files too, or its types would be strangers.
func (g *Graph) inTestsOf(tested string, p *Package, independent map[*Package]bool) *Package {
	if v := g.byID[variantID(p.Path, tested)]; v != nil {
		return v
	}
	if g.byID[variantID(tested, tested)] == nil || !p.leadsTo(g.byID[tested], independent) {
		return p
	}
	if p.shared == nil && !g.loaded {
		p.shared = sync.OnceValue(func() declarations { return p.parseDeclarations(Outline) })
	}
	v := g.variant(p, tested)
	for path, imported := range p.Imports {
		v.Imports[path] = g.inTestsOf(tested, imported, independent)
	}
	return v
}
