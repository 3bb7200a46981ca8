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
