package load

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// oneFlag matches a flag in GOFLAGS, which may stand in quotes.
var oneFlag = regexp.MustCompile(`'[^']*'|"[^"]*"|\S+`)

func cutFlag(quoted string) (name, value string) {
	name, value, _ = strings.Cut(strings.TrimLeft(strings.Trim(quoted, `'"`), "-"), "=")
	return name, value
}

// listFlags mean one thing to `go build` or `go test`, or nothing, and another to `go list`.
var listFlags = []string{"json", "f", "e", "deps", "test", "compiled", "export", "find", "m", "u", "versions", "retracted", "reuse", "n"}

// flagsWithout returns GOFLAGS, as a variable, without the named flags.
func (e Env) flagsWithout(names ...string) string {
	flags := slices.DeleteFunc(oneFlag.FindAllString(e.GOFLAGS, -1), func(flag string) bool {
		name, _ := cutFlag(flag)
		return slices.Contains(names, name)
	})
	return "GOFLAGS= " + strings.Join(flags, " ") // An empty one would give way to `go env -w`.
}

// flag returns the value that GOFLAGS gives a flag, or "".
func (e Env) flag(name string) (value string) {
	for _, flag := range oneFlag.FindAllString(e.GOFLAGS, -1) {
		if n, v := cutFlag(flag); n == name {
			value = v
		}
	}
	return value
}

// flagFile is like flag, for a file named to a go command that runs in dir.
func (e Env) flagFile(dir, name string) string {
	if value := e.flag(name); value != "" {
		return absolute(dir, value)
	}
	return ""
}

// readOverlay returns the files that -overlay replaces, and what with.
func (e Env) readOverlay(dir string) (map[string]string, error) {
	name := e.flagFile(dir, "overlay")
	if name == "" {
		return nil, nil
	}
	var overlay struct{ Replace map[string]string }
	content, err := os.ReadFile(name)
	if err == nil {
		err = json.Unmarshal(content, &overlay)
	}
	if err != nil {
		return nil, fmt.Errorf("the -overlay file in GOFLAGS: %w", err)
	}
	replaced := map[string]string{}
	for from, to := range overlay.Replace {
		if to != "" {
			replaced[absolute(dir, from)] = absolute(dir, to)
		}
	}
	return replaced, nil
}

// OnDisk returns the file from which the build reads name: itself, unless -overlay or the request replaces it.
func (g *Graph) OnDisk(name string) string {
	if actual, ok := g.replaced[name]; ok {
		return actual
	}
	if g.Request.Substitute != nil {
		return g.Request.Substitute(name)
	}
	return name
}

// Overlaid reports whether -overlay replaces a file of dir.
func (g *Graph) Overlaid(dir string) bool {
	for name := range g.replaced {
		if filepath.Dir(name) == dir {
			return true
		}
	}
	return false
}
