// The probe clears lastErr before it takes the lock, while Retry, having
// timed out, reads lastErr under the lock.
package model

import (
	"sync"
	"time"
)

type Failure struct {
	Cause     error
	Temporary bool
}

func Retry(limit time.Duration, attempt func() *Failure) error {
	var lastErr error
	var mu sync.Mutex

	w := &Watch{
		Goal:  "printed",
		Limit: limit,
		Pause: time.Millisecond,
		Refresh: func() (string, error) {
			fail := attempt()
			//+ mu.Lock()
			//+ defer mu.Unlock()
			if fail == nil {
				lastErr = nil
				return "printed", nil
			}

			mu.Lock()         //-
			defer mu.Unlock() //-
			lastErr = fail.Cause
			if fail.Temporary {
				return "jammed", nil
			}
			return "broken", fail.Cause
		},
	}

	_, watchErr := w.WaitForState()

	mu.Lock()
	defer mu.Unlock()
	if lastErr == nil {
		return watchErr
	}
	return lastErr
}
