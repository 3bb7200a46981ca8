package risky

import (
	"fmt"
	"sort"
)

type sample struct {
	value float64
	name  fmt.Stringer
}

type label string

func (l label) String() string { return string(l) }

type series struct{ samples []sample }

func distance(a, b sample) int { return int(a.value - b.value) }

type byValue []sample // want `byValue exists only to be sorted; use slices.SortFunc; unsafe fix: a NaN`

func (s byValue) Len() int           { return len(s) }
func (s byValue) Less(i, j int) bool { return s[i].value > s[j].value }
func (s byValue) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

func Run() {
	s := []sample{{2, label("b")}, {3, label("a")}, {1, label("b")}}
	sort.Slice(s, func(i, j int) bool { return s[i].value < s[j].value }) // want `unsafe fix: a NaN sorts first`
	fmt.Println(s)
	sort.Sort(byValue(s))
	fmt.Println(s)
	sort.Slice(s, func(i, j int) bool { return distance(s[i], s[j]) > 0 }) // want `unsafe fix: the order differs unless exchanging the operands of distance`
	fmt.Println(s)
	sort.Slice(s, func(i, j int) bool { // want `unsafe fix: the comparison calls String a different number of times`
		return s[i].name.String() < s[j].name.String() || s[i].name.String() == s[j].name.String() && int(s[i].value) < int(s[j].value)
	})
	fmt.Println(s)
	all := &series{s}
	sort.Slice(all.samples, func(i, j int) bool { // want `String changes all`
		return all.samples[i].name.String() < all.samples[j].name.String()
	})
	fmt.Println(s)
}
