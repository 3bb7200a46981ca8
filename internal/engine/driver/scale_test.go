package driver_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/funclint/funclint/internal/dev/ruletest"
)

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
	forwarded  = "func g(n int) int { return n }\n"
	closure    = "func(n int) int { return g(n) }"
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
	{"interfaces", 1_000, true, func(n int) string {
		return repeat(n, "type i# interface{ run() }\ntype t# struct{ n int }\n\nfunc (t t#) run() { println(t.n) }\n\n"+
			"type o# struct{ use# func(i#) }\n\nfunc F#(n int) { o#{func(i i#) { i.run() }}.use#(t#{n}) }\n\n")
	}},
	{"sorters", 1_000, true, func(n int) string {
		return "import \"sort\"\n" + repeat(n, "type l# []int\n\nfunc (s l#) Len() int { return len(s) }\n"+
			"func (s l#) Less(i, j int) bool { return k#Less(s[i], s[j]) }\nfunc (s l#) Swap(i, j int) { s[i], s[j] = s[j], s[i] }\n"+
			"func k#Less(a, b int) bool { return a%3 < b%3 }\nfunc f#(s l#) { sort.Sort(s) }\n\n")
	}},
	{"twins", 1_000, true, func(n int) string {
		return repeat(n, "func F#(m map[string]int) {\nfor k, v := range m {\nif v > # {\nprintln(k)\n}\n}\n}\n\n")
	}},
	{"sorts", 1_000, true, func(n int) string {
		return "import \"sort\"\n" + repeat(n, "func f#(s []struct{ n int }) {\nsort.Slice(s, func(i, j int) bool { return s[i].n < s[j].n })\n}\n\n")
	}},
	{"fixes", 1_000, true, func(n int) string { return repeat(n, "func f#(m map[int]int) {\n"+deleteLoop+"}\n\n") }},
	{"table", 2_000, true, func(n int) string {
		return forwarded + "func f() {\nfor _, row := range []struct{ a, b, c func(int) int }{\n" +
			repeat(n, "{\na: "+closure+",\nb: "+closure+",\nc: "+closure+",\n},\n") + "} {\nrow.a(1)\n}\n}\n"
	}},
	{"table of types", 1_000, true, func(n int) string {
		return "type task interface{ run() }\n" + repeat(n, "type t# struct{}\n\nfunc (t#) run() { println(#) }\n\n") +
			"func F() {\nfor _, t := range []task{\n" + repeat(n, "t#{},\n") + "} {\nt.run()\n}\n}\n"
	}},
	{"switch", 2_000, true, func(n int) string {
		return forwarded + "func f(k int, m map[int]int) func(int) int {\nswitch k {\n" + repeat(n, "case #:\n"+deleteLoop+"return "+closure+"\n") + "}\nreturn nil\n}\n"
	}},
	{"conditions", 2_000, true, func(n int) string {
		return forwarded + "func is(int, func(int) int) bool { return true }\nfunc f() {\nswitch {\n" + repeat(n, "case is(#, "+closure+"):\n") + "}\n}\n"
	}},
	{"arguments", 5_000, true, func(n int) string {
		return forwarded + "func all(...func(int) int) {}\nfunc f() {\nall(\n" + repeat(n, closure+",\n") + ")\n}\n"
	}},
	{"variables", 5_000, true, func(n int) string { return forwarded + "var (\n" + repeat(n, "v# = "+closure+"\n") + ")\n" }},
	{"one line", 2_000, true, func(n int) string {
		return forwarded + "func all(...func(int) int) {}\nfunc f() {\nall(" + repeat(n, closure+", ") + ")\n}\n"
	}},
	{"method chain", 400, true, func(n int) string {
		return forwarded + "type b struct{}\nfunc (b) with(func(int) int) b { return b{} }\n" + repeat(10, "func f#() {\nb{}"+strings.Repeat(".\nwith("+closure+")", n)+"\n}\n")
	}},
	{"wide rows", 2_000, true, func(n int) string {
		return forwarded + "var rows = [][]func(int) int{\n" + repeat(2, "{\n"+strings.Repeat(closure+",\n", n)+"},\n") + "}\n"
	}},
	{"assignments", 5_000, true, func(n int) string {
		return forwarded + "func f(m map[int]func(int) int) {\n" + repeat(n, "m[#] = "+closure+"\n") + "}\n"
	}},
	{"subtests", 2_000, true, func(n int) string {
		return "func f() {\nfor _, row := range []struct{ a, b func(map[int]int) }{\n" +
			repeat(n, "{\na: func(m map[int]int) {\n"+deleteLoop+"},\nb: func(m map[int]int) {\nn := 0\ngo func() { n++ }()\nprintln(n)\n},\n},\n") + "} {\nrow.a(nil)\n}\n}\n"
	}},
	{"ignores", 5_000, false, func(n int) string {
		return repeat(n, "func f#(m map[int]int) {\n//funclint:ignore loopfilter kept\n"+deleteLoop+"}\n\n")
	}},
	{"nesting", 150, false, func(n int) string {
		return repeat(20, "func f#(m map[int]int) {\n"+strings.Repeat("for k, v := range m {\ngo func() {\nprintln(k, v)\n", n)+strings.Repeat("}()\n}\n", n)+"}\n")
	}},
}

// BenchmarkScale runs the whole driver, with no cache, on generated modules. The
// metric growth is the processor time as a multiple of that at a tenth of the size.
func BenchmarkScale(b *testing.B) {
	measure := func(name string, size int, fix bool, files func(n int) map[string]string) {
		var tenth float64
		for _, n := range []int{size / 10, size} {
			b.Run(fmt.Sprintf("%s/%d", name, n), func(b *testing.B) {
				dir := module(b, files(n))
				b.ReportAllocs()
				start := processorTime()
				for b.Loop() {
					run(b, dir, nil, fix)
				}
				seconds := (processorTime() - start).Seconds() / float64(b.N)
				if b.ReportMetric(seconds, "cpu-s/op"); n < size {
					tenth = seconds
				} else if tenth > 0 {
					b.ReportMetric(seconds/tenth, "growth")
				}
			})
		}
	}
	for _, shape := range shapes {
		measure(shape.name, shape.size, shape.fix, func(n int) map[string]string { return map[string]string{"p.go": "package p\n\n" + shape.code(n)} })
	}
	measure("packages", 2000, false, func(n int) map[string]string {
		files := map[string]string{"p0/p.go": "package p\n"}
		for i := 1; i < n; i++ {
			files[fmt.Sprintf("p%d/p.go", i)] = fmt.Sprintf("package p\n\nimport _ \"example.com/m/p%d\"\n\n%s", i/2, repeat(20, plainFunc))
		}
		return files
	})
	measure("chain", 1000, false, chain)
}

// chain returns packages of which each one's summary, and a finding, depends on the one before.
func chain(n int) map[string]string {
	files := map[string]string{"p0/p.go": "package p\n\nfunc Run(f func()) { go f() }\n"}
	for i := 1; i < n; i++ {
		files[fmt.Sprintf("p%d/p.go", i)] = fmt.Sprintf("package p\n\nimport next \"example.com/m/p%d\"\n\nfunc Run(f func()) { next.Run(f) }\n\n", i-1) +
			"func count() (n int) {\nfor range 3 {\nnext.Run(func() { n++ })\n}\nreturn n\n}\n\n" + repeat(20, plainFunc)
	}
	return files
}

func TestSummariesCarryAlongAChain(t *testing.T) {
	for _, o := range run(t, module(t, chain(20)), nil, false)[1:] {
		if len(o.Before.Findings) != 1 {
			t.Errorf("%s: want the race that the first package's goroutine causes, got %+v", o.Dir, o.Before.Findings)
		}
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
