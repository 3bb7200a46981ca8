// Package module forwards to functions that it knows by their summaries.
package module

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/methodref/dep"
)

func located() int { return dep.Where() }

func Hooks() {
	defer func() { dep.Quiet() }()  // want `use dep.Quiet`
	defer func() { dep.Rescue() }() // declined `it calls recover`
}

var Lines = []func() int{
	func() int { return dep.Where() }, // declined `it reads the call stack`
	func() int { return located() },   // declined `it reads the call stack`
}

func order[K ~int | ~uint8](e string, k K) int { return cmp.Compare(len(e), int(k+200)) }

func Run() {
	// Without the closure's type, the constant would make K an int.
	fmt.Println(slices.BinarySearchFunc([]string{"", "ab"}, 58, func(e string, k uint8) int { // want `use order\[uint8\]`
		return order(e, k)
	}))
}
