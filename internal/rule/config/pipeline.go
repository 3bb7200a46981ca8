package config

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/funclint/funclint/internal/proof/helper"
)

// PipelineFor returns the pipeline package's import path if the module of dir
// has the package or requires its module, so that importing it adds no
// dependency. Otherwise it returns "", and an error if the settings were written
// for this very module rather than for one around it.
func (s *Settings) PipelineFor(dir string) (string, error) {
	if s.Pipeline == "" {
		return "", nil
	}
	mod, err := FindModule(dir)
	if mod == nil {
		return "", err
	}
	folder, own := mod.ownFolder(s.Pipeline)
	if own && len(helper.Files(folder)) > 0 || mod.requirement(s.Pipeline).Path != "" && !s.leftOutOfVendor(mod) {
		return s.Pipeline, nil
	}
	if s.File != "" && !Within(mod.Root, s.File) {
		return "", nil
	}
	from := cmp.Or(s.File, "settings")
	if own {
		return "", fmt.Errorf("%s: pipeline: the module has no package %s; `funclint init` writes it", from, s.Pipeline)
	}
	return "", fmt.Errorf("%s: pipeline: %s does not require %s (or has not vendored it), and a fix never adds a dependency",
		from, filepath.Join(mod.Root, "go.mod"), s.Pipeline)
}

func (s *Settings) leftOutOfVendor(mod *Module) bool {
	vendor := mod.vendor()
	if vendor == "" || len(helper.Files(filepath.Join(vendor, filepath.FromSlash(s.Pipeline)))) > 0 {
		return false
	}
	folder, _ := s.locator(mod)(s.Pipeline)
	return len(helper.Files(folder)) == 0
}

// A Build is what a host that has asked the go command itself knows of the packages.
type Build interface {
	// Locate is a [helper.Locator].
	Locate(path string) (dir string, near bool)
	// Overlaid reports whether the build reads a file of dir from elsewhere.
	Overlaid(dir string) bool
}

func (s *Settings) locator(mod *Module) helper.Locator {
	if s.build == nil {
		mod.also = []string{s.Pipeline}
		return mod.Locate
	}
	return func(path string) (string, bool) {
		dir, near := mod.ownFolder(path)
		if !near {
			dir, near = s.build.Locate(path)
		}
		if s.build.Overlaid(dir) {
			return "", false
		}
		return dir, near
	}
}

// pipelineState returns a text that differs whenever the pipeline package would allow the module of dir other fixes.
func (s *Settings) pipelineState(dir string) string {
	mod := s.pipelineUser(dir)
	if mod == nil {
		return ""
	}
	// What the go command has downloaded never changes, and takes a while to read.
	if folder, near := s.locator(mod)(s.Pipeline); !near && mod.vendor() == "" && strings.Contains(folder, "@v") {
		return folder + mod.selection()
	}
	return s.Helpers(dir).Describe()
}

// pipelineUser returns the module of dir, or nil if there is none or no pipeline.
func (s *Settings) pipelineUser(dir string) *Module {
	if s.Pipeline == "" {
		return nil
	}
	mod, _ := FindModule(dir) // PipelineFor reports the error.
	return mod
}

// pipelines holds the pipeline package of each module as it was last read.
type pipelines struct {
	sync.Mutex
	byModule map[[2]string]*reading
}

// lasting serves the hosts that read the settings anew for each package.
var lasting pipelines

// A reading is a pipeline package, with the state of each package that went into it.
type reading struct {
	pkg    *helper.Package
	stamps map[string]string // by import path
}

// Helpers returns what the pipeline package offers to the module of dir, or nil.
func (s *Settings) Helpers(dir string) *helper.Package {
	mod := s.pipelineUser(dir)
	if mod == nil {
		return nil
	}
	known, key, locate := cmp.Or(s.pipelines, &lasting), [2]string{mod.Root, s.Pipeline}, s.locator(mod)
	known.Lock()
	defer known.Unlock()
	if r := known.byModule[key]; r != nil && (s.pipelines != nil || r.holds(locate)) {
		return r.pkg
	}
	r := &reading{stamps: map[string]string{}}
	r.pkg = helper.Load(s.Pipeline, func(path string) (string, bool) {
		dir, near := locate(path)
		r.stamps[path] = stamp(dir)
		return dir, near
	})
	if known.byModule == nil {
		known.byModule = map[[2]string]*reading{}
	}
	known.byModule[key] = r
	return r.pkg
}

func (r *reading) holds(locate helper.Locator) bool {
	for path, then := range r.stamps {
		if dir, _ := locate(path); stamp(dir) != then {
			return false
		}
	}
	return true
}

// stamp returns a text that changes when a file in dir is saved.
func stamp(dir string) string {
	text := []byte(dir)
	entries, _ := os.ReadDir(dir) // A missing folder has none.
	for _, entry := range entries {
		if info, err := os.Stat(filepath.Join(dir, entry.Name())); err == nil && !info.IsDir() {
			text = fmt.Appendln(text, entry.Name(), info.Size(), info.ModTime().UnixNano())
		}
	}
	return string(text)
}
