package inplace

import (
	"fmt"
	"slices"
	"strings"
)

func ownSlice(line string) []string {
	words := strings.Fields(line)
	kept := words[:0]
	for _, w := range words { // want `use slices.DeleteFunc`
		if len(w) > 1 && w != "the" {
			kept = append(kept, w)
		}
	}
	return kept
}

// The predicate is unknown, but it has no way to the array.
func ownSliceAndPredicate(line string, drop func(string) bool) []string {
	words := strings.Fields(line)
	kept := words[:0]
	for _, w := range words { // want `use slices.DeleteFunc`
		if !drop(w) {
			kept = append(kept, w)
		}
	}
	return kept
}

func byWriteIndex() []int {
	s := []int{1, 2, 3, 4}
	s = append(s, 6)
	n := 0
	for i := 0; i < len(s); i++ { // want `use slices.DeleteFunc`
		if s[i]%2 != 0 {
			continue
		}
		s[n] = s[i]
		n++
	}
	s = s[:n]
	return s
}

func notANumber(all []float64) []float64 {
	s := slices.Clone(all)
	kept := s[:0]
	for _, v := range s { // want `use slices.DeleteFunc`
		if !(v < 0) {
			kept = append(kept, v)
		}
	}
	s = kept
	return s
}

type queue struct{ jobs []*string }

func (q *queue) clearsItsTail() {
	kept := q.jobs[:0]
	for _, job := range q.jobs { // want `use slices.DeleteFunc`
		if job != nil {
			kept = append(kept, job)
		}
	}
	clear(q.jobs[len(kept):])
	q.jobs = kept
}

func clearsWithALoop(s []string) []string {
	var n int
	for _, w := range s { // want `use slices.DeleteFunc`
		if w != "" {
			s[n] = w
			n++
		}
	}
	for i := n; i < len(s); i++ {
		s[i] = ""
	}
	return s[:n]
}

// Each caller gives its slice away.
func handedOver(s []int) []int {
	kept := s[:0]
	for _, n := range s { // want `use slices.DeleteFunc`
		if n > 0 {
			kept = append(kept, n)
		}
	}
	return kept
}

func cutsOut() []int {
	s := []int{1, 2, 2, 3}
	for i := 0; i < len(s); i++ { // want `use slices.DeleteFunc`
		if s[i] == 2 {
			s = append(s[:i], s[i+1:]...)
			i--
		}
	}
	return s
}

func cutsOutBackwards(s []string) []string {
	for i := len(s) - 1; i >= 0; i-- { // want `use slices.DeleteFunc`
		if s[i] == "" {
			s = slices.Delete(s, i, i+1)
		}
	}
	return s
}

func Run() {
	zero := 0.0
	fmt.Println(ownSlice("a cat the dog"), byWriteIndex(), notANumber([]float64{-1, zero / zero, 1}), cutsOut())
	fmt.Println(ownSliceAndPredicate("a b", func(w string) bool { return w > "a" }))
	jobs := []*string{nil, new(string)}
	q := queue{jobs}
	q.clearsItsTail()
	fmt.Println(len(q.jobs), jobs[1])
	a, b := []string{"", "a", "", "b"}, []string{"", "a", "", "b"}
	fmt.Printf("%q %q %q %q\n", clearsWithALoop(a), a, cutsOutBackwards(b), b)
	own := []int{-1, 1}
	own = handedOver(own)
	fmt.Println(own, handedOver([]int{0, 2}))
	runUnsafe()
}
