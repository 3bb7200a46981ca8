package config

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"
)

// PipelineFor returns the pipeline package's import path if the module of dir
// has the package or requires its module, so that importing it adds no
// dependency. Otherwise it returns "", and an error if the settings were written
// for this very module rather than for one around it.
func (s *Settings) PipelineFor(dir string) (string, error) {
	if s.Pipeline == "" {
		return "", nil
	}
	gomod, err := FindUp(dir, "go.mod")
	if gomod == "" {
		return "", err
	}
	content, err := os.ReadFile(gomod)
	if err != nil {
		return "", err
	}
	mod, err := modfile.ParseLax(gomod, content, nil)
	if err != nil || mod.Module == nil {
		return "", err
	}
	root := filepath.Dir(gomod)
	if slices.ContainsFunc(mod.Require, func(r *modfile.Require) bool { return s.provides(root, r) }) {
		return s.Pipeline, nil
	}
	rest, own := strings.CutPrefix(s.Pipeline+"/", mod.Module.Mod.Path+"/")
	if own && hasGoFiles(filepath.Join(root, filepath.FromSlash(rest))) {
		return s.Pipeline, nil
	}
	if s.File != "" && !Within(root, s.File) {
		return "", nil
	}
	from := cmp.Or(s.File, "settings")
	if own {
		return "", fmt.Errorf("%s: pipeline: the module has no package %s; `funclint init` writes it", from, s.Pipeline)
	}
	return "", fmt.Errorf("%s: pipeline: %s does not require %s (or has not vendored it), and a fix never adds a dependency", from, gomod, s.Pipeline)
}

// provides reports whether the requirement r of the module at root makes the pipeline importable.
func (s *Settings) provides(root string, r *modfile.Require) bool {
	if !strings.HasPrefix(s.Pipeline+"/", r.Mod.Path+"/") {
		return false
	}
	_, err := os.Stat(filepath.Join(root, "vendor", "modules.txt"))
	return err != nil || hasGoFiles(filepath.Join(root, "vendor", filepath.FromSlash(s.Pipeline)))
}

func hasGoFiles(dir string) bool {
	entries, _ := os.ReadDir(dir) // A missing folder has none.
	return slices.ContainsFunc(entries, func(e os.DirEntry) bool { return filepath.Ext(e.Name()) == ".go" })
}
