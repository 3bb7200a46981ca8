package e2e

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const golangciVersion = "v2.15.0"

// customGCL builds golangci-lint with the plugin as the docs say, from the
// example file. `golangci-lint custom` clones golangci-lint from GitHub, so git
// is pointed at a repository made from its module instead.
func customGCL(t *testing.T) string {
	s := shell{T: t, dir: t.TempDir()}
	var module struct{ Dir string }
	must(t, json.Unmarshal([]byte(s.run(0, "go", "mod", "download", "-json", "github.com/golangci/golangci-lint/v2@"+golangciVersion)), &module))
	upstream := shell{T: t, dir: t.TempDir()}
	must(t, os.CopyFS(upstream.dir, os.DirFS(module.Dir)))
	upstream.commit()
	upstream.run(0, "git", "tag", golangciVersion)

	s.env = append(redirect("https://github.com/golangci/golangci-lint.git", upstream.dir), "GOFLAGS=-trimpath")
	s.write(".custom-gcl.yml", strings.Replace(example(t, ".custom-gcl.yml"), "../funclint", checkout, 1))
	s.run(0, "golangci-lint", "custom")
	return filepath.Join(s.dir, "custom-gcl")
}

func example(t *testing.T, name string) string {
	return shell{T: t, dir: checkout}.read(filepath.Join("examples", name))
}

func TestGolangciLint(t *testing.T) {
	program := customGCL(t)
	start := func(t *testing.T) (shell, func(code int, flags ...string) string) {
		s := project(t, "local")
		s.env = append(s.env, "GOLANGCI_LINT_CACHE="+t.TempDir())
		s.write(".golangci.yml", example(t, ".golangci.yml"))
		return s, func(code int, flags ...string) string {
			t.Helper()
			return s.run(code, append([]string{program, "run", "--enable-only=funclint"}, flags...)...)
		}
	}
	const elsewhere = "; `funclint -fix` applies the fix, which golangci-lint cannot"

	t.Run("findings", func(t *testing.T) {
		s, lint := start(t)
		out := lint(1)
		contains(t, out, elsewhere, true)
		contains(t, out, "related information", false)
		s.sameAsCommand("local", findings(strings.ReplaceAll(out, elsewhere, "")))

		s.write("funclint.toml", "disable = ['loopfilter', 'capture']\n")
		contains(t, lint(1), "(loopfilter/", false)
	})

	t.Run("settings", func(t *testing.T) {
		s, lint := start(t)
		settings := func(yaml string) {
			s.write(".golangci.yml", strings.Replace(example(t, ".golangci.yml"), "unsafe-fixes: false", yaml, 1))
		}
		settings("{enable: [methodref/method-expression], disable: [capture], limits: {method-lines: 9}}")
		out := lint(1)
		contains(t, out, "(methodref/method-expression)", true)
		contains(t, out, "(capture/", false)

		settings("unsafe-fix: true")
		contains(t, lint(3), `did you mean "unsafe-fixes"?`, true)
	})

	t.Run("overrides", func(t *testing.T) {
		s, lint := start(t)
		lint(1) // The cache must not hide the change.
		s.addOverrides()
		checkOverrides(t, findings(lint(1)))
	})

	t.Run("fix", func(t *testing.T) {
		s, lint := start(t)
		before, ops := s.behaviour(), s.read("ops/ops.go")
		for range 2 { // The second round has the inner of two nested rewrites.
			contains(t, lint(1, "--fix"), "skipped", false)
			s.stillPrints(before)
		}
		contains(t, s.read("loops.go"), "range", false)
		contains(t, s.read("sorts.go"), `"sort"`, false)
		if s.read("ops/ops.go") != ops {
			t.Error("half of a fix across two files was applied")
		}
	})

	t.Run("fix with findings excluded", func(t *testing.T) {
		s, lint := start(t)
		s.write(".golangci.yml", strings.Replace(example(t, ".golangci.yml"), "linters:\n",
			"linters:\n  exclusions:\n    rules:\n      - {linters: [funclint], source: 'byAge|leases'}\n", 1))
		before := s.behaviour()
		lint(1, "--fix")
		s.stillPrints(before)
	})
}
