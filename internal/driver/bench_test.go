package driver_test

import (
	"fmt"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"
	"time"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/config"
	"github.com/funclint/funclint/internal/load"
	"github.com/funclint/funclint/internal/rule"
	"github.com/funclint/funclint/internal/ruletest"
	"github.com/funclint/funclint/internal/suite"
)

// BenchmarkShare reports what the analyzers cost on std, as a percentage of
// parsing and type-checking it. The inspector, which a host builds once for all
// its analyzers, is given apart. The collector runs between packages, off the clock.
func BenchmarkShare(b *testing.B) {
	graph, err := load.Load(b.Context(), load.Request{Dir: ".", Patterns: []string{"std"}, Tests: true})
	must(b, err)
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	spent := map[string]time.Duration{}
	timed := func(name string, f func()) {
		start := time.Now()
		f()
		spent[name] += time.Since(start)
	}
	for b.Loop() {
		for i, target := range graph.Targets {
			for _, p := range target.Parts() {
				for _, imported := range p.Imports {
					_, err := imported.Types()
					must(b, err)
				}
				if len(p.OtherFiles) > 0 || p.Path == "net" || p.Path == "os/user" || p.Path == "plugin" {
					_, err := p.Check(nil) // Let cgo run off the clock.
					must(b, err)
				}
				var checked *load.Checked
				var in *inspector.Inspector
				var unit *rule.Unit
				timed("check", func() { checked, err = p.Check(nil) })
				must(b, err)
				timed("inspector", func() { in = inspector.New(checked.Syntax) })
				timed("setup", func() { unit, err = rule.NewUnit(checked.Pass(), in, config.Options{}, suite.All().CheckName) })
				must(b, err)
				for _, set := range suite.Sets() {
					timed(set.Name, func() { _, err = unit.Run(set) })
					must(b, err)
				}
				checked.Release()
			}
			if target.Release(); i%16 == 0 {
				runtime.GC()
			}
		}
	}
	share := func(name string) float64 { return 100 * spent[name].Seconds() / spent["check"].Seconds() }
	total := share("setup")
	for _, set := range suite.Sets() {
		b.ReportMetric(share(set.Name), "%"+set.Name)
		total += share(set.Name)
	}
	b.ReportMetric(total, "%all")
	b.ReportMetric(share("inspector"), "%inspector")
}

func repeat(n int, format string) string {
	var out strings.Builder
	for i := range n {
		out.WriteString(strings.ReplaceAll(format, "#", fmt.Sprint(i)))
	}
	return out.String()
}

const (
	deleteLoop = "for k, v := range m {\nif v < # {\ndelete(m, k)\n}\n}\n"
	filterLoop = "var out# []int\nfor _, v := range s {\nif v > # {\nout# = append(out#, v)\n}\n}\nn += len(out#)\n"
	plainFunc  = "func f#(s []int) (n int) {\nfor i, v := range s {\nif v > n {\nn += v * i\nprintln(n, #)\n}\n}\nreturn n\n}\n\n"
)

// shapes are modules that grow in one direction. Each is given at a tenth of its size too.
var shapes = []struct {
	name string
	size int
	fix  bool
	code func(n int) string // of one file, or with packages, of each
}{
	{"lines", 100_000, false, func(n int) string { return repeat(n/10, plainFunc) }},
	{"loops", 10_000, false, func(n int) string {
		return "func f(m map[int]int, s []int) (n int) {\n" + repeat(n/2, deleteLoop+filterLoop) + "return n\n}\n"
	}},
	{"closures", 10_000, false, func(n int) string {
		return "func g(int) int { return 0 }\nfunc f(c chan int) (fs []func(int) int) {\nvar err error\n" +
			repeat(n/2, "fs = append(fs, func(n int) int { return g(n) })\nv# := #\ngo func() { c <- v#; println(err) }()\n") + "return fs\n}\n"
	}},
	{"races", 10_000, false, func(n int) string {
		return "func f(c chan int) {\nvar total int\n" + repeat(n, "go func() { total += # }()\n") + "println(total)\n}\n"
	}},
	{"types", 1_000, true, func(n int) string {
		return "type task interface{ run() }\nfunc do(t task) { t.run() }\n" +
			repeat(n, "type t# struct{ n int }\n\nfunc (t t#) run() { println(t.n, #) }\n\nfunc F#(n int) { do(t#{n}) }\n\n")
	}},
	{"sorts", 1_000, true, func(n int) string {
		return "import \"sort\"\n" + repeat(n, "func f#(s []struct{ n int }) {\nsort.Slice(s, func(i, j int) bool { return s[i].n < s[j].n })\n}\n\n")
	}},
	{"fixes", 1_000, true, func(n int) string { return repeat(n, "func f#(m map[int]int) {\n"+deleteLoop+"}\n\n") }},
	{"nesting", 150, false, func(n int) string {
		return repeat(20, "func f#(m map[int]int) {\n"+strings.Repeat("for k, v := range m {\ngo func() {\nprintln(k, v)\n", n)+strings.Repeat("}()\n}\n", n)+"}\n")
	}},
}

// BenchmarkScale runs the whole driver, with no cache, on generated modules.
func BenchmarkScale(b *testing.B) {
	measure := func(name string, fix bool, files map[string]string) {
		b.Run(name, func(b *testing.B) {
			dir := module(b, files)
			b.ReportAllocs()
			for b.Loop() {
				run(b, dir, nil, fix)
			}
		})
	}
	for _, shape := range shapes {
		for _, n := range []int{shape.size / 10, shape.size} {
			measure(fmt.Sprintf("%s/%d", shape.name, n), shape.fix, map[string]string{"p.go": "package p\n\n" + shape.code(n)})
		}
	}
	for _, n := range []int{200, 2000} {
		files := map[string]string{"p0/p.go": "package p\n"}
		for i := 1; i < n; i++ {
			files[fmt.Sprintf("p%d/p.go", i)] = fmt.Sprintf("package p\n\nimport _ \"example.com/m/p%d\"\n\n%s", i/2, repeat(20, plainFunc))
		}
		measure(fmt.Sprintf("packages/%d", n), false, files)
	}
}

func module(t testing.TB, files map[string]string) string {
	dir := t.TempDir()
	ruletest.WriteFile(t, filepath.Join(dir, "go.mod"), "module example.com/m\n\ngo 1.24\n")
	for name, content := range files {
		ruletest.WriteFile(t, filepath.Join(dir, name), content)
	}
	return dir
}
