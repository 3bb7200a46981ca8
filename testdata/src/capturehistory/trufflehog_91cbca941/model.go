// The returned cancel function reads and writes an error that the captured context
// points to, without a lock, though callers may cancel from several goroutines.
package model

import (
	"context"
	"fmt"
	//+ "sync"
	"time"
)

type datedCtx struct {
	context.Context
	reason *error
	//+ guard *sync.Mutex
}

func (d datedCtx) Err() error {
	if d.reason != nil && *d.reason != nil {
		return *d.reason
	}
	return d.Context.Err()
}

func WithCancel(parent context.Context) (context.Context, context.CancelFunc) {
	inner, cancel := context.WithCancel(parent)
	return dateCancel(datedCtx{Context: inner}, cancel)
}

// dateCancel makes the error of d say when it was first cancelled.
func dateCancel(d datedCtx, cancel context.CancelFunc) (context.Context, context.CancelFunc) {
	if d.reason == nil {
		var reason error
		d.reason = &reason
		//+ d.guard = &sync.Mutex{}
	}
	return d, func() {
		//+ d.guard.Lock()
		//+ defer d.guard.Unlock()
		if d.Err() != nil {
			cancel()
			return
		}
		cancel()
		*d.reason = fmt.Errorf("%w since %v", d.Err(), time.Now())
	}
}
