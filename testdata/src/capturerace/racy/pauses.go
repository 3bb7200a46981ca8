package racy

import (
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"example.com/xlib/foreign"
	"example.com/xlib/require"
)

func PollsForTheCallback() {
	var feed foreign.Feed
	heard := false
	feed.Listen(func() { heard = true }) // want `callback writes heard while line \d+ reads it in a poll`
	feed.Publish()
	require.Eventually(func() bool { return heard })
}

func SleepsAndChecks(t *testing.T) {
	var feed foreign.Feed
	var heard int32
	feed.Listen(func() { atomic.AddInt32(&heard, 1) }) // want `callback writes heard while line \d+ reads it after no more than a pause`
	feed.Publish()
	<-time.After(5 * time.Millisecond)
	require.Positive(t, len(words))
	if heard != 1 {
		use(t)
	}
}

func SleepsInASubtest(t *testing.T) {
	heard := 0
	t.Run("", func(*testing.T) {
		var feed foreign.Feed
		feed.Listen(func() { heard++ }) // want `callback writes heard while line \d+ reads it after no more than a pause`
		feed.Publish()
		time.Sleep(5 * time.Millisecond)
		use(heard)
	})
}

func ReadsAfterATimeout() {
	var feed foreign.Feed
	heard, done := 0, make(chan bool, 1)
	feed.Listen(func() {
		heard++ // want `callback writes heard while line \d+ reads it after a timeout`
		done <- true
	})
	feed.Publish()
	select {
	case <-done:
	case <-time.After(0):
		use(heard)
	}
}

func OnlyTheCallbackLocks() {
	var (
		feed foreign.Feed
		mu   sync.Mutex
	)
	heard := 0
	feed.Listen(func() {
		mu.Lock()
		defer mu.Unlock()
		heard++ // want `callback writes heard under a lock while line \d+ reads it without one`
	})
	feed.Publish()
	for heard == 0 {
		time.Sleep(time.Millisecond)
	}
}
