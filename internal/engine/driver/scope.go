package driver

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/funclint/funclint/internal/engine/disk"
	"github.com/funclint/funclint/internal/engine/load"
	"github.com/funclint/funclint/internal/rule/config"
)

var errOutside = errors.New("-fix writes only inside the main modules, and not to vendor")

// Owned returns the test for whether a file or folder is the user's to change:
// wherever its symbolic links lead, it must lie in the main module that its
// package belongs to, outside vendor. The Go tree counts as a main module only
// for a user who works in it, or who names std or cmd.
func Owned(g *load.Graph) func(p *load.Package, path string) bool {
	req, goRoot := g.Request, disk.Resolve(g.Env.GOROOT)
	wantsGoTree := config.Within(goRoot, disk.Resolve(req.Dir)) || slices.Contains(req.Patterns, "std") || slices.Contains(req.Patterns, "cmd")
	return func(p *load.Package, path string) bool {
		var root string
		switch {
		case p.Standard && wantsGoTree:
			root = filepath.Join(goRoot, "src")
		case p.InMainModule():
			root = p.Module.Dir
		default:
			return false
		}
		target := disk.Resolve(path)
		rel, err := filepath.Rel(disk.Resolve(root), target)
		return err == nil && filepath.IsLocal(rel) &&
			!slices.Contains(strings.Split(filepath.ToSlash(filepath.Dir(rel)), "/"), "vendor") &&
			!config.Within(disk.Resolve(g.Env.GOMODCACHE), target)
	}
}

// Writable returns the test for whether -fix may change a file, which says why not.
func Writable(g *load.Graph) func(p *load.Package, filename string) error {
	owned, linked := Owned(g), sync.OnceValue(func() links { return findLinks(g) })
	return func(p *load.Package, filename string) error {
		if !owned(p, filename) {
			return errOutside
		}
		if g.OnDisk(filename) != filename {
			return fmt.Errorf("-overlay in GOFLAGS replaces %s", filename)
		}
		// A fix is proved within one package, and may delete what the other uses.
		if other := linked().otherName(filename); other != "" {
			return fmt.Errorf("%s is also %s, in another package", filename, other)
		}
		// A rename would succeed, and the superuser may write anyway, but the mode says what is wanted.
		if info, err := os.Stat(filename); err == nil && (info.Mode()&0o222 == 0 || !disk.MayWrite(filename)) {
			return fmt.Errorf("%s has no write permission", filename)
		}
		return nil
	}
}
