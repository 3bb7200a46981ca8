package config

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"golang.org/x/mod/modfile"
	"golang.org/x/mod/module"

	"github.com/funclint/funclint/internal/proof/helper"
)

// A Module is a go.mod.
type Module struct {
	*modfile.File
	Root string

	also []string // packages to list along with any other, because their imports will be asked for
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
	file, err := modfile.ParseLax(gomod, content, nil) // It accepts what a later Go adds.
	if err != nil {
		return nil, err
	}
	if file.Module == nil {
		return nil, nil
	}
	return &Module{File: file, Root: filepath.Dir(gomod)}, nil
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

// ownFolder returns the folder that the package path has in the module itself, unless it belongs to another.
func (m *Module) ownFolder(path string) (string, bool) {
	rest, own := below(m.Path(), path)
	return filepath.Join(m.Root, rest), own && m.requirement(path).Path == ""
}

// Locate returns the folder in which the module finds the package path, or "",
// and whether the user may edit it. It is a [helper.Locator].
//
// The go command answers for other modules, since a workspace, a replacement and
// GOFLAGS all have a say. A host's own flags are out of its sight, so there is no
// answer where -mod would choose between two different packages.
func (m *Module) Locate(path string) (dir string, near bool) {
	if dir, own := m.ownFolder(path); own {
		return dir, true
	}
	found := m.list(path, "")
	if m.vendor() != "" {
		for _, mode := range []string{"-mod=vendor", "-mod=readonly"} {
			if other := m.list(path, mode); other.Dir != "" && other.Dir != found.Dir && digest(other.Dir) != digest(found.Dir) {
				return "", false
			}
		}
	}
	return found.Dir, found.Module.Main || found.Module.Replace != nil && found.Module.Replace.Version == ""
}

// vendor returns the vendor folder of the module or of its workspace, or "".
func (m *Module) vendor() string {
	dir := filepath.Join(m.Root, "vendor")
	if gowork := m.workspace(); gowork != "" {
		dir = filepath.Join(filepath.Dir(gowork), "vendor")
	}
	if _, err := os.Stat(filepath.Join(dir, "modules.txt")); err != nil {
		return ""
	}
	return dir
}

// workspace returns the go.work that uses the module, or "".
func (m *Module) workspace() string {
	if gowork := WorkspaceFile(m.Root); slices.Contains(WorkspaceModules(gowork), m.Root) {
		return gowork
	}
	return ""
}

// WorkspaceFile returns the go.work that the go command would use in dir, or "".
func WorkspaceFile(dir string) string {
	switch gowork := os.Getenv("GOWORK"); gowork {
	case "off":
		return ""
	case "", "auto":
		found, _ := FindUp(dir, "go.work") // The go command will meet the same error.
		return found
	default:
		return gowork
	}
}

// selection returns a hash of what decides which version of each dependency the module gets.
func (m *Module) selection() string {
	names := []string{filepath.Join(m.Root, "go.mod"), filepath.Join(m.Root, "go.sum")}
	if gowork := m.workspace(); gowork != "" {
		names = append(names, gowork)
		for _, root := range WorkspaceModules(gowork) {
			names = append(names, filepath.Join(root, "go.mod"))
		}
	}
	if vendor := m.vendor(); vendor != "" {
		names = append(names, filepath.Join(vendor, "modules.txt"))
	}
	return hashFiles(names) + os.Getenv("GOFLAGS")
}

func digest(dir string) string { return hashFiles(helper.Files(dir)) }

func hashFiles(names []string) string {
	h := sha256.New()
	for _, name := range names {
		content, _ := os.ReadFile(name) // A missing one counts as empty.
		h.Write(fmt.Appendf(nil, "%s %x\n", filepath.Base(name), sha256.Sum256(content)))
	}
	return hex.EncodeToString(h.Sum(nil))
}

// listed is what `go list` says of a package.
type listed struct {
	ImportPath, Dir string
	Module          struct {
		Main    bool
		Replace *struct{ Version string }
	}
}

type question struct{ root, selection, flag, path string }

// answers holds what the go command has said, since a host may ask for each package that it analyses.
var answers sync.Map // from question to listed

// list asks the go command, with flag unless that is "", where the package path is. It downloads nothing.
func (m *Module) list(path, flag string) listed {
	q := question{m.Root, m.selection(), flag, path}
	if _, ok := answers.Load(q); !ok {
		args := strings.Fields("list -e -deps -pgo=off -buildvcs=false -json=ImportPath,Dir,Module " + flag)
		cmd := exec.Command("go", slices.Concat(args, []string{"--", path}, m.also)...)
		cmd.Dir = m.Root
		cmd.Env = append(cmd.Environ(), "GOPROXY=off", "GOWORK="+cmp.Or(m.workspace(), "off"))
		out, _ := cmd.Output() // A failure leaves the package unknown.
		for decoder, next := json.NewDecoder(bytes.NewReader(out)), (listed{}); decoder.Decode(&next) == nil; next = (listed{}) {
			answers.Store(question{q.root, q.selection, flag, next.ImportPath}, next)
		}
	}
	answer, _ := answers.LoadOrStore(q, listed{})
	return answer.(listed)
}
