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
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"

	"golang.org/x/tools/go/packages"
)

// A Request names the packages to load.
type Request struct {
	Dir      string
	Patterns []string
	Tags     []string
	Tests    bool
}

// A Graph is the requested packages and all that they import.
type Graph struct {
	Env     Env
	Fset    *token.FileSet
	Sizes   types.Sizes
	Targets []*Target // dependencies first
	// Unmatched are the go command's complaints about patterns.
	Unmatched []error

	query func(mode packages.LoadMode, tests bool, patterns ...string) ([]*packages.Package, error)
	cpu   chan struct{} // bounds the outlines being checked at once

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
	g := &Graph{Fset: token.NewFileSet(), byID: map[string]*Package{}, variants: map[string][]*Package{}, cpu: make(chan struct{}, runtime.GOMAXPROCS(0))}
	g.query = func(mode packages.LoadMode, tests bool, patterns ...string) ([]*packages.Package, error) {
		cfg := &packages.Config{Context: ctx, Dir: req.Dir, Mode: mode, Tests: tests}
		if len(req.Tags) > 0 {
			cfg.BuildFlags = []string{"-tags=" + strings.Join(req.Tags, ",")}
		}
		return packages.Load(cfg, patterns...)
	}
	var envErr error
	var wg sync.WaitGroup
	wg.Go(func() { g.Env, envErr = ReadEnv(ctx, req.Dir) })
	roots, err := g.query(metadata, req.Tests, req.Patterns...)
	if wg.Wait(); envErr != nil {
		return nil, envErr
	}
	if g.Env.inWorkspace() && (err != nil || slices.ContainsFunc(roots, isUnmatched)) {
		roots, err = g.query(metadata, req.Tests, g.Env.workspacePatterns(req.Dir, req.Patterns)...)
	}
	if g.Sizes = types.SizesFor("gc", g.Env.GOARCH); g.Sizes == nil {
		return nil, fmt.Errorf("funclint does not know GOARCH=%s", g.Env.GOARCH)
	}
	if err == nil {
		g.addRoots(roots)
	}
	switch {
	case len(g.Targets) > 0:
		return g, nil
	case !g.Env.InModule() && !g.Env.inWorkspace():
		return nil, fmt.Errorf("no go.mod in %s or above it; run funclint inside a module, or make one with `go mod init`", req.Dir)
	case err != nil:
		return nil, goFailure(err)
	}
	return nil, errors.Join(append(g.Unmatched, fmt.Errorf("no packages match %s", strings.Join(req.Patterns, " ")))...)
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

func (g *Graph) addRoots(roots []*packages.Package) {
	tested := map[string]bool{}
	for _, meta := range roots {
		tested[meta.ForTest] = true
	}
	targets := map[string]*Target{}
	for _, meta := range roots {
		if isUnmatched(meta) {
			g.Unmatched = append(g.Unmatched, listError(meta.Errors[0]))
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

func listError(err packages.Error) error {
	if err.Pos == "" || err.Pos == "-" {
		return errors.New(err.Msg)
	}
	return err
}
