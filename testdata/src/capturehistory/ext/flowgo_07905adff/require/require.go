// Package require holds checks that end the test.
package require

import (
	"testing"
	"time"
)

// Eventually runs cond in a new goroutine on each tick, one at a time, until it holds.
func Eventually(t testing.TB, cond func() bool, limit, every time.Duration) {
	deadline := time.After(limit)
	result := make(chan bool, 1)
	tick := time.After(every)
	for {
		select {
		case <-deadline:
			t.Fatal("the condition never held")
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
