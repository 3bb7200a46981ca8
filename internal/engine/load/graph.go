// Package load type-checks packages from source, compiling nothing.
//
// The go command supplies only metadata. A package that is imported is checked
// once, from an outline of its files that has no function bodies; a package
// that is analysed is checked in full, in its widest variant, and then released.
package load

import (
	"context"
	"errors"
	"fmt"
	"go/token"
	"go/types"
	"go/version"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"

	"golang.org/x/tools/go/packages"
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
	query    func(mode packages.LoadMode, tests bool, patterns ...string) ([]*packages.Package, error)
	cpu      chan struct{} // bounds the outlines being checked at once

	mu       sync.Mutex
	byID     map[string]*Package
	variants map[string][]*Package // by the path of the package for whose tests alone they exist
}

// A Package is one variant of a package: as others import it, or as a test does.
type Package struct {
	ID, Path, Name, Dir string
	Files               []string
	OtherFiles          []string
	Imports             map[string]*Package // by the path that the source gives
	Module              *packages.Module    // nil in the Go tree
	Standard            bool
	Root                bool // the request names it, or the package that it is a variant of
	Imported            bool // by a requested package or its tests

	graph   *Graph
	forTest string
	faults  []packages.Error // from the go command
	outline func() outline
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

const metadata = packages.NeedName | packages.NeedFiles | packages.NeedImports | packages.NeedDeps | packages.NeedModule | packages.NeedForTest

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
	var roots []*packages.Package
	if err == nil {
		roots, err = g.query(metadata, req.Tests, s.patterns...)
	}
	if err == nil {
		g.addRoots(roots, s)
	}
	if len(g.Targets) == 0 {
		if err := g.nothingFound(err); err != nil {
			return nil, err
		}
	}
	g.keepNamed(s.named)
	return g, nil
}

func newGraph(ctx context.Context, req Request) (*Graph, error) {
	g := &Graph{
		Request: req, Fset: token.NewFileSet(), cpu: make(chan struct{}, runtime.GOMAXPROCS(0)),
		byID: map[string]*Package{}, variants: map[string][]*Package{},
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
	goflags, flags := g.Env.forList()
	if len(req.Tags) > 0 {
		flags = append(flags, "-tags="+strings.Join(req.Tags, ","))
	}
	environ := slices.Concat(os.Environ(), req.Env, []string{goflags})
	g.query = func(mode packages.LoadMode, tests bool, patterns ...string) ([]*packages.Package, error) {
		return packages.Load(&packages.Config{Context: ctx, Dir: dir, Env: environ, BuildFlags: flags, Mode: mode, Tests: tests}, patterns...)
	}
	return g, nil
}

// goFailure keeps what the go command said and drops how go/packages wraps it.
func goFailure(err error) error {
	if _, said, ok := strings.Cut(err.Error(), "stderr: "); ok {
		return errors.New(strings.TrimSpace(said))
	}
	return err
}

func isUnmatched(p *packages.Package) bool {
	return len(p.GoFiles) == 0 && p.Name == "" && len(p.Errors) > 0
}

func (g *Graph) addRoots(roots []*packages.Package, s selection) {
	tested := map[string]bool{}
	for _, meta := range roots {
		tested[meta.ForTest] = true
	}
	targets := map[string]*Target{}
	for _, meta := range roots {
		if isUnmatched(meta) {
			if s.named[meta.Dir] == nil {
				g.Unmatched = append(g.Unmatched, g.listError(meta.Errors[0]))
			}
			continue
		}
		if base, ok := strings.CutSuffix(meta.ID, ".test"); ok && tested[base] {
			continue // the generated main package of the tests
		}
		p := g.add(meta)
		if len(p.Files) == 0 || p.Path == "unsafe" || p.Standard && strings.Contains("/"+p.Path, "/vendor/") {
			continue
		}
		p.Root = true
		for _, imported := range p.Imports {
			if plain := g.byID[imported.Path]; plain != nil {
				plain.Imported = true
			}
		}
		path := p.Path
		if p.forTest != "" {
			path = p.forTest
		}
		if targets[path] == nil {
			targets[path] = &Target{Path: path}
			g.Targets = append(g.Targets, targets[path])
		}
		switch t := targets[path]; p.forTest {
		case "":
			t.Plain = p
		case p.Path:
			t.Internal = p
		default:
			t.External = p
		}
	}
}

// add returns the node for meta, adding it and its dependencies if they are new.
func (g *Graph) add(meta *packages.Package) *Package {
	if p := g.byID[meta.ID]; p != nil {
		return p
	}
	p := &Package{
		ID: meta.ID, Path: meta.PkgPath, Name: meta.Name, Dir: meta.Dir,
		Files: meta.GoFiles, OtherFiles: meta.OtherFiles, Module: meta.Module,
		Imports: make(map[string]*Package, len(meta.Imports)),
		graph:   g, forTest: meta.ForTest, faults: meta.Errors,
	}
	if p.Dir == "" && len(p.Files) > 0 {
		p.Dir = filepath.Dir(p.Files[0])
	}
	p.Standard = strings.HasPrefix(p.Dir, filepath.Join(g.Env.GOROOT, "src")+string(filepath.Separator)) &&
		(p.Module == nil || p.Module.Path == "std" || p.Module.Path == "cmd")
	if p.Path == adHoc {
		p.Module = g.moduleOfFiles(p.Dir)
	}
	p.cgo = sync.OnceValues(p.cgoTypes)
	g.register(p)
	for path, imported := range meta.Imports {
		p.Imports[path] = g.add(imported)
	}
	return p
}

func (g *Graph) register(p *Package) {
	p.forget()
	g.byID[p.ID] = p
	if p.forTest != "" {
		g.variants[p.forTest] = append(g.variants[p.forTest], p)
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

// GoVersion returns the language version of p's module.
func (p *Package) GoVersion() string {
	switch {
	case p.Module == nil:
		return p.graph.Env.Language()
	case p.Module.GoVersion == "":
		return "go1.16" // what the go command assumes of a go.mod with no go line
	}
	return "go" + p.Module.GoVersion
}

// Language returns the toolchain's language version, or "" for a development build.
func (e Env) Language() string {
	release, _, _ := strings.Cut(e.GOVERSION, " ")
	return version.Lang(release)
}

// listError gives err's position in full, since the go command may have run in another folder than the user's.
func (g *Graph) listError(err packages.Error) error {
	if err.Pos == "" || err.Pos == "-" {
		return errors.New(err.Msg)
	}
	err.Pos = absolute(g.Request.WorkDir(), err.Pos)
	return err
}
