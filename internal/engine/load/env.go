package load

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"go/build"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/funclint/funclint/internal/rule/config"
)

// Env is what the go command says of the build configuration.
type Env struct {
	GOVERSION, GOROOT, GOOS, GOARCH, GOEXPERIMENT, GOFLAGS string
	GOMOD, GOWORK, GOMODCACHE                              string
	CgoEnabled                                             string `json:"CGO_ENABLED"`
	CgoFlags                                               string `json:"CGO_CFLAGS"`
	CgoPreprocessorFlags                                   string `json:"CGO_CPPFLAGS"`
}

// ReadEnv asks the go command about the build configuration in dir.
func ReadEnv(ctx context.Context, dir string) (Env, error) {
	if _, err := exec.LookPath("go"); err != nil {
		return Env{}, errors.New("the go command is not on PATH; install Go from https://go.dev/dl/")
	}
	cmd := exec.CommandContext(ctx, "go", "env", "-json", "GOVERSION", "GOROOT", "GOOS", "GOARCH", "GOEXPERIMENT", "GOFLAGS",
		"GOMOD", "GOWORK", "GOMODCACHE", "CGO_ENABLED", "CGO_CFLAGS", "CGO_CPPFLAGS")
	cmd.Dir = dir
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		return Env{}, fmt.Errorf("go env: %w: %s", err, bytes.TrimSpace(stderr.Bytes()))
	}
	var env Env
	if err := json.Unmarshal(out, &env); err != nil {
		return Env{}, fmt.Errorf("go env: %w", err)
	}
	return env, nil
}

// InModule reports whether the go command found a go.mod.
func (e Env) InModule() bool { return e.GOMOD != "" && e.GOMOD != os.DevNull }

func (e Env) inWorkspace() bool { return e.GOWORK != "" && e.GOWORK != "off" }

// workspacePatterns replaces a pattern such as ./... for a folder that holds
// modules of the workspace, but is in none, by one pattern for each of them.
// The go command itself rejects it.
func (e Env) workspacePatterns(dir string, patterns []string) []string {
	var expanded []string
	for _, pattern := range patterns {
		var below []string
		if root, ok := strings.CutSuffix(filepath.ToSlash(pattern), "/..."); ok && isPath(root) {
			for _, module := range config.WorkspaceModules(e.GOWORK) {
				if config.Within(absolute(dir, root), module) {
					below = append(below, filepath.Join(module, "..."))
				}
			}
		}
		if below == nil {
			below = []string{pattern}
		}
		expanded = append(expanded, below...)
	}
	return expanded
}

func isPath(pattern string) bool { return build.IsLocalImport(pattern) || filepath.IsAbs(pattern) }

func absolute(dir, path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(dir, path)
}
