package load

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
)

// Env is what the go command says of the build configuration.
type Env struct {
	GOVERSION, GOROOT, GOOS, GOARCH, GOEXPERIMENT, GOFLAGS string
	GOMOD, GOWORK, GOMODCACHE, CC                          string
	CgoEnabled                                             string `json:"CGO_ENABLED"`
	GOENV                                                  string
	// CgoFlags are the settings of CGO_CFLAGS and the like, wherever they come from.
	CgoFlags []string `json:"-"`
}

// ReadEnv asks the go command about the build configuration in dir, with environ added to its environment.
func ReadEnv(ctx context.Context, dir string, environ ...string) (Env, error) {
	if _, err := exec.LookPath("go"); err != nil {
		return Env{}, errors.New("the go command is not on PATH; install Go from https://go.dev/dl/")
	}
	cmd := exec.CommandContext(ctx, "go", "env", "-json", "-u=false", "-w=false", // GOFLAGS may have these for other commands.
		"GOVERSION", "GOROOT", "GOOS", "GOARCH", "GOEXPERIMENT", "GOFLAGS",
		"GOMOD", "GOWORK", "GOMODCACHE", "CC", "CGO_ENABLED", "GOENV")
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
	// To say what these are, `go env` would run the C compiler, in a temporary folder that there may not be.
	saved, _ := os.ReadFile(env.GOENV) // Most machines have none.
	env.CgoFlags = slices.DeleteFunc(slices.Concat(cmd.Env, strings.Split(string(saved), "\n")), func(v string) bool { return !strings.HasPrefix(v, "CGO_") })
	return env, nil
}

// InModule reports whether the go command found a go.mod.
func (e Env) InModule() bool { return e.GOMOD != "" && e.GOMOD != os.DevNull }

func (e Env) inWorkspace() bool { return e.GOWORK != "" && e.GOWORK != "off" }
