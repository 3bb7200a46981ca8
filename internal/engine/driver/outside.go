package driver

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/engine/load"
	"github.com/funclint/funclint/internal/proof/source"
)

// An outsider is a source file below a main module's folder that the build does not compile.
type outsider struct {
	name    string
	content []byte
	imports []string
	module  string // the folder of the nested module that has it, or ""
}

// findOutsiders walks the main modules of g, whose targets must be all their packages.
func findOutsiders(g *load.Graph) []outsider {
	built, roots := map[string]bool{}, g.MainModules()
	for _, t := range g.Targets {
		for _, p := range t.Parts() {
			for _, name := range p.Files {
				built[name] = true
			}
		}
	}
	var all []outsider
	for _, root := range roots {
		nested := ""
		_ = fs.WalkDir(os.DirFS(root), ".", func(rel string, entry fs.DirEntry, err error) error {
			path := filepath.Join(root, rel)
			if !strings.HasPrefix(path, nested+string(filepath.Separator)) {
				nested = ""
			}
			switch {
			case err != nil || rel == ".": // What cannot be read cannot be built.
			case entry.IsDir():
				if name := entry.Name(); name[0] == '.' || name == "vendor" || name == "node_modules" || slices.Contains(roots, path) {
					return fs.SkipDir
				}
				if _, err := os.Stat(filepath.Join(path, "go.mod")); err == nil && nested == "" {
					nested = path
				}
			case source.MayBelong(entry.Name()) && !built[path]:
				all = append(all, readOutsider(path, nested))
			}
			return nil
		})
	}
	return all
}

func readOutsider(name, module string) outsider {
	o := outsider{name: name, module: module}
	o.content, _ = os.ReadFile(name)
	if file, _ := parser.ParseFile(token.NewFileSet(), name, o.content, parser.ImportsOnly|parser.SkipObjectResolution); file != nil {
		for _, spec := range file.Imports {
			o.imports = append(o.imports, source.ImportPath(spec))
		}
	}
	return o
}

// needs returns what o may need of the names that a fix for g changes, or "".
func (m *module) needs(o outsider, g *group, names []string) string {
	inFolder := func(t *load.Target) bool { return t.Dir() == filepath.Dir(o.name) }
	if !slices.ContainsFunc(g.members, inFolder) {
		names = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !token.IsExported(name) })
		if !slices.ContainsFunc(o.imports, func(path string) bool { return g.affected[path] }) && !slices.ContainsFunc(m.targetsIn(g.affected), inFolder) {
			return ""
		}
	}
	if len(names) == 0 {
		return ""
	}
	for _, lead := range g.view.Leads {
		if o.module != "" && slices.Contains(o.imports, lead.Name.Package()) {
			return lead.Name.Package()
		}
	}
	word := regexp.MustCompile(`(?:^|[^\pL\pN_]|Example)(` + strings.Join(names, "|") + `)(?:$|[^\pL\pN])`)
	if found := word.FindSubmatch(o.content); found != nil {
		return string(found[1])
	}
	return ""
}
