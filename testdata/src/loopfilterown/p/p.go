package p

import "fmt"

type names []string

func nonEmpty(all names) any {
	var out names
	for _, name := range all { // want `use lists.Keep`
		if name != "" {
			out = append(out, name)
		}
	}
	return out
}

func notComparable(rows [][]int) (out [][]int) {
	for _, row := range rows { // want `has no function that does just this: give it one like Filter`
		if len(row) > 0 {
			out = append(out, row)
		}
	}
	return out
}

func lengths(all names) []int {
	out := make([]int, 0, len(all))
	for _, name := range all { // want `use lists.Convert\b[^;]*$`
		out = append(out, len(name))
	}
	return out
}

func staysNil(all names) []int {
	var out []int
	for _, name := range all { // want `unsafe fix: with nothing to add`
		out = append(out, len(name))
	}
	return out
}

func total(ns []int) (sum int) {
	for _, n := range ns { // want `use lists.Total`
		sum += n
	}
	return sum
}

func totalOfBytes(ns []byte) (sum byte) {
	for _, n := range ns { // declined `the pipeline has no function for it`
		sum += n
	}
	return sum
}

func Run() {
	for _, all := range []names{nil, {"", "ab"}} {
		fmt.Printf("%#v %#v %#v %#v\n", nonEmpty(all), all, lengths(all), staysNil(all))
	}
	fmt.Println(total([]int{1, 2}), totalOfBytes([]byte{1}), notComparable(nil))
}
