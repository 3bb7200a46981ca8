package config

import (
	"cmp"
	"go/build"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/mod/modfile"
	"golang.org/x/mod/module"
)

// A Module is a go.mod, read to find packages without the go command, which an analyzer cannot run.
type Module struct {
	*modfile.File
	Root string
}

// FindModule returns the module around dir, or nil.
func FindModule(dir string) (*Module, error) {
	gomod, err := FindUp(dir, "go.mod")
	if gomod == "" {
		return nil, err
	}
	content, err := os.ReadFile(gomod)
	if err != nil {
		return nil, err
	}
	// The lax parser leaves out replacements, but accepts what a later Go adds.
	file, err := modfile.Parse(gomod, content, nil)
	if err != nil {
		if file, err = modfile.ParseLax(gomod, content, nil); err != nil {
			return nil, err
		}
	}
	if file.Module == nil {
		return nil, nil
	}
	return &Module{file, filepath.Dir(gomod)}, nil
}

// Path returns the module's import path.
func (m *Module) Path() string { return m.Module.Mod.Path }

// below returns the folder of the package path within the module called modulePath.
func below(modulePath, path string) (string, bool) {
	rest, ok := strings.CutPrefix(path+"/", modulePath+"/")
	return filepath.FromSlash(rest), ok
}

// requirement returns the required module that would hold the package path.
func (m *Module) requirement(path string) (best module.Version) {
	for _, r := range m.Require {
		if _, ok := below(r.Mod.Path, path); ok && len(r.Mod.Path) > len(best.Path) {
			best = r.Mod
		}
	}
	if _, own := below(m.Path(), path); own && len(m.Path()) > len(best.Path) {
		return module.Version{}
	}
	return best
}

// Locate returns the folder in which the module would find the package path, or
// "", and whether the user may edit it. It is a [helper.Locator].
func (m *Module) Locate(path string) (dir string, near bool) {
	required := m.requirement(path)
	if rest, own := below(m.Path(), path); own && required.Path == "" {
		return filepath.Join(m.Root, rest), true
	}
	if required.Path == "" {
		return "", false
	}
	rest, _ := below(required.Path, path)
	for _, root := range moduleRoots(m.Root) {
		if other, _ := FindModule(root); other != nil && other.Path() == required.Path {
			return filepath.Join(root, rest), true
		}
	}
	if m.vendors() {
		return filepath.Join(m.Root, "vendor", filepath.FromSlash(path)), false
	}
	for _, r := range m.Replace {
		switch {
		case r.Old.Path != required.Path || r.Old.Version != "" && r.Old.Version != required.Version:
		case r.New.Version != "":
			return cached(r.New, rest), false
		case filepath.IsAbs(r.New.Path):
			return filepath.Join(r.New.Path, rest), true
		default:
			return filepath.Join(m.Root, r.New.Path, rest), true
		}
	}
	return cached(required, rest), false
}

func (m *Module) vendors() bool {
	_, err := os.Stat(filepath.Join(m.Root, "vendor", "modules.txt"))
	return err == nil
}

// cached returns the folder rest of mod in the module cache.
func cached(mod module.Version, rest string) string {
	path, err := module.EscapePath(mod.Path)
	version, versionErr := module.EscapeVersion(mod.Version)
	if err != nil || versionErr != nil {
		return ""
	}
	gopath, _, _ := strings.Cut(cmp.Or(goEnv("GOPATH"), build.Default.GOPATH), string(filepath.ListSeparator))
	return filepath.Join(cmp.Or(goEnv("GOMODCACHE"), filepath.Join(gopath, "pkg", "mod")), filepath.FromSlash(path)+"@"+version, rest)
}

// goEnv returns a variable of the go command from the environment, or else from where `go env -w` puts it.
func goEnv(name string) string {
	if value := os.Getenv(name); value != "" {
		return value
	}
	dir, _ := os.UserConfigDir()
	content, _ := os.ReadFile(cmp.Or(os.Getenv("GOENV"), filepath.Join(dir, "go", "env"))) // Most machines have none.
	for line := range strings.Lines(string(content)) {
		if value, ok := strings.CutPrefix(line, name+"="); ok {
			return strings.TrimSpace(value)
		}
	}
	return ""
}
