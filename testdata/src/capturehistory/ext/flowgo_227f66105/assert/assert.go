// Package assert holds checks that let the test go on.
package assert

import (
	"runtime"
	"testing"
	"time"
)

func LessOrEqual(t testing.TB, a, b int) {
	// Yielding lets concurrent callers interleave even on one processor.
	runtime.Gosched()
	if a > b {
		t.Errorf("%d is greater than %d", a, b)
	}
}

// Eventually runs cond in a new goroutine on each tick, one at a time, until it holds.
func Eventually(t testing.TB, cond func() bool, limit, every time.Duration) {
	deadline := time.After(limit)
	result := make(chan bool, 1)
	tick := time.After(every)
	for {
		select {
		case <-deadline:
			t.Error("the condition never held")
			return
		case <-tick:
			go func() { result <- cond() }()
		case ok := <-result:
			if ok {
				return
			}
			tick = time.After(every)
		}
	}
}
