package totals

import (
	"fmt"
	"time"
)

type step struct {
	name string
	took time.Duration
}

func plain(vs []float64) float64 {
	var sum float64
	for i := range vs { // want `use seq.Sum`
		sum += vs[i]
	}
	return sum
}

func elapsed(steps []step) (total time.Duration) {
	for _, s := range steps { // want `use seq.SumFunc`
		total = total + s.took
	}
	return total
}

func guarded(steps []step) time.Duration {
	var total time.Duration
	for _, s := range steps { // declined `with style = "functional" it is rewritten`
		if s.name != "" {
			total += s.took
		}
	}
	return total
}

func dot(vs []float64) (total float64) {
	size := len(vs)
	for i := 0; i < size; i++ { // declined `with style = "functional" it is rewritten`
		total += vs[i] * vs[i]
	}
	return total
}

func wraps(bytes []uint8) uint8 {
	sum := uint8(200)
	for _, b := range bytes { // declined `the call would have to add to what sum holds`
		sum += b
	}
	return sum
}

func counted(steps []step) int64 {
	var n int64
	for _, s := range steps { // want `use seq.Count`
		if s.took == 0 {
			continue
		}
		n += 1
	}
	return n
}

func overMap(m map[string]int) (int, int) {
	sum, long := 0, 0
	for _, v := range m { // declined `the pipeline has no function for it`
		sum += v
	}
	for k := range m { // declined `the pipeline has no function for it`
		if len(k) > 1 {
			long++
		}
	}
	return sum, long
}

func widest(steps []step) int {
	width := 0
	for _, s := range steps { // declined `the result does not start as the first element: width`
		if len(s.name) > width {
			width = len(s.name)
		}
	}
	return width
}

func Run() {
	steps := []step{{"a", 1}, {"", 2}, {"abc", 0}}
	fmt.Println(plain([]float64{1e16, 1, 1}), elapsed(steps), guarded(steps), counted(steps), widest(steps), widest(nil))
	fmt.Println(wraps([]uint8{100}), dot([]float64{2, 3}))
	fmt.Println(overMap(map[string]int{"a": 1, "bc": 2}))
}
