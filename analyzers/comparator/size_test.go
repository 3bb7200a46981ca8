package comparator_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"sort"
	"testing"
	"unsafe"
)

// BenchmarkElementSize compares the ways to sort 1,000 structs by an integer
// field as the structs grow. The default of the limit sort-element-bytes is the
// size up to which slices.SortFunc, which copies them, keeps up with sort.Slice.
func BenchmarkElementSize(b *testing.B) {
	benchmarkSize[[1]int](b)
	benchmarkSize[[3]int](b)
	benchmarkSize[[5]int](b)
	benchmarkSize[[7]int](b)
	benchmarkSize[[9]int](b)
	benchmarkSize[[11]int](b)
	benchmarkSize[[15]int](b)
	benchmarkSize[[23]int](b)
	benchmarkSize[[31]int](b)
	benchmarkSize[[63]int](b)
}

type record[P any] struct {
	key int
	_   P
}

type byKey[P any] []record[P]

func (s byKey[P]) Len() int           { return len(s) }
func (s byKey[P]) Less(i, j int) bool { return s[i].key < s[j].key }
func (s byKey[P]) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

func benchmarkSize[P any](b *testing.B) {
	// Many different inputs keep the branch predictor from learning one.
	const length, inputs = 1000, 64
	random := rand.New(rand.NewPCG(1, 2))
	keys := random.Perm(length * inputs)
	s := make([]record[P], length)
	run := func(name string, sortIt func()) {
		b.Run(fmt.Sprintf("bytes=%d/%s", unsafe.Sizeof(s[0]), name), func(b *testing.B) {
			for round := 0; b.Loop(); round++ {
				for i := range s {
					s[i].key = keys[round%inputs*length+i]
				}
				sortIt()
			}
		})
	}
	run("sort.Sort", func() { sort.Sort(byKey[P](s)) })
	//funclint:ignore comparator this is what is being timed
	run("sort.Slice", func() { sort.Slice(s, func(i, j int) bool { return s[i].key < s[j].key }) })
	run("slices.SortFunc", func() { slices.SortFunc(s, func(x, y record[P]) int { return cmp.Compare(x.key, y.key) }) })
}
