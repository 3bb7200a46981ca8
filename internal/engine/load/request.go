package load

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"
)

// A Request names the packages to load, all of one module or workspace.
type Request struct {
	Dir      string   // where the user is
	Module   string   // where the go command runs, if not in Dir
	Env      []string // added to its environment
	Patterns []string
	Files    []string // absolute; their packages are loaded too
	Whole    []string // those of Files that stand for their whole package
	Tags     []string
	Tests    bool

	// Only, if not nil, chooses among the folders of the packages.
	Only func(dir string) bool
	// Optional means that there may be no package to load.
	Optional bool
	// Substitute, if not nil, returns the file to read in place of name, which may be name itself.
	Substitute func(name string) string
	// Overlay holds the files that have been fixed in memory. [Graph.Edit] sets it.
	Overlay map[string][]byte
}

// WorkDir returns the folder in which the go command runs.
func (r Request) WorkDir() string { return cmp.Or(r.Module, r.Dir) }

// pattern returns an absolute path as a pattern.
func (r Request) pattern(path string) string {
	rel, err := filepath.Rel(r.WorkDir(), path)
	if err != nil {
		return path
	}
	if rel = filepath.ToSlash(rel); !isPath(rel) {
		return "./" + rel
	}
	return rel
}

// A selection is the patterns that load a request, and the files that it names in packages that it does not.
type selection struct {
	patterns []string
	named    map[string][]string // by folder
}

// choose works out what to load. If it has to know the folders that the patterns
// match, it lists them without their imports, which takes a fraction of the time.
func (g *Graph) choose() (selection, error) {
	req := g.Request
	s := selection{patterns: slices.Clone(req.Patterns), named: map[string][]string{}}
	whole := map[string]bool{}
	if len(req.Patterns) > 0 && (req.Only != nil && !g.driven || len(req.Files) > 0) {
		found, err := g.places(req.Patterns)
		if err != nil || len(found) == 0 {
			return s, err
		}
		s.patterns = nil
		for _, l := range found {
			whole[l.Dir] = true
			switch {
			case l.isEmpty() && l.Error != nil:
				g.Unmatched = append(g.Unmatched, g.lister.fault(l))
			case req.Only != nil && !req.Only(l.Dir):
			case l.ImportPath == adHoc || g.driven:
				s.patterns = slices.Clip(req.Patterns)
			default:
				s.patterns = append(s.patterns, l.ImportPath)
			}
		}
	}
	for _, name := range req.Files {
		if dir := filepath.Dir(name); !whole[dir] && (req.Only == nil || req.Only(dir)) {
			if g.driven {
				s.patterns = append(s.patterns, "file="+name)
			} else if s.named[dir] == nil {
				s.patterns = append(s.patterns, req.pattern(dir))
			}
			s.named[dir] = append(s.named[dir], name)
		}
	}
	return s, nil
}

// places returns the packages of patterns, without what they import.
func (g *Graph) places(patterns []string) ([]*listed, error) {
	if !g.driven {
		return g.lister.list([]string{"-find", "-json=" + placeFields}, patterns)
	}
	found, err := g.askDriver(0, patterns)
	return slices.DeleteFunc(found, func(l *listed) bool { return l.DepOnly }), err
}

// adHoc is the path of the package that the go command makes of files.
const adHoc = "command-line-arguments"

// moduleOfFiles returns the module around files that make a package of their
// own. The go command names none, but they are its user's to fix.
func (g *Graph) moduleOfFiles(dir string) *Module {
	root := moduleRoot(dir)
	if root == "" || !g.Env.InModule() {
		return nil
	}
	gomod := cmp.Or(g.Env.flagFile(g.Request.WorkDir(), "modfile"), filepath.Join(root, "go.mod"))
	content, _ := os.ReadFile(gomod) // The go command has read it.
	module := &Module{Path: modfile.ModulePath(content), Dir: root, Main: true}
	if parsed, err := modfile.ParseLax(gomod, content, nil); err == nil && parsed.Go != nil {
		module.GoVersion = parsed.Go.Version
	}
	return module
}

// keepNamed limits targets to their named files, and notes the files that none has.
func (g *Graph) keepNamed(named map[string][]string) {
	built := map[string]bool{}
	g.Targets = slices.DeleteFunc(g.Targets, func(t *Target) bool {
		t.Named = named[t.Dir()]
		wanted := t.Named == nil
		for _, p := range t.Parts() {
			if t.Named != nil && slices.ContainsFunc(p.Files, func(name string) bool { return slices.Contains(g.Request.Whole, name) }) {
				t.Named = slices.Concat(t.Named, p.Files)
			}
			for _, name := range p.Files {
				built[name], wanted = true, wanted || slices.Contains(t.Named, name)
			}
		}
		return !wanted
	})
	for _, name := range g.Request.Files {
		if named[filepath.Dir(name)] != nil && !built[name] && (g.Request.Tests || !strings.HasSuffix(name, "_test.go")) {
			g.LeftOut = append(g.LeftOut, name)
		}
	}
}

// nothingFound explains a request that has given no package, with the go command's failure if any.
func (g *Graph) nothingFound(failure error) error {
	req := g.Request
	switch {
	case !g.Env.InModule() && !g.Env.inWorkspace() && !g.driven:
		return fmt.Errorf("no go.mod in %s, above it or below it; run funclint inside a module, or make one with `go mod init`", req.WorkDir())
	case failure != nil && req.Module != "":
		return fmt.Errorf("%s: %w", req.Module, failure)
	case failure != nil:
		return failure
	case len(req.Patterns) == 0 || req.Optional && len(g.Unmatched) == 0:
		return nil
	}
	return errors.Join(append(g.Unmatched, fmt.Errorf("no packages match %s", strings.Join(req.Patterns, " ")))...)
}
