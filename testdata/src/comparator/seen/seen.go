// Package seen has types that must stay, and whose methods something else may find.
package seen

import (
	"fmt"
	"io"
	"sort"
	"text/template"
)

type boxed []int // declined `can be found`

func (s boxed) Len() int           { return len(s) }
func (s boxed) Less(i, j int) bool { return s[i] > s[j] }
func (s boxed) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

type nested []int // declined `can be found`

func (s nested) Len() int           { return len(s) }
func (s nested) Less(i, j int) bool { return s[i] > s[j] }
func (s nested) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

type generic []int // declined `can be found`

func (s generic) Len() int           { return len(s) }
func (s generic) Less(i, j int) bool { return s[i] > s[j] }
func (s generic) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

type ranged []int // declined `can be found`

func (s ranged) Len() int           { return len(s) }
func (s ranged) Less(i, j int) bool { return s[i] > s[j] }
func (s ranged) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

type paired []int // declined `can be found`

func (s paired) Len() int           { return len(s) }
func (s paired) Less(i, j int) bool { return s[i] > s[j] }
func (s paired) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

type sent []int // declined `can be found`

func (s sent) Len() int           { return len(s) }
func (s sent) Less(i, j int) bool { return s[i] > s[j] }
func (s sent) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

type wrapped []int // declined `can be found`

func (s wrapped) Len() int           { return len(s) }
func (s wrapped) Less(i, j int) bool { return s[i] > s[j] }
func (s wrapped) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

type reversed []int // declined `can be found`

func (s reversed) Len() int           { return len(s) }
func (s reversed) Less(i, j int) bool { return s[i] > s[j] }
func (s reversed) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

type templated []int // declined `can be found`

func (s templated) Len() int           { return len(s) }
func (s templated) Less(i, j int) bool { return s[i] > s[j] }
func (s templated) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

type returned []int // declined `can reach Returned`

func (s returned) Len() int           { return len(s) }
func (s returned) Less(i, j int) bool { return s[i] > s[j] }
func (s returned) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

type fielded []int // declined `can reach Report`

func (s fielded) Len() int           { return len(s) }
func (s fielded) Less(i, j int) bool { return s[i] > s[j] }
func (s fielded) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

type tagged []int // declined `can reach hiddenField`

func (s tagged) Len() int           { return len(s) }
func (s tagged) Less(i, j int) bool { return s[i] > s[j] }
func (s tagged) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

type embedded []int // declined `embeds it`

func (s embedded) Len() int           { return len(s) }
func (s embedded) Less(i, j int) bool { return s[i] > s[j] }
func (s embedded) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

type asked []int // declined `the package calls`

func (s asked) Len() int           { return len(s) }
func (s asked) Less(i, j int) bool { return s[i] > s[j] }
func (s asked) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

type byValue []int // declined `more than sorting`

func (s byValue) Len() int           { return len(s) }
func (s byValue) Less(i, j int) bool { return s[i] > s[j] }
func (s byValue) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

// documented can be given to sort.Sort.
type documented []int // declined `more than sorting`

func (s documented) Len() int           { return len(s) }
func (s documented) Less(i, j int) bool { return s[i] > s[j] }
func (s documented) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

type pointed []int // declined `more than sorting`

func (s pointed) Len() int           { return len(s) }
func (s pointed) Less(i, j int) bool { return s[i] > s[j] }
func (s pointed) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

type idle []int // declined `never sorted`

func (s idle) Len() int           { return len(s) }
func (s idle) Less(i, j int) bool { return s[i] > s[j] }
func (s idle) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

func (wrapped) Error() string { return "wrapped" }

func Returned() returned { return nil }

type Report struct{ Rows map[string]*fielded }

type outer struct{ embedded }

type page struct{ Rows templated }

var all struct {
	boxed       boxed
	nested      nested
	generic     generic
	ranged      ranged
	paired      paired
	sent        sent
	wrapped     wrapped
	reversed    reversed
	templated   templated
	returned    returned
	fielded     fielded
	hiddenField tagged
	embedded    embedded
	asked       asked
	byValue     byValue
	documented  documented
	pointed     pointed
	idle        idle
}

func Sort() {
	sort.Sort(all.boxed)
	sort.Sort(all.nested)
	sort.Sort(all.generic)
	sort.Sort(all.ranged)
	sort.Sort(all.paired)
	sort.Sort(all.sent)
	sort.Sort(all.wrapped)
	sort.Sort(all.reversed)
	sort.Sort(all.templated)
	sort.Sort(all.returned)
	sort.Sort(all.fielded)
	sort.Sort(all.hiddenField)
	sort.Sort(all.embedded)
	sort.Sort(all.asked)
	sort.Sort(all.byValue)
	sort.Sort(all.documented)
	pointer := &all.pointed
	sort.Sort(pointer)
}

func isSortable[T any](value T) bool {
	_, ok := any(value).(sort.Interface)
	return ok
}

func pair() (int, paired) { return 0, all.paired }

func Find(values chan any, t *template.Template) (found []any) {
	var value any
	for _, value = range []ranged{all.ranged} {
		found = append(found, value)
	}
	_, value = pair()
	values <- all.sent
	return append(found, value, all.boxed, map[int][]nested{0: {all.nested}}, isSortable(all.generic),
		fmt.Errorf("%w", all.wrapped), sort.Reverse(all.reversed), t.Execute(io.Discard, page{all.templated}),
		outer{}.Len(), all.asked.Less(0, 1))
}
