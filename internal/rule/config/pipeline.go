package config

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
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
	folder, _ := mod.Locate(s.Pipeline)
	required := mod.requirement(s.Pipeline).Path != ""
	if required && !mod.vendors() || len(helper.Files(folder)) > 0 {
		return s.Pipeline, nil
	}
	if s.File != "" && !Within(mod.Root, s.File) {
		return "", nil
	}
	from := cmp.Or(s.File, "settings")
	if folder != "" && !required {
		return "", fmt.Errorf("%s: pipeline: the module has no package %s; `funclint init` writes it", from, s.Pipeline)
	}
	return "", fmt.Errorf("%s: pipeline: %s does not require %s (or has not vendored it), and a fix never adds a dependency",
		from, filepath.Join(mod.Root, "go.mod"), s.Pipeline)
}

// pipelineState returns a text that differs whenever the pipeline package would allow the module of dir other fixes.
func (s *Settings) pipelineState(dir string) string {
	mod := s.pipelineUser(dir)
	if mod == nil {
		return ""
	}
	state := s.pipelineDigest(mod)
	if _, near := mod.Locate(s.Pipeline); near {
		if pkg := s.Helpers(dir); pkg != nil {
			state += fmt.Sprint(pkg.Imports, pkg.Initialises)
		}
	}
	return state
}

// pipelineUser returns the module of dir, or nil if there is none or no pipeline.
func (s *Settings) pipelineUser(dir string) *Module {
	if s.Pipeline == "" {
		return nil
	}
	mod, _ := FindModule(dir) // PipelineFor reports the error.
	return mod
}

// pipelineDigest returns a hash of the source of the pipeline package, as mod sees it.
func (s *Settings) pipelineDigest(mod *Module) string {
	folder, near := mod.Locate(s.Pipeline)
	h := sha256.New()
	h.Write([]byte(mod.requirement(s.Pipeline).String()))
	for _, name := range helper.Files(folder) {
		h.Write([]byte(filepath.Base(name)))
		if near { // What the go command has downloaded never changes.
			content, _ := os.ReadFile(name)
			h.Write(content)
		}
	}
	return fmt.Sprintf("%x", h.Sum(nil))
}

// helpers holds the pipeline package of each module as it was last read.
var helpers struct {
	sync.Mutex
	byModule map[[2]string]readHelpers
}

type readHelpers struct {
	digest string
	pkg    *helper.Package
}

// Helpers returns what the pipeline package offers to the module of dir, or nil.
func (s *Settings) Helpers(dir string) *helper.Package {
	mod := s.pipelineUser(dir)
	if mod == nil {
		return nil
	}
	key, digest := [2]string{mod.Root, s.Pipeline}, s.pipelineDigest(mod)
	helpers.Lock()
	defer helpers.Unlock()
	if helpers.byModule == nil {
		helpers.byModule = map[[2]string]readHelpers{}
	}
	if helpers.byModule[key].digest != digest {
		helpers.byModule[key] = readHelpers{digest, helper.Load(s.Pipeline, mod.Locate)}
	}
	return helpers.byModule[key].pkg
}
