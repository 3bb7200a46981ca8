// Package errgroup stands in for the real one, so that the fixtures need no download.
package errgroup

import (
	"context"
	"sync"
)

type Group struct {
	running sync.WaitGroup
	slots   chan bool
	failed  sync.Once
	first   error
}

func WithContext(ctx context.Context) (*Group, context.Context) { return new(Group), ctx }

func (g *Group) SetLimit(n int) { g.slots = make(chan bool, n) }

func (g *Group) Go(task func() error) {
	if g.slots != nil {
		g.slots <- true
	}
	g.running.Go(func() {
		if err := task(); err != nil {
			g.failed.Do(func() { g.first = err })
		}
		if g.slots != nil {
			<-g.slots
		}
	})
}

func (g *Group) Wait() error {
	g.running.Wait()
	return g.first
}
