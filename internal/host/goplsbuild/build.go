// Package goplsbuild builds a gopls that has funclint's analyzers.
//
// gopls loads no plugins, so its module is copied and funclint's packages are
// put inside the copy. They then compile against the x/tools that gopls pins.
package goplsbuild

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"go/version"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/mod/semver"

	"github.com/funclint/funclint/internal/engine/load"
)

const goplsModule = "golang.org/x/tools/gopls"

// A Build says which gopls to build and where to put it.
type Build struct {
	Source   fs.FS  // funclint's own
	Output   string // a file, or a folder to put gopls in
	Version  string // if empty, the one that suits the user's Go
	Force    bool   // replace an existing file
	Progress io.Writer
}

// Run builds gopls and returns its absolute path. If it fails, it leaves nothing behind.
func (b Build) Run(ctx context.Context) (path string, err error) {
	if path, err = b.target(); err != nil {
		return "", err
	}
	work, err := os.MkdirTemp("", "funclint-gopls-")
	if err != nil {
		return "", err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(work)) }()
	if b.Version, err = b.chooseVersion(ctx, work); err != nil {
		return "", err
	}

	b.say("[1/3] downloading gopls %s", b.Version)
	original, err := download(ctx, work, b.Version)
	if err != nil {
		return "", err
	}
	b.say("[2/3] adding funclint's analyzers")
	module := filepath.Join(work, "gopls")
	if err := os.CopyFS(module, os.DirFS(original)); err != nil {
		return "", err
	}
	if err := graft(module, b.Source); err != nil {
		return "", fmt.Errorf("gopls %s cannot take the analyzers: %w", b.Version, err)
	}
	b.say("[3/3] compiling; the first time takes a few minutes")
	built := filepath.Join(work, "built")
	if _, err := runGo(ctx, work, "build", "-C", module, "-mod=mod", "-trimpath", "-buildvcs=false",
		"-ldflags=-X main.version="+b.Version+"+funclint", "-o", built, "."); err != nil {
		return "", fmt.Errorf("gopls %s does not build: %w", b.Version, err)
	}
	return path, b.install(built, path)
}

func (b Build) say(format string, args ...any) { _, _ = fmt.Fprintf(b.Progress, format+"\n", args...) }

// target returns where the program goes, and fails now rather than after the build if it cannot.
func (b Build) target() (string, error) {
	path, err := filepath.Abs(b.Output)
	if err != nil {
		return "", err
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() || os.IsPathSeparator(b.Output[len(b.Output)-1]) {
		path = filepath.Join(path, "gopls")
	}
	if runtime.GOOS == "windows" && !strings.EqualFold(filepath.Ext(path), ".exe") {
		path += ".exe"
	}
	return path, b.checkFree(path)
}

func (b Build) checkFree(path string) error {
	switch _, err := os.Lstat(path); {
	case err == nil && !b.Force:
		return fmt.Errorf("%s exists; choose another path, or add -force to replace it", path)
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return err
	}
	return nil
}

// knownVersions are the releases of gopls that have been seen to run the analyzers.
// Another might take every patch and compile, and yet no longer use the patched code.
var knownVersions = []string{"v0.22.0", "v0.23.0", "v0.24.0"}

func (b Build) chooseVersion(ctx context.Context, dir string) (string, error) {
	if b.Version == "" {
		env, err := load.ReadEnv(ctx, dir)
		if err != nil {
			return "", err
		}
		return versionFor(env.Language()), nil
	}
	chosen := "v" + strings.TrimPrefix(b.Version, "v")
	switch {
	case !semver.IsValid(chosen):
		return "", fmt.Errorf("-version %q is not a version such as v0.23.0", b.Version)
	case !slices.Contains(knownVersions, chosen):
		return "", fmt.Errorf("this funclint cannot add its analyzers to gopls %s; it knows %s. Choose one of those, or leave out -version",
			chosen, strings.Join(knownVersions, ", "))
	}
	return chosen, nil
}

// versionFor returns the newest known gopls that a Go version can build.
func versionFor(language string) string {
	if language == "" || version.Compare(language, "go1.27") >= 0 {
		return "v0.24.0"
	}
	return "v0.23.0"
}

// download returns the folder of the gopls module in the module cache.
func download(ctx context.Context, work, version string) (string, error) {
	out, err := runGo(ctx, work, "mod", "download", "-json", goplsModule+"@"+version)
	var module struct{ Dir, Error string }
	if json.Unmarshal(out, &module) == nil && module.Error != "" {
		err = errors.New(module.Error)
	}
	if err != nil {
		return "", fmt.Errorf("cannot get gopls %s: %w", version, err)
	}
	return module.Dir, nil
}

// runGo runs the go command in work, where its temporary files go too.
func runGo(ctx context.Context, work string, args ...string) ([]byte, error) {
	cmd := exec.CommandContext(ctx, "go", args...)
	cmd.Dir = work
	cmd.Env = append(cmd.Environ(), "GOWORK=off", "GOTMPDIR="+work, "GOOS=", "GOARCH=")
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		return out, fmt.Errorf("go %s: %w\n%s", args[0], err, bytes.TrimSpace(stderr.Bytes()))
	}
	return out, nil
}

// install moves the program into place in one step, which an editor that is running the old one survives.
func (b Build) install(built, path string) error {
	program, err := os.ReadFile(built)
	if err != nil {
		return err
	}
	if err := errors.Join(b.checkFree(path), os.MkdirAll(filepath.Dir(path), 0o777)); err != nil {
		return err
	}
	staged := fmt.Sprintf("%s.%d.new", path, os.Getpid())
	if err = os.WriteFile(staged, program, 0o777); err == nil {
		err = os.Rename(staged, path)
	}
	if err != nil {
		_ = os.Remove(staged) // It may not have been created.
	}
	return err
}

// EditorSettings returns how to make editors use the gopls at path.
func EditorSettings(path string) string {
	return fmt.Sprintf(`Built %[1]s. Point your editor at it:

  VS Code  "go.alternateTools": { "gopls": %[1]q }
  Emacs    (add-to-list 'eglot-server-programs '((go-mode go-ts-mode) . (%[1]q)))
  Helix    language-server.gopls.command = %[1]q
  Neovim   vim.lsp.config("gopls", {
             cmd = { %[1]q },
             filetypes = { "go", "gomod", "gowork" },
             root_markers = { "go.work", "go.mod", ".git" },
           })
           vim.lsp.enable("gopls")
`, path)
}
