package scaffold

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"

	"github.com/funclint/funclint/internal/proof/helper"
	"github.com/funclint/funclint/internal/rule/config"
)

const lo = "github.com/samber/lo"

// existing returns the package that the module has for filtering and mapping
// already, or "": the one of its own with the most helpers, or else samber/lo.
func existing(mod *config.Module) (pipeline, why string) {
	var best *helper.Package
	for _, importPath := range candidates(mod) {
		pkg := helper.Load(importPath, mod.Locate)
		if pkg != nil && !pkg.Initialises && slices.ContainsFunc(pkg.Funcs, isStaple) && (best == nil || len(pkg.Funcs) > len(best.Funcs)) {
			best = pkg
		}
	}
	if best != nil {
		var names []string
		for _, f := range best.Funcs {
			names = append(names, f.Name)
		}
		return best.Path, "has " + strings.Join(names, ", ")
	}
	if slices.ContainsFunc(mod.Require, func(r *modfile.Require) bool { return r.Mod.Path == lo && !r.Indirect }) {
		return lo, "go.mod requires"
	}
	return "", ""
}

func isStaple(f *helper.Func) bool { return f.Job == helper.Filter || f.Job == helper.Map }

var genericFunc = regexp.MustCompile(`(?m)^func \p{Lu}[^(\n]*\[`)

// candidates returns the module's packages that export a generic function, and that all the others may import.
func candidates(mod *config.Module) []string {
	var paths []string
	_ = fs.WalkDir(os.DirFS(mod.Root), ".", func(rel string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return nil // What cannot be read offers nothing.
		}
		dir := filepath.Join(mod.Root, filepath.FromSlash(rel))
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); rel != "." && (err == nil || isPrivate(rel)) {
			return fs.SkipDir
		}
		if slices.ContainsFunc(helper.Files(dir), func(name string) bool {
			content, _ := os.ReadFile(name)
			return genericFunc.Match(content)
		}) {
			paths = append(paths, path.Join(mod.Path(), rel))
		}
		return nil
	})
	return paths
}

func isPrivate(rel string) bool {
	name := path.Base(rel)
	return name == "vendor" || name == "testdata" || name == "node_modules" || name[0] == '.' || name[0] == '_' || name == "internal" && rel != name
}
