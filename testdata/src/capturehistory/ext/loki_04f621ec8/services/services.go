// Package services stands in for a library of background services.
package services

import (
	"context"
	"time"
)

type Service interface {
	StartAsync(context.Context) error
	AwaitRunning(context.Context) error
}

type timed struct {
	every   time.Duration
	step    func(context.Context) error
	running chan struct{}
}

func NewTimerService(every time.Duration, step func(context.Context) error) Service {
	return &timed{every, step, make(chan struct{})}
}

func (s *timed) StartAsync(ctx context.Context) error {
	go func() {
		close(s.running)
		for range time.Tick(s.every) {
			if ctx.Err() != nil || s.step(ctx) != nil {
				return
			}
		}
	}()
	return nil
}

func (s *timed) AwaitRunning(ctx context.Context) error {
	select {
	case <-s.running:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
