package iterators

import (
	"fmt"
	"iter"
	"slices"
	"strings"
)

func lowered(words iter.Seq[string]) []string {
	var out []string
	for w := range words { // want `use seq.MapSeq`
		out = append(out, strings.ToLower(w))
	}
	slices.Sort(out)
	return out
}

func long(words iter.Seq[string], out []string) []string {
	for w := range words { // want `use seq.FilterSeq`
		if len(w) > 1 {
			out = append(out, w)
		}
	}
	return out
}

func letters(words iter.Seq[string]) int {
	n := 0
	for w := range words { // want `use seq.SumSeq`
		n += len(w)
	}
	return n
}

func firstLong(words iter.Seq[string]) (string, bool) {
	for w := range words { // want `use seq.FindSeq`
		if len(w) > 1 {
			return w, true
		}
	}
	return "", false
}

func allPositive(m map[string]int) bool {
	for _, n := range m { // want `use seq.ContainsSeq`
		if n <= 0 {
			return false
		}
	}
	return true
}

func Run() {
	words := func(yield func(string) bool) {
		defer fmt.Println("done")
		for _, w := range []string{"B", "Aa", "c"} {
			if fmt.Println("next"); !yield(w) {
				return
			}
		}
	}
	fmt.Println(lowered(words), long(words, []string{"x"}), letters(words), allPositive(map[string]int{"a": 0}))
	fmt.Println(firstLong(words))
}
