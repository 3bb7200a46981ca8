package copying

import (
	"encoding/json"
	"fmt"
	"strings"
)

type words []string

func onlyCounted(all []int) int {
	var even []int
	for _, n := range all { // want `use slices.DeleteFunc`
		if n%2 == 0 {
			even = append(even, n)
		}
	}
	return len(even)
}

func fromACall(line string) string {
	kept := make([]string, 0)
	for _, w := range strings.Split(line, ",") { // want `use slices.DeleteFunc`
		if w == "" || w == "-" {
			continue
		}
		kept = append(kept, w)
	}
	return strings.Join(kept, ",")
}

// Its one caller only ranges over the result.
func positive(all []float64) []float64 {
	var out []float64
	for i := range all { // want `use slices.DeleteFunc`
		if all[i] > 0 {
			out = append(out, all[i])
		}
	}
	return out
}

func checkedForLength(all []string) any {
	var long words
	for _, w := range all { // want `use slices.DeleteFunc`
		if len(w) > 2 {
			long = append(long, w)
		}
	}
	if len(long) == 0 {
		return nil
	}
	return long
}

func marshalled(all []int) {
	var out []int
	for _, n := range all { // want `unsafe fix: with no matches out may`
		if n < 0 {
			out = append(out, n)
		}
	}
	text, _ := json.Marshal(out)
	fmt.Println(string(text))
}

func printedAsGo(all []int) {
	var out []int
	for _, n := range all { // want `unsafe fix: with no matches out may`
		if n > 9 {
			out = append(out, n)
		}
	}
	fmt.Printf("%#v\n", out)
}

func Exported(all []string) []string {
	var out []string
	for _, w := range all { // want `unsafe fix: with no matches out may`
		if w != "" {
			out = append(out, w)
		}
	}
	return out
}

func unknownPredicate(all []int, keep func(int) bool) int {
	var out []int
	for _, n := range all { // want `unsafe fix: the condition no longer sees`
		if keep(n) {
			out = append(out, n)
		}
	}
	return len(out)
}

func ontoOthers(dst, all []int) []int {
	for _, n := range all { // want `after .funclint`
		if n != 0 {
			dst = append(dst, n)
		}
	}
	return dst
}

func Run() {
	all := []int{1, 2}
	fmt.Println(onlyCounted(all), fromACall("a,,-,b"), checkedForLength([]string{"a"}), checkedForLength([]string{"abc"}))
	zero := 0.0
	for _, v := range positive([]float64{1, zero / zero, -1}) {
		fmt.Println(v)
	}
	marshalled(all)
	printedAsGo(all)
	fmt.Println(unknownPredicate(all, func(n int) bool { all[1] = 0; return n > 0 }), ontoOthers([]int{9}, all))
}
