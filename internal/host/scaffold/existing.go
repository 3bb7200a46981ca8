package scaffold

import (
	"io/fs"
	"iter"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"

	"github.com/funclint/funclint/analyzers/loopfilter"
	"github.com/funclint/funclint/internal/proof/helper"
	"github.com/funclint/funclint/internal/rule/config"
)

const lo = "github.com/samber/lo"

// A survey is what a module has before init.
type survey struct {
	// pipeline is the package for filtering and mapping, or "": the one of its own
	// with the most helpers, or else samber/lo. why completes "which …".
	pipeline, why string
	called        string // the name of such a package that its code calls, or ""
	hasCommand    bool
}

var (
	genericFunc = regexp.MustCompile(`(?m)^func \p{Lu}[^(\n]*\[`)
	mainFunc    = regexp.MustCompile(`(?m)^func main\(\)`)
	neverBuilt  = regexp.MustCompile(`(?m)^//go:build ignore\b`)
)

func surveyOf(mod *config.Module) survey {
	var s survey
	var candidates []string
	for dir, content := range sources(mod) {
		s.hasCommand = s.hasCommand || mainFunc.Match(content) && !neverBuilt.Match(content) && !isExample(dir)
		// All the other packages must be able to import it.
		if !strings.Contains(dir+"/", "/internal/") && genericFunc.Match(content) {
			candidates = append(candidates, path.Join(mod.Path(), dir))
		}
	}
	var helpers []string
	for _, importPath := range slices.Compact(candidates) {
		if pkg := helper.Load(importPath, mod.Locate); pkg != nil && pkg.Copy == helper.NoCopy && !pkg.Initialises {
			if names, filtersOrMaps := loopfilter.Helpers(pkg); filtersOrMaps && len(names) > len(helpers) {
				s.pipeline, s.why, helpers = pkg.Path, "has "+strings.Join(names, ", "), names
			}
		}
	}
	own := s.pipeline
	if own == "" && slices.ContainsFunc(mod.Require, func(r *modfile.Require) bool { return r.Mod.Path == lo && !r.Indirect }) {
		s.pipeline, s.why = lo, "go.mod requires"
	}
	if s.pipeline == "" {
		return s
	}
	for _, content := range sources(mod) {
		if own != "" && slices.ContainsFunc(selected(content, own), func(name string) bool { return slices.Contains(helpers, name) }) {
			s.called = own
			break
		} else if len(selected(content, lo)) > 0 {
			s.called = lo
			break
		}
	}
	return s
}

func isExample(dir string) bool {
	return slices.ContainsFunc(strings.Split(dir, "/"), func(name string) bool { return name == "example" || name == "examples" })
}

// sources yields the content of the module's Go files, tests aside, each with its folder within the module.
func sources(mod *config.Module) iter.Seq2[string, []byte] {
	return func(yield func(string, []byte) bool) {
		_ = fs.WalkDir(os.DirFS(mod.Root), ".", func(rel string, entry fs.DirEntry, err error) error {
			if err != nil || !entry.IsDir() {
				return nil // What cannot be read offers nothing.
			}
			dir := filepath.Join(mod.Root, filepath.FromSlash(rel))
			if _, err := os.Stat(filepath.Join(dir, "go.mod")); rel != "." && (err == nil || isIgnored(path.Base(rel))) {
				return fs.SkipDir
			}
			for _, name := range helper.Files(dir) {
				if content, err := os.ReadFile(name); err == nil && !yield(rel, content) {
					return fs.SkipAll
				}
			}
			return nil
		})
	}
}

func isIgnored(folder string) bool {
	return folder == "vendor" || folder == "testdata" || folder == "node_modules" || folder[0] == '.' || folder[0] == '_'
}
