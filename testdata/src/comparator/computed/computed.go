// Package computed has less functions that work out their keys first.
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

func assigned(s shelf) {
	sort.Slice(s, func(i, j int) bool { // want `SortFunc`
		var sumI, sumJ int
		for _, part := range s[i].parts {
			sumI += part
		}
		for _, part := range s[j].parts {
			sumJ += part
		}
		return sumI > sumJ
	})
	s.show()
	sort.Slice(s, func(i, j int) bool { // want `SortFunc`
		x, y := s[i].size, s[j].size
		if s[i].open {
			x = 0
		}
		if s[j].open {
			y = 0
		}
		return x < y
	})
	s.show()
	sort.Slice(s, func(i, j int) bool { // want `SortFunc`
		c := strings.Compare(s[i].label, s[j].label)
		if c == 0 {
			c = cmp.Compare(s[j].used, s[i].used)
		}
		return c < 0
	})
	s.show()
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

func derived(s shelf, anything any) {
	sort.Slice(s, func(i, j int) bool { return s[i].used*s[j].size > s[j].used*s[i].size }) // want `SortFunc`
	s.show()
	sort.Slice(s, func(i, j int) bool { return len(s[i].parts)-len(s[j].parts) > 0 }) // want `SortFunc`
	s.show()
	sort.Slice(anything.(shelf), func(i, j int) bool { // want `SortFunc`
		list := anything.(shelf)
		return list[i].label < list[j].label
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
	times := []time.Time{time.Unix(1<<40, 0), {}, time.Unix(5, 0), time.Unix(-1<<40, 0)}
	sort.Slice(times, func(i, j int) bool { return times[i].Sub(times[j]) > 0 }) // want `SortFunc`
	for _, t := range times {
		fmt.Println(t.Unix())
	}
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
	assigned(s)
	known(s)
	derived(s, s)
	chosen(s, "size")
	chosen(s, "colour")
	s[0].tidy()
	standard()
	collected()
}
