package model

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"capturehistory/tempo_2f53e79dd/bounded"
)

type Cabinet struct {
	name    string
	mu      sync.RWMutex
	top     Drawer
	drawers []Drawer
}

type drawerFunc func(context.Context, Drawer) error

func (c *Cabinet) owner() (string, error) {
	if c.name == "" {
		return "", errors.New("nobody owns the cabinet")
	}
	return c.name, nil
}

func (c *Cabinet) eachDrawer(ctx context.Context, visit drawerFunc) error {
	c.mu.RLock()
	defer c.mu.RUnlock()

	var failure atomic.Pointer[error]
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	fail := func(err error) {
		cancel()
		failure.Store(&err)
	}

	if c.top != nil {
		if err := visit(ctx, c.top); err != nil {
			return err
		}
	}

	visits := bounded.New(4)
	for _, d := range c.drawers {
		visits.Add(1)
		go func(d Drawer) {
			defer visits.Done()
			if ctx.Err() != nil {
				return
			}
			if err := visit(ctx, d); err != nil {
				fail(err)
			}
		}(d)
	}
	visits.Wait()

	if err := failure.Load(); err != nil {
		return *err
	}
	return nil
}
