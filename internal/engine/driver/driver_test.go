package driver_test

import (
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/funclint/funclint/internal/dev/ruletest"
	"github.com/funclint/funclint/internal/engine/cache"
	"github.com/funclint/funclint/internal/engine/driver"
	"github.com/funclint/funclint/internal/engine/load"
	"github.com/funclint/funclint/internal/host/suite"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func run(t testing.TB, dir string, c *cache.Cache, fix bool) []*driver.Outcome {
	t.Helper()
	request := load.Request{Dir: dir, Patterns: []string{"./..."}, Tests: true}
	graph, err := load.Load(t.Context(), request)
	must(t, err)
	job := driver.Job{CheckName: suite.All().CheckName, Rules: suite.Run, Cache: c}
	if fix {
		job.Fix = driver.Writable(graph)
	}
	outcomes, err := driver.Run(t.Context(), graph, job)
	must(t, err)
	for _, o := range outcomes {
		must(t, errors.Join(o.Errors...))
	}
	return outcomes
}

func TestCacheAnalysesOnlyWhatChanged(t *testing.T) {
	dir := module(t, map[string]string{
		"base/p.go":  "package base\n\ntype Row struct{ id int }\n\nfunc Key(n int) int { return 7 }\n",
		"mid/p.go":   "package mid\n\nimport \"example.com/m/base\"\n\nvar Rows []base.Row\n\nvar _ = func(n int) int { return base.Key(n) }\n",
		"shy/p.go":   "package shy\n\nimport \"example.com/m/base\"\n\nfunc N() int { return base.Key(1) }\n",
		"top/p.go":   "package top\n\nimport \"example.com/m/mid\"\n\nvar _ = mid.Rows\n",
		"far/p.go":   "package far\n\nimport \"example.com/m/shy\"\n\nvar _ = shy.N\n",
		"other/p.go": "package other\n\nfunc f(m map[int]int) {\n" + repeat(1, deleteLoop) + "}\n",
	})
	c, err := cache.Open(t.TempDir())
	must(t, err)
	const everything = "base far mid other shy top"
	for _, step := range []struct{ name, file, old, new, want string }{
		{"first run", "", "", "", everything},
		{"nothing", "", "", "", ""},
		{"a body", "base/p.go", "return 7", "return 8", "base"},
		{"a summary, which only mid has asked for", "base/p.go", "return 8", "panic(n)", "base mid"},
		{"a comment and an unexported func", "base/p.go", "type Row", "func g() {}\n\n// Row is a row.\ntype Row", "base"},
		{"a field", "base/p.go", "id int", "id [40]int", "base mid shy top"},
		{"a file behind a tag", "other/q.go", "", "//go:build extra\n\npackage other\n", "other"},
		{"a test", "far/p_test.go", "", "package far_test\n", "far"},
		{"settings nearby", "other/funclint.toml", "", "disable = ['loopfilter']\n", "other"},
		{"the Go version", "go.mod", "1.24", "1.20", everything},
	} {
		if step.file != "" {
			old, _ := os.ReadFile(filepath.Join(dir, step.file))
			ruletest.WriteFile(t, filepath.Join(dir, step.file), strings.Replace(string(old), step.old, step.new, 1))
		}
		var analysed []string
		uncached := run(t, dir, nil, false)
		for i, o := range run(t, dir, c, false) {
			if !o.Cached {
				analysed = append(analysed, filepath.Base(o.Dir))
			}
			if !reflect.DeepEqual(o.Before, uncached[i].Before) {
				t.Errorf("%s: with the cache %+v, without %+v", step.name, o.Before, uncached[i].Before)
			}
		}
		if slices.Sort(analysed); strings.Join(analysed, " ") != step.want {
			t.Errorf("%s: analysed %q, want %q", step.name, analysed, step.want)
		}
	}
}
