// Package shared has races that are the same in every version of Go.
package shared

type tally struct{ hits int }

func Sum(sizes []int) {
	total := 0
	for _, size := range sizes {
		go func(size int) { total += size }(size) // want `every goroutine writes total`
	}
}

func OnePointerForAll(sizes []int, all *tally) {
	for range sizes {
		go func(t *tally) { t.hits++ }(all) // want `every goroutine writes all.hits`
	}
}

func OnePointerForEach(tallies []*tally) {
	for _, t := range tallies {
		go func(own *tally) { own.hits++ }(t)
	}
}
