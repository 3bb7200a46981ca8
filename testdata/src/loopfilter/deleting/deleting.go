package deleting

import (
	"fmt"
	"math"
	"strings"
)

type leases map[string]int

type cache struct{ entries map[string]*int }

func expire(m leases, now int) {
	for id, until := range m { // want `use maps.DeleteFunc`
		if until < now {
			delete(m, id)
		}
	}
}

func byKeyOnly(m map[string]string) {
	for k := range m { // want `use maps.DeleteFunc`
		if !strings.HasPrefix(k, "x-") {
			continue
		}
		delete(m, k)
	}
}

func byLookup(m map[int]int) {
	for k := range m { // want `use maps.DeleteFunc`
		if m[k] > k {
			delete(m, k)
		}
	}
}

// m[k] finds nothing for a NaN key, so it is not the loop's value.
func withNaNKeys(m map[float64]int) {
	for k := range m { // want `use maps.DeleteFunc`
		if m[k] == 0 {
			delete(m, k)
		}
	}
}

func (c *cache) retain(live map[string]bool) {
	for name, n := range c.entries { // declined `the closure would be as long as the loop's body`
		if _, ok := live[name]; ok {
			continue
		}
		if n == nil || *n == 0 {
			delete(c.entries, name)
		}
	}
}

func stale(id string, until int) bool { return until < len(id) }

func named(m map[string]int) {
	for id, until := range m { // want `use maps.DeleteFunc`
		if stale(id, until) {
			delete(m, id)
		}
	}
}

func generic[M ~map[K]V, K comparable, V any](m M, drop func(V) bool) {
	for k, v := range m { // want `use maps.DeleteFunc`
		if drop(v) {
			delete(m, k)
		}
	}
}

func sourceHidesThePackage(maps map[string]int, now int) {
	for id, until := range maps { // want `use maps.DeleteFunc`
		if until < now {
			delete(maps, id)
		}
	}
}

func sourceIsUsedAgain(maps map[string]int, now int) int {
	for id, until := range maps { // declined `the name of a package is taken: rename maps`
		if until == now {
			delete(maps, id)
		}
	}
	return len(maps)
}

func Run() {
	m := leases{"a": 1, "bcd": 2, "e": 9, "f": 8}
	expire(m, 2)
	named(m)
	generic(m, func(n int) bool { return n == 8 })
	headers, ints, floats := map[string]string{"x-a": "", "b": ""}, map[int]int{1: 2, 2: 1}, map[float64]int{math.NaN(): 1, 1: 0}
	byKeyOnly(headers)
	byLookup(ints)
	withNaNKeys(floats)
	c := cache{map[string]*int{"a": nil, "b": nil}}
	c.retain(map[string]bool{"a": true})
	fmt.Println(m, headers, ints, floats, c)
}
