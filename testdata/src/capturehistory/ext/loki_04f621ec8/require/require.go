// Package require stands in for an assertion library.
package require

import (
	"reflect"
	"testing"
	"time"
)

func Equal(t testing.TB, want, got any) {
	if !reflect.DeepEqual(want, got) {
		t.Fatalf("got %v, want %v", got, want)
	}
}

func NoError(t testing.TB, err error) {
	if err != nil {
		t.Fatal(err)
	}
}

// Eventually tries cond on a new goroutine at each tick, one try at a time.
func Eventually(t testing.TB, cond func() bool, limit, tick time.Duration) {
	expired := time.After(limit)
	answer := make(chan bool, 1)
	for {
		time.Sleep(tick)
		go func() { answer <- cond() }()
		select {
		case ok := <-answer:
			if ok {
				return
			}
		case <-expired:
			t.Fatal("the condition never held")
		}
	}
}
