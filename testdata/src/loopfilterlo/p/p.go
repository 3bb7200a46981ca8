package p

import (
	"fmt"
	"strconv"
	"strings"
)

type ids []int

func labels(ns []int) []string {
	out := make([]string, len(ns))
	for i, n := range ns { // want `use lo.Map`
		out[i] = strconv.Itoa(n)
	}
	return out
}

func everyOther(ns ids) any {
	out := ids{}
	for i, n := range ns { // want `use lo.Filter`
		if i%2 == 0 {
			out = append(out, n)
		}
	}
	return out
}

func nilIsUnseen(ns []int) int {
	var out []int
	for _, n := range ns { // want `use lo.Filter`
		if n > 1 {
			out = append(out, n)
		}
	}
	return len(out)
}

func nilIsSeen(ns []int) []int {
	var out []int
	for _, n := range ns { // want `unsafe fix: with nothing to add, out`
		if n > 9 {
			out = append(out, n)
		}
	}
	return out
}

func checkedForLength(all []string) any {
	var long []string
	for _, w := range all { // want `use lo.Filter`
		if len(w) > 2 {
			long = append(long, w)
		}
	}
	if len(long) == 0 {
		return nil
	}
	return long
}

func printedAsGo(all []int) {
	var out []int
	for _, n := range all { // want `unsafe fix: with nothing`
		if n > 9 {
			out = append(out, n)
		}
	}
	fmt.Printf("%#v\n", out)
}

// Its one caller only ranges over the result.
func positive(all []int) []int {
	var out []int
	for i := range all { // want `use lo.Filter\b[^;]*$`
		if all[i] > 0 {
			out = append(out, all[i])
		}
	}
	return out
}

func keyMayBeNaN(m map[float64]int) []int {
	out := make([]int, 0, len(m))
	for k, v := range m { // declined `the key may be NaN`
		out = append(out, int(k)-v)
	}
	return out
}

func noSum(ns []int) (sum int) {
	for _, n := range ns { // declined `the pipeline has no function for it`
		sum += n
	}
	return sum
}

func predicateMayWrite(ns []int, keep func(int) bool) []int {
	out := make([]int, 0, len(ns))
	for _, n := range ns { // want `unsafe fix: Filter reads each element again`
		if keep(n) {
			out = append(out, n)
		}
	}
	return out
}

func flattened(lines []string) []string {
	out := []string{}
	for _, line := range lines { // want `use lo.FlatMap`
		out = append(out, strings.Fields(line)...)
	}
	return out
}

func entries(m map[string]int) []string {
	out := make([]string, 0, len(m))
	for k, v := range m { // want `use lo.MapToSlice`
		out = append(out, k+strconv.Itoa(v))
	}
	return out
}

func totals(words []string) (letters, blank int) {
	for _, w := range words { // want `use lo.SumBy`
		letters += len(w)
	}
	for _, w := range words { // want `use lo.CountBy`
		if w == "" {
			blank++
		}
	}
	return letters, blank
}

func firstLong(words []string) (string, bool) {
	for _, w := range words { // want `use lo.Find`
		if len(w) > 1 {
			return w, true
		}
	}
	return "", false
}

// lo cannot append without allocating, or replace in place.
func kept(dst, ns []int) []int {
	for _, n := range ns { // declined `the call would have to add to what dst holds`
		dst = append(dst, -n)
	}
	for i, n := range dst { // declined `the pipeline has no function for it`
		dst[i] = n + 1
	}
	return dst
}

func Run() {
	for _, ns := range [][]int{nil, {1, 2, 3}} {
		fmt.Printf("%#v %#v %#v %#v %#v\n", labels(ns), everyOther(ns), nilIsUnseen(ns), nilIsSeen(ns), kept(nil, ns))
		fmt.Printf("%#v\n", predicateMayWrite(ns, func(int) bool { ns[0] = 9; return true }))
	}
	printedAsGo(nil)
	for _, n := range positive([]int{-1, 1}) {
		fmt.Println(n, noSum([]int{n, n}), keyMayBeNaN(nil), checkedForLength(nil), checkedForLength([]string{"abc"}))
	}
	words := []string{"", "a b"}
	fmt.Printf("%#v %#v\n", flattened(words), entries(map[string]int{"a": 1}))
	fmt.Println(totals(words))
	fmt.Println(firstLong(words))
}
