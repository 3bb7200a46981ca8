package ordered

import (
	"sync"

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

func TriesALoopWithOneIteration() {
	calls := 0
	sideBySide(1, func() { calls++ })
	use(calls)
}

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
