package load

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
)

// Env is what the go command says of the build configuration.
type Env struct {
	GOVERSION, GOROOT, GOOS, GOARCH, GOEXPERIMENT, GOFLAGS string
	GOMOD, GOWORK, GOMODCACHE, CC                          string
	CgoEnabled                                             string `json:"CGO_ENABLED"`
	CgoFlags                                               string `json:"CGO_CFLAGS"`
	CgoPreprocessorFlags                                   string `json:"CGO_CPPFLAGS"`
}

// ReadEnv asks the go command about the build configuration in dir, with environ added to its environment.
func ReadEnv(ctx context.Context, dir string, environ ...string) (Env, error) {
	if _, err := exec.LookPath("go"); err != nil {
		return Env{}, errors.New("the go command is not on PATH; install Go from https://go.dev/dl/")
	}
	cmd := exec.CommandContext(ctx, "go", "env", "-json", "-u=false", "-w=false", // GOFLAGS may have these for other commands.
		"GOVERSION", "GOROOT", "GOOS", "GOARCH", "GOEXPERIMENT", "GOFLAGS",
		"GOMOD", "GOWORK", "GOMODCACHE", "CC", "CGO_ENABLED", "CGO_CFLAGS", "CGO_CPPFLAGS")
	cmd.Dir = dir
	cmd.Env = append(cmd.Environ(), environ...)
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
