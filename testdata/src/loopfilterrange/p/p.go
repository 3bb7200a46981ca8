package p

import "fmt"

func even(n int) bool { fmt.Println("test", n); return n%2 == 0 }

func named(ns []int) {
	for _, n := range ns { // want `range over seq.Where`
		if even(n) {
			fmt.Println("act", n)
		}
	}
}

func guardsThenMore(ns []int) int {
	for i := range ns { // want `range over seq.Where`
		// Negative numbers are markers.
		if ns[i] < 0 {
			continue
		}
		// Halves are what count.
		half := ns[i] / 2
		if half > 1 {
			return half
		}
	}
	return 0
}

func defersAndBreaks(ns []int) {
	for _, n := range ns { // want `range over seq.Where`
		if n != 1 {
			defer fmt.Println("deferred", n)
			if n > 1 {
				break
			}
			fmt.Println("small")
		}
	}
	fmt.Println("end")
}

func keptForItsIndex(ns []int) {
	for i, n := range ns { // declined `it uses the index`
		if n > 0 {
			fmt.Println(i)
		}
	}
}

func keptForWritingTheElement(ns []int) {
	for i := range ns { // declined `it needs the element itself, not a copy`
		if ns[i] > 0 {
			ns[i]++
		}
	}
}

func Run() {
	ns := []int{-1, 1, 2, 4}
	named(ns)
	fmt.Println(guardsThenMore(ns))
	defersAndBreaks(ns)
	keptForItsIndex(ns)
	keptForWritingTheElement(ns)
}
