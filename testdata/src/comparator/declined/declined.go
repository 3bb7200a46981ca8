// Package declined has sorts that the obvious rewrite would break or spoil.
package declined

import (
	"sort"
	"sync"
)

type item struct {
	key, other int
	done       bool
	hits       int
}

func (it *item) countedKey() int {
	it.hits++
	return it.key
}

func (it *item) is(other *item) int {
	if it == other {
		return 0
	}
	return 1
}

func before(a, b item) bool { return a.key < b.key }

func Indexes(s []item, weights []int) {
	sort.Slice(s, func(i, j int) bool { return weights[i] < weights[j] })
	sort.Slice(s[1:], func(i, j int) bool { return s[i].key < s[j].key })
	sort.Slice(s, func(i, j int) bool { return s[i].key < s[j].key || s[i].key == s[j].key && i < j })
	sort.Slice(s, func(i, j int) bool { return s[i].key < s[i].key })
}

func NoStrictOrder(s []item) {
	sort.Slice(s, func(i, j int) bool { return s[i].key <= s[j].key })
	sort.Slice(s, func(i, j int) bool { return !(s[i].key < s[j].key) })
	sort.Slice(s, func(i, j int) bool { return s[i].key < s[j].other })
	sort.Slice(s, func(i, j int) bool { return s[i].key < s[j].key || s[i].other < s[j].other })
	sort.Slice(s, func(i, j int) bool { return s[i].key-s[j].key < 0 })
	sort.Slice(s, func(i, j int) bool {
		if s[i].done {
			return true
		}
		return s[i].key < s[j].key
	})
}

func NoPlainerAfterwards(s []item, less func(i, j int) bool, numbers []int, anything any) {
	sort.Slice(s, func(i, j int) bool { return s[i].done && !s[j].done })
	sort.Slice(s, func(i, j int) bool { return before(s[i], s[j]) })
	sort.Slice(s, less)
	sort.Slice(numbers, func(i, j int) bool { return numbers[i] < numbers[j] })
	sort.Slice(anything, func(i, j int) bool { return anything.([]int)[i] > anything.([]int)[j] })
}

type guarded struct {
	sync.Mutex
	key int
}

func Copies(s []item, large []struct{ keys [40]int }, locks []guarded) {
	sort.Slice(s, func(i, j int) bool { return s[i].countedKey() < s[j].countedKey() })
	sort.Slice(s, func(i, j int) bool { return s[i].is(&s[0]) < s[j].is(&s[0]) })
	sort.Slice(large, func(i, j int) bool { return large[i].keys[0] < large[j].keys[0] })
	sort.Slice(locks, func(i, j int) bool { return locks[i].key < locks[j].key })
}

func AnotherSlice(s, t []item, get func() []item) {
	key := func(it item) int {
		s = t
		return it.key
	}
	sort.Slice(s, func(i, j int) bool { return key(s[i]) < key(s[j]) })
	sort.Slice(get(), func(i, j int) bool { return get()[i].key < get()[j].key })
	defer sort.Slice(t, func(i, j int) bool { return t[i].key < t[j].key })
	t = s
}
