// Package helpers has boolean functions that only sorts call.
package helpers

import (
	"fmt"
	"sort"
	"strings"
)

type file struct {
	id     int
	name   string
	size   int
	hidden bool
}

func files() (all []file) {
	for i := range 40 {
		all = append(all, file{i, []string{"a.go", "B.c", "b.go", "a.c", "A"}[i*i%7%5], i * 7 % 4, i%3 == 0})
	}
	return all
}

func show(all []file) {
	for _, f := range all {
		fmt.Print(f.id, " ")
	}
	fmt.Println()
}

// sizeLess reports whether x takes less room than y.
// Unlike the shell, sizeLess breaks ties by name.
func sizeLess(x, y file) bool {
	if x.size != y.size {
		return x.size < y.size
	}
	return x.name < y.name
}

func lessByExtension(x, y string) bool {
	xbase, xext, _ := strings.Cut(x, ".")
	ybase, yext, _ := strings.Cut(y, ".")
	return xext < yext || xext == yext && xbase > ybase
}

func listingIsBefore(fold bool, x, y *file) bool {
	// Hidden files come last.
	if x.hidden != y.hidden {
		return !x.hidden
	}
	if fold {
		return strings.ToLower(x.name) < strings.ToLower(y.name)
	}
	return x.name < y.name
}

// less orders files by size alone.
func (f file) less(other file) bool { return f.size < other.size }

func idLess(x, y file) bool { return x.id%5 < y.id%5 }

type byID []file // want `byID exists only`

func (s byID) Len() int           { return len(s) }
func (s byID) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }
func (s byID) Less(i, j int) bool { return idLess(s[i], s[j]) }

func (f *file) nameLess(other *file) bool { return f.name < other.name }

var looks uint64

func weight(f file) int {
	looks = looks*31 + uint64(f.id)
	return f.size
}

func weightLess(x, y file) bool { return weight(x) > weight(y) }

func lessBackwards[T ~int | ~string](x, y T) bool { return x > y }

func innerLess(x, y file) bool {
	if x.size != y.size {
		x, y := x.size, y.size
		return x < y
	}
	return x.name < y.name
}

func corners(s []file) {
	sort.Slice(s, func(i, j int) bool { return s[i].nameLess(&s[j]) }) // want `SortFunc \(`
	show(s)
	sort.Slice(s, func(i, j int) bool { return weightLess(s[i], s[j]) }) // want `SortFunc \(`
	fmt.Println(looks)
	sort.Slice(s, func(i, j int) bool { return lessBackwards[string](s[i].name, s[j].name) }) // want `SortFunc \(`
	show(s)
	sort.Slice(s, func(i, j int) bool { return innerLess(s[i], s[j]) }) // want `SortFunc \(`
	show(s)
}

func Run() {
	corners(files())
	s, fold := files(), true
	sort.Slice(s, func(i, j int) bool { return sizeLess(s[i], s[j]) }) // want `SortFunc`
	show(s)
	sort.Slice(s, func(i, j int) bool { // want `SortFunc`
		if s[i].hidden != s[j].hidden {
			return s[i].hidden
		}
		return lessByExtension(s[j].name, s[i].name)
	})
	show(s)
	sort.Slice(s, func(i, j int) bool { return listingIsBefore(fold, &s[i], &s[j]) }) // want `SortFunc`
	show(s)
	sort.SliceStable(s, func(i, j int) bool { return s[j].less(s[i]) }) // want `SortStableFunc`
	show(s)
	sort.Sort(sort.Reverse(byID(s)))
	show(s)
}
