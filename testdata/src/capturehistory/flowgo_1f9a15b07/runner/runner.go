// Package runner runs background jobs and waits for them at shutdown.
package runner

import (
	"context"
	"sync"
	"time"
)

type Runner struct {
	jobs sync.WaitGroup
	ctx  context.Context
	stop context.CancelFunc
}

func New() *Runner {
	r := &Runner{}
	r.ctx, r.stop = context.WithCancel(context.Background())
	return r
}

func (r *Runner) Launch(job func()) {
	if r.ctx.Err() != nil {
		return
	}
	r.jobs.Add(1)
	go func() {
		defer r.jobs.Done()
		job()
	}()
}

func (r *Runner) LaunchPeriodically(job func(), every, after time.Duration) {
	r.Launch(func() {
		tick := time.NewTicker(every)
		defer tick.Stop()
		select {
		case <-time.After(after):
		case <-r.ctx.Done():
			return
		}
		for r.ctx.Err() == nil {
			select {
			case <-tick.C:
				job()
			case <-r.ctx.Done():
				return
			}
		}
	})
}

func (r *Runner) Ready() <-chan struct{} {
	c := make(chan struct{})
	go func() { close(c) }()
	return c
}

// Done stops the jobs. The channel closes once they have all returned.
func (r *Runner) Done() <-chan struct{} {
	c := make(chan struct{})
	go func() {
		r.stop()
		r.jobs.Wait()
		close(c)
	}()
	return c
}
