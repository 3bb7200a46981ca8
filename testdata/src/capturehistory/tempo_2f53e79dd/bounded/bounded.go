// Package bounded has a wait group whose Add blocks at a limit.
package bounded

import "sync"

type WaitGroup struct {
	inner sync.WaitGroup
	seats chan struct{}
}

func New(limit int) *WaitGroup { return &WaitGroup{seats: make(chan struct{}, limit)} }

func (g *WaitGroup) Add(n int) {
	for range n {
		g.seats <- struct{}{}
	}
	g.inner.Add(n)
}

func (g *WaitGroup) Done() {
	<-g.seats
	g.inner.Done()
}

func (g *WaitGroup) Wait() { g.inner.Wait() }
