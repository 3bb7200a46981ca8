package ordered

import (
	"sync"
	"sync/atomic"
	"time"
)

func AsksOnEachTick() {
	var ready atomic.Bool
	n, left := 0, 2
	go func() {
		n++
		ready.Store(true)
	}()
	for range time.Tick(time.Millisecond) {
		if ready.Load() {
			use(n)
			left--
		}
		if left == 0 {
			break
		}
	}
}

func awaitsTheLastTick(over func(), wait func()) {
	n := 0
	go func() {
		for range time.Tick(time.Millisecond) {
			if time.Now().IsZero() {
				continue
			}
			n = 1
			over()
			return
		}
	}()
	wait()
	use(n)
}

func WritesOnTheLastTick() {
	var wg sync.WaitGroup
	wg.Add(1)
	awaitsTheLastTick(wg.Done, wg.Wait)
}
