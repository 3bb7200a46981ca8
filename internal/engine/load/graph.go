// Package load type-checks packages from source, compiling nothing.
//
// The go command supplies only metadata. A package that is imported is checked
// once, from an outline of its files that has no function bodies and only the
// declarations that importers can reach. A package that is analysed is checked
// in full, in its widest variant, and then released.
package load

import (
	"context"
	"fmt"
	"go/token"
	"go/types"
	"go/version"
	"maps"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"
)

// A Graph is the requested packages and all that they import.
type Graph struct {
	Request Request
	Env     Env
	Fset    *token.FileSet
	Sizes   types.Sizes
	Targets []*Target // dependencies first
	// Unmatched are the go command's complaints about patterns.
	Unmatched []error
	// LeftOut are the named files that the build does not compile.
	LeftOut []string

	replaced map[string]string // by -overlay
	lister   lister
	driven   bool          // by GOPACKAGESDRIVER
	cpu      chan struct{} // bounds the outlines being checked at once

	loaded bool // Load has returned, so its packages are in use

	mu       sync.Mutex
	byID     map[string]*Package
	variants map[string][]*Package // by the path of the package for whose tests alone they exist
}

// A Package is one variant of a package: as others import it, or as a test does.
type Package struct {
	ID, Path, Name, Dir string
	Files               []string
	OtherFiles          []string            // those that cgo reads
	Imports             map[string]*Package // by the path that the source gives
	Module              *Module             // nil in the Go tree
	Standard            bool
	Root                bool // the request names it, or the package that it is a variant of
	Imported            bool // by a requested package or its tests

	graph   *Graph
	forTest string
	order   int   // greater than that of any import
	fault   error // from the go command
	outline func() outline
	shared  func() declarations // if not nil, the syntax that serves all its variants with the same files
	cgo     func() (string, error)
}

// A Target is a requested package with its tests.
type Target struct {
	Path     string
	Plain    *Package // what others import; nil if there are only test files
	Internal *Package // Plain with its in-package tests, if it has any
	External *Package // the package of tests whose name ends in _test, if any
	Named    []string // if not nil, the request is for these of its files only
}

// Dir returns the target's folder.
func (t *Target) Dir() string { return t.Parts()[0].Dir }

// Covers reports whether the request is for this file of the target.
func (t *Target) Covers(filename string) bool {
	return t.Named == nil || slices.Contains(t.Named, filename)
}

// Parts returns the packages that hold each of the target's files once.
func (t *Target) Parts() []*Package {
	var parts []*Package
	if t.Internal != nil {
		parts = append(parts, t.Internal)
	} else if t.Plain != nil {
		parts = append(parts, t.Plain)
	}
	if t.External != nil {
		parts = append(parts, t.External)
	}
	return parts
}

// Release frees the types that only the target's tests needed.
func (t *Target) Release() {
	g := t.Parts()[0].graph
	g.mu.Lock()
	defer g.mu.Unlock()
	for _, p := range g.variants[t.Path] {
		p.forget()
	}
}

// Load reads the metadata of the requested packages.
func Load(ctx context.Context, req Request) (*Graph, error) {
	g, err := newGraph(ctx, req)
	if err != nil {
		return nil, err
	}
	s, err := g.choose()
	if err == nil && len(s.patterns) == 0 {
		return g, nil
	}
	if err == nil {
		err = g.addTargets(s)
	}
	if len(g.Targets) == 0 {
		if err := g.nothingFound(err); err != nil {
			return nil, err
		}
	}
	g.keepNamed(s.named)
	g.loaded = true
	return g, nil
}

func newGraph(ctx context.Context, req Request) (*Graph, error) {
	g := &Graph{
		Request: req, Fset: token.NewFileSet(), cpu: make(chan struct{}, runtime.GOMAXPROCS(0)),
		byID: map[string]*Package{}, variants: map[string][]*Package{}, driven: hasDriver(),
	}
	dir := req.WorkDir()
	var err error
	if g.Env, err = ReadEnv(ctx, dir, req.Env...); err != nil {
		return nil, err
	}
	if g.Sizes = types.SizesFor("gc", g.Env.GOARCH); g.Sizes == nil {
		return nil, fmt.Errorf("funclint does not know GOARCH=%s", g.Env.GOARCH)
	}
	if g.replaced, err = g.Env.readOverlay(dir); err != nil {
		return nil, err
	}
	g.lister = lister{ctx: ctx, dir: dir, env: append(slices.Clone(req.Env), g.Env.flagsWithout(listFlags...))}
	if os.Getenv("GOGC") == "" {
		g.lister.env = append(g.lister.env, "GOGC=400") // Its heap is small, and this saves a sixth of its time.
	}
	if len(req.Tags) > 0 {
		g.lister.flags = []string{"-tags=" + strings.Join(req.Tags, ",")}
	}
	return g, nil
}

func (g *Graph) addTargets(s selection) error {
	all, err := g.withImports(s.patterns...)
	if err != nil {
		return err
	}
	g.add(all)
	var roots []*listed
	for _, l := range all {
		switch p := g.byID[l.ImportPath]; {
		case l.DepOnly || p.Root || p.Path == "unsafe" || p.Standard && asWritten(p.Path) != p.Path:
		case g.driven && g.Request.Only != nil && !l.isEmpty() && !g.Request.Only(l.Dir):
		case !l.isEmpty():
			p.Root, roots = true, append(roots, l)
		case p.fault != nil && s.named[l.Dir] == nil:
			g.Unmatched = append(g.Unmatched, p.fault)
		}
	}
	if g.Request.Tests {
		if err := g.addTestImports(roots); err != nil {
			return err
		}
	}
	for _, root := range roots {
		g.addTarget(root)
	}
	return nil
}

func (g *Graph) addTarget(root *listed) {
	t, plain := &Target{Path: root.ImportPath}, g.byID[root.ImportPath]
	if len(plain.Files) > 0 {
		t.Plain = plain
	}
	if g.Request.Tests {
		g.addTests(t, plain, root)
	}
	for _, part := range t.Parts() {
		for _, imported := range part.Imports {
			imported.Plain().Imported = true
		}
	}
	if t.Parts() != nil {
		g.Targets = append(g.Targets, t)
	}
}

// add adds those of all that are new. Each comes after its imports, but for one
// that closes a cycle, which is left out.
func (g *Graph) add(all []*listed) {
	for _, l := range all {
		if g.byID[l.ImportPath] != nil {
			continue
		}
		p := &Package{
			ID: l.ImportPath, Path: l.ImportPath, Name: l.Name, Dir: l.Dir, Module: l.Module, Standard: l.Standard,
			Files: l.paths(l.GoFiles, l.CgoFiles), OtherFiles: l.paths(l.CFiles, l.CXXFiles, l.HFiles),
			Imports: make(map[string]*Package, len(l.Imports)),
			graph:   g, order: len(g.byID), fault: g.lister.fault(l),
		}
		if p.Path == adHoc {
			p.Module = g.moduleOfFiles(p.Dir)
		}
		for _, path := range l.Imports {
			if imported := g.byID[path]; imported != nil {
				p.Imports[path] = imported
			}
		}
		for written, path := range l.ImportMap {
			if imported := p.Imports[path]; imported != nil {
				delete(p.Imports, path)
				p.Imports[written] = imported
			}
		}
		p.cgo = sync.OnceValues(p.cgoTypes)
		p.forget()
		g.byID[p.ID] = p
	}
}

// SortedImports returns the packages that p imports, in order of path.
func (p *Package) SortedImports() []*Package {
	var sorted []*Package
	for _, path := range slices.Sorted(maps.Keys(p.Imports)) {
		sorted = append(sorted, p.Imports[path])
	}
	return sorted
}

// InMainModule reports whether p belongs to a main module or one of the workspace. The Go tree is neither.
func (p *Package) InMainModule() bool { return p.Module != nil && p.Module.Main && !p.Standard }

// Fault returns the go command's complaint about p, if any.
func (p *Package) Fault() error { return p.fault }

// GoVersion returns the language version of p: that of its module or, for a script, that of the toolchain.
func (p *Package) GoVersion() string {
	switch {
	case p.Module == nil || p.isScript():
		return p.graph.Env.Language()
	case p.Module.GoVersion == "":
		return "go1.16" // what the go command assumes of a go.mod with no go line
	}
	return "go" + p.Module.GoVersion
}

func (p *Package) isScript() bool { return p.Path == adHoc || p.Path == adHoc+"_test" }

// Language returns the toolchain's language version, or "" for a development build.
func (e Env) Language() string {
	release, _, _ := strings.Cut(e.GOVERSION, " ")
	return version.Lang(release)
}
