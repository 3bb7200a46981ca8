package collecting

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"sort"
	"strings"
)

type names []string

func sorted(m map[string]int) []string {
	var keys []string
	for k := range m { // want `use slices.Sorted`
		keys = append(keys, k)
	}
	sort.Strings(keys)
	return keys
}

func values(m map[string]int) (out []int) {
	for k := range m { // want `use slices.Sorted`
		out = append(out, m[k])
	}
	slices.Sort(out)
	return out
}

func byLength(a, b string) int { return cmp.Compare(len(a), len(b)) }

func sortedByFunc(m map[string]int) names {
	var keys names
	for k := range m { // want `use slices.SortedFunc`
		keys = append(keys, k)
	}
	slices.SortFunc(keys, byLength)
	return keys
}

func sortedByLess(m map[string]int) {
	keys := []string{}
	for k := range m { // want `use slices.Sorted`
		keys = append(keys, k)
	}
	sort.Slice(keys, func(i, j int) bool { return keys[i] < keys[j] })
	fmt.Println(strings.Join(keys, "+"))
}

func preallocated(m map[string]int) []string {
	keys := make([]string, 0, len(m))
	for k := range m { // want `use slices.Sorted; unsafe fix: with nothing to add, keys is nil rather than empty`
		keys = append(keys, k)
	}
	sort.Strings(keys)
	return keys
}

func counted(m map[string]int) []string {
	keys := make([]string, len(m))
	i := 0
	for k := range m { // want `use slices.Sorted; unsafe fix: with nothing to add, keys is nil rather than empty`
		keys[i] = k
		i++
	}
	sort.Strings(keys)
	return keys
}

func more(all []string, words iter.Seq[string]) []string {
	for w := range words { // declined `the call would have to add to what all holds`
		all = append(all, w)
	}
	return all
}

func Run() {
	for _, m := range []map[string]int{nil, {}, {"bb": 1, "a": 2}} {
		fmt.Printf("%#v %#v %#v %#v %#v\n", sorted(m), values(m), sortedByFunc(m), preallocated(m), counted(m))
		sortedByLess(m)
	}
	fmt.Println(more([]string{"a"}, strings.FieldsSeq("b c")))
}
