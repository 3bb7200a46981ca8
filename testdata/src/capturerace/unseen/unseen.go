// Package unseen has the kinds of race that the documentation says are not found.
package unseen

import "sync"

//go:noinline
func use[T any](T) {}

func LeavesTheStreamEarly() {
	sent, out := 0, make(chan int, 8)
	go func() {
		defer close(out)
		for i := range 8 {
			sent++
			out <- i
		}
	}()
	for range out {
		break
	}
	use(sent)
}

func ThroughAnAlias() {
	n := 0
	p := &n
	go func() { *p = 1 }()
	use(n)
}

var global int

func PackageLevel() {
	go func() { global = 1 }()
	use(global)
}

func IndexesThatCollide() {
	counts := make([]int, 1)
	var wg sync.WaitGroup
	for i := range 4 {
		wg.Go(func() { counts[i/4]++ })
	}
	wg.Wait()
}
