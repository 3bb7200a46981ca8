package load

import (
	"bytes"
	"context"
	"fmt"
	"go/build"
	"go/build/constraint"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/rule/config"
)

// A Build is a configuration other than the user's. It has no cgo unless it is for the user's platform.
type Build struct {
	GOOS, GOARCH string
	Tags         string // separated by commas, the user's included
	Cgo          bool
}

// String returns the build as one would ask the go command for it.
func (b Build) String() string {
	text := fmt.Sprintf("GOOS=%s GOARCH=%s", b.GOOS, b.GOARCH)
	if b.Tags != "" {
		text += " -tags=" + b.Tags
	}
	return text
}

// commonPorts are checked for every package. They differ in system, word size and the sign of C's char.
var commonPorts = []string{"linux/amd64", "darwin/arm64", "windows/amd64", "linux/arm"}

// rarePorts are checked for a package that has a file for no common one.
var rarePorts = strings.Fields(`
	linux/arm64 linux/386 darwin/amd64 windows/arm64 windows/386 freebsd/amd64 openbsd/amd64 netbsd/amd64
	dragonfly/amd64 solaris/amd64 illumos/amd64 aix/ppc64 plan9/amd64 js/wasm wasip1/wasm android/arm64 ios/arm64
	linux/ppc64le linux/ppc64 linux/s390x linux/riscv64 linux/loong64 linux/mips linux/mipsle linux/mips64 linux/mips64le
	freebsd/arm64 freebsd/arm freebsd/386 freebsd/riscv64 openbsd/arm64 openbsd/arm openbsd/386 openbsd/ppc64 openbsd/riscv64
	netbsd/arm64 netbsd/arm netbsd/386 plan9/arm plan9/386 android/amd64 android/arm android/386 ios/amd64`)

// maxTags bounds the search among the tags of one file.
const maxTags = 6

// OtherBuilds returns builds, other than that of g, that compile one of the
// changed files of t: the common ports, and then as many as it takes for each of
// the package's files to be compiled with each changed one.
func (g *Graph) OtherBuilds(t *Target, changed []string) []Build {
	files := readConstrained(t.Dir())
	own := Build{g.Env.GOOS, g.Env.GOARCH, strings.Join(g.tags(), ","), g.Env.CgoEnabled == "1"}
	builds := []Build{own}
	for _, name := range changed {
		edited := files[filepath.Base(name)]
		for _, port := range commonPorts {
			if b := own.on(port); !slices.Contains(builds, b) && edited.in(b) {
				builds = append(builds, b)
			}
		}
		for _, other := range sortedFiles(files) {
			both := func(b Build) bool { return other.in(b) && edited.in(b) }
			if !slices.ContainsFunc(builds, both) {
				if b, ok := own.search(other.tags, both); ok {
					builds = append(builds, b)
				}
			}
		}
	}
	return builds[1:]
}

// tags returns the user's build tags.
func (g *Graph) tags() []string {
	if len(g.Request.Tags) > 0 {
		return slices.Sorted(slices.Values(g.Request.Tags))
	}
	return slices.Sorted(slices.Values(config.SplitNames(g.Env.flag("tags"))))
}

func (b Build) on(port string) Build {
	if goos, goarch, _ := strings.Cut(port, "/"); goos != b.GOOS || goarch != b.GOARCH {
		b.GOOS, b.GOARCH, b.Cgo = goos, goarch, false
	}
	return b
}

// search returns the build nearest to b that is good, trying each port with any of tags turned on or off.
func (b Build) search(tags []string, good func(Build) bool) (Build, bool) {
	tags = slices.DeleteFunc(slices.Clone(tags), func(tag string) bool { return !isUsersTag(tag) })
	tags = tags[:min(len(tags), maxTags)]
	for _, port := range slices.Concat([]string{b.GOOS + "/" + b.GOARCH}, commonPorts, rarePorts) {
		for flips := range 1 << len(tags) {
			set := config.SplitNames(b.Tags)
			for i, tag := range tags {
				if at := slices.Index(set, tag); flips&(1<<i) != 0 && at >= 0 {
					set = slices.Delete(set, at, at+1)
				} else if flips&(1<<i) != 0 {
					set = append(set, tag)
				}
			}
			slices.Sort(set)
			candidate := b.on(port)
			if candidate.Tags = strings.Join(set, ","); good(candidate) {
				return candidate, true
			}
		}
	}
	return Build{}, false
}

// isUsersTag reports whether tag is one for -tags, rather than one that the go command sets.
func isUsersTag(tag string) bool {
	return !strings.HasPrefix(tag, "go1.") && !slices.Contains([]string{"ignore", "unix", "cgo", "gc", "gccgo", "zos", "hurd", "nacl"}, tag) &&
		!slices.ContainsFunc(slices.Concat(commonPorts, rarePorts), func(port string) bool {
			return strings.HasPrefix(port, tag+"/") || strings.HasSuffix(port, "/"+tag)
		})
}

// A constrained file is what decides whether a build compiles a file.
type constrained struct {
	name   string
	header []byte
	tags   []string
	cgo    bool

	pkg     string // the name of the package that it belongs to or tests
	program bool   // it has a func main
}

func readConstrained(dir string) map[string]constrained {
	files := map[string]constrained{}
	entries, _ := os.ReadDir(dir) // The package has just been read from it.
	for _, entry := range entries {
		name := entry.Name()
		if content, ok := readGoFile(filepath.Join(dir, name)); ok && source.MayBelong(name) {
			pkg, program := packageOf(name, content)
			files[name] = constrained{name, headerOf(content), buildTags(content), bytes.Contains(content, []byte("\nimport \"C\"")), pkg, program}
		}
	}
	return files
}

// sortedFiles leaves out the files that every build compiles, as far as their names show.
func sortedFiles(files map[string]constrained) []constrained {
	var sorted []constrained
	for _, file := range files {
		if file.tags != nil || strings.Contains(strings.TrimSuffix(file.name, "_test.go"), "_") {
			sorted = append(sorted, file)
		}
	}
	slices.SortFunc(sorted, func(a, b constrained) int { return strings.Compare(a.name, b.name) })
	return sorted
}

func (f constrained) in(b Build) bool {
	return b.matches(f.name, f.header) && (b.Cgo || !f.cgo)
}

// matches reports whether b allows a file's name and its header, which may be nil.
func (b Build) matches(name string, header []byte) bool {
	if header == nil && !strings.Contains(name, "_") {
		return true
	}
	ctxt := build.Context{
		GOOS: b.GOOS, GOARCH: b.GOARCH, BuildTags: config.SplitNames(b.Tags), CgoEnabled: b.Cgo,
		Compiler: "gc", ReleaseTags: build.Default.ReleaseTags,
		OpenFile: func(string) (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(header)), nil },
	}
	matches, _ := ctxt.MatchFile("", name) // A malformed constraint matches nothing.
	return matches
}

// headerOf returns the constraint lines of a file and a package clause, or nil if it has none.
func headerOf(content []byte) []byte {
	if lines := constraintLines(content); lines != nil {
		return []byte(strings.Join(lines, "\n") + "\n\npackage p\n")
	}
	return nil
}

// constraintLines returns the build constraints above a file's package clause.
func constraintLines(content []byte) []string {
	var lines []string
	for line := range bytes.Lines(bytes.TrimPrefix(content, []byte("\ufeff"))) {
		text := string(bytes.TrimSpace(line))
		if strings.HasPrefix(text, "package ") {
			break
		}
		if constraint.IsGoBuild(text) || constraint.IsPlusBuild(text) {
			lines = append(lines, text)
		}
	}
	return lines
}

// buildTags returns the tags that a file's constraints name.
func buildTags(content []byte) []string {
	var tags []string
	for _, line := range constraintLines(content) {
		if expr, err := constraint.Parse(line); err == nil {
			expr.Eval(func(tag string) bool { // It visits every tag.
				if !slices.Contains(tags, tag) {
					tags = append(tags, tag)
				}
				return true
			})
		}
	}
	return tags
}

// LoadIn loads some of the targets of g as another build has them. It leaves out those that the build lacks.
func (g *Graph) LoadIn(ctx context.Context, b Build, targets []*Target) (*Graph, error) {
	req := Request{Dir: g.Request.Dir, Module: g.Request.Module, Tests: true, Optional: true, Substitute: g.Request.Substitute, Overlay: g.Request.Overlay}
	req.Tags = []string{b.Tags}                               // Even an empty list overrides GOFLAGS.
	unwanted := []string{"race", "msan", "asan", "buildmode"} // Few ports have them.
	if g.Env.flag("mod") == "mod" {
		unwanted = append(unwanted, "mod") // go.mod must not gain what another build imports.
	}
	req.Env = append(slices.Clone(g.Request.Env), "GOOS="+b.GOOS, "GOARCH="+b.GOARCH, g.Env.flagsWithout(unwanted...))
	if !b.Cgo {
		req.Env = append(req.Env, "CGO_ENABLED=0")
	}
	for _, t := range targets {
		if t.Path == adHoc {
			req.Patterns = g.Request.Patterns
		} else {
			req.Patterns = append(req.Patterns, t.Path)
		}
	}
	return Load(ctx, req)
}
