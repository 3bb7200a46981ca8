// Package computed has less functions that keep their statements.
package computed

import (
	"cmp"
	"fmt"
	"math"
	"sort"
	"strings"
	"time"
)

type box struct {
	id, used, size int
	label          string
	open           bool
	parts          []int
}

func boxes() (all []box) {
	for i := range 40 {
		all = append(all, box{i, i % 3, 1 + i%4, []string{"a/x", "a", "b/x", "a/y", "b"}[i*i%7%5], i%5 < 2, []int{i % 2, i % 3, 1}[:i%4]})
	}
	return all
}

type shelf []*box

func shelved() (s shelf) {
	for _, b := range boxes() {
		s = append(s, &b)
	}
	return s
}

func (s shelf) show() {
	for _, b := range s {
		fmt.Print(b.id, " ")
	}
	fmt.Println()
}

func compareIn(open bool, x, y string) int {
	if open {
		return strings.Compare(y, x)
	}
	return strings.Compare(x, y)
}

func known(s shelf) {
	sort.Slice(s, func(i, j int) bool { // want `SortFunc`
		// Open boxes come last.
		if s[i].open != s[j].open {
			return s[j].open
		}
		if !s[i].open {
			return s[i].size < s[j].size
		}
		return compareIn(s[i].open, s[i].label, s[j].label) < 0
	})
	s.show()
	sort.Slice(s, func(i, j int) bool { // want `SortFunc`
		if s[i].open == s[j].open {
			return s[i].used < s[j].used // the emptier one
		}
		return s[i].open && !s[j].open
	})
	s.show()
}

func chosen(s shelf, column string) {
	defer func() { fmt.Println(recover()) }()
	sort.Slice(s, func(i, j int) bool { // want `SortFunc`
		switch column {
		case "size":
			return s[i].size > s[j].size
		case "label":
			return s[i].label < s[j].label
		default:
			panic("no column " + column)
		}
	})
	s.show()
}

func (b *box) tidy() {
	sort.Slice(b.parts, func(i, j int) bool { return b.parts[i] > b.parts[j] }) // want `SortFunc`
	fmt.Println(b.parts)
}

func standard() {
	floats := []float64{2, math.NaN(), 1, math.Copysign(0, -1), 0}
	sort.SliceStable(floats, func(i, j int) bool { return cmp.Less(floats[j], floats[i]) }) // want `SortStableFunc \(`
	fmt.Println(floats)
}

// collected sorts a slice that a closure assigns, but no String method can call that closure.
func collected() {
	var all []fmt.Stringer
	add := func(d time.Duration) { all = append(all, d) }
	add(3)
	add(20)
	sort.Slice(all, func(i, j int) bool { return all[i].String() < all[j].String() }) // want `SortFunc \(`
	fmt.Println(all)
}

func Run() {
	s := shelved()
	known(s)
	chosen(s, "size")
	chosen(s, "colour")
	s[0].tidy()
	standard()
	collected()
}
