package sorters

import (
	"sort"
	"strings"
)

type book struct {
	title string
	year  int
}

// byYear implements sort.Interface for books, oldest first.
type byYear []book // want `byYear exists only to be sorted; use slices.SortFunc`

var _ sort.Interface = byYear(nil)

// Len is part of sort.Interface.
func (s byYear) Len() int { return len(s) }

// Swap swaps the elements with indexes i and j.
func (s byYear) Swap(i, j int) { s[i], s[j] = s[j], s[i] }

func (s byYear) Less(i, j int) bool { return s[i].year < s[j].year }

// byTitle orders books as a catalogue does.
type byTitle []book // want `byTitle exists only`

// Len counts the books.
func (s byTitle) Len() int { return len(s) }

// Swap moves whole books, so no pointer into the slice may be held.
func (s byTitle) Swap(i, j int) {
	held := s[i]
	s[i] = s[j]
	s[j] = held
}

// Less ignores case.
func (s byTitle) Less(i, j int) bool {
	x, y := strings.ToLower(s[i].title), strings.ToLower(s[j].title)
	if x != y {
		return x < y
	}
	return s[i].year > s[j].year
}

// years is used to sort []int.
type years []int // want `years exists only to be sorted; use slices.Sort \(`

func (s years) Len() int           { return len(s) }
func (s years) Less(i, j int) bool { return s[i] < s[j] }
func (s years) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

type byLoans struct { // want `byLoans exists only`
	books []book
	loans map[string]int
}

func (s *byLoans) Len() int      { return len(s.books) }
func (s *byLoans) Swap(i, j int) { s.books[i], s.books[j] = s.books[j], s.books[i] }
func (s *byLoans) Less(i, j int) bool {
	return s.loans[s.books[i].title] > s.loans[s.books[j].title]
}

type shelf []book

func (s shelf) Len() int      { return len(s) }
func (s shelf) Swap(i, j int) { s[i], s[j] = s[j], s[i] }

// byLength implements sort.Interface so that short titles fit on top.
type byLength struct{ shelf } // want `byLength exists only`

func (s byLength) Less(i, j int) bool { return len(s.shelf[i].title) < len(s.shelf[j].title) }

type library struct {
	name  string
	books []book
}

type modernFirst library // want `modernFirst exists only`

func (l modernFirst) Len() int      { return len(l.books) }
func (l modernFirst) Swap(i, j int) { l.books[i], l.books[j] = l.books[j], l.books[i] }
func (l modernFirst) Less(i, j int) bool {
	return l.books[i].year >= 2000 && !(l.books[j].year >= 2000)
}

type nearest struct { // want `nearest exists only`
	books []book
	year  int
}

func (s nearest) Len() int      { return len(s.books) }
func (s nearest) Swap(i, j int) { s.books[i], s.books[j] = s.books[j], s.books[i] }
func (s nearest) Less(i, j int) bool {
	return s.books[i].year^s.year < s.books[j].year^s.year
}
