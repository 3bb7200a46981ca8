// Package spellings has a filter for each way in which its result can start.
package spellings

import "fmt"

func literal(ns []int) []int {
	out := []int{}
	for _, n := range ns { // want `use seq.FilterOrEmpty`
		if n > 0 {
			out = append(out, n)
		}
	}
	return out
}

func constantRoom(ns []int) []int {
	out := make([]int, 0, 8)
	for _, n := range ns { // want `use seq.FilterOrEmpty`
		if n > 1 {
			out = append(out, n)
		}
	}
	return out
}

func halfTheRoom(ns []int) []int {
	out := make([]int, 0, len(ns)/2)
	for _, n := range ns { // want `use seq.FilterPresized \(`
		if n > 2 {
			out = append(out, n)
		}
	}
	return out
}

func roomMayBeNegative(ns []int, unwanted int) []int {
	out := make([]int, 0, len(ns)-1)
	for _, n := range ns { // want `unsafe fix: make no longer panics if len\(ns\) - 1 is negative`
		if n != unwanted {
			out = append(out, n)
		}
	}
	return out
}

func Run() {
	for _, ns := range [][]int{nil, {0, 2, 3}} {
		fmt.Printf("%#v %#v %#v\n", literal(ns), constantRoom(ns), halfTheRoom(ns))
	}
	fmt.Println(roomMayBeNegative(nil, 0))
}
