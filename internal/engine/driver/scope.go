package driver

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/engine/disk"
	"github.com/funclint/funclint/internal/engine/load"
	"github.com/funclint/funclint/internal/rule/config"
)

// Writable returns the test for whether -fix may change a file: wherever its
// symbolic links lead, it must lie in the main module that its package belongs
// to, outside vendor. The Go tree counts as a main module only for a user who
// works in it, or who names std or cmd.
func Writable(g *load.Graph, req load.Request) func(p *load.Package, filename string) bool {
	goTree := filepath.Join(g.Env.GOROOT, "src")
	wantsGoTree := config.Within(disk.Resolve(g.Env.GOROOT), disk.Resolve(req.Dir)) ||
		slices.Contains(req.Patterns, "std") || slices.Contains(req.Patterns, "cmd")
	return func(p *load.Package, filename string) bool {
		var root string
		switch {
		case p.Standard && wantsGoTree:
			root = goTree
		case p.Module != nil && p.Module.Main:
			root = p.Module.Dir
		case p.Module == nil && !p.Standard && g.Env.InModule():
			root = filepath.Dir(g.Env.GOMOD) // The user named files rather than packages.
		default:
			return false
		}
		target := disk.Resolve(filename)
		rel, err := filepath.Rel(disk.Resolve(root), target)
		return err == nil && filepath.IsLocal(rel) &&
			!slices.Contains(strings.Split(filepath.ToSlash(filepath.Dir(rel)), "/"), "vendor") &&
			!config.Within(disk.Resolve(g.Env.GOMODCACHE), target)
	}
}
