package driver

import (
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/engine/disk"
	"github.com/funclint/funclint/internal/engine/load"
	"github.com/funclint/funclint/internal/rule/config"
)

// links holds the symbolic links called *.go, by the file that they lead to.
type links map[string][]string

// findLinks searches the main modules of g and, if the user works above them, that whole folder.
func findLinks(g *load.Graph) links {
	roots := config.WorkspaceModules(g.Env.GOWORK)
	if g.Env.InModule() {
		roots = append(roots, filepath.Dir(g.Env.GOMOD))
	}
	if g.Request.Module != "" && config.Within(g.Request.Dir, g.Request.Module) {
		roots = append(roots, g.Request.Dir)
	}
	found, visited := links{}, map[string]bool{}
	for _, root := range roots {
		_ = filepath.WalkDir(disk.Resolve(root), func(path string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil: // What cannot be read cannot be built.
			case entry.IsDir() && (visited[path] || entry.Name() == ".git" || entry.Name() == "node_modules"):
				return fs.SkipDir
			case entry.IsDir():
				visited[path] = true
			case entry.Type()&fs.ModeSymlink != 0 && filepath.Ext(path) == ".go":
				found[disk.Resolve(path)] = append(found[disk.Resolve(path)], path)
			}
			return nil
		})
	}
	return found
}

// otherName returns a name under which another package compiles the file, or "".
func (l links) otherName(filename string) string {
	target, dir := disk.Resolve(filename), disk.Resolve(filepath.Dir(filename))
	names := l[target]
	if filepath.Ext(target) == ".go" && !isPassedOver(target, dir) {
		names = append(slices.Clip(names), target)
	}
	if i := slices.IndexFunc(names, func(name string) bool { return filepath.Dir(name) != dir }); i >= 0 {
		return names[i]
	}
	return ""
}

// isPassedOver reports whether the way from dir to name has a step that the go command ignores, as in ../_shared/a.go.
func isPassedOver(name, dir string) bool {
	rel, _ := filepath.Rel(dir, name)
	return slices.ContainsFunc(strings.Split(filepath.ToSlash(rel), "/"), func(step string) bool {
		return strings.HasPrefix(step, "_") || strings.HasPrefix(step, ".") && step != ".."
	})
}
