// A goroutine sets a plain flag to say it has started, and a poll reads that flag.
package model

import (
	"context"
	"fmt"
	//+ "sync/atomic"
	"time"

	"example.com/ext/clusterapi_214ab6dcf/wait"
)

type sweeper struct {
	period time.Duration
	rounds int
}

func (s *sweeper) sweep(context.Context) { s.rounds++ }

func (s *sweeper) start(ctx context.Context) error {
	running := false //-
	//+ var running atomic.Bool
	go func() {
		running = true //-
		//+ running.Store(true)
		for {
			select {
			case <-time.After(s.period):
				s.sweep(ctx)
			case <-ctx.Done():
				return
			}
		}
	}()

	if err := wait.PollUntilContextTimeout(ctx, 5*time.Millisecond, 10*time.Second, false, func(context.Context) (bool, error) {
		//+ if !running.Load() {
		if !running { //-
			return false, nil
		}
		return true, nil
	}); err != nil {
		return fmt.Errorf("sweeper did not start: %w", err)
	}
	return nil
}
