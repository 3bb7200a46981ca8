package config

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"
)

// Fingerprint returns a text that differs whenever the settings could make the
// rules find something else in the package in dir. It covers the pipeline package.
func (s *Settings) Fingerprint(dir string) (string, error) {
	pipeline, err := s.PipelineFor(dir)
	if err != nil {
		return "", err
	}
	relevant := *s
	relevant.Format, relevant.Stats, relevant.NewFromRev, relevant.FailOn = "", false, "", ""
	relevant.ExtendsCopy = s.ExtendsCopy && s.Helpers(dir).IsUneditedCopy() // Elsewhere -fix shares the results of other runs.
	encoded, err := json.Marshal([]any{relevant, pipeline, s.pipelineState(dir)})
	return string(encoded), err
}

// Fingerprint returns a hash of every settings file that could apply to the
// module or workspace around o.Dir, and of the pipeline packages that they name.
// Hosts cache results and know nothing of these, so it must become part of what
// they know funclint by.
func (o Options) Fingerprint() string {
	h := sha256.New()
	roots, names := moduleRoots(o.Dir), []string{o.File}
	if o.File == "" {
		names = settingsFiles(roots)
	}
	for _, name := range names {
		// Relative names let machines share a cache. An unreadable file fails the run itself.
		rel, _ := filepath.Rel(roots[0], name)
		content, _ := os.ReadFile(name)
		h.Write(fmt.Appendf(nil, "%q %x\n", filepath.ToSlash(rel), sha256.Sum256(content)))
	}
	dirs := slices.Clone(roots)
	for _, name := range names {
		dirs = append(dirs, filepath.Dir(name))
	}
	for _, dir := range dirs {
		if settings, err := Load(dir, o, func(string) error { return nil }); err == nil {
			h.Write([]byte(settings.pipelineState(dir)))
		}
	}
	return hex.EncodeToString(h.Sum(nil))
}

// moduleRoots returns the folders of the workspace's modules, or of the module around dir.
func moduleRoots(dir string) []string {
	if roots := WorkspaceModules(WorkspaceFile(dir)); len(roots) > 0 {
		return roots
	}
	if gomod, _ := FindUp(dir, "go.mod"); gomod != "" {
		return []string{filepath.Dir(gomod)}
	}
	return []string{dir}
}

// WorkspaceModules returns the folders that the file gowork uses, or none if it cannot be read.
func WorkspaceModules(gowork string) []string {
	content, err := os.ReadFile(gowork)
	if err != nil {
		return nil
	}
	work, err := modfile.ParseWork(gowork, content, nil)
	if err != nil {
		return nil
	}
	var roots []string
	for _, use := range work.Use {
		if !filepath.IsAbs(use.Path) {
			use.Path = filepath.Join(filepath.Dir(gowork), use.Path)
		}
		roots = append(roots, filepath.Clean(use.Path))
	}
	return roots
}

// settingsFiles returns each funclint.toml in and just above roots.
func settingsFiles(roots []string) []string {
	var names []string
	for _, root := range roots {
		if above, _ := Find(root); above != "" {
			names = append(names, above)
		}
		// The trailing separator follows a root that is a symbolic link.
		_ = filepath.WalkDir(root+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil:
			case entry.IsDir() && (strings.HasPrefix(entry.Name(), ".git") || entry.Name() == "node_modules"):
				return fs.SkipDir
			case entry.Name() == FileName:
				names = append(names, path)
			}
			return nil
		})
	}
	slices.Sort(names)
	return slices.Compact(names)
}
