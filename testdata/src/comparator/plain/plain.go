// Package plain has the sorts of a textbook.
package plain

import (
	"fmt"
	"math"
	"sort"

	"comparator/ident"
)

func standard() {
	words, numbers := []string{"b", "c", "a", "b"}, map[int][]int{0: {2, 3, 1}}
	floats := []float64{0, 2, math.NaN(), math.Copysign(0, -1), 1}
	sort.Sort(sort.Reverse(sort.StringSlice(words)))                // want `slices.Sort and slices.Reverse`
	fmt.Println(words, sort.IsSorted(sort.StringSlice(words)))      // want `slices.IsSorted \(`
	sort.StringSlice(words).Sort()                                  // want `slices.Sort \(`
	sort.Stable(sort.Reverse(sort.IntSlice(numbers[len(words)-4]))) // want `SortStableFunc`
	sort.Stable(sort.Float64Slice(floats))                          // want `SortStableFunc`
	fmt.Println(words, numbers, floats)
	sort.Sort(sort.Reverse(sort.Float64Slice(floats))) // want `SortFunc`
	fmt.Println(floats)
	sort.Slice(words, func(i, j int) bool { return words[i] < words[j] }) // want `slices.Sort \(`
}

func typed(keys sort.IntSlice) {
	sort.Sort(sort.Reverse(keys)) // want `of keys can be slices.Sort and`
	fmt.Println(keys)
}

func signs() {
	ids := []ident.ID{{2}, {1, 1}, {3}}
	sort.Slice(ids, func(i, j int) bool { return ids[i].Compare(ids[j]) == -1 }) // want `SortFunc \(`
	fmt.Println(ids)
	sort.Slice(ids, func(i, j int) bool { return ids[i].Compare(ids[j]) == 1 }) // want `unsafe fix: the order differs unless`
	fmt.Println(ids)
}

type entry struct {
	rank int
	name string
}

func names(a []entry) {
	sort.Slice(a, func(i, j int) bool { return a[i].rank < a[j].rank }) // want `SortFunc`
	s := a
	sort.Slice(s, func(i, j int) bool { // want `SortFunc`
		x, y := s[j], s[i]
		return x.rank < y.rank
	})
	fmt.Println(s)
	sort.Slice(s, func(i, j int) bool { // want `SortFunc`
		entry, other := s[i], s[j]
		return entry.name < other.name
	})
	fmt.Println(s)
}

func twins(got, want []entry) {
	sort.Slice(got, func(i, j int) bool { return got[i].rank > got[j].rank })    // want `of got`
	sort.Slice(want, func(i, j int) bool { return want[i].rank > want[j].rank }) // want `of want`
	fmt.Println(got, want)
}

func Run() {
	twins([]entry{{1, "a"}, {2, "b"}}, nil)
	standard()
	signs()
	typed([]int{1, 3, 2})
	names([]entry{{1, "b"}, {3, "c"}, {2, "a"}})
}
