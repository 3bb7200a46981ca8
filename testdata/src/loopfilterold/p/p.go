// Package p is written for Go 1.20, which has generics but not slices, maps or iterators.
package p

import (
	"fmt"
	"sort"
)

func doubled(ns []int) []int {
	out := make([]int, len(ns))
	for i, n := range ns { // want `use seq.Map`
		out[i] = 2 * n
	}
	return out
}

func ownCopy(ns []int) (out []*int) {
	for _, n := range ns { // want `use seq.Map`
		n := n
		out = append(out, &n)
	}
	return out
}

func sharedVariable(ns []int) (out []*int) {
	for _, n := range ns { // declined `all iterations share the variable before Go 1.22`
		out = append(out, &n)
	}
	return out
}

func tooNew(m map[string]int) []string {
	for k, v := range m { // declined `the file's Go version is too old`
		if v == 0 {
			delete(m, k)
		}
	}
	var keys []string
	for k := range m { // declined `the file's Go version is too old`
		keys = append(keys, k)
	}
	sort.Strings(keys)
	for _, k := range keys { // declined `the file's Go version is too old`
		if len(k) > 9 {
			return nil
		}
	}
	return keys
}

func Run() {
	ns := []int{1, 2}
	fmt.Println(doubled(ns), *ownCopy(ns)[0], *sharedVariable(ns)[0], tooNew(map[string]int{"a": 0, "b": 1}))
}
