// Package copying has filters with no pipeline to call. They are reported, and stay.
package copying

import "fmt"

func onlyCounted(all []int) int {
	var even []int
	for _, n := range all { // want `after .funclint init. it becomes seq.Filter\(all, func\(n int\) bool { return n%2 == 0 }\)`
		if n%2 == 0 {
			even = append(even, n)
		}
	}
	return len(even)
}

func positive(all []float64) []float64 {
	var out []float64
	for i := range all { // want `after .funclint init. it becomes seq.Filter\(all, func\(v float64\) bool { return v > 0 }\)`
		if all[i] > 0 {
			out = append(out, all[i])
		}
	}
	return out
}

func unknownPredicate(all []int, keep func(int) bool) int {
	var out []int
	for _, n := range all { // want `after .funclint init. it becomes seq.Filter\(all, keep\)`
		if keep(n) {
			out = append(out, n)
		}
	}
	return len(out)
}

func ontoOthers(dst, all []int) []int {
	for _, n := range all { // declined `the call would have to add to what dst holds`
		if n != 0 {
			dst = append(dst, n)
		}
	}
	return dst
}

func Run() {
	all := []int{1, 2}
	fmt.Println(onlyCounted(all))
	zero := 0.0
	for _, v := range positive([]float64{1, zero / zero, -1}) {
		fmt.Println(v)
	}
	fmt.Println(unknownPredicate(all, func(n int) bool { all[1] = 0; return n > 0 }), ontoOthers([]int{9}, all))
}
