// Package staying has types that are needed for more than their sorts.
package staying

import (
	"fmt"
	"slices"
	"sort"
	"strings"
)

type span struct{ from, to int }

// spans are the parts of a text that are marked.
type spans []span // want `spans has .* only to be sorted; use slices.SortStableFunc`

var _ sort.Interface = spans(nil)

func (s spans) Len() int      { return len(s) }
func (s spans) Swap(i, j int) { s[i], s[j] = s[j], s[i] }

// Less puts early spans first.
func (s spans) Less(i, j int) bool { return s[i].from < s[j].from }

// A Text is exported, but its field is not.
type Text struct{ marked spans }

type words []string // want `words has .* only`

func (w words) Len() int           { return len(w) }
func (w words) Swap(i, j int)      { w[i], w[j] = w[j], w[i] }
func (w words) Less(i, j int) bool { return len(w[i]) < len(w[j]) }
func (w words) String() string     { return strings.Join(w, "+") }

func (w words) tidy() { sort.Sort(w) }

type ledger struct { // want `ledger has Less and Swap only to be sorted; use slices.Sort \(`
	owner   string
	amounts []int
}

func (l *ledger) Len() int           { return len(l.amounts) }
func (l *ledger) Swap(i, j int)      { l.amounts[i], l.amounts[j] = l.amounts[j], l.amounts[i] }
func (l *ledger) Less(i, j int) bool { return l.amounts[i] < l.amounts[j] }

func (l *ledger) median() int {
	sort.Sort(l)
	return l.amounts[len(l.amounts)/2]
}

func Run() {
	var text Text
	for i := range 30 {
		text.marked = append(text.marked, span{i * 7 % 4, i})
	}
	sort.Stable(text.marked)
	fmt.Printf("%#v\n", text)

	list := words(strings.Fields("the order of equal words must be kept as it was by any fix we do make"))
	list.tidy()
	fmt.Println(list, list.Len())
	list = slices.Clone(list)
	sort.Sort(sort.Reverse(&list))
	fmt.Printf("%T %v %v\n", list, list, sort.IsSorted(words([]string{"aa", "b"})))

	book := ledger{"me", []int{3, 9, 1}}
	fmt.Println(book.owner, book.median(), sort.IsSorted(&book))
}
