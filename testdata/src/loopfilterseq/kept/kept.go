// Package kept holds loops that a pipeline would break, or would not improve.
package kept

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
)

type cell struct{ n int }

func (c *cell) next() int { c.n++; return c.n }

type index struct {
	ids   []int
	cells []cell
}

func (x *index) size() int { return len(x.ids) }
func (x *index) shrink() int {
	x.cells = x.cells[1:]
	return 0
}

func onlyWidens(ns []int) []any {
	out := make([]any, len(ns))
	for i, n := range ns { // declined `the closure would be as long as the loop's body`
		out[i] = n
	}
	return out
}

func gathersFuncs(cells []*cell) []func() int {
	var out []func() int
	for _, c := range cells { // declined `the closure would be as long as the loop's body`
		out = append(out, c.next)
	}
	return out
}

func countsFlags(flags []bool) int {
	n := 0
	for _, set := range flags { // declined `the closure would be as long as the loop's body`
		if set {
			n++
		}
	}
	return n
}

func prefixes(words []string, prefix string) {
	for i, w := range words { // declined `the closure would be as long as the loop's body`
		words[i] = prefix + w
	}
}

func readsTheResult(ns []int) (out []int) {
	for _, n := range ns { // declined `the loop may see its own result`
		if !slices.Contains(out, n) {
			out = append(out, n)
		}
	}
	return out
}

func closureReadsTheResult(ns []int) []int {
	var out []int
	size := func() int { return len(out) }
	out = nil
	for _, n := range ns { // declined `the loop may see its own result`
		out = append(out, n+size())
	}
	return out
}

func (x *index) calleeReadsTheResult(ns []int) {
	x.ids = nil
	for _, n := range ns { // declined `the loop may see its own result`
		x.ids = append(x.ids, n+x.size())
	}
}

func (x *index) unknownCallee(ns []int, f func(int) int) {
	x.ids = nil
	for _, n := range ns { // declined `the loop may see its own result`
		x.ids = append(x.ids, f(n))
	}
}

func (x *index) unknownIterator(ns iter.Seq[int]) {
	x.ids = nil
	for n := range ns { // declined `the loop may see its own result`
		x.ids = append(x.ids, n)
	}
}

func (x *index) sourceShrinks() (out []int) {
	for i := 0; i < len(x.cells); i++ { // declined `the source may change during the loop`
		out = append(out, x.cells[i].n+x.shrink())
	}
	return out
}

func sourceGrows(ns []int) []int {
	for i := 0; i < len(ns); i++ { // declined `the call would have to add to what ns holds`
		if ns[i] > 9 {
			ns = append(ns, ns[i]/10)
		}
	}
	return ns
}

func recovers(ns []int) (out []int) {
	defer func() { _ = recover() }()
	for _, n := range ns { // declined `a deferred call may recover and return part of the result`
		out = append(out, 10/n)
	}
	return out
}

func addressOfTheElement(cells []cell) (out []*cell) {
	for i := range cells { // declined `it needs the element itself, not a copy`
		out = append(out, &cells[i])
	}
	return out
}

func pointerMethodOfTheElement(cells []cell) (out []int) {
	for i := range cells { // declined `it needs the element itself, not a copy`
		out = append(out, cells[i].next())
	}
	return out
}

func readsTheElementLater(ns []int) (out []func() int) {
	for i := range ns { // declined `it needs the element itself, not a copy`
		out = append(out, func() int { return ns[i] })
	}
	return out
}

func readsTheElementAfterACall(ns []int, test func(int) bool) (out []int) {
	for i := range ns { // declined `the source may change during the loop`
		if test(ns[i]) {
			out = append(out, ns[i])
		}
	}
	return out
}

func rangesOverACopy(touch func(*[3]int) int) (out []int) {
	var array [3]int
	for _, n := range array { // declined `the source may change during the loop`
		out = append(out, n+touch(&array))
	}
	return out
}

func mapEntry(groups map[string][]int, ns []int) {
	groups["all"] = nil
	for _, n := range ns { // declined `the result is a map entry, which a loop with nothing to do does not create`
		groups["all"] = append(groups["all"], -n)
	}
}

func intoABuffer(buffer []int, ns []int) {
	for i, n := range ns { // declined `the result is not a new slice of the source's length`
		buffer[i] = -n
	}
}

func leavesGaps(ns []int) []int {
	out := make([]int, len(ns))
	for i, n := range ns {
		if n > 0 {
			out[i] = n
		}
	}
	return out
}

func returnsAnError(words []string) ([]int, error) {
	var out []int
	for _, w := range words { // declined `the loop does other work too`
		n, err := strconv.Atoi(w)
		if err != nil {
			return nil, err
		}
		out = append(out, n)
	}
	return out, nil
}

func defers(ns []int) (out []int) {
	for _, n := range ns { // declined `the loop does other work too`
		defer fmt.Println(n)
		out = append(out, -n)
	}
	return out
}

func assignsAnOuterVariable(ns []int) (out []int, last int) {
	for _, last = range ns {
		out = append(out, -last)
	}
	return out, last
}

func resultIsNeverRead(ns []int) {
	var out []int
	for _, n := range ns { // declined `the result is not used`
		out = append(out, -n)
	}
}

func nameDeclaredTwice(values []any) (out []string) {
	for _, v := range values { // declined `a name would be declared twice`
		v := fmt.Sprint(v)
		out = append(out, v+v)
	}
	return out
}

func roundsFromElsewhere(total float64, vs []float64) float64 {
	for _, v := range vs { // declined `the call would have to add to what total holds`
		total += v
	}
	return total
}

func lengthIsShared(ns []int) (sum, again int) {
	size := len(ns)
	for i := 0; i < size; i++ { // declined `a variable could be left unused`
		sum += ns[i]
	}
	for i := range size { // declined `a variable could be left unused`
		again += ns[i]
	}
	return sum, again
}

func gathersErrors(words []string) (errs []error) {
	for _, w := range words { // declined `the loop runs for its effects`
		errs = append(errs, fmt.Errorf("bad word %s", w))
	}
	return errs
}

func onlyConverts(cells []*cell, more bool) (out []any) {
	if more {
		out = []any{}
		for _, c := range cells { // declined `the closure would be as long as the loop's body`
			out = append(out, c)
		}
	}
	return out
}

func joins(words []string) (all string) {
	for _, w := range words {
		all += w
	}
	return all
}

func plainCopy(ns []int) (out []int) {
	for _, n := range ns {
		out = append(out, n)
	}
	return out
}
