package inplace

import (
	"fmt"
	"slices"
)

func callerKeepsIt(s []int) []int {
	kept := s[:0]
	for _, n := range s { // want `unsafe fix: the elements past the new`
		if n > 1 {
			kept = append(kept, n)
		}
	}
	return kept
}

func usedAfterwards() {
	s := []int{1, 2}
	kept := s[:0]
	for _, n := range s { // want `unsafe fix: the elements past the new`
		if n > 1 {
			kept = append(kept, n)
		}
	}
	fmt.Println(kept, s)
}

func aliasedBefore() {
	s := []int{1, 2}
	last := &s[1]
	n := 0
	for _, v := range s { // want `unsafe fix: the elements past the new`
		if v > 1 {
			s[n] = v
			n++
		}
	}
	s = s[:n]
	fmt.Println(s, *last)
}

func insideItsOwnRange() {
	s := []int{1, 2, 3}
	for _, outer := range s {
		fmt.Println(outer)
		kept := s[:0]
		for _, n := range s { // want `unsafe fix: the elements past the new`
			if n > outer {
				kept = append(kept, n)
			}
		}
		s = kept
	}
}

func eachTimeRound() {
	s := []int{1, 2}
	for range 2 {
		kept := s[:0]
		for _, n := range s { // want `unsafe fix: the elements past the new`
			if n != 1 {
				kept = append(kept, n)
			}
		}
		fmt.Println(kept)
	}
}

func heldByADeferredCall() {
	s := []int{1, 2}
	defer fmt.Println(s)
	kept := s[:0]
	for _, n := range s { // want `unsafe fix: the elements past the new`
		if n > 1 {
			kept = append(kept, n)
		}
	}
	s = kept
	fmt.Println(len(s))
}

var remembered []int

func remember(s []int) bool {
	remembered = s
	return true
}

func leakedByTheCondition(show func([]int) bool) {
	s := []int{1, 2}
	kept := s[:0]
	for _, n := range s { // want `unsafe fix: the elements past the new`
		if !show(s) || n > 1 {
			kept = append(kept, n)
		}
	}
	fmt.Println(kept, remembered)
}

func slicedPastItsLength() {
	s := []int{1, 2, 3}
	n := 0
	for _, v := range s { // want `unsafe fix: the elements past the new`
		if v != 2 {
			s[n] = v
			n++
		}
	}
	s = s[:n]
	fmt.Println(s[:3])
}

func callerSlicesPastItsLength() []int {
	s := []int{1, 2, 3}
	kept := s[:0]
	for _, n := range s { // want `unsafe fix: the elements past the new`
		if n < 3 {
			kept = append(kept, n)
		}
	}
	return kept
}

func compactedDuringARange() {
	todo := []string{"a", "b", "c"}
	drop := func(name string) {
		kept := todo[:0]
		for _, t := range todo { // want `unsafe fix: the elements`
			if t != name {
				kept = append(kept, t)
			}
		}
		todo = kept
	}
	for _, name := range todo {
		fmt.Println(name)
		drop("a")
	}
}

func last(s []int) func() int { return func() int { return s[len(s)-1] } }

func keptByAClosure() {
	s := []int{1, 2}
	peek := last(s)
	kept := s[:0]
	for _, n := range s { // want `unsafe fix: the elements`
		if n != 1 {
			kept = append(kept, n)
		}
	}
	fmt.Println(kept, peek())
}

func keptByAnIterator() {
	s := []int{1, 2}
	values := slices.Values(s)
	kept := s[:0]
	for _, n := range s { // want `unsafe fix: the elements`
		if n != 1 {
			kept = append(kept, n)
		}
	}
	fmt.Println(kept, slices.Collect(values))
}

func absentKey(m map[string][]int, k string) {
	for i := 0; i < len(m[k]); i++ { // declined `the result is a map entry`
		if m[k][i] == 0 {
			m[k] = slices.Delete(m[k], i, i+1)
			i--
		}
	}
}

func runUnsafe() {
	compactedDuringARange()
	keptByAClosure()
	keptByAnIterator()
	m := map[string][]int{}
	absentKey(m, "a")
	fmt.Println(m)
	slicedPastItsLength()
	short := callerSlicesPastItsLength()
	fmt.Println(short[:cap(short)])
	leakedByTheCondition(remember)
	all := []int{1, 2}
	fmt.Println(callerKeepsIt(all), all)
	usedAfterwards()
	aliasedBefore()
	insideItsOwnRange()
	eachTimeRound()
	heldByADeferredCall()
}
