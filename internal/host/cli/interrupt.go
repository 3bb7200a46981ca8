package cli

import (
	"context"
	"errors"
	"sync"
	"time"
)

// grace is the time that interrupted work gets to end the commands that it has started.
const grace = 200 * time.Millisecond

var errPartlyFixed = errors.New("interrupted; each package is either fixed or untouched")

// writes guards the changes to the user's files, which are all that an interrupt
// waits for. Neither the type checker nor a rule can be stopped halfway, so
// the process ends under them.
type writes struct {
	mu   sync.Mutex
	made bool
}

// do calls write, unless the run has been interrupted. Both report whether files have changed.
func (w *writes) do(ctx context.Context, write func() bool) bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	changed := ctx.Err() == nil && write()
	w.made = w.made || changed
	return changed
}

// abandonOnInterrupt returns the exit code and error of work or, once ctx is done
// and no write is under way, an error.
func (w *writes) abandonOnInterrupt(ctx context.Context, work func() (int, error)) (int, error) {
	var code int
	var err error
	finished := make(chan struct{})
	go func() {
		defer close(finished)
		code, err = work()
	}()
	select {
	case <-finished:
		if ctx.Err() == nil {
			return code, err
		}
	case <-ctx.Done():
	}
	select {
	case <-finished:
	case <-time.After(grace):
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.made {
		return exitFailed, errPartlyFixed
	}
	return exitFailed, ctx.Err()
}
