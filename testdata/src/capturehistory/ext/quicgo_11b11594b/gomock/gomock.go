// Package gomock stands in for a library of expected calls.
package gomock

import (
	"io"
	"sync"
)

type Controller struct {
	mu    sync.Mutex
	calls map[string]*Call
}

type Call struct{ action any }

func (c *Call) DoAndReturn(f any) *Call {
	c.action = f
	return c
}

func (c *Controller) RecordCall(method string) *Call {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.calls == nil {
		c.calls = map[string]*Call{}
	}
	c.calls[method] = &Call{}
	return c.calls[method]
}

// Call runs the method's action outside the lock, or fails if it has none.
func (c *Controller) Call(method string) error {
	c.mu.Lock()
	call := c.calls[method]
	c.mu.Unlock()
	if call == nil {
		return io.ErrClosedPipe
	}
	return call.action.(func() error)()
}
