package load

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/rule/config"
)

// MainModules returns the folders of the main module, or of the workspace's modules.
func (g *Graph) MainModules() []string {
	roots := config.WorkspaceModules(g.Env.GOWORK)
	if root := filepath.Dir(g.Env.GOMOD); g.Env.InModule() && !slices.Contains(roots, root) {
		roots = append(roots, root)
	}
	return roots
}

// IsOfFiles reports whether p is made of named files, such as a script, and so is no package of its module.
func (p *Package) IsOfFiles() bool { return strings.TrimSuffix(p.Path, "_test") == adHoc }

// Whole returns a graph whose targets are all the packages of the main modules,
// with their tests. That is g itself if the user has asked for them all.
func (g *Graph) Whole(ctx context.Context) (*Graph, error) {
	req, roots := g.Request, g.MainModules()
	isAll := slices.Contains(req.Patterns, "work") || slices.Contains(req.Patterns, "./...") && slices.Equal(roots, []string{req.WorkDir()})
	if isAll && req.Tests && req.Only == nil {
		return g, nil
	}
	req.Patterns, req.Files, req.Only, req.Tests, req.Optional = g.wholePatterns(), nil, nil, true, true
	return Load(ctx, req)
}

func (g *Graph) wholePatterns() (patterns []string) {
	for _, root := range g.MainModules() {
		patterns = append(patterns, g.Request.pattern(filepath.Join(root, "...")))
	}
	return patterns
}

// WholeIn is like [Graph.Whole], for another build.
func (g *Graph) WholeIn(ctx context.Context, b Build) (*Graph, error) {
	var everything []*Target
	for _, pattern := range g.wholePatterns() {
		everything = append(everything, &Target{Path: pattern})
	}
	return g.LoadIn(ctx, b, everything)
}

// Names reports whether the user's patterns or files take in the file called name, of the package p, in any build.
func (g *Graph) Names(p *Package, name string) bool {
	return slices.Contains(g.Request.Files, name) || slices.ContainsFunc(g.Request.Patterns, func(pattern string) bool {
		subject := strings.TrimSuffix(p.Path, "_test")
		if isPath(pattern) {
			pattern, subject = filepath.ToSlash(absolute(g.Request.WorkDir(), pattern)), filepath.ToSlash(p.Dir)
		}
		tree, isTree := strings.CutSuffix(pattern, "/...")
		return pattern == "work" || pattern == "all" || subject == tree || isTree && strings.HasPrefix(subject, tree+"/")
	})
}

// BuildOf returns the build nearest to that of g which compiles the Go file called name.
func (g *Graph) BuildOf(name string) (Build, bool) {
	file := readConstrained(filepath.Dir(name))[filepath.Base(name)]
	own := Build{g.Env.GOOS, g.Env.GOARCH, strings.Join(g.tags(), ","), g.Env.CgoEnabled == "1"}
	b, ok := own.search(file.tags, file.in)
	return b, ok && b != own
}

// Edit has the graph read the files in overlay from there, in place of any earlier
// overlay, and forgets the types that may depend on them. Nothing else may use the graph meanwhile.
func (g *Graph) Edit(overlay map[string][]byte) {
	g.Request.Overlay = overlay
	for _, p := range g.byID {
		if p.InMainModule() {
			p.shared = nil
			p.forget()
		}
	}
}
