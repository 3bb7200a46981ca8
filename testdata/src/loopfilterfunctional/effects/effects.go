package effects

import (
	"fmt"

	"example.com/functional/store"
)

func writesItsReceiver(keys []string, set *store.Set) []string {
	var fresh []string
	for _, key := range keys { // declined `it hides an effect in a callback: the call of set.Visit`
		if set.Visit(key) {
			fresh = append(fresh, key)
		}
	}
	return fresh
}

func removesFiles(names []string) int {
	n := 0
	for _, name := range names { // declined `it hides an effect in a callback: the call of store.Discard`
		if store.Discard(name) {
			n++
		}
	}
	return n
}

func writesAGlobal(names []string) []string {
	out := make([]string, len(names))
	for i, name := range names { // declined `it hides an effect in a callback: the call of store.Ticket`
		out[i] = store.Ticket(name)
	}
	return out
}

type queue interface {
	Push(string) bool
	Pushed(string) bool
}

func actsByItsName(q queue, names []string) int {
	n := 0
	for _, name := range names { // declined `it hides an effect in a callback: the call of q.Push`
		if q.Push(name) {
			n++
		}
	}
	return n
}

func onlyAsks(q queue, names []string) int {
	n := 0
	for _, name := range names { // want `use seq.Count`
		if q.Pushed(name) {
			n++
		}
	}
	return n
}

func numbers(names []string) map[string]int {
	last := 0
	next := func() int { last++; return last }
	ids := map[string]int{}
	for _, name := range names { // declined `it hides an effect in a callback: the call of next`
		ids[name] = next()
	}
	return ids
}

func writesItsOwn(names []string) []string {
	out := make([]string, len(names))
	for i, name := range names { // want `use seq.Map`
		out[i] = store.Initials(name)
	}
	return out
}

func needsAnImport() []float64 {
	var seconds []float64
	for _, wait := range store.Waits() { // want `use seq.Map`
		seconds = append(seconds, wait.Seconds()*2)
	}
	return seconds
}

func fillsACache(files []*store.File) []string {
	out := make([]string, len(files))
	for i, file := range files { // want `use seq.Map`
		out[i] = file.Upper()
	}
	return out
}

func Run() { fmt.Println(writesItsOwn([]string{"a b"}), numbers([]string{"a"}), needsAnImport()) }
