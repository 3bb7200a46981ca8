package ordered

import (
	"sync"
	"testing"
	"time"

	"example.com/xlib/foreign"
	"example.com/xlib/require"
)

func SleepsToSeeNothingHappen() {
	var feed foreign.Feed
	heard, failed := 0, false
	feed.Listen(func() { heard, failed = heard+1, true })
	time.Sleep(time.Millisecond)
	if failed || heard != 0 {
		use(feed)
	}
}

func SleepsAndThenCalls() {
	var feed foreign.Feed
	heard := 0
	feed.Listen(func() { heard++ })
	time.Sleep(time.Millisecond)
	feed.Deliver()
	use(heard)
}

func PollThatCalls() {
	var feed foreign.Feed
	heard := 0
	feed.Listen(func() { heard++ })
	require.Eventually(func() bool {
		feed.Deliver()
		return heard > 1
	})
}

func TimeoutEndsTheTest(t *testing.T) {
	n, done := 0, make(chan bool)
	go func() {
		n++
		close(done)
	}()
	select {
	case <-done:
	case <-time.After(time.Minute):
		require.FailNow(t, "too slow")
	}
	use(n)
}

func LockIsLentWithTheCallback() {
	var mu sync.Mutex
	expired := 0
	foreign.Expire(func() { mu.Lock() }, func() { mu.Unlock() }, func() { expired++ })
	mu.Lock()
	defer mu.Unlock()
	use(expired)
}

func SetsUpBeforeTheCallbackRuns() {
	var (
		feed foreign.Feed
		mu   sync.Mutex
	)
	seen := map[int]bool{}
	for i := range 2 {
		seen[i] = false
		feed.Listen(func() {
			mu.Lock()
			defer mu.Unlock()
			seen[i] = true
		})
	}
	feed.Publish()
	mu.Lock()
	defer mu.Unlock()
	use(seen[0])
}

type bell struct{ onRing func() }

func (b *bell) ring()      { b.onRing() }
func (b *bell) ringLater() { go b.onRing() }

func FieldThatIsAlsoCalled() {
	b, rings := new(bell), 0
	b.onRing = func() { rings++ }
	b.ring()
	use(rings)
}

func PollsUnderTheLockFirst() {
	var mu sync.Mutex
	got, in := 0, make(chan int, 1)
	in <- 1
	go func() {
		for n := range in {
			mu.Lock()
			got += n
			mu.Unlock()
		}
	}()
	require.Eventually(func() bool {
		mu.Lock()
		defer mu.Unlock()
		return got == 1
	})
	use(got)
}

func ReadsForTheMessageOfAPoll() {
	var (
		feed foreign.Feed
		mu   sync.Mutex
	)
	heard := 0
	feed.Listen(func() {
		mu.Lock()
		defer mu.Unlock()
		heard++
	})
	feed.Deliver()
	require.Eventually(func() bool {
		mu.Lock()
		defer mu.Unlock()
		return heard == 1
	}, heard)
}

type expiry struct{ lock, unlock, expired func() }

func newExpiry(lock, unlock, expired func()) *expiry {
	c := new(expiry)
	c.lock, c.unlock, c.expired = lock, unlock, expired
	return c
}

func LockIsKeptWithTheCallback() {
	var mu sync.Mutex
	expired := 0
	c := newExpiry(func() { mu.Lock() }, func() { mu.Unlock() }, func() { expired++ })
	go foreign.Expire(c.lock, c.unlock, c.expired)
	mu.Lock()
	defer mu.Unlock()
	use(expired)
}

func countingSubtest() func(*testing.T) {
	runs := 0
	return func(*testing.T) { runs++ }
}

func ReturnedFuncIsASubtest(t *testing.T) {
	t.Run("", countingSubtest())
}

func CheckWaitsOnTheChannel() {
	var err error
	done := make(chan bool)
	go func() {
		err = foreign.Serve(make(chan bool))
		use(err)
		close(done)
	}()
	require.EventuallyClosed(done)
	err = nil
}
