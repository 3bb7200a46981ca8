package goplsbuild

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

const (
	ownPrefix     = `"github.com/funclint/funclint/`
	graftedPrefix = `"` + goplsModule + `/internal/funclint/`
)

// registration goes into gopls's package settings.
const registration = `package settings

import (
	` + graftedPrefix + `goplshook"
	"` + goplsModule + `/internal/protocol"
)

func init() {
	for _, a := range goplshook.Analyzers() {
		severity := protocol.SeverityHint
		if goplshook.Warns(a) {
			severity = protocol.SeverityWarning
		}
		AllAnalyzers = append(AllAnalyzers, &Analyzer{analyzer: a, severity: severity})
	}
}
`

// gopls keeps results on disk under a key that knows nothing of funclint.toml,
// so not even a restart would pick up an edit. keyAddition, a file for its
// package cache, and keyCall, put after keyAnchor there, mend that.
const (
	keyAnchor   = "func (an *analysisNode) cacheKey() file.Hash {\n\thasher := sha256.New()\n"
	keyCall     = "\thasher.Write(funclintKey(an))\n"
	keyAddition = `package cache

import ` + graftedPrefix + `goplshook"

func funclintKey(an *analysisNode) []byte {
	var files []string
	for _, uri := range an.ph.mp.GoFiles {
		files = append(files, uri.Path())
	}
	return goplshook.CacheKey(an.analyzers, files)
}
`
)

// When GOTOOLCHAIN selects a newer Go than the one on PATH, gopls v0.24 checks
// the newer standard library as the older language. That fails, and it then runs
// no analyzer on any package that imports it. Where versionAnchor is found,
// versionCall takes its place and versionAddition is added.
const (
	versionAnchor   = `goVersion = fmt.Sprintf("1.%d", s.View().GoVersion())`
	versionCall     = `goVersion = funclintGoVersion(s.View())`
	versionAddition = `package cache

import (
	"fmt"
	"go/version"
	"strings"
)

func funclintGoVersion(v *View) string {
	if lang := version.Lang(v.GoVersionString()); lang != "" {
		return strings.TrimPrefix(lang, "go")
	}
	return fmt.Sprintf("1.%d", v.GoVersion())
}
`
)

// graft adds funclint, whose source is given, to the copy of gopls in dir.
func graft(dir string, source fs.FS) error {
	files := map[string][]byte{
		"internal/settings/funclint.go": []byte(registration),
		"internal/cache/funclint.go":    []byte(keyAddition),
	}
	const keyFile = "internal/cache/analysis.go"
	content, err := os.ReadFile(filepath.Join(dir, keyFile))
	if err != nil || !bytes.Contains(content, []byte(keyAnchor)) {
		return errors.New("its analysis cache is not the one that this funclint knows; try without -version")
	}
	files[keyFile] = bytes.Replace(content, []byte(keyAnchor), []byte(keyAnchor+keyCall), 1)
	const versionFile = "internal/cache/check.go"
	if content, err := os.ReadFile(filepath.Join(dir, versionFile)); err == nil && bytes.Contains(content, []byte(versionAnchor)) {
		files[versionFile] = bytes.Replace(content, []byte(versionAnchor), []byte(versionCall), 1)
		files["internal/cache/funclint_version.go"] = []byte(versionAddition)
	}

	err = fs.WalkDir(source, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.HasSuffix(path, "_test.go") {
			return err
		}
		content, err := fs.ReadFile(source, path)
		// The hook must be outside funclint's own internal folder for gopls to import it.
		path = strings.Replace(path, "internal/host/goplshook/", "goplshook/", 1)
		files["internal/funclint/"+path] = bytes.ReplaceAll(content, []byte(ownPrefix), []byte(graftedPrefix))
		return err
	})
	for path, content := range files {
		name := filepath.Join(dir, filepath.FromSlash(path))
		err = errors.Join(err, os.MkdirAll(filepath.Dir(name), 0o777), os.WriteFile(name, content, 0o666))
	}
	return err
}
