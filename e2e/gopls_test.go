package e2e

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// LSP's severities.
const (
	warning = 2
	hint    = 4
)

func TestGopls(t *testing.T) {
	for toolchain, version := range map[string]string{"local": "v0.23.0", "go1.27.3": "v0.24.0"} {
		t.Run(toolchain, func(t *testing.T) {
			away := shell{t, t.TempDir(), []string{"GOTOOLCHAIN=" + toolchain}}
			gopls := filepath.Join(away.dir, "gopls")
			out := away.run(0, tool(t, toolchain), "gopls", "-o", "gopls")
			contains(t, out, fmt.Sprintf(`"go.alternateTools": { "gopls": %q }`, gopls), true)
			contains(t, away.run(0, gopls, "version"), version+"+funclint", true)
			contains(t, away.run(2, tool(t, toolchain), "gopls", "-o", "."), "gopls exists", true)

			cache := "GOPLSCACHE=" + t.TempDir()
			start := func(t *testing.T, settings object) *editor {
				s := project(t, toolchain)
				s.env = append(s.env, cache)
				return startEditor(s, gopls, settings)
			}
			t.Run("findings", func(t *testing.T) {
				e := start(t, object{})
				e.sameAsCommand(toolchain, findAll(e))
			})
			t.Run("editing", func(t *testing.T) { testEditing(start(t, object{})) })
			t.Run("overrides", func(t *testing.T) {
				e := start(t, object{})
				e.addOverrides()
				checkOverrides(t, findAll(e))
			})
			t.Run("ignoring", func(t *testing.T) { testIgnoring(start(t, object{})) })
			t.Run("loopclosure", func(t *testing.T) { testLoopclosure(start(t, object{}), "loopclosure") })
			t.Run("loopclosure off", func(t *testing.T) {
				testLoopclosure(start(t, object{"analyses": object{"loopclosure": false}}), "capture")
			})
			t.Run("neovim", func(t *testing.T) {
				s := project(t, toolchain)
				s.env = append(s.env, cache)
				testNeovim(s, gopls, out)
			})
			t.Run("settings", func(t *testing.T) {
				testSettings(start(t, object{"analyses": object{"comparator": false}}), gopls)
			})
		})
	}
}

// findAll returns the diagnostics of the whole project, as the command would print them.
func findAll(e *editor) (found []string) {
	for _, name := range slices.Sorted(maps.Keys(snapshot(e.T, e.dir))) {
		if !strings.HasSuffix(name, ".go") || name == "tagged/extra.go" {
			continue
		}
		for _, d := range e.diagnostics(name) {
			found = append(found, fmt.Sprintf("%s:%d:%d: %s", name, d.Range.Start.Line+1, d.Range.Start.Character+1, d.Message))
			if hazard := d.Source == "capture" || d.Source == "directive"; d.Severity != map[bool]int{true: warning, false: hint}[hazard] {
				e.Errorf("%s has severity %d", d.Message, d.Severity)
			}
			contains(e.T, d.CodeDescription.Href, "/docs/rules.md#"+d.Source, true)
		}
	}
	return found
}

const unsaved = `
func Drop(stock map[string]int) {
	for item, n := range stock {
		if n == 0 {
			delete(stock, item)
		}
	}
}
`

func testEditing(e *editor) {
	before, saved := e.behaviour(), e.read("main.go")
	if found := e.diagnostics("main.go"); len(found) != 0 {
		e.Fatalf("main.go starts with %+v", found)
	}
	for n := 0; n < len(unsaved); n += 7 {
		e.set("main.go", saved+unsaved[:n])
		e.diagnostics("main.go")
	}
	e.set("main.go", saved+unsaved)
	found := e.diagnostics("main.go")
	if len(found) != 1 {
		e.Fatalf("the unsaved buffer has %+v", found)
	}
	e.quickFix("main.go", found[0], "Replace with maps.DeleteFunc")
	contains(e.T, e.read("main.go"), "\n\tmaps.DeleteFunc(stock, ", true)

	if files := e.quickFix("ops/ops.go", e.diagnostics("ops/ops.go")[0], "Replace with "); files != 2 {
		e.Errorf("the fix changed %d files, want 2", files)
	}
	e.stillPrints(before)
}

// testIgnoring ignores a finding that has no fix of its own.
func testIgnoring(e *editor) {
	found := e.diagnostics("race.go")
	if len(found) != 1 {
		e.Fatalf("race.go has %+v", found)
	}
	e.quickFix("race.go", found[0], "Add //funclint:ignore capture/shared-var")
	contains(e.T, e.read("race.go"), "\n\t\t\t//funclint:ignore capture/shared-var\n\t\t\tout = append(", true)
	if found := e.diagnostics("race.go"); len(found) != 0 {
		e.Errorf("with the comment, found %+v", found)
	}
}

// In sharedLoopVariables, loopclosure sees the fault of the first loop but not that of the second.
const sharedLoopVariables = `//go:build go1.21

package main

func printAll(words []string) (later []func()) {
	for _, first := range words {
		go func() { println(first) }()
	}
	for _, second := range words {
		later = append(later, func() { println(second) })
	}
	return later
}
`

// testLoopclosure checks that each loop is reported once, the first by the given analyzer, with funclint's fix.
func testLoopclosure(e *editor, analyzer string) {
	e.write("old.go", sharedLoopVariables)
	found := e.diagnostics("old.go")
	slices.SortFunc(found, func(a, b diagnostic) int { return a.Range.Start.Line - b.Range.Start.Line })
	if len(found) != 2 || found[0].Source != analyzer || found[1].Source != "capture" {
		e.Fatalf("found %+v", found)
	}
	ignores := slices.ContainsFunc(e.quickFixes("old.go", found[0]), func(a codeAction) bool { return strings.Contains(a.Title, "funclint:ignore") })
	if ignores != (analyzer == "capture") {
		e.Errorf("an ignore comment is offered for the finding of %s: %t", analyzer, ignores)
	}
	e.quickFix("old.go", found[0], "Copy ")
	contains(e.T, e.read("old.go"), "first := first", true)
}

func testSettings(e *editor, gopls string) {
	if found := e.diagnostics("sorts.go"); len(found) != 0 {
		e.Errorf("comparator is off, but found %+v", found)
	}
	if len(e.diagnostics("ops/ops.go")) == 0 {
		e.Fatal("turning comparator off silenced singlemethod")
	}

	// New settings hold after the next edit, and after a restart despite the cache on disk.
	e.write("ops/funclint.toml", "disable = ['singlemethod']\n")
	if found := startEditor(e.shell, gopls, object{"analyses": object{"comparator": false}}).diagnostics("ops/ops.go"); len(found) != 0 {
		e.Errorf("after a restart, found %+v", found)
	}
	e.write("ops/funclint.toml", "disabel = []\n")
	e.set("ops/ops.go", e.read("ops/ops.go")+"\n// An edit.\n")
	if found := e.diagnostics("ops/ops.go"); len(found) != 1 || !strings.Contains(found[0].Message, `unknown key "disabel"`) {
		e.Errorf("with wrong settings, found %+v", found)
	}
}

func TestFailedGoplsBuildLeavesNothing(t *testing.T) {
	s := shell{T: t, dir: t.TempDir()}
	s.env = []string{"TMPDIR=" + s.dir, "GOTOOLCHAIN=local"}
	contains(t, s.run(2, tool(t, "local"), "gopls", "-o", "bin/gopls", "-version", "v0.24.0"), "requires go >= 1.27", true)
	s.env = append(s.env, "GOFLAGS=-gcflags=-nonesuch")
	contains(t, s.run(2, tool(t, "local"), "gopls", "-o", "bin/gopls"), "does not build", true)
	if left, err := os.ReadDir(s.dir); err != nil || len(left) > 0 {
		t.Errorf("left behind: %v, %v", left, err)
	}
}
