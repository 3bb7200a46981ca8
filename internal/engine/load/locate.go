package load

import (
	"go/build"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/rule/config"
)

// Locate turns the patterns and files that a user in dir has named into one
// request for each module or workspace that they reach.
func Locate(dir string, args []string) []Request {
	if hasDriver() {
		return []Request{driverRequest(dir, args)}
	}
	l := &locator{dir: dir, byHome: map[string]int{}, folders: map[string]*folder{}}
	l.module = moduleRoot(dir)
	if l.home, _ = home(l.module); l.module == "" {
		l.home = config.WorkspaceFile(dir)
	}
	scripts := map[string][]string{} // by folder
	for _, arg := range args {
		// These two queries are those of go/packages.
		arg, wholePackage := strings.CutPrefix(arg, "file=")
		arg = strings.TrimPrefix(arg, "pattern=")
		name := absolute(dir, arg)
		switch _, isFile := readGoFile(name); {
		case !isFile && wholePackage && isRegular(name):
			l.addPattern(Request{Dir: dir}.pattern(filepath.Dir(name)))
		case !isFile:
			l.addPattern(arg)
		case !l.isScript(name):
			r := l.request(moduleRoot(filepath.Dir(name)))
			if r.Files = append(r.Files, name); wholePackage {
				r.Whole = append(r.Whole, name)
			}
		case !slices.Contains(scripts[filepath.Dir(name)], name):
			scripts[filepath.Dir(name)] = append(scripts[filepath.Dir(name)], name)
		}
	}
	for _, folder := range slices.Sorted(maps.Keys(scripts)) {
		l.addScripts(folder, scripts[folder])
	}
	return l.requests
}

// driverRequest leaves the meaning of args to the driver, which need not know of modules.
func driverRequest(dir string, args []string) Request {
	r := Request{Dir: dir}
	for _, arg := range args {
		if _, isFile := readGoFile(absolute(dir, arg)); isFile {
			r.Files = append(r.Files, absolute(dir, arg))
		} else {
			r.Patterns = append(r.Patterns, arg)
		}
	}
	return r
}

func isRegular(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.Mode().IsRegular()
}

type locator struct {
	dir, module, home string // the user's
	requests          []Request
	byHome            map[string]int
	folders           map[string]*folder
}

// request returns the request for the module at root, or for the user's own folder if root is "".
func (l *locator) request(root string) *Request {
	key, env := home(root)
	if root == "" {
		key = l.home
	}
	i, ok := l.byHome[key]
	if !ok {
		i, l.byHome[key] = len(l.requests), len(l.requests)
		r := Request{Dir: l.dir}
		if key != l.home {
			r.Module, r.Env, r.Optional = root, env, true
		}
		l.requests = append(l.requests, r)
	}
	return &l.requests[i]
}

func (l *locator) addPattern(pattern string) {
	root := ""
	if isPath(pattern) {
		path := absolute(l.dir, pattern)
		if root = moduleRoot(path); root == "" && filepath.Base(path) == "..." && l.addModulesBelow(filepath.Dir(path)) {
			return
		}
		if l.module != "" && !config.Within(l.dir, path) {
			root = "" // It may be a dependency, which the user's module knows how to build.
		}
	}
	r := l.request(root)
	if r.Module != "" {
		pattern = r.pattern(absolute(l.dir, pattern))
	}
	r.Patterns, r.Optional = append(r.Patterns, pattern), false
}

// addModulesBelow passes over the folders that ./... does, and those of package managers.
func (l *locator) addModulesBelow(top string) (found bool) {
	// The trailing separator follows a folder that is a symbolic link.
	top += string(filepath.Separator)
	_ = filepath.WalkDir(top, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || path == top {
			return nil
		}
		name := entry.Name()
		if entry.IsDir() && (name[0] == '.' || name[0] == '_' || strings.Contains(name, "@") ||
			name == "testdata" || name == "vendor" || name == "node_modules") {
			return fs.SkipDir
		}
		if name == "go.mod" && !entry.IsDir() {
			r := l.request(filepath.Dir(path))
			r.Patterns, found = append(r.Patterns, r.pattern(filepath.Join(filepath.Dir(path), "..."))), true
		}
		return nil
	})
	return found
}

func readGoFile(name string) ([]byte, bool) {
	if filepath.Ext(name) != ".go" {
		return nil, false
	}
	content, err := os.ReadFile(name)
	return content, err == nil
}

// moduleRoot returns the folder of the module that holds path, or "".
func moduleRoot(path string) string {
	if gomod, _ := config.FindUp(path, "go.mod"); gomod != "" { // The go command will meet the same error.
		return filepath.Dir(gomod)
	}
	return ""
}

// home returns the go.work that uses the module at root, or else root, with the
// environment in which the go command takes it as a main module.
func home(root string) (string, []string) {
	if root == "" {
		return "", nil
	}
	gowork := config.WorkspaceFile(root)
	switch {
	case gowork == "":
		return root, nil
	case slices.Contains(config.WorkspaceModules(gowork), root):
		return gowork, nil
	}
	return root, []string{"GOWORK=off"}
}

func isPath(pattern string) bool {
	return build.IsLocalImport(filepath.ToSlash(pattern)) || filepath.IsAbs(pattern)
}

func absolute(dir, path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(dir, path)
}
