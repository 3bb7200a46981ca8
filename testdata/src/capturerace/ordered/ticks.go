package ordered

import (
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
