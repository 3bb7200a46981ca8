// Package testutil holds waits with a time limit.
package testutil

import (
	"testing"
	"time"
)

func RequireReturnsBefore(t testing.TB, fn func(), limit time.Duration) {
	returned := make(chan struct{})
	go func() {
		fn()
		close(returned)
	}()
	RequireCloseBefore(t, returned, limit)
}

func RequireCloseBefore(t testing.TB, c <-chan struct{}, limit time.Duration) {
	select {
	case <-c:
	case <-time.After(limit):
		t.Fatal("the channel stayed open")
	}
}
