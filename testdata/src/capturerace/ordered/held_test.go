package ordered

import (
	"sync"

	"capturerace/pool"
	"example.com/xlib/foreign"
)

type gated struct{ gate sync.Mutex }

func (g *gated) fetch() int {
	g.gate.Lock()
	defer g.gate.Unlock()
	return 1
}

func LockHoldsTheGoroutineBack() {
	var wg sync.WaitGroup
	g, got := new(gated), 0
	g.gate.Lock()
	wg.Go(func() { got = g.fetch() })
	use(got)
	g.gate.Unlock()
	wg.Wait()
}

func ChecksThatTheGoroutineStillWaits() {
	later, woken := foreign.Later(), false
	go func() {
		<-later
		woken = true
	}()
	if woken {
		use(later)
	}
}

func TriesALoopWithOneRound() {
	calls := 0
	sideBySide(1, func() { calls++ })
	use(calls)
}

func FeedsTheConsumerLater() {
	in, done := make(chan int), make(chan bool)
	var err error
	err = pool.Consume(in, func() {
		err = nil
		use(err)
		close(done)
	})
	use(err)
	in <- 1
	<-done
}

func QueuesWhatNothingRuns() {
	jobs, ran := make(chan func(), 1), false
	enqueue(jobs, func() { ran = true })
	use(ran)
}

func enqueue(jobs chan func(), job func()) { jobs <- job }

func ChecksWhatACallHasJustDone() {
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
	use(heard)
	feed.Publish()
	mu.Lock()
	defer mu.Unlock()
	use(heard)
}
