// Package declined has sorts that the obvious rewrite would break or spoil.
package declined

import (
	"cmp"
	"sort"
	"sync"
	"time"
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

// Before is part of the API.
func Before(a, b item) bool { return a.key < b.key }

func Indexes(s []item, weights []int) {
	sort.Slice(s, func(i, j int) bool { return weights[i] < weights[j] })                              // declined `uses an index for more`
	sort.Slice(s[1:], func(i, j int) bool { return s[i].key < s[j].key })                              // declined `uses an index for more`
	sort.Slice(s, func(i, j int) bool { return s[i].key < s[j].key || s[i].key == s[j].key && i < j }) // declined `uses an index for more`
	sort.Slice(s, func(i, j int) bool { return s[i].key < s[i].key })                                  // declined `not a comparison of keys`
}

func NoStrictOrder(s []item) {
	sort.Slice(s, func(i, j int) bool { return s[i].key <= s[j].key })                           // declined `not a strict order`
	sort.Slice(s, func(i, j int) bool { return !(s[i].key < s[j].key) })                         // declined `not a comparison of keys`
	sort.Slice(s, func(i, j int) bool { return s[i].key < s[j].other })                          // declined `not a comparison of keys`
	sort.Slice(s, func(i, j int) bool { return s[i].key < s[j].key || s[i].other < s[j].other }) // declined `not a comparison of keys`
	sort.Slice(s, func(i, j int) bool { return s[i].key-s[j].key < 0 })                          // declined `not a comparison of keys`
	sort.Slice(s, func(i, j int) bool {
		if s[i].done {
			return true
		}
		return s[i].key < s[j].key
	})
}

func NoPlainerAfterwards(s []item, less func(i, j int) bool, anything any) {
	sort.Slice(s, func(i, j int) bool { return s[i].done && !s[j].done })                          // declined `would be longer`
	sort.Slice(s, func(i, j int) bool { return Before(s[i], s[j]) })                               // declined `no three-way form`
	sort.Slice(s, less)                                                                            // declined `declared elsewhere`
	sort.Slice(anything, func(i, j int) bool { return anything.([]int)[i] > anything.([]int)[j] }) // declined `no static type`
}

func Nameless(s []struct{ key, other int }) {
	sort.Slice(s, func(i, j int) bool { return s[i].key < s[j].key }) // declined `has no name`
}

type guarded struct {
	sync.Mutex
	key int
}

func Copies(s []item, large []struct{ keys [40]int }, locks []guarded) {
	sort.Slice(s, func(i, j int) bool { return s[i].countedKey() < s[j].countedKey() })   // declined `uses the address`
	sort.Slice(s, func(i, j int) bool { return s[i].is(&s[0]) < s[j].is(&s[0]) })         // declined `uses the address`
	sort.Slice(large, func(i, j int) bool { return large[i].keys[0] < large[j].keys[0] }) // declined `too large`
	sort.Slice(locks, func(i, j int) bool { return locks[i].key < locks[j].key })         // declined `hold a lock`
}

func AnotherSlice(s, t []item, get func() []item) {
	key := func(it item) int {
		s = t
		return it.key
	}
	sort.Slice(s, func(i, j int) bool { return key(s[i]) < key(s[j]) })           // declined `may change s`
	sort.Slice(get(), func(i, j int) bool { return get()[i].key < get()[j].key }) // declined `may differ each time`
	defer sort.Slice(t, func(i, j int) bool { return t[i].key < t[j].key })       // declined `happens later`
	t = s
}

func fill(n *int, it item) bool {
	*n = it.key
	return true
}

func Variables(s []item, calls int) {
	sort.Slice(s, func(i, j int) bool { // declined `treats its elements differently`
		x, y := s[i].key, s[j].key
		if s[i].done {
			x = 0
		}
		return x < y
	})
	sort.Slice(s, func(i, j int) bool { // declined `treats its elements differently`
		c := cmp.Compare(s[i].key, s[j].key)
		if c == 0 {
			c = cmp.Compare(s[i].other, s[j].other)
		}
		return c == -1
	})
	sort.Slice(s, func(i, j int) bool { // declined `not a comparison of keys`
		c := cmp.Compare(s[i].key, s[j].key)
		_ = fill(&c, s[i])
		return c == -1
	})
	sort.Slice(s, func(i, j int) bool { // declined `not a comparison of keys`
		var n int
		if _ = fill(&n, s[i]); n > 0 {
			return false
		}
		return s[i].key < s[j].key
	})
	sort.Slice(s, func(i, j int) bool { // declined `not a comparison of keys`
		x, y := s[i], s[j]
		x, y = y, x
		return x.key < y.key
	})
	sort.Slice(s, func(i, j int) bool { // declined `not a comparison of keys`
		calls++
		return s[i].key < s[j].key
	})
	sort.Slice(s, func(i, j int) bool { // declined `uses an index for more`
		list := s
		list = list[1:]
		return list[i].key < list[j].key
	})
}

func weigh(it item, unit any) int {
	if _, ok := unit.(int); ok {
		return it.key
	}
	return it.other
}

func Constants(s []item) {
	sort.Slice(s, func(i, j int) bool { return weigh(s[i], 1) < weigh(s[j], int8(1)) }) // declined `not a comparison of keys`
}

func Guards(s []item, times []time.Time) {
	sort.Slice(s, func(i, j int) bool { // declined `not a comparison of keys`
		if s[i].key != s[j].key {
			return s[i].done
		}
		return s[i].other < s[j].other
	})
	sort.Slice(s, func(i, j int) bool { // declined `treats its elements differently`
		if s[i].done == s[j].done {
			return s[i].key < s[j].key
		}
		if s[i].done {
			return s[i].other < s[j].other
		}
		return false
	})
	sort.Slice(s, func(i, j int) bool { return s[i].key*s[j].other < s[j].key*s[j].other }) // declined `not a comparison of keys`
	sort.Slice(times, func(i, j int) bool { return times[i].Sub(times[j]) > time.Second })  // declined `not a comparison of keys`
}
