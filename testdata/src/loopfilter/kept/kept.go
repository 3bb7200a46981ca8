// Package kept holds loops that no standard function can replace.
package kept

import "fmt"

type registry struct{ entries map[string]int }

func (r *registry) rotate() bool {
	r.entries = map[string]int{"a": 1}
	return true
}

func (r *registry) mapIsReplaced() {
	for k := range r.entries { // declined `the source may change during the loop`
		if r.rotate() {
			delete(r.entries, k)
		}
	}
}

func deletesFromAnother(a, b map[string]int) {
	for k, v := range a {
		if v > 0 {
			delete(b, k)
		}
	}
}

func deletesAndLogs(m map[string]int) {
	for k, v := range m {
		if v > 0 {
			fmt.Println(k)
			delete(m, k)
		}
	}
}

func needsTheIndex(ns []int) bool {
	for i, n := range ns { // declined `it uses the index`
		if i > 0 && n < ns[i-1] {
			return false
		}
	}
	return true
}

func goesOnAfterAMatch(ps []*int) bool {
	found := false
	for _, p := range ps { // declined `the loop goes on after a match, and its condition may have effects or panic`
		if *p > 0 {
			found = true
		}
	}
	return found
}

func lastIndex(ns []int) int {
	for i := len(ns) - 1; i >= 0; i-- {
		if ns[i] > 0 {
			return i
		}
	}
	return -1
}

func yields(ns []int, yield func(int) bool) bool {
	for _, n := range ns { // declined `it hides an effect in a callback`
		if !yield(n) {
			return false
		}
	}
	return true
}

func leastFloat(vs []float64) float64 {
	least := vs[0]
	for _, v := range vs { // declined `the key may be NaN`
		if v < least {
			least = v
		}
	}
	return least
}

func lastLongest(words []string) string {
	best := words[0]
	for _, w := range words { // declined `the last of equal elements wins, but in the call the first does`
		if len(w) >= len(best) {
			best = w
		}
	}
	return best
}

func largeElements(pages [][512]byte) bool {
	for _, page := range pages { // declined `the elements are large`
		if page[0] != 0 {
			return true
		}
	}
	return false
}

func runes(s string) bool {
	for _, r := range s {
		if r > 127 {
			return true
		}
	}
	return false
}

func needsAPipeline(ns []int) (doubled []int, total int) {
	for _, n := range ns { // declined `no pipeline is configured`
		doubled = append(doubled, 2*n)
	}
	for _, n := range ns { // declined `no pipeline is configured`
		total += n
	}
	return doubled, total
}
