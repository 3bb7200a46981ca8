// Package risky shows that an unsafe fix is not offered by default.
package risky

import (
	"cmp"
	"fmt"
	"math"
	"sort"
)

func descending[T cmp.Ordered](s []T) {
	sort.Slice(s, func(i, j int) bool { return s[i] > s[j] }) // want `unsafe fix: a NaN`
}

func Run() {
	s := []float64{2, math.NaN(), 1, 3}
	sort.SliceStable(s, func(i, j int) bool { return s[i] < s[j] }) // want `unsafe fix: a NaN`
	descending(s)
	fmt.Println(s)
}

type named func() string

func (n named) String() string { return n() }

// Replaced sorts a slice that its own elements assign, through a closure.
func Replaced() {
	var all, given []fmt.Stringer
	reset := func() { all = nil }
	all = append(all, named(func() string { reset(); return "" }))
	given = append(given, named(func() string { given = nil; return "" }))
	sort.Slice(all, func(i, j int) bool { return all[i].String() < all[j].String() })       // want `unsafe fix: the order differs if String changes all`
	sort.Slice(given, func(i, j int) bool { return given[i].String() < given[j].String() }) // want `unsafe fix: the order differs if String changes given`
}

func gap(x, y int) int { return x - y }

func Gaps(s []int) {
	sort.Slice(s, func(i, j int) bool { return gap(s[i], s[j]) == -1 }) // want `unsafe fix: the order differs if gap returns anything but`
}
