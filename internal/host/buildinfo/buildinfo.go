// Package buildinfo identifies the running program.
package buildinfo

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"
)

// Version returns the module version that the go command recorded, or "devel".
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}

// Describe returns one line with the version, commit, Go version and platform.
func Describe() string {
	info, _ := debug.ReadBuildInfo()
	return fmt.Sprintf("funclint %s%s built with %s for %s/%s", Version(), commit(info), runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

// commit describes the clone that the program was built in. A downloaded module has a version instead.
func commit(info *debug.BuildInfo) string {
	if info == nil || info.Main.Sum != "" {
		return ""
	}
	settings := map[string]string{}
	for _, setting := range info.Settings {
		settings[setting.Key] = setting.Value
	}
	switch revision := settings["vcs.revision"]; {
	case revision == "":
		return " (commit unknown: build with -buildvcs=true to record it)"
	case settings["vcs.modified"] == "true":
		return fmt.Sprintf(" (commit %.12s, modified)", revision)
	default:
		return fmt.Sprintf(" (commit %.12s)", revision)
	}
}

// Hash returns a hash of the executable.
func Hash() (string, error) {
	name, err := os.Executable()
	if err != nil {
		return "", err
	}
	file, err := os.Open(name)
	if err != nil {
		return "", err
	}
	defer file.Close()
	h := sha256.New()
	if _, err := io.Copy(h, file); err != nil {
		return "", err
	}
	return hex.EncodeToString(h.Sum(nil)), nil
}
