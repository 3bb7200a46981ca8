package model

import (
	"errors"
	"time"
)

// Watch polls a printer until it reports the goal.
type Watch struct {
	Goal         string
	Limit, Pause time.Duration
	Refresh      func() (string, error)
}

func (w *Watch) WaitForState() (string, error) {
	var status string
	var failure error
	finished := make(chan struct{})
	go func() {
		defer close(finished)
		for {
			time.Sleep(w.Pause)
			status, failure = w.Refresh()
			if failure != nil || status == w.Goal {
				return
			}
		}
	}()
	select {
	case <-finished:
		return status, failure
	case <-time.After(w.Limit):
		return "", errors.New("printer took too long")
	}
}
