package driver_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/funclint/funclint/internal/dev/ruletest"
	"github.com/funclint/funclint/internal/engine/cache"
	"github.com/funclint/funclint/internal/engine/driver"
	"github.com/funclint/funclint/internal/engine/load"
)

const (
	appModule = "module example.com/app\n\ngo 1.24\n\nrequire example.com/lib v1.0.0\n\nreplace example.com/lib => ../lib\n"
	copying   = "package fn\n\nfunc Filter[E any](s []E, keep func(E) bool) (out []E) {\nfor _, e := range s {\nif keep(e) {\nout = append(out, e)\n}\n}\nreturn out\n}\n"
	reusing   = "package fn\n\nfunc Filter[E any](s []E, keep func(E) bool) []E { return s[:0] }\n"
	inPlace   = "package lib\n\nfunc Run(f func()) { f() }\n"
	starting  = "package lib\n\nfunc Run(f func()) { go f() }\n"
	oneScore  = "package lib\n\ntype Score int\n"
)

// app has a finding that rests on each of: a summary of lib, a type of lib, the pipeline, the Go version and the build.
const app = `package app

import (
	"sort"

	"example.com/lib"
	"example.com/lib/fn"
)

var _ = fn.Filter[int]

func count() (n int) {
	for range []int{1, 2} {
		lib.Run(func() { n++ })
	}
	return n
}

func order(s []lib.Score) {
	sort.Slice(s, func(i, j int) bool { return s[i] > s[j] })
}

func positive(all []int) []int {
	var kept []int
	for _, n := range all {
		if n > 0 {
			kept = append(kept, n)
		}
	}
	return kept
}

func show(all []int) {
	for _, n := range all {
		go func() { println(n) }()
	}
}
`

// surroundings are what decides the results of app from outside its folder, with the forms that each may take. "" is no file.
var surroundings = []struct {
	name  string
	forms []string
}{
	{"app/go.mod", []string{appModule, strings.Replace(appModule, "1.24", "1.21", 1), strings.Replace(appModule, "../lib", "../fork", 1)}},
	{"go.work", []string{"", "go 1.24\nuse ./app\nuse ./lib\n", "go 1.24\nuse ./app\nreplace example.com/lib => ./fork\n"}},
	{"lib/run.go", []string{starting, inPlace}},
	{"lib/score.go", []string{oneScore, "//go:build !plan9\n\n" + oneScore}},
	{"lib/fn/fn.go", []string{copying, reusing}},
	{"lib/fn/init.go", []string{"", "package fn\n\nfunc init() {}\n"}},
	{"app/vendor/example.com/lib/fn/fn.go", []string{"", copying, reusing}},
	{"$GOFLAGS", []string{"-trimpath", "-mod=mod", "-tags=extra"}},
	{"$GOOS", []string{"linux", "windows"}},
	{"$GOWORK", []string{"auto", "off"}},
}

func TestCachedEqualsUncachedInAnySurroundings(t *testing.T) {
	const steps = 120
	random, root := rand.New(rand.NewPCG(3, 4)), t.TempDir()
	dir, lib := filepath.Join(root, "app"), "module example.com/lib\n\ngo 1.21\n"
	prune := "package app\n\nfunc prune(m map[int]int) {\n" + repeat(1, deleteLoop) + "}\n"
	for name, content := range map[string]string{
		"app/app.go": app, "app/funclint.toml": "pipeline = 'example.com/lib/fn'\n", "lib/go.mod": lib,
		"app/extra/a.go": "package app\n", "app/extra/b.go": "//go:build extra || windows\n\n" + prune,
		"fork/go.mod": lib, "fork/run.go": inPlace, "fork/score.go": oneScore, "fork/fn/fn.go": reusing,
	} {
		ruletest.WriteFile(t, filepath.Join(root, name), content)
	}
	set := func(name, form string) {
		switch path := filepath.Join(root, name); {
		case name[0] == '$':
			t.Setenv(name[1:], form)
		case strings.Contains(name, "vendor") && form == "":
			must(t, os.RemoveAll(filepath.Join(dir, "vendor")))
		case form == "":
			must(t, os.RemoveAll(path))
		default:
			if strings.Contains(name, "vendor") {
				vendor(t, dir)
			}
			ruletest.WriteFile(t, path, form)
		}
	}
	for _, s := range surroundings {
		set(s.name, s.forms[0])
	}
	c, err := cache.Open(t.TempDir())
	must(t, err)
	hits, results := 0, map[string]bool{}
	for step := range steps {
		s := surroundings[random.IntN(len(surroundings))]
		form := s.forms[random.IntN(len(s.forms))]
		set(s.name, form)
		uncached, cached := runIn(t, dir, nil), runIn(t, dir, c)
		for i, o := range cached {
			if want := uncached[i]; !reflect.DeepEqual(o.Before, want.Before) || fmt.Sprint(o.Errors) != fmt.Sprint(want.Errors) {
				t.Fatalf("step %d, %s = %q: with the cache\n%+v %v\nwithout\n%+v %v", step, s.name, form, o.Before, o.Errors, want.Before, want.Errors)
			}
			if results[fmt.Sprint(o.Before)] = true; o.Cached {
				hits++
			}
		}
	}
	if hits < steps/2 || len(results) < 10 {
		t.Errorf("the test shows too little: %d hits and %d different results", hits, len(results))
	}
}

func vendor(t *testing.T, dir string) {
	cmd := exec.Command("go", "mod", "vendor")
	cmd.Dir = dir
	cmd.Env = append(cmd.Environ(), "GOWORK=off")
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
}

// runIn returns nothing if the go command refuses, as it does when vendor is out of date.
func runIn(t *testing.T, dir string, c *cache.Cache) []*driver.Outcome {
	graph, err := load.Load(t.Context(), load.Request{Dir: dir, Patterns: []string{"./..."}, Tests: true})
	if err != nil {
		return nil
	}
	return runWhy(t, graph, c)
}
