// Package semaphore stands in for a weighted semaphore.
package semaphore

import "context"

type Weighted struct{ held chan struct{} }

func NewWeighted(n int64) *Weighted { return &Weighted{make(chan struct{}, n)} }

func (w *Weighted) Acquire(ctx context.Context, n int64) error {
	for got := range n {
		select {
		case w.held <- struct{}{}:
		case <-ctx.Done():
			w.Release(got)
			return ctx.Err()
		}
	}
	return nil
}

func (w *Weighted) Release(n int64) {
	for range n {
		<-w.held
	}
}
