// Package syncutil limits goroutines and waits for them.
package syncutil

import "sync"

type Gate struct{ slots chan bool }

func NewGate(n int) *Gate { return &Gate{make(chan bool, n)} }

func (g *Gate) Start() { g.slots <- true }

func (g *Gate) Done() { <-g.slots }

type Group struct {
	running  sync.WaitGroup
	lock     sync.Mutex
	failures []error
}

func (g *Group) Go(task func() error) {
	g.running.Add(1)
	go func() {
		defer g.running.Done()
		if err := task(); err != nil {
			g.lock.Lock()
			g.failures = append(g.failures, err)
			g.lock.Unlock()
		}
	}()
}

// Err waits for all tasks and returns the first failure.
func (g *Group) Err() error {
	g.running.Wait()
	if len(g.failures) == 0 {
		return nil
	}
	return g.failures[0]
}
