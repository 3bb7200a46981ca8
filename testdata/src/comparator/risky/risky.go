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
