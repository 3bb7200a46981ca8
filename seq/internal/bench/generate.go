//go:build ignore

// This program writes pairs_test.go.
package main

import (
	"fmt"
	"go/format"
	"log"
	"os"
	"slices"
	"strings"
)

// In a pair's code, E is the element type and KEY a small int read from the
// element e. The inputs are s, its scratch copy c and a map m.
var pairs = []struct{ name, result, loop, call string }{
	{"Filter", "[]E", "var out []E; for _, e := range s { if KEY > 3 { out = append(out, e) } }; return out",
		"return seq.Filter(s, KEEP)"},
	{"Map", "[]int", "out := make([]int, len(s)); for i, e := range s { out[i] = KEY }; return out",
		"return seq.Map(s, GET)"},
	{"Map, for a loop by index", "[]int", "out := make([]int, len(s)); for i := range s { out[i] = KEY(s[i]) }; return out",
		"return seq.Map(s, GET)"},
	{"MapIndexed", "[]int", "out := make([]int, len(s)); for i, e := range s { out[i] = i + KEY }; return out",
		"return seq.MapIndexed(s, func(i int, e E) int { return i + KEY })"},
	{"MapOrNil", "[]int", "var out []int; for _, e := range s { out = append(out, KEY) }; return out",
		"return seq.MapOrNil(s, GET)"},
	{"FilterMap", "[]int", "var out []int; for _, e := range s { if KEY > 3 { out = append(out, KEY) } }; return out",
		"return seq.FilterMap(s, KEEP, GET)"},
	{"FlatMap", "[]int", "var out []int; for _, e := range s { out = append(out, digits[:KEY]...) }; return out",
		"return seq.FlatMap(s, func(e E) []int { return digits[:KEY] })"},
	{"MapInPlace", "[]E", "for i, e := range c { c[i] = s[KEY] }; return c",
		"seq.MapInPlace(c, func(e E) E { return s[KEY] }); return c"},
	{"MapEntries", "[]int", "out := make([]int, 0, len(m)); for k, e := range m { out = append(out, k+KEY) }; return out",
		"return seq.MapEntries(m, func(k int, e E) int { return k + KEY })"},
	{"Find", "E", "for _, e := range s { if KEY > 8 { return e } }; var none E; return none",
		"e, _ := seq.Find(s, RARE); return e"},
	{"Count", "int", "n := 0; for _, e := range s { if KEY > 3 { n++ } }; return n",
		"return seq.Count(s, KEEP)"},
	{"SumFunc", "int", "n := 0; for _, e := range s { n += KEY }; return n",
		"return seq.SumFunc(s, GET)"},
	{"Where", "int", "n := 0; for _, e := range s { if KEY > 3 { n ^= KEY } }; return n",
		"n := 0; for e := range seq.Where(s, KEEP) { n ^= KEY }; return n"},
	{"FilterOrEmpty", "[]E", "out := []E{}; for _, e := range s { if KEY > 3 { out = append(out, e) } }; return out",
		"return seq.FilterOrEmpty(s, KEEP)"},
	{"FilterMapOrEmpty", "[]int", "out := []int{}; for _, e := range s { if KEY > 3 { out = append(out, KEY) } }; return out",
		"return seq.FilterMapOrEmpty(s, KEEP, GET)"},
	{"FilterPresized", "[]E", "out := make([]E, 0, len(s)); for _, e := range s { if KEY > 3 { out = append(out, e) } }; return out",
		"return seq.FilterPresized(s, KEEP)"},
	{"FilterMapPresized", "[]int", "out := make([]int, 0, len(s)); for _, e := range s { if KEY > 3 { out = append(out, KEY) } }; return out",
		"return seq.FilterMapPresized(s, KEEP, GET)"},
	{"Choose", "[]int", "var out []int; for _, e := range s { if KEY > 3 { out = append(out, KEY) } }; return out",
		"return seq.Choose(s, func(e E) (int, bool) { return KEY, KEY > 3 })"},
	{"Distinct", "[]E", "seen := make(map[E]struct{}); var out []E; for _, e := range s { if _, ok := seen[e]; !ok { seen[e] = struct{}{}; out = append(out, e) } }; return out",
		"return seq.Distinct(s)"},
	{"DistinctBy", "[]E", "seen := make(map[int]struct{}); var out []E; for _, e := range s { if _, ok := seen[KEY]; !ok { seen[KEY] = struct{}{}; out = append(out, e) } }; return out",
		"return seq.DistinctBy(s, GET)"},
	{"ChooseOrEmpty", "[]int", "out := []int{}; for _, e := range s { if KEY > 3 { out = append(out, KEY) } }; return out",
		"return seq.ChooseOrEmpty(s, func(e E) (int, bool) { return KEY, KEY > 3 })"},
	{"DistinctOrEmpty", "[]E", "seen := make(map[E]struct{}); out := []E{}; for _, e := range s { if _, ok := seen[e]; !ok { seen[e] = struct{}{}; out = append(out, e) } }; return out",
		"return seq.DistinctOrEmpty(s)"},
	{"DistinctByOrEmpty", "[]E", "seen := make(map[int]struct{}); out := []E{}; for _, e := range s { if _, ok := seen[KEY]; !ok { seen[KEY] = struct{}{}; out = append(out, e) } }; return out",
		"return seq.DistinctByOrEmpty(s, GET)"},
	{"ChoosePresized", "[]int", "out := make([]int, 0, len(s)); for _, e := range s { if KEY > 3 { out = append(out, KEY) } }; return out",
		"return seq.ChoosePresized(s, func(e E) (int, bool) { return KEY, KEY > 3 })"},
	{"DistinctPresized", "[]E", "seen := make(map[E]struct{}, len(s)); out := make([]E, 0, len(s)); for _, e := range s { if _, ok := seen[e]; !ok { seen[e] = struct{}{}; out = append(out, e) } }; return out",
		"return seq.DistinctPresized(s)"},
	{"DistinctByPresized", "[]E", "seen := make(map[int]struct{}, len(s)); out := make([]E, 0, len(s)); for _, e := range s { if _, ok := seen[KEY]; !ok { seen[KEY] = struct{}{}; out = append(out, e) } }; return out",
		"return seq.DistinctByPresized(s, GET)"},
	{"FlatMapOrEmpty", "[]int", "out := []int{}; for _, e := range s { out = append(out, digits[:KEY]...) }; return out",
		"return seq.FlatMapOrEmpty(s, func(e E) []int { return digits[:KEY] })"},
	{"MapEntriesOrNil", "[]int", "var out []int; for k, e := range m { out = append(out, k+KEY) }; return out",
		"return seq.MapEntriesOrNil(m, func(k int, e E) int { return k + KEY })"},
	{"Partition", "[2][]E", "var a, b []E; for _, e := range s { if KEY > 3 { a = append(a, e) } else { b = append(b, e) } }; return [2][]E{a, b}",
		"a, b := seq.Partition(s, KEEP); return [2][]E{a, b}"},
	{"PartitionOrEmpty", "[2][]E", "a, b := []E{}, []E{}; for _, e := range s { if KEY > 3 { a = append(a, e) } else { b = append(b, e) } }; return [2][]E{a, b}",
		"a, b := seq.PartitionOrEmpty(s, KEEP); return [2][]E{a, b}"},
	{"Set", "map[E]struct{}", "out := make(map[E]struct{}, len(s)); for _, e := range s { out[e] = struct{}{} }; return out",
		"return seq.Set(s)"},
	{"SetBy", "map[int]struct{}", "out := make(map[int]struct{}, len(s)); for _, e := range s { out[KEY] = struct{}{} }; return out",
		"return seq.SetBy(s, GET)"},
	{"BoolSet", "map[E]bool", "out := make(map[E]bool, len(s)); for _, e := range s { out[e] = true }; return out",
		"return seq.BoolSet(s)"},
	{"BoolSetBy", "map[int]bool", "out := make(map[int]bool, len(s)); for _, e := range s { out[KEY] = true }; return out",
		"return seq.BoolSetBy(s, GET)"},
	{"KeyBy", "map[int]E", "out := make(map[int]E, len(s)); for _, e := range s { out[KEY] = e }; return out",
		"return seq.KeyBy(s, GET)"},
	{"ToMap", "map[int]int", "out := make(map[int]int, len(s)); for _, e := range s { out[KEY] = KEY + 1 }; return out",
		"return seq.ToMap(s, func(e E) (int, int) { return KEY, KEY + 1 })"},
	{"GroupBy", "map[int][]E", "out := map[int][]E{}; for _, e := range s { out[KEY] = append(out[KEY], e) }; return out",
		"return seq.GroupBy(s, GET)"},
	{"GroupValues", "map[int][]int", "out := map[int][]int{}; for _, e := range s { out[KEY] = append(out[KEY], KEY+1) }; return out",
		"return seq.GroupValues(s, func(e E) (int, int) { return KEY, KEY + 1 })"},
	{"FindOrZero", "E", "for _, e := range s { if KEY > 8 { return e } }; var none E; return none",
		"return seq.FindOrZero(s, RARE)"},
	{"All", "bool", "for _, e := range s { if KEY > 8 { return false } }; return true",
		"return seq.All(s, func(e E) bool { return KEY <= 8 })"},
	{"None", "bool", "for _, e := range s { if KEY > 8 { return false } }; return true",
		"return seq.None(s, RARE)"},
	{"SumIf", "int", "n := 0; for _, e := range s { if KEY > 3 { n += KEY } }; return n",
		"return seq.SumIf(s, KEEP, GET)"},
	{"slices.IndexFunc", "int", "for i, e := range s { if KEY > 8 { return i } }; return -1",
		"return slices.IndexFunc(s, RARE)"},
	{"slices.DeleteFunc", "[]E", "copy(c, s); out := c[:0]; for _, e := range c { if KEY <= 3 { out = append(out, e) } }; return out",
		"copy(c, s); return slices.DeleteFunc(c, KEEP)"},
	{"slices.MaxFunc", "E", "best := s[0]; for _, e := range s[1:] { if KEY > KEY(best) { best = e } }; return best",
		"return slices.MaxFunc(s, func(e, best E) int { return cmp.Compare(KEY, KEY(best)) })"},
}

// key reads the key of the element %s, and build makes an element with key k.
var elements = []struct{ name, typ, key, build string }{
	{"int", "int", "%s", "k"},
	{"string", "string", "len(%s)", `"01234567"[:k]`},
	{"pointer", "*struct32", "%s.key", "&struct32{key: k}"},
	{"struct32", "struct32", "%s.key", "struct32{key: k}"},
	{"struct40", "struct40", "%s.key", "struct40{key: k}"},
	{"struct64", "struct64", "%s.key", "struct64{key: k}"},
	{"struct256", "struct256", "%s.key", "struct256{key: k}"},
}

// Every pair is measured with the first few elements. These, which between them
// have each way of passing an element, are measured with the structs too.
const everyPair = 3

var bySize = []string{
	"Filter", "Map", "Map, for a loop by index", "MapInPlace", "MapEntries", "FilterMap", "Choose", "KeyBy", "GroupBy", "Find", "SumIf", "Where",
	"slices.IndexFunc", "slices.DeleteFunc", "slices.MaxFunc",
}

const header = `// Code generated by generate.go. DO NOT EDIT.

package bench

import ("cmp"; "slices"

"github.com/funclint/funclint/seq")

var pairs = []pair{
`

func main() {
	var out strings.Builder
	out.WriteString(header)
	for _, p := range pairs {
		for i, e := range elements {
			if i >= everyPair && !slices.Contains(bySize, p.name) {
				break
			}
			signature := fmt.Sprintf("func(s, c []E, m map[int]E) %s", p.result)
			code := fmt.Sprintf("%s { %s },\n%[1]s { %[3]s }", signature, p.loop, p.call)
			code = strings.NewReplacer(
				"KEEP", "func(e E) bool { return KEY > 3 }",
				"RARE", "func(e E) bool { return KEY > 8 }",
				"GET", "func(e E) int { return KEY }").Replace(code)
			code = strings.NewReplacer("KEY(best)", fmt.Sprintf(e.key, "best"), "KEY(s[i])", fmt.Sprintf(e.key, "s[i]"), "KEY", fmt.Sprintf(e.key, "e"),
				"Entries", "Entries", "Empty", "Empty", "E", e.typ).Replace(code)
			fmt.Fprintf(&out, "newPair(%q, %q, func(k int) %s { return %s },\n%s),\n", p.name, e.name, e.typ, e.build, code)
		}
	}
	out.WriteString("}\n")
	source, err := format.Source([]byte(out.String()))
	if err != nil {
		log.Fatal(err)
	}
	if err := os.WriteFile("pairs_test.go", source, 0o644); err != nil {
		log.Fatal(err)
	}
}
