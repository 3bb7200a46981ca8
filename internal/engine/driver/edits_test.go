package driver_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/funclint/funclint/internal/dev/ruletest"
	"github.com/funclint/funclint/internal/engine/cache"
	"github.com/funclint/funclint/internal/engine/driver"
	"github.com/funclint/funclint/internal/engine/load"
	"github.com/funclint/funclint/internal/host/suite"
	"github.com/funclint/funclint/internal/rule/config"
)

// slots are the files of each package of a chain, with the forms that each may
// take. NEXT is the package below, and "" is no file. What the rules say of
// use.go depends on the others, in this package and in all below it.
var slots = []struct {
	name  string
	forms []string
}{
	{"run.go", []string{
		"func Run(f func()) { NEXT.Run(f) }",
		"func Run(f func()) { f() }",
		"func Run(f func()) { go f() }",
	}},
	{"keep.go", []string{
		"func Keep(m map[int]int, v int) bool { return NEXT.Keep(m, v) }",
		"// Keep forwards.\nfunc Keep(m map[int]int, v int) bool { return !NEXT.Keep(m, v+1) }",
		"func Keep(m map[int]int, v int) bool { return v > 0 }",
		"func Keep(m map[int]int, v int) bool { m[v]++; return v > 0 }",
		"func Keep(m map[int]int, v int) bool { return undefined }",
	}},
	{"row.go", []string{
		"type Row struct{ N int; next NEXT.Row }",
		"type Row struct{ N int }",
		"type Row struct{ N int; pad [400]int }",
	}},
	{"use.go", []string{`func has(m map[int]int, s []int) bool {
	for _, v := range s {
		if NEXT.Keep(m, v) {
			return true
		}
	}
	return false
}

func count() (n int) {
	for range 3 {
		NEXT.Run(func() { n++ })
	}
	return n
}

type byN []NEXT.Row

func (s byN) Len() int           { return len(s) }
func (s byN) Less(i, j int) bool { return s[i].N < s[j].N }
func (s byN) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

func order(s []NEXT.Row) { sort.Sort(byN(s)) }`}},
	{"other_plan9.go", []string{"", "var _ byN", "func unrelated() {}"}},
	{"in_test.go", []string{"", "var _ = byN.Len", "var _ = NEXT.Keep"}},
	{"funclint.toml", []string{"", "disable = ['comparator']", "[limits]\nsort-element-bytes = 9999"}},
}

// bodySlots is the number of slots, at the start, whose forms differ only in a function body.
const bodySlots = 2

func writeSlot(t *testing.T, dir string, pkg, slot, form int) {
	name, text := filepath.Join(dir, fmt.Sprint("p", pkg), slots[slot].name), slots[slot].forms[form]
	if text == "" {
		must(t, os.RemoveAll(name))
		return
	}
	if filepath.Ext(name) == ".go" {
		head := fmt.Sprintf("package p%d\n\n", pkg)
		if strings.Contains(text, "sort.") {
			head += "import \"sort\"\n"
		}
		if strings.Contains(text, "NEXT") {
			head += fmt.Sprintf("import \"example.com/m/p%d\"\n", pkg-1)
		}
		text = head + "\n" + strings.ReplaceAll(text, "NEXT", fmt.Sprint("p", pkg-1))
	}
	ruletest.WriteFile(t, name, text+"\n")
}

func TestCachedEqualsUncachedAfterAnyEdits(t *testing.T) {
	const packages, steps = 3, 50
	random := rand.New(rand.NewPCG(1, 2))
	dir := module(t, map[string]string{
		"p0/p.go": "package p0\n\ntype Row struct{ N int }\n\nfunc Keep(map[int]int, int) bool { return true }\n\nfunc Run(f func()) { f() }\n",
	})
	for pkg := 1; pkg <= packages; pkg++ {
		for slot := range slots {
			writeSlot(t, dir, pkg, slot, 0)
		}
	}
	c, err := cache.Open(t.TempDir())
	must(t, err)
	hits, afar := 0, 0
	last := map[string]driver.Found{} // by package, while only the bodies of others have been edited
	for step := range steps {
		pkg, slot := 1+random.IntN(packages), min(random.IntN(len(slots)), random.IntN(len(slots)))
		form := random.IntN(len(slots[slot].forms))
		writeSlot(t, dir, pkg, slot, form)
		if delete(last, fmt.Sprint("p", pkg)); slot >= bodySlots {
			clear(last)
		}
		pattern := []string{"./...", "./...", fmt.Sprint("./p", packages)}[random.IntN(3)]
		graph, err := load.Load(t.Context(), load.Request{Dir: dir, Patterns: []string{pattern}, Tests: true})
		must(t, err)
		uncached := runWhy(t, graph, nil)
		for i, o := range runWhy(t, graph, c) {
			if want := uncached[i]; !reflect.DeepEqual(o.Before, want.Before) || fmt.Sprint(o.Errors) != fmt.Sprint(want.Errors) {
				t.Fatalf("step %d, form %d of p%d/%s: with the cache\n%+v %v\nwithout\n%+v %v",
					step, form, pkg, slots[slot].name, o.Before, o.Errors, want.Before, want.Errors)
			}
			if o.Cached {
				hits++
			}
			if before, ok := last[filepath.Base(o.Dir)]; ok && !reflect.DeepEqual(before, o.Before) {
				afar++
			}
			last[filepath.Base(o.Dir)] = o.Before
		}
	}
	if hits < steps || afar == 0 {
		t.Errorf("the test shows too little: %d hits, and %d results changed by another package's function body", hits, afar)
	}
}

func runWhy(t *testing.T, graph *load.Graph, c *cache.Cache) []*driver.Outcome {
	job := driver.Job{CheckName: suite.All().CheckName, Rules: suite.Run, Cache: c}
	job.Options.Values = []config.Value{{Key: "why", Data: true}}
	outcomes, err := driver.Run(t.Context(), graph, job)
	must(t, err)
	return outcomes
}
