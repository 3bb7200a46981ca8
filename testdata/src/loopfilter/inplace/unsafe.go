package inplace

import "fmt"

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

func leakedByTheCondition() {
	s := []int{1, 2}
	kept := s[:0]
	for _, n := range s { // want `unsafe fix: the elements past the new`
		if remember(s) && n > 1 {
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

func runUnsafe() {
	slicedPastItsLength()
	short := callerSlicesPastItsLength()
	fmt.Println(short[:cap(short)])
	leakedByTheCondition()
	all := []int{1, 2}
	fmt.Println(callerKeepsIt(all), all)
	usedAfterwards()
	aliasedBefore()
	insideItsOwnRange()
	eachTimeRound()
	heldByADeferredCall()
}
